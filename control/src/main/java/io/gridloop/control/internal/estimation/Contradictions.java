package io.gridloop.control.internal.estimation;

import io.gridloop.control.Cycle;
import io.gridloop.control.internal.meters.Suspects;
import io.gridloop.control.internal.state.Stored;
import io.gridloop.control.internal.windows.Frame;
import java.util.List;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;

/**
 * Keeps a contradiction from vanishing with one of its witnesses. One that a window with gaps does
 * not show still stands, for a few cycles.
 */
final class Contradictions {
  /**
   * With a fifth of the records lost, so many gaps in a row at one place come once in 600 times.
   */
  private static final int MAX_UNSEEN_CYCLES = 4;

  /** By point, for how many cycles it has not been seen. */
  @Stored private final SortedMap<Integer, Integer> unseen = new TreeMap<>();

  /** Takes the readings that this cycle has left undecided, and returns all that are. */
  List<Integer> update(Frame frame, Suspects suspects, Set<Integer> undecided) {
    // One that has been explained takes its rivals with it.
    if (frame.window().closedBy() == Cycle.Closure.COMPLETE
        || unseen.keySet().stream().anyMatch(point -> suspects.get(point) != null)) {
      unseen.clear();
    }
    unseen.replaceAll((point, cycles) -> cycles + 1);
    undecided.forEach(point -> unseen.put(point, 0));
    unseen
        .entrySet()
        .removeIf(
            entry ->
                entry.getValue() > MAX_UNSEEN_CYCLES
                    || Double.isNaN(frame.reported(entry.getKey())));
    return List.copyOf(unseen.keySet());
  }
}
