/** Judges a run by the true state, and its commands from the plant's side. */
@NullMarked
package io.gridloop.simulator.scoring;

import org.jspecify.annotations.NullMarked;
