package io.gridloop.control;

import io.gridloop.control.Telemetry.Sample;
import io.gridloop.control.Telemetry.Signal;

/** The sound readings of one record, resolved to points. It is what the journal stores. */
final class Batch {
  private static final double MAX_VOLTAGE_PU = 3;
  private static final double MAX_MAGNITUDE = 1e6;

  final long source;
  final long heartbeatMs;
  final long receivedMs;

  /** The latest time in the record; 0 if nothing in it is usable. */
  long latestMs;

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
      } else if (!GridClock.isPlausible(sample.timeMs())) {
        refusals.add(
            Refusal.Cause.IMPLAUSIBLE_TIME, () -> GridClock.describeImplausible(sample.timeMs()));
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
    long latest = GridClock.isPlausible(telemetry.heartbeatMs()) ? telemetry.heartbeatMs() : 0;
    for (Sample sample : telemetry.samples()) {
      latest = GridClock.isPlausible(sample.timeMs()) ? Math.max(latest, sample.timeMs()) : latest;
    }
    return latest;
  }

  private static long heartbeat(Telemetry telemetry, Refusals refusals) {
    long timeMs = telemetry.heartbeatMs();
    if (timeMs != Telemetry.NO_HEARTBEAT && !GridClock.isPlausible(timeMs)) {
      refusals.add(Refusal.Cause.IMPLAUSIBLE_TIME, () -> GridClock.describeImplausible(timeMs));
    }
    return GridClock.isPlausible(timeMs) ? timeMs : 0;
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

  void write(StateWriter out) {
    out.putLong(source).putLong(heartbeatMs).putLong(receivedMs).putInt(size);
    for (int i = 0; i < size; i++) {
      out.putInt(points[i]).putLong(Double.doubleToRawLongBits(values[i])).putLong(timesMs[i]);
    }
  }

  static Batch read(StateReader in) {
    Batch batch = new Batch(in.getLong(), in.getLong(), in.getLong(), in.getInt());
    while (batch.size < batch.points.length) {
      batch.add(in.getInt(), in.getDouble(), in.getLong());
    }
    return batch;
  }
}
