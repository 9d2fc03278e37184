package io.gridloop.control;

import io.gridloop.grid.equations.AcJacobian;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;

/**
 * Plans to the end of all violations on the exact AC linearization, then takes one cycle of the
 * plan.
 *
 * <p>The plan is the one with the least cost: its movement, plus a price for the time that it
 * takes. If there is no plan, each cycle takes the relief that is worth its movement, so the units
 * come to rest where none is.
 */
final class CoupledLaw implements Law {
  /** The share of the margins to try when there is no plan with all of them. */
  private static final double THIN_MARGINS = 0.1;

  /** A cycle that gains less than this is not worth a command. */
  private static final double LEAST_RELIEF_MVA = 0.003;

  private final Settings settings;
  private final Linearization linearization;

  CoupledLaw(Settings settings, Linearization linearization) {
    this.settings = settings;
    this.linearization = linearization;
  }

  @Override
  public Advice advise(Limits limits, Set<Integer> alarms, Deadline deadline) {
    List<Lever> levers = Lever.all(limits.estimate, settings);
    AcJacobian jacobian = linearization.at(limits.estimate);
    Function<Double, PlanProgram> program =
        strictness ->
            new PlanProgram(
                limits,
                new Aims(limits, alarms, settings, strictness),
                jacobian,
                levers,
                settings,
                deadline);
    return plan(program, levers, 1)
        .or(() -> plan(program, levers, THIN_MARGINS))
        .orElseGet(() -> relieve(program, limits, alarms));
  }

  private Optional<Advice> plan(
      Function<Double, PlanProgram> programs, List<Lever> levers, double strictness) {
    double cycleS = settings.get(Setting.CYCLE_S);
    try (PlanProgram program = programs.apply(strictness)) {
      double slowest = cycleS / settings.get(Setting.HORIZON_S);
      double fleetMw =
          levers.stream().filter(lever -> !lever.isVoltage()).mapToDouble(Lever::stride).sum() / 2;
      if (!program.cheapestPlan(fleetMw / settings.get(Setting.PATIENCE), slowest, 1)) {
        return Optional.empty();
      }
      return Optional.of(
          new Advice(
              program.firstStep(),
              OptionalDouble.of(cycleS / program.pace()),
              Map.of(),
              program.guarded(),
              program.restraints()));
    }
  }

  /**
   * The whole horizon tells what will remain and why; one cycle, where the model is exact, gives
   * the step.
   */
  private Advice relieve(
      Function<Double, PlanProgram> programs, Limits limits, Set<Integer> alarms) {
    try (PlanProgram outlook = programs.apply(1.0);
        PlanProgram now = programs.apply(1.0)) {
      outlook.mostRelief(settings.get(Setting.CYCLE_S) / settings.get(Setting.HORIZON_S));
      now.mostRelief(1);
      Map<Integer, Double> remaining = new TreeMap<>();
      for (int limit : alarms) {
        if (outlook.excessAtEnd(limit) > 0 && limits.excess(limit) > 0) {
          remaining.put(limit, outlook.excessAtEnd(limit));
        }
      }
      return new Advice(
          now.netReliefMva() > LEAST_RELIEF_MVA ? now.firstStep() : Step.none(),
          OptionalDouble.empty(),
          remaining,
          outlook.guarded(),
          outlook.restraints());
    }
  }

  @Override
  public boolean isPlanning() {
    return true;
  }
}
