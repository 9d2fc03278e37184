package io.gridloop.control;

import io.gridloop.grid.Range;
import java.util.List;

/**
 * What the controller holds away from its schedule.
 *
 * @param purpose of this cycle's moves
 * @param offSchedule the furthest 100
 * @param safeRanges while a limit binds; a unit that is not listed may use its whole range
 * @param shedLoadMw that the controller has shed, and that has not been seen to be back
 */
public record Redispatch(
    Purpose purpose,
    List<Offset> offSchedule,
    int offScheduleCount,
    List<SafeRange> safeRanges,
    double shedLoadMw) {
  /** With no load shed. */
  public Redispatch(
      Purpose purpose, List<Offset> offSchedule, int offScheduleCount, List<SafeRange> safeRanges) {
    this(purpose, offSchedule, offScheduleCount, safeRanges, 0);
  }

  public static final Redispatch NONE = new Redispatch(Purpose.CORRECT, List.of(), 0, List.of());

  /** What moves are for. */
  public enum Purpose {
    /** To end present violations. */
    CORRECT,
    /** To keep the flows after outages within their limits. */
    SECURE,
    /** To go back toward the schedule. */
    RESTORE
  }

  /**
   * A unit's MW or voltage target, or a device's position, that is not where it belongs.
   *
   * @param value as last seen
   * @param cause the element for whose sake it was moved; empty if only AGC has moved it
   */
  public record Offset(
      String element, Telemetry.Signal signal, double value, double schedule, String cause) {
    public Offset(String element, Telemetry.Signal signal, double value, double schedule) {
      this(element, signal, value, schedule, "");
    }
  }

  /** Any balanced dispatch within such ranges keeps the limits that bind. */
  public record SafeRange(String generator, Range mw) {}
}
