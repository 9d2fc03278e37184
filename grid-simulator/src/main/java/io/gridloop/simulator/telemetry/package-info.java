/**
 * What lies between plant and controller: meters, reporting, lossy channels, and the receiver of
 * commands.
 */
@NullMarked
package io.gridloop.simulator.telemetry;

import org.jspecify.annotations.NullMarked;
