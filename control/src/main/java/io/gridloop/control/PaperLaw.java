package io.gridloop.control;

import static java.util.Objects.requireNonNull;

import io.gridloop.grid.Grid;
import io.gridloop.grid.OperatingPoint;
import io.gridloop.grid.Range;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Algorithm 1 of Mazzi, Zhang and Kirschen: one LP for the MW step and one for the voltage step,
 * each minimizing a penalty on the limits plus a cost of moving.
 *
 * <p>ν^v grows with L^v, so a large violation can make every voltage move cost more than it gains.
 * The voltage step then freezes. That is the paper's law, and it is kept.
 */
final class PaperLaw implements Law {
  private final Settings settings;
  private final Linearization linearization;
  private @Nullable DecoupledModel model;
  private int modelsBuilt;

  PaperLaw(Settings settings, Linearization linearization) {
    this.settings = settings;
    this.linearization = linearization;
  }

  @Override
  public Advice advise(Limits limits, Set<Integer> alarms, Deadline deadline) {
    Estimate estimate = limits.estimate;
    DecoupledModel decoupled = modelOf(estimate);
    Map<Boolean, List<Lever>> byKind =
        Lever.all(estimate, settings).stream().collect(Collectors.partitioningBy(Lever::isVoltage));
    List<Lever> mwLevers = requireNonNull(byKind.get(false));
    List<Lever> voltageLevers = requireNonNull(byKind.get(true));

    PenaltyProgram active = new PenaltyProgram(estimate.grid, decoupled.angles, mwLevers);
    PenaltyProgram reactive = new PenaltyProgram(estimate.grid, decoupled.voltages, voltageLevers);
    for (int limit = 0; limit < limits.size(); limit++) {
      if (limits.isWatched(limit) && limits.standsForElement(limit)) {
        if (limits.isFlow(limit)) {
          addFlowTerms(limits, limit, decoupled.stiffness(limit), active, reactive);
        } else {
          addVoltageTerms(limits, limit, reactive);
        }
      }
    }
    double nuP = settings.get(Setting.NU_P) * active.penalty();
    double nuV = settings.get(Setting.NU_V) * reactive.penalty();
    double[] mwShares = active.solve(nuP / settings.get(Setting.K), true, deadline);
    double[] voltageShares = reactive.solve(nuV, false, deadline);

    Step step =
        new Step(
            Lever.step(mwLevers, mwShares).mw(),
            Lever.step(voltageLevers, voltageShares).targetPu());
    List<Integer> guarded =
        Stream.concat(active.binding(), reactive.binding())
            .distinct()
            .filter(limit -> !alarms.contains(limit))
            .toList();
    return new Advice(
        step,
        extrapolateClearS(limits, alarms, step),
        Map.of(),
        guarded,
        Stream.concat(active.restraints(), reactive.restraints()).toList());
  }

  /** Splits the rating as P̄ = S̄·|P|/|S| and Q̄ = S̄·|Q|/|S|; evenly if nothing flows. */
  private void addFlowTerms(
      Limits limits, int end, double stiffness, PenaltyProgram active, PenaltyProgram reactive) {
    OperatingPoint point = limits.estimate.point;
    Grid grid = limits.estimate.grid;
    double ratingMva =
        grid.ratingMva(end / 2) * (limits.isCurrent(end) ? point.voltagePu[grid.busOfEnd(end)] : 1);
    double flowMva = point.flowMva(end);
    for (PenaltyProgram program : List.of(active, reactive)) {
      double flow = program == active ? point.flowMw[end] : point.flowMvar[end];
      double bar = ratingMva * (flowMva > 0 ? Math.abs(flow) / flowMva : Math.sqrt(0.5));
      for (int sign : new int[] {1, -1}) {
        program.add(
            new PenaltyProgram.Term(
                end,
                sign * flow - bar,
                settings.get(Setting.XI) * bar,
                1 / settings.get(Setting.K),
                grid.busOfEnd(end),
                grid.busOfEnd(end ^ 1),
                sign * stiffness));
      }
    }
  }

  private void addVoltageTerms(Limits limits, int limit, PenaltyProgram reactive) {
    Range band = limits.range(limit);
    double epsilon = settings.get(Setting.XI) * Penalty.halfBand(band);
    double mu = settings.get(Setting.MU);
    int bus = limits.busOf(limit);
    reactive.add(
        new PenaltyProgram.Term(
            limit,
            limits.value(limit) - band.max(),
            epsilon,
            mu,
            bus,
            PenaltyProgram.Term.GROUND,
            1));
    reactive.add(
        new PenaltyProgram.Term(
            limit,
            band.min() - limits.value(limit),
            epsilon,
            mu,
            bus,
            PenaltyProgram.Term.GROUND,
            -1));
  }

  /** This law has no plan, so its estimate assumes that every cycle does as much as this one. */
  private OptionalDouble extrapolateClearS(Limits limits, Set<Integer> alarms, Step step) {
    double[] state = linearization.response(limits.estimate, step);
    double cycles = 0;
    for (int limit : alarms) {
      double excess = limits.excess(limit);
      double relief =
          excess
              - limits.excessOf(
                  limit, limits.valueAfter(limit, linearization.at(limits.estimate), state));
      if (excess > 0
          && relief * settings.get(Setting.HORIZON_S) <= excess * settings.get(Setting.CYCLE_S)) {
        return OptionalDouble.empty();
      }
      cycles = excess > 0 ? Math.max(cycles, excess / relief) : cycles;
    }
    return OptionalDouble.of(cycles * settings.get(Setting.CYCLE_S));
  }

  private DecoupledModel modelOf(Estimate estimate) {
    if (model == null || model.grid != estimate.grid) {
      close();
      model = new DecoupledModel(estimate.grid);
      modelsBuilt++;
    }
    model.setRegulated(estimate.regulated);
    return model;
  }

  /** How often the sensitivities have been computed. */
  int modelsBuilt() {
    return modelsBuilt;
  }

  @Override
  public void close() {
    if (model != null) {
      model.close();
      model = null;
    }
  }

  @Override
  public boolean isPlanning() {
    return false;
  }
}
