package io.gridloop.control.internal.windows;

import io.gridloop.control.Refusal;
import io.gridloop.control.Telemetry;
import io.gridloop.control.Telemetry.Sample;
import io.gridloop.control.Telemetry.Signal;
import io.gridloop.control.internal.state.StateReader;
import io.gridloop.control.internal.state.StateWriter;
import io.gridloop.control.internal.topology.PlausibleTime;
import io.gridloop.control.internal.topology.Points;
import io.gridloop.control.internal.topology.Refusals;

/** The sound readings of one record, resolved to points. It is what the journal stores. */
public final class Batch {
  private static final double MAX_VOLTAGE_PU = 3;
  private static final double MAX_MAGNITUDE = 1e6;

  /** With room for the first reading's time, and for a few long steps. */
  private static final int HEADER_BYTES = 64;

  final long source;
  final long heartbeatMs;
  final long receivedMs;

  /** The latest time in the record; 0 if nothing in it is usable. */
  public long latestMs;

  int size;
  final int[] points;

  /** NaN for a reading of bad quality. */
  final double[] values;

  final long[] timesMs;

  /** Adds what it cannot use to the refusals. */
  Batch(Telemetry telemetry, long receivedMs, Points layout, Refusals refusals) {
    this(
        Values.sourceKey(telemetry.source()),
        heartbeat(telemetry, refusals),
        receivedMs,
        telemetry.samples().size());
    String element = "";
    int ordinal = -1;
    for (Sample sample : telemetry.samples()) {
      if (!sample.element().equals(element)) {
        element = sample.element();
        ordinal = layout.ordinalOf(element);
      }
      int point = layout.of(ordinal, sample.signal());
      if (ordinal < 0 && sample.signal() != Signal.FREQUENCY_HZ) {
        refusals.add(
            Refusal.Cause.UNKNOWN_ELEMENT,
            () -> "the model has no element '" + sample.element() + "'");
      } else if (point == Points.NONE) {
        refusals.add(
            Refusal.Cause.INVALID_VALUE,
            () -> sample.element() + " has no quantity " + sample.signal());
      } else if (!PlausibleTime.isPlausible(sample.timeMs())) {
        refusals.add(
            Refusal.Cause.IMPLAUSIBLE_TIME,
            () -> PlausibleTime.describeImplausible(sample.timeMs()));
      } else if (sample.good() && !isPossible(sample)) {
        refusals.add(
            Refusal.Cause.INVALID_VALUE,
            () -> sample.element() + " " + sample.signal() + " cannot be " + sample.value());
      } else {
        add(point, sample.good() ? sample.value() : Double.NaN, sample.timeMs());
      }
    }
  }

  private Batch(long source, long heartbeatMs, long receivedMs, int capacity) {
    this.source = source;
    this.heartbeatMs = heartbeatMs;
    this.receivedMs = receivedMs;
    latestMs = heartbeatMs;
    points = new int[capacity];
    values = new double[capacity];
    timesMs = new long[capacity];
  }

  /** The latest plausible time in a record; 0 if it has none. */
  static long latestMs(Telemetry telemetry) {
    long latest = PlausibleTime.isPlausible(telemetry.heartbeatMs()) ? telemetry.heartbeatMs() : 0;
    for (Sample sample : telemetry.samples()) {
      latest =
          PlausibleTime.isPlausible(sample.timeMs()) ? Math.max(latest, sample.timeMs()) : latest;
    }
    return latest;
  }

  private static long heartbeat(Telemetry telemetry, Refusals refusals) {
    long timeMs = telemetry.heartbeatMs();
    if (timeMs != Telemetry.NO_HEARTBEAT && !PlausibleTime.isPlausible(timeMs)) {
      refusals.add(Refusal.Cause.IMPLAUSIBLE_TIME, () -> PlausibleTime.describeImplausible(timeMs));
    }
    return PlausibleTime.isPlausible(timeMs) ? timeMs : 0;
  }

  private static boolean isPossible(Sample sample) {
    double value = sample.value();
    return switch (sample.signal()) {
      case V_PU, V_TARGET_PU -> value >= 0 && value <= MAX_VOLTAGE_PU;
      case IN_SERVICE -> value == 0 || value == 1;
      default -> Math.abs(value) <= MAX_MAGNITUDE;
    };
  }

  private void add(int point, double value, long timeMs) {
    points[size] = point;
    values[size] = value;
    timesMs[size++] = timeMs;
    latestMs = Math.max(latestMs, timeMs);
  }

  /** The time that speaks for the source's clock: the latest up to the horizon, if there is one. */
  long clockMs(long horizonMs) {
    if (latestMs <= horizonMs) {
      return latestMs;
    }
    long latest = heartbeatMs <= horizonMs ? heartbeatMs : 0;
    for (int i = 0; i < size; i++) {
      latest = timesMs[i] <= horizonMs ? Math.max(latest, timesMs[i]) : latest;
    }
    return latest == 0 ? latestMs : latest;
  }

  /** Points and times are written as steps from the reading before, which are mostly one byte. */
  public byte[] toBytes() {
    StateWriter out = new StateWriter(HEADER_BYTES + size * (Double.BYTES + 1));
    out.putLong(source)
        .putLong(heartbeatMs)
        .putLong(receivedMs)
        .putInt(size)
        .putFirst(size, values);
    int point = 0;
    long timeMs = 0;
    for (int i = 0; i < size; i++) {
      // The lowest bit says whether a step in time follows.
      out.putSmall(2L * (points[i] - point) + (timesMs[i] == timeMs ? 0 : 1));
      if (timesMs[i] != timeMs) {
        out.putSmall(timesMs[i] - timeMs);
      }
      point = points[i];
      timeMs = timesMs[i];
    }
    return out.toBytes();
  }

  public static Batch read(StateReader in) {
    Batch batch = new Batch(in.getLong(), in.getLong(), in.getLong(), in.getInt());
    if (in.version() == 1) {
      while (batch.size < batch.points.length) {
        batch.add(in.getInt(), in.getDouble(), in.getLong());
      }
      return batch;
    }
    in.getEach(batch.values);
    int point = 0;
    long timeMs = 0;
    for (double value : batch.values) {
      long step = in.getSmall();
      point += (int) (step >> 1);
      timeMs += (step & 1) == 0 ? 0 : in.getSmall();
      batch.add(point, value, timeMs);
    }
    return batch;
  }
}
