package io.gridloop.control;

import io.gridloop.grid.Grid;
import java.util.EnumSet;

/** A closed window: the held value of every point, joined with the topology in force. */
final class Frame {
  /** How the window's data reached the log. */
  enum Arrival {
    ON_TIME,
    LATE,
    NEVER
  }

  final Cycle.Window window;
  final Grid grid;
  final Points points;

  /** The grid's time when the window closed. */
  final long nowMs;

  final Arrival arrival;

  /** NaN where there is no usable value. The estimator overwrites what it does not believe. */
  final double[] value;

  final long[] measuredMs;
  final long[] currentMs;

  Frame(
      Cycle.Window window,
      Era era,
      Points points,
      Values held,
      long nowMs,
      long maxAgeMs,
      Arrival arrival) {
    this.window = window;
    this.grid = era.grid();
    this.points = points;
    this.nowMs = nowMs;
    this.arrival = arrival;
    value = held.value.clone();
    measuredMs = held.measuredMs.clone();
    currentMs = held.currentMs.clone();
    for (int point = 0; point < value.length; point++) {
      if (nowMs - currentMs[point] > maxAgeMs) {
        value[point] = Double.NaN;
      }
    }
    era.switchTimesMs().forEach(this::forgetBefore);
  }

  /** What an element reported before it was switched says nothing about it now. */
  private void forgetBefore(String element, long timeMs) {
    for (Telemetry.Signal signal :
        EnumSet.range(Telemetry.Signal.P_FROM_MW, Telemetry.Signal.IN_SERVICE)) {
      int point = points.of(points.ordinalOf(element), signal);
      if (point != Points.NONE && currentMs[point] < timeMs) {
        value[point] = Double.NaN;
      }
    }
  }

  boolean has(int point) {
    return !Double.isNaN(value[point]);
  }

  boolean hasFlow(int end) {
    return has(points.flowMw(end)) && has(points.flowMvar(end));
  }

  /** Whether two points have values that describe the same moment, so that they can be compared. */
  boolean together(int point, int other) {
    return has(point)
        && has(other)
        && 2 * Math.abs(currentMs[point] - currentMs[other]) < window.endMs() - window.startMs();
  }

  /** When the oldest usable value was last known to hold. */
  long oldestMs() {
    long oldestMs = nowMs;
    for (int point = 0; point < value.length; point++) {
      oldestMs = has(point) ? Math.min(oldestMs, currentMs[point]) : oldestMs;
    }
    return oldestMs;
  }

  /** Whether any value stands only because a heartbeat says that it is within its deadband. */
  boolean restsOnHeartbeats() {
    for (int point = 0; point < value.length; point++) {
      if (currentMs[point] > measuredMs[point] && has(point)) {
        return true;
      }
    }
    return false;
  }
}
