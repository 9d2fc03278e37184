/**
 * The two control laws, from an assessment to one cycle's step. Internal: it may change in any
 * release.
 */
@NullMarked
package io.gridloop.control.internal.planning;

import org.jspecify.annotations.NullMarked;
