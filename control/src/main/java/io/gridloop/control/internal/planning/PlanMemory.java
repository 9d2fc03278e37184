package io.gridloop.control.internal.planning;

import io.gridloop.control.Cycle;
import io.gridloop.control.internal.state.StateReader;
import io.gridloop.control.internal.state.StateWriter;
import io.gridloop.grid.Grid;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;

/**
 * The work that a large grid carries from one cycle to the next. It is part of the stored state, so
 * a restored controller decides the same. A small grid plans from nothing in every cycle.
 */
public final class PlanMemory {
  private static final int MIN_BUSES = 600;

  /** Without commands, the memory ends with each span of this length, so a replay can cut there. */
  private static final long ADVICE_SPAN_MS = 600_000;

  /** By each island's reference bus. */
  private final Map<Integer, SearchState> islands = new TreeMap<>();

  public static boolean isKeptFor(Grid grid) {
    return grid.buses().size() >= MIN_BUSES;
  }

  /** Whether a cycle that only advises leaves nothing for the next, on any grid. */
  public static boolean endsSpan(Cycle.Window window) {
    return window.endMs() / ADVICE_SPAN_MS != window.startMs() / ADVICE_SPAN_MS;
  }

  /** Returns the states of these islands, and forgets all others. */
  Map<Integer, SearchState> keepOnly(Set<Integer> references) {
    islands.keySet().retainAll(references);
    references.forEach(
        reference -> islands.computeIfAbsent(reference, unused -> new SearchState()));
    return islands;
  }

  public void clear() {
    islands.clear();
  }

  public void write(StateWriter out) {
    out.putAll(islands.entrySet(), entry -> entry.getValue().write(out.putInt(entry.getKey())));
  }

  public void read(StateReader in) {
    in.forEach(() -> islands.put(in.getInt(), SearchState.read(in)));
  }
}
