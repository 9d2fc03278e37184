package io.gridloop.control.internal.strategy;

import io.gridloop.control.Cycle;
import io.gridloop.control.Redispatch;
import io.gridloop.control.internal.planning.Plan;
import io.gridloop.control.internal.planning.SearchState;
import io.gridloop.grid.Grid;
import java.util.List;
import java.util.Map;

/**
 * The work that a large grid carries from one cycle to the next, by each island's reference bus. It
 * is stored, so a restored controller decides the same. A small grid plans from nothing in every
 * cycle.
 */
public record Searches(Map<Integer, SearchState> curative, Map<Integer, SearchState> preventive) {
  public static final Searches NONE = new Searches(Map.of(), Map.of());

  /** Below this, a plan from nothing fits in a cycle's work. */
  private static final int MIN_BUSES = 600;

  /** Without commands, the work ends with each span of this length, so a replay can cut there. */
  private static final long ADVICE_SPAN_MS = 600_000;

  public static boolean areKeptFor(Grid grid) {
    return grid.buses().size() >= MIN_BUSES;
  }

  /** Whether a cycle that only advises leaves nothing for the next, on any grid. */
  public static boolean endSpan(Cycle.Window window) {
    return window.endMs() / ADVICE_SPAN_MS != window.startMs() / ADVICE_SPAN_MS;
  }

  /** What these plans of one cycle leave. */
  public static Searches of(List<Plan> plans) {
    return new Searches(
        of(plans, Redispatch.Purpose.CORRECT), of(plans, Redispatch.Purpose.SECURE));
  }

  private static Map<Integer, SearchState> of(List<Plan> plans, Redispatch.Purpose purpose) {
    return plans.stream()
        .filter(plan -> plan.purpose() == purpose)
        .map(Plan::searches)
        .findFirst()
        .orElse(Map.of());
  }
}
