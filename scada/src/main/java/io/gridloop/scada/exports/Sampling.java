package io.gridloop.scada.exports;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.OptionalLong;
import java.util.TreeSet;
import java.util.stream.IntStream;

/** Finds how often an export was sampled, from the first times of a few tags. */
final class Sampling {
  private static final int MAX_SERIES = 200;
  private static final int MAX_TIMES = 200;

  private final Map<Integer, NavigableSet<Long>> earliest = new HashMap<>();

  void note(int series, long timeMs) {
    if (series < MAX_SERIES) {
      NavigableSet<Long> times = earliest.computeIfAbsent(series, unused -> new TreeSet<>());
      if ((times.size() < MAX_TIMES || timeMs < times.last())
          && times.add(timeMs)
          && times.size() > MAX_TIMES) {
        times.pollLast();
      }
    }
  }

  /** The median of all their steps. */
  OptionalLong usualStepMs() {
    long[] steps =
        earliest.values().stream()
            .map(List::copyOf)
            .flatMapToLong(
                times ->
                    IntStream.range(1, times.size())
                        .mapToLong(i -> times.get(i) - times.get(i - 1)))
            .sorted()
            .toArray();
    return steps.length == 0
        ? OptionalLong.empty()
        : OptionalLong.of(steps[(steps.length - 1) / 2]);
  }
}
