package io.gridloop.control.internal.optimization;

import io.gridloop.control.Setting;
import io.gridloop.control.Settings;
import io.gridloop.control.internal.levers.Lever;
import io.gridloop.control.internal.limits.Assessment;
import io.gridloop.control.internal.limits.Limit;
import io.gridloop.control.internal.sensitivity.Linearization;
import io.gridloop.grid.Grid;
import io.gridloop.grid.Range;
import io.gridloop.lp.Solvers;
import io.gridloop.lp.Work;
import java.util.List;
import java.util.stream.IntStream;

/** What one controller's programs share: its settings, its Jacobian and its solvers. */
public record Optimizer(Settings settings, Linearization linearization, Solvers solvers) {
  /** The work of about one AC load flow, for each bus. */
  private static final double WORK_PER_BUS = 4e4;

  /**
   * The least is enough for any small grid. The most keeps a large one from holding up its thread.
   */
  private static final Range WORK = new Range(4e7, 4e8);

  /** However little a plan is given, this cycle's step gets enough. */
  private static final double MIN_STEP_EFFORT = 0.25;

  public Optimizer(Settings settings, Linearization linearization) {
    this(settings, linearization, new Solvers(settings.usesOrTools()));
  }

  /**
   * The islands that these buses are in, in the order of their references. Limits come in the order
   * of their ids.
   */
  public List<LinearIsland> islands(
      IntStream buses, Assessment assessment, List<Lever> levers, List<Limit> limits) {
    Grid grid = assessment.estimate().grid();
    return buses
        .map(bus -> grid.references()[grid.islandOf(bus)])
        .distinct()
        .sorted()
        .mapToObj(reference -> new LinearIsland(reference, assessment, levers, limits, this))
        .toList();
  }

  /** For the search for a plan, which may go on in later cycles. So many islands share it. */
  public Work workForPlan(Grid grid, int islands) {
    return work(grid, settings.get(Setting.EFFORT) / islands);
  }

  /** For a search that this cycle's step depends on. */
  public Work workForStep(Grid grid, int islands) {
    return work(grid, Math.max(settings.get(Setting.EFFORT) / islands, MIN_STEP_EFFORT));
  }

  private static Work work(Grid grid, double effort) {
    return new Work(effort * WORK.clamp(WORK_PER_BUS * grid.buses().size()));
  }
}
