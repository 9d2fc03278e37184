package io.gridloop.control.internal.windows;

import io.gridloop.control.Cycle;
import io.gridloop.control.Telemetry;
import io.gridloop.control.internal.topology.ChangedModel;
import io.gridloop.control.internal.topology.Points;
import io.gridloop.grid.Device;
import io.gridloop.grid.Devices;
import io.gridloop.grid.Grid;
import java.util.Collections;
import java.util.EnumSet;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** A closed window: the held value of every point, joined with the topology in force. */
public final class Frame {
  /** How the window's data reached the log. */
  public enum Arrival {
    ON_TIME,
    LATE,
    NEVER
  }

  /** A lower reading is that of a dead bus, and no operating point to linearize at. */
  public static final double MIN_VOLTAGE_PU = 0.3;

  private final Cycle.Window window;
  private final Grid grid;
  private final Points points;
  private final long nowMs;
  private final Arrival arrival;
  private final double[] value;
  private final long[] measuredMs;
  private final long[] currentMs;
  private final double[] earlier;
  private final SortedSet<Integer> switchedLately = new TreeSet<>();
  private long switchedMs;
  private double[] reported;
  private double @Nullable [] fedMw;

  Frame(
      Cycle.Window window,
      ChangedModel model,
      Points points,
      Values held,
      double[] earlier,
      long nowMs,
      long maxAgeMs,
      Arrival arrival) {
    this.window = window;
    this.grid = model.grid();
    this.points = points;
    this.nowMs = nowMs;
    this.arrival = arrival;
    this.earlier = earlier;
    value = held.value.clone();
    reported = value;
    measuredMs = held.measuredMs.clone();
    currentMs = held.currentMs.clone();
    for (int point = 0; point < value.length; point++) {
      if (nowMs - currentMs[point] > maxAgeMs) {
        value[point] = Double.NaN;
      }
    }
    model.switchTimesMs().forEach(this::forgetBefore);
    model
        .switchTimesMs()
        .forEach(
            (element, timeMs) -> {
              if (nowMs - timeMs <= maxAgeMs && points.ordinalOf(element) >= 0) {
                switchedLately.add(points.ordinalOf(element));
                switchedMs = timeMs <= window.startMs() ? Math.max(switchedMs, timeMs) : switchedMs;
              }
            });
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

  public Cycle.Window window() {
    return window;
  }

  /** The ordinals of what the changelog has switched within the age that a value may have. */
  public Set<Integer> switchedLately() {
    return Collections.unmodifiableSet(switchedLately);
  }

  /**
   * When the last of those was switched, up to the window's start; 0 if there is none. A later
   * switching comes after the values in the ordinary course of things.
   */
  public long switchedMs() {
    return switchedMs;
  }

  /** As the changelog has it. */
  public Grid grid() {
    return grid;
  }

  public Points points() {
    return points;
  }

  /** The grid's time when the window closed. */
  public long nowMs() {
    return nowMs;
  }

  public Arrival arrival() {
    return arrival;
  }

  /** NaN where there is no usable value. */
  public double value(int point) {
    return value[point];
  }

  /** Overwrites a value that is not believed. */
  public void set(int point, double believed) {
    reported = reported == value ? value.clone() : reported;
    value[point] = believed;
  }

  /** Takes a reading for one that never came. */
  public void forget(int point) {
    value[point] = Double.NaN;
    reported[point] = Double.NaN;
  }

  /** Fills in a value that follows from others of that time. */
  public void set(int point, double implied, long timeMs) {
    set(point, implied);
    currentMs[point] = timeMs;
  }

  /** The value before any was {@link #set}. */
  public double reported(int point) {
    return reported[point];
  }

  /** Takes back every value that was {@link #set}. */
  public void reset() {
    System.arraycopy(reported, 0, value, 0, value.length);
  }

  public long measuredMs(int point) {
    return measuredMs[point];
  }

  /** When the value was last known to hold: measured, or confirmed by a heartbeat. */
  public long currentMs(int point) {
    return currentMs[point];
  }

  /** The value before this window; 0 if it was never measured. */
  public double earlier(int point) {
    return earlier[point];
  }

  /**
   * Of buses that closed breakers join, the hub takes the newest voltage, and the sum of the loads.
   * That sum is unknown if one of its parts is.
   */
  public void gatherAtHubs(Grid switched) {
    for (int bus = 0; bus < switched.buses().size(); bus++) {
      int hub = switched.hubOf(bus);
      if (hub == bus) {
        continue;
      }
      int own = points.voltage(bus);
      int hubs = points.voltage(hub);
      if (has(own) && (!has(hubs) || currentMs[own] > currentMs[hubs])) {
        take(hubs, own, value[own]);
      }
      addLoad(switched, hub, bus, points.loadMw(hub), points.loadMw(bus));
      addLoad(switched, hub, bus, points.loadMvar(hub), points.loadMvar(bus));
    }
  }

  private void addLoad(Grid switched, int hub, int bus, int sum, int part) {
    if (has(part) || switched.buses().get(bus).hasLoad()) {
      boolean first = measuredMs[sum] == 0 && !switched.buses().get(hub).hasLoad();
      take(sum, part, (first ? 0 : value[sum]) + value[part]);
      measuredMs[sum] = Math.max(1, measuredMs[sum]);
    }
  }

  private void take(int point, int from, double taken) {
    value[point] = taken;
    measuredMs[point] = measuredMs[from];
    currentMs[point] = currentMs[from];
  }

  public boolean has(int point) {
    return !Double.isNaN(value[point]);
  }

  public boolean hasFlow(int end) {
    return has(points.flowMw(end)) && has(points.flowMvar(end));
  }

  /** Whether two points have values that describe the same moment, so that they can be compared. */
  public boolean together(int point, int other) {
    return has(point) && has(other) && isOf(point, currentMs[other]);
  }

  /** Whether the point's value, if it has one, describes this moment. */
  public boolean isOf(int point, long momentMs) {
    return 2 * Math.abs(currentMs[point] - momentMs) < window.endMs() - window.startMs();
  }

  /** When the oldest usable value was last known to hold. */
  public long oldestMs() {
    long oldestMs = nowMs;
    for (int point = 0; point < value.length; point++) {
      oldestMs = has(point) ? Math.min(oldestMs, currentMs[point]) : oldestMs;
    }
    return oldestMs;
  }

  /** Whether any value stands only because a heartbeat says that it is within its deadband. */
  public boolean restsOnHeartbeats() {
    for (int point = 0; point < value.length; point++) {
      if (currentMs[point] > measuredMs[point] && has(point)) {
        return true;
      }
    }
    return false;
  }

  /**
   * The MW that devices feed in at a hub, beyond what its loads and units hold of them. NaN where
   * one that should report has no reading of that moment.
   */
  public double fedMw(Grid switched, int hub) {
    if (fedMw == null) {
      Devices devices = switched.devices();
      fedMw = new double[devices.size() == 0 ? 0 : switched.buses().size()];
      for (int d = 0; d < devices.size(); d++) {
        Device device = devices.get(d);
        int point = points.position(d);
        if (!device.kind().isStepped()
            && devices.isLive(switched, d)
            && (measuredMs[point] != 0 || device.terms().controllable())) {
          double mw =
              (isOf(point, currentMs[points.voltage(switched.hubOf(devices.busOf(d)))])
                      ? value[point]
                      : Double.NaN)
                  - device.startMw();
          fedMw[switched.hubOf(devices.toBusOf(d))] += mw;
          fedMw[switched.hubOf(devices.busOf(d))] -= device.kind() == Device.Kind.HVDC ? mw : 0;
        }
      }
    }
    return fedMw.length == 0 ? 0 : fedMw[hub];
  }
}
