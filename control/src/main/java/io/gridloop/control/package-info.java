/**
 * Turns readings and topology events into decisions. {@link io.gridloop.control.GridController} is
 * the way in.
 *
 * <p>Data flows through {@code Windows} (readings to frames), {@code Estimator} (a frame to what is
 * believed) and a {@code Law} (that belief to a step). Depends on the grid model only: no Kafka, no
 * clock, no I/O and no power flow.
 */
@NullMarked
package io.gridloop.control;

import org.jspecify.annotations.NullMarked;
