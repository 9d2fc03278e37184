package io.gridloop.control.internal.planning;

import static java.util.Objects.requireNonNull;

import io.gridloop.control.internal.levers.Lever;
import io.gridloop.control.internal.limits.Assessment;
import io.gridloop.control.internal.limits.Limit;
import io.gridloop.control.internal.limits.Limits;
import io.gridloop.control.internal.limits.Margins;
import io.gridloop.control.internal.optimization.LinearIsland;
import io.gridloop.control.internal.optimization.Optimizer;
import io.gridloop.control.internal.optimization.StepToTargets;
import io.gridloop.control.internal.optimization.WholeSteps;
import io.gridloop.grid.Grid;
import io.gridloop.lp.Work;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Plans to the end of all violations on the exact AC linearization, then takes one cycle of the
 * plan. Each island has its own; see {@link IslandPlanner}. Load is left out of it, unless {@link
 * LoadShedding} finds that nothing else will do.
 */
public record CoupledLaw(Optimizer optimizer) implements Law {
  /**
   * What a whole step may add to violations, as a share of what it takes from others. With none,
   * taps hardly ever move.
   */
  private static final double HARM = 0.02;

  /** Less is the rounding of the linear model. */
  private static final double ROUNDING_MVA = 0.002;

  @Override
  public Plan plan(
      Assessment assessment, List<Lever> all, Map<Integer, SearchState> searches, boolean hurried) {
    Grid grid = assessment.estimate().grid();
    List<Lever> levers = all.stream().filter(lever -> lever.rank() != Lever.Rank.LOAD).toList();
    List<Limit> limits = Limits.kept(assessment.estimate(), assessment.watched());
    List<LinearIsland> islands =
        optimizer.islands(
            assessment.alarms().stream().mapToInt(Limit::bus), assessment, levers, limits);
    Supplier<Work> forStep = () -> optimizer.workForStep(grid, islands.size());
    List<Plan> plans = new ArrayList<>();
    for (LinearIsland island : islands) {
      Plan plan =
          new IslandPlanner(island, searches.getOrDefault(island.reference(), SearchState.NEW))
              .plan(
                  assessment,
                  hurried
                      ? Optional.empty()
                      : Optional.of(optimizer.workForPlan(grid, islands.size())),
                  forStep.get());
      LinearIsland moved = island;
      if (levers.size() < all.size() && LoadShedding.mayBeNeeded(island, plan.outlook())) {
        moved = optimizer.islands(IntStream.of(island.reference()), assessment, all, limits).get(0);
        plan = LoadShedding.amend(moved, plan, forStep.get());
      }
      plans.add(inWholeSteps(moved, plan, forStep.get()));
    }
    return plans.stream().reduce(Plan::and).orElse(Plan.idle(assessment));
  }

  /**
   * A plan moves stepped devices by fractions. The other levers make as much of their part as is
   * safe without those. Then each device that is ready makes a whole step, if that does no harm.
   */
  private static Plan inWholeSteps(LinearIsland island, Plan plan, Work work) {
    if (plan.shifts().stream().noneMatch(shift -> shift.lever().isStepped())) {
      return plan;
    }
    double[] wanted = island.moves(plan.shifts());
    double[] smooth =
        StepToTargets.toward(
            island, wanted, requireNonNull(plan.searches().get(island.reference())).plan(), work);
    WholeSteps.Choice steps =
        WholeSteps.choose(
            island,
            smooth,
            WholeSteps.ready(island, wanted),
            (before, after) -> isHarmless(island, before, after),
            work);
    return new Plan(
        plan.purpose(),
        plan.basis(),
        Stream.concat(island.shifts(smooth).stream(), steps.made().stream()).toList(),
        steps.refused(),
        plan.outlook(),
        plan.searches());
  }

  private static boolean isHarmless(LinearIsland island, double[] before, double[] after) {
    double harm = 0;
    double relief = 0;
    for (int place = 0; place < island.size(); place++) {
      double to = island.excessAfter(place, after);
      double floor = -Margins.FOR_A_WHOLE_STEP * island.margin(place);
      if ((to > floor || island.isAlarmed(place)) && !island.limit(place).mayBeReached()) {
        double from = island.excessAfter(place, before);
        double rise = island.weight(place) * (Math.max(to, floor) - Math.max(from, floor));
        if (from <= 0 && to > 0 && rise > ROUNDING_MVA) {
          return false;
        }
        harm += Math.max(0, rise);
        relief += Math.max(0, -rise);
      }
    }
    return harm <= HARM * relief + ROUNDING_MVA;
  }

  @Override
  public boolean isPlanning() {
    return true;
  }
}
