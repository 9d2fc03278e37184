/**
 * Turns readings and topology events into decisions. {@link io.gridloop.control.GridController} is
 * the way in, and the classes here are the module's whole API. Depends on the grid model only: no
 * Kafka, no clock, no I/O and no power flow.
 */
@NullMarked
package io.gridloop.control;

import org.jspecify.annotations.NullMarked;
