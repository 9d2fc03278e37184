/**
 * Cuts a grid's history into slices that workers can decide apart, and gathers their decisions in
 * order.
 */
@NullMarked
package io.gridloop.replay.slices;

import org.jspecify.annotations.NullMarked;
