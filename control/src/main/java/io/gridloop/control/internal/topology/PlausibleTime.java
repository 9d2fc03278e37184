package io.gridloop.control.internal.topology;

import java.time.Instant;

/** Tells a time from a misread number: seconds for milliseconds, say, or zero. */
public final class PlausibleTime {

  private static final long EARLIEST_MS = Instant.parse("1990-01-01T00:00:00Z").toEpochMilli();

  private static final long LATEST_MS = Instant.parse("2090-01-01T00:00:00Z").toEpochMilli();

  private PlausibleTime() {}

  public static boolean isPlausible(long timeMs) {
    return timeMs >= EARLIEST_MS && timeMs < LATEST_MS;
  }

  public static String describeImplausible(long timeMs) {
    return "the time " + Instant.ofEpochMilli(timeMs) + " is not between 1990 and 2090";
  }
}
