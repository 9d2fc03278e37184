/** Deciding on a history in slices, side by side, with the decisions of one unbroken run. */
@NullMarked
package io.gridloop.replay.slices;

import org.jspecify.annotations.NullMarked;
