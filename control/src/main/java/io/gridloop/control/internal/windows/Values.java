package io.gridloop.control.internal.windows;

import io.gridloop.control.internal.state.Stored;
import io.gridloop.control.internal.topology.Points;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** The latest good value of every point. A time of 0 means never. */
@Stored
final class Values {
  /** The source of a point whose latest reading was bad: no heartbeat vouches for it. */
  private static final long NOBODY = 0;

  double[] value;

  /** When the value was measured. */
  long[] measuredMs;

  /** When the value was last known to hold: measured, or confirmed by a heartbeat. */
  long[] currentMs;

  /** When anything was last said about the point, good or bad. */
  long[] heardMs;

  long[] source;

  Values() {
    this(0);
  }

  Values(int size) {
    value = new double[size];
    measuredMs = new long[size];
    currentMs = new long[size];
    heardMs = new long[size];
    source = new long[size];
  }

  /** Sources are told apart by a 64-bit FNV-1a hash, so their names need not be kept. */
  static long sourceKey(String name) {
    long hash = 0xcbf29ce484222325L;
    for (int i = 0; i < name.length(); i++) {
      hash = (hash ^ name.charAt(i)) * 0x100000001b3L;
    }
    return hash == NOBODY ? 1 : hash;
  }

  void putGood(int point, double reading, long timeMs, long from) {
    if (timeMs >= measuredMs[point]) {
      value[point] = reading;
      measuredMs[point] = timeMs;
      currentMs[point] = Math.max(currentMs[point], timeMs);
      hear(point, timeMs, from);
    }
  }

  void putBad(int point, long timeMs) {
    hear(point, timeMs, NOBODY);
  }

  void confirm(int point, long timeMs) {
    currentMs[point] = Math.max(currentMs[point], timeMs);
    heardMs[point] = Math.max(heardMs[point], timeMs);
  }

  private void hear(int point, long timeMs, long from) {
    if (timeMs >= heardMs[point] || (from == NOBODY && timeMs >= measuredMs[point])) {
      source[point] = from;
    }
    heardMs[point] = Math.max(heardMs[point], timeMs);
  }

  void clear() {
    Arrays.fill(value, 0);
    for (long[] column : List.of(measuredMs, currentMs, heardMs, source)) {
      Arrays.fill(column, 0);
    }
  }

  /** Takes over what a later window holds. */
  void absorb(Values later) {
    for (int point = 0; point < value.length; point++) {
      if (later.measuredMs[point] != 0) {
        putGood(point, later.value[point], later.measuredMs[point], later.source[point]);
      }
      if (later.heardMs[point] != 0) {
        hear(point, later.heardMs[point], later.source[point]);
      }
    }
  }

  /** A copy in which point i holds what point {@code origin[i]} holds here. */
  Values rearranged(int[] origin) {
    Values copy = new Values(origin.length);
    for (int point = 0; point < origin.length; point++) {
      int from = origin[point];
      if (from != Points.NONE) {
        copy.value[point] = value[from];
        copy.measuredMs[point] = measuredMs[from];
        copy.currentMs[point] = currentMs[from];
        copy.heardMs[point] = heardMs[from];
        copy.source[point] = source[from];
      }
    }
    return copy;
  }

  /** A copy without what was heard after the given time. */
  Values until(long timeMs) {
    return rearranged(
        IntStream.range(0, value.length)
            .map(point -> heardMs[point] <= timeMs ? point : Points.NONE)
            .toArray());
  }

  /** The points that each source vouches for. */
  Map<Long, List<Integer>> pointsBySource() {
    return IntStream.range(0, value.length)
        .filter(point -> source[point] != NOBODY)
        .boxed()
        .collect(Collectors.groupingBy(point -> source[point]));
  }
}
