package io.gridloop.control.internal.security;

import io.gridloop.control.Security;
import io.gridloop.control.Security.Cure;
import io.gridloop.control.Security.Remedy;
import io.gridloop.control.Setting;
import io.gridloop.control.internal.levers.Lever;
import io.gridloop.control.internal.levers.Levers;
import io.gridloop.control.internal.limits.Assessment;
import io.gridloop.control.internal.limits.WatchedLimit;
import io.gridloop.control.internal.optimization.Optimizer;
import io.gridloop.control.internal.planning.CoupledLaw;
import io.gridloop.control.internal.planning.Plan;
import io.gridloop.grid.equations.SingularMatrixException;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.stream.Collectors;

/** Asks the coupled law how long it would take to correct an outage, without shedding load. */
record RemedyPlanner(Optimizer optimizer) {
  private static final int MAX_LEVERS = 5;

  /** Whether there is anything to plan. */
  static boolean needsPlan(ContingencyScreen.Result result) {
    return result.after().isPresent()
        && result.breaches().stream().anyMatch(Security.Breach::isCaused);
  }

  /** What can be said without a plan. */
  Cure unplanned(ContingencyScreen.Result result) {
    Remedy remedy =
        !result.solved()
            ? Remedy.BEYOND_REACH
            : needsPlan(result) ? Remedy.UNKNOWN : Remedy.NONE_NEEDED;
    return new Cure(
        remedy,
        OptionalDouble.empty(),
        remedy == Remedy.UNKNOWN ? permittedS(result) : 0,
        List.of());
  }

  private double permittedS(ContingencyScreen.Result result) {
    return result.caused().stream()
        .mapToDouble(
            limit -> limit.permittedS().orElse(optimizer.settings().get(Setting.PERMITTED_S)))
        .min()
        .orElse(0);
  }

  Cure planned(ContingencyScreen.Result result) {
    Set<Integer> caused =
        result.caused().stream().map(WatchedLimit::id).collect(Collectors.toSet());
    Assessment assessment =
        Assessment.imagined(result.after().orElseThrow(), limit -> caused.contains(limit.id()));
    Plan plan;
    try {
      List<Lever> levers =
          Levers.all(
                  assessment.estimate(),
                  optimizer.linearization().at(assessment.estimate()),
                  optimizer.settings())
              .stream()
              .filter(lever -> lever.rank() != Lever.Rank.LOAD)
              .toList();
      plan = new CoupledLaw(optimizer).plan(assessment, levers, Map.of(), false);
    } catch (SingularMatrixException e) {
      return unplanned(result);
    }
    List<String> levers =
        plan.shifts().stream()
            .sorted(
                Comparator.comparingDouble(
                    shift -> -Math.abs(shift.change()) * shift.lever().price()))
            .map(shift -> shift.lever().elements().get(0))
            .distinct()
            .limit(MAX_LEVERS)
            .toList();
    OptionalDouble clearS =
        plan.outlook().remaining().isEmpty() ? plan.outlook().clearS() : OptionalDouble.empty();
    return timed(
        new Cure(
            plan.outlook().remaining().isEmpty() ? Remedy.UNKNOWN : Remedy.BEYOND_REACH,
            clearS,
            0,
            levers),
        permittedS(result));
  }

  /** An earlier plan, against the time that is permitted now. */
  static Cure timed(Cure plan, double permittedS) {
    return new Cure(
        plan.clearS().isEmpty()
            ? plan.remedy()
            : plan.clearS().getAsDouble() <= permittedS ? Remedy.IN_TIME : Remedy.TOO_LATE,
        plan.clearS(),
        permittedS,
        plan.levers());
  }
}
