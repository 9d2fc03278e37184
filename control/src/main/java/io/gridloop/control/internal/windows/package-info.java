/**
 * Gathers readings into windows on the grid's own clock, and closes each into a frame with the
 * topology of its time. Internal: it may change in any release.
 */
@NullMarked
package io.gridloop.control.internal.windows;

import org.jspecify.annotations.NullMarked;
