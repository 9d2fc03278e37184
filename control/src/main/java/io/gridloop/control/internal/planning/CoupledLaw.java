package io.gridloop.control.internal.planning;

import io.gridloop.control.Setting;
import io.gridloop.control.Settings;
import io.gridloop.control.internal.estimation.Estimate;
import io.gridloop.control.internal.levers.Lever;
import io.gridloop.control.internal.limits.Assessment;
import io.gridloop.control.internal.limits.Limit;
import io.gridloop.control.internal.limits.Limits;
import io.gridloop.control.internal.sensitivity.Linearization;
import io.gridloop.control.internal.simplex.Work;
import io.gridloop.grid.Grid;
import io.gridloop.grid.equations.AcJacobian;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * Plans to the end of all violations on the exact AC linearization, then takes one cycle of the
 * plan. Each island has its own; see {@link IslandPlanner}. Load is left out of it, unless {@link
 * Shedding} finds that nothing else will do.
 */
public final class CoupledLaw implements Law {

  private final Settings settings;
  private final Linearization linearization;

  public CoupledLaw(Settings settings, Linearization linearization) {
    this.settings = settings;
    this.linearization = linearization;
  }

  @Override
  public Advice advise(Assessment assessment, List<Lever> all, PlanMemory memory, boolean hurried) {
    Estimate estimate = assessment.estimate();
    Grid grid = estimate.grid();
    AcJacobian jacobian = linearization.at(estimate);
    List<Lever> levers = all.stream().filter(lever -> lever.rank() != Lever.Rank.LOAD).toList();
    List<Limit> limits = Limits.kept(estimate, assessment.watched());
    Set<Integer> troubled =
        assessment.alarms().stream()
            .map(limit -> grid.references()[grid.islandOf(limit.bus())])
            .collect(Collectors.toSet());
    int buses = grid.buses().size();
    double effort = settings.get(Setting.EFFORT) / Math.max(1, troubled.size());
    List<Advice> advice = new ArrayList<>();
    memory
        .keepOnly(troubled)
        .forEach(
            (reference, state) -> {
              Island island =
                  new Island(
                      grid.islandOf(reference), assessment, levers, limits, jacobian, settings);
              Advice planned =
                  new IslandPlanner(island, state)
                      .advise(
                          hurried ? null : Work.forPlan(buses, effort),
                          Work.forStep(buses, effort));
              if (levers.size() < all.size() && Shedding.mayBeNeeded(island, planned)) {
                island =
                    new Island(
                        grid.islandOf(reference), assessment, all, limits, jacobian, settings);
                planned = Shedding.advise(island, planned, Work.forStep(buses, effort));
              }
              advice.add(
                  WholeSteps.settle(island, planned, state.plan, Work.forStep(buses, effort)));
            });
    return advice.stream().reduce(Advice::and).orElse(Advice.NONE);
  }

  @Override
  public boolean isPlanning() {
    return true;
  }
}
