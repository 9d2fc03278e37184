package io.gridloop.streams.records;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.gridloop.control.Cycle;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;

/** What is left of a broker's default limit of 1 MB, as the lists of a decision fill its record. */
final class RecordRoom {
  /** The most that an entry takes besides its text. */
  private static final int BYTES_PER_ENTRY = 22;

  private int leftBytes = 950_000;

  /** For an entry that must be there. */
  void reserve(String text) {
    leftBytes -= BYTES_PER_ENTRY + text.getBytes(UTF_8).length;
  }

  /** The first entries, as far as they fit. */
  <T> List<T> first(List<T> entries, Function<T, String> text) {
    int count = 0;
    for (; count < entries.size() && leftBytes > 0; count++) {
      reserve(text.apply(entries.get(count)));
    }
    return entries.subList(0, count);
  }

  /** The violations that are furthest out, as far as they fit, in their own order. */
  List<Cycle.Violation> worst(List<Cycle.Violation> violations) {
    List<Cycle.Violation> ranked =
        violations.stream()
            .sorted(
                Comparator.comparingDouble(
                    violation -> -Math.abs(violation.value() / violation.limit() - 1)))
            .toList();
    // Its figures take twice what other entries do.
    Set<Cycle.Violation> kept =
        new HashSet<>(
            first(ranked, violation -> violation.element() + " ".repeat(BYTES_PER_ENTRY)));
    return violations.stream().filter(kept::contains).toList();
  }
}
