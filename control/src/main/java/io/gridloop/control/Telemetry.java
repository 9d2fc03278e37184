package io.gridloop.control;

import java.util.List;

/**
 * Readings from one source. Times are epoch milliseconds on the grid's own clock.
 *
 * @param heartbeatMs when every good value that the source last reported still held, or {@link
 *     #NO_HEARTBEAT}
 */
public record Telemetry(String source, List<Sample> samples, long heartbeatMs) {
  public static final long NO_HEARTBEAT = Long.MIN_VALUE;

  /** One value. One that is not {@code good} is noted, but its value is never used. */
  public record Sample(String element, Signal signal, double value, long timeMs, boolean good) {}

  /** Flows are positive into the branch, outputs into the grid, and a bus's load out of it. */
  public enum Signal {
    V_PU,
    P_FROM_MW,
    Q_FROM_MVAR,
    P_TO_MW,
    Q_TO_MVAR,
    P_MW,
    Q_MVAR,
    V_TARGET_PU,
    IN_SERVICE,
    FREQUENCY_HZ,
    /** A quantity that only a later release knows. It is rejected. */
    UNKNOWN,
    /** A device's MW or step. */
    POSITION,
    STORED_MWH,
    /** A unit's scheduled MW, or what wind or sun allow; a device's scheduled position. */
    SCHEDULE
  }
}
