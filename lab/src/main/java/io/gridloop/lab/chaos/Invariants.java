package io.gridloop.lab.chaos;

import io.gridloop.control.Setting;
import io.gridloop.grid.Grid;
import io.gridloop.lab.study.Trials;
import io.gridloop.simulator.scenario.Equipment;
import io.gridloop.simulator.scoring.Result;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The invariants that need a twin: the same scenario with the grid left alone. */
public final class Invariants {
  /** As much L as 1 MVA of overload. */
  private static final double WORSE_BY = 0.01;

  private static final double UNSEEN_S = 30;

  private Invariants() {}

  /** Every breach of a run: those of its commands, and those against its twin. */
  public static List<String> breaches(Trials.Run run, Trials.Run alone) {
    List<String> breaches = new ArrayList<>(run.result().breaches());
    Grid grid = run.trial().scenario().grid();
    double rampMwPerS = run.trial().settings().get(Setting.RAMP_MW_PER_S);
    double fleetMwPerS =
        IntStream.range(0, grid.generators().size())
            .filter(grid::isControlled)
            .mapToDouble(
                g -> grid.generators().get(g).dispatch().orRamps(rampMwPerS, 1).rampUpMwPerS())
            .sum();
    double undeliveredMw = undeliveredMw(run.trial());
    firstExcess(run.objective(), alone.objective(), WORSE_BY * (1 + undeliveredMw))
        .ifPresent(
            second -> breaches.add(second + " s: the grid is worse than if it were left alone"));
    double peakAloneMw = alone.result().peakImbalanceMw();
    // AGC and the controller share the ramps, so an event's imbalance may last longer, but not
    // grow.
    IntStream.range(0, run.imbalanceMw().size())
        .filter(second -> run.imbalanceMw().get(second) > peakAloneMw + fleetMwPerS + undeliveredMw)
        .findFirst()
        .ifPresent(
            second ->
                breaches.add(
                    second + " s: MW are out of balance by more than all units ramp in a second"));
    if (run.result().outcome() == Result.Outcome.COLLAPSED
        && alone.result().outcome() != Result.Outcome.COLLAPSED) {
      breaches.add("the grid collapsed, and would not have if it were left alone");
    }
    return breaches;
  }

  /**
   * Until a unit is seen to be late or stuck, the plan counts on MW that do not come. Where the
   * plant has such units, the allowances grow by half a minute of one unit's ramp.
   */
  private static double undeliveredMw(Trials.Trial trial) {
    Equipment equipment = trial.scenario().equipment();
    return Stream.concat(Stream.of(equipment.units()), equipment.byUnit().values().stream())
            .allMatch(Equipment.Unit.PROMPT::equals)
        ? 0
        : UNSEEN_S * trial.settings().get(Setting.RAMP_MW_PER_S);
  }

  /** A twin that ended earlier has settled, and stays as it was. */
  private static OptionalInt firstExcess(List<Float> values, List<Float> twin, double allowance) {
    return IntStream.range(0, twin.isEmpty() ? 0 : values.size())
        .filter(
            second -> values.get(second) > twin.get(Math.min(second, twin.size() - 1)) + allowance)
        .findFirst();
  }
}
