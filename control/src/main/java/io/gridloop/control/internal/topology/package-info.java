/**
 * A grid's models and their changes in event time, and the numbering of what can be measured.
 * Internal: it may change in any release.
 */
@NullMarked
package io.gridloop.control.internal.topology;

import org.jspecify.annotations.NullMarked;
