package io.gridloop.control.internal.planning;

import io.gridloop.control.Setting;
import io.gridloop.control.Settings;
import io.gridloop.control.internal.levers.Lever;
import io.gridloop.control.internal.limits.Margins;
import io.gridloop.control.internal.optimization.Goal;
import io.gridloop.control.internal.optimization.LinearIsland;
import io.gridloop.control.internal.optimization.RedispatchProgram;
import io.gridloop.lp.Solution;
import io.gridloop.lp.Work;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.TreeMap;
import java.util.function.IntPredicate;

/**
 * The last resort. For the violations that are beyond reach, or would outlast their temporary
 * ratings, it finds the least load that must go if every other lever does all that it can in the
 * time that there is.
 */
final class LoadShedding {
  /** Load is not shed for less relief than this, in MVA per MW. */
  private static final double LEAST_RELIEF = 0.02;

  /**
   * A need below this share of the excess may be the error of a long plan, so it waits. That sheds
   * a seventh less.
   */
  private static final double DOUBT = 0.1;

  /** For the steps to be seen, and repeated if need be. */
  static final int SPARE_CYCLES = 2;

  private LoadShedding() {}

  static boolean mayBeNeeded(LinearIsland island, Plan.Outlook planned) {
    return island.alarms().anyMatch(place -> Double.isFinite(timeS(island, planned, place)));
  }

  /** The time in which load must end an alarm; infinite if the plan will do. */
  private static double timeS(LinearIsland island, Plan.Outlook planned, int place) {
    double permittedS = island.permittedS(place);
    if (planned.remaining().containsKey(island.limit(place).id()) && island.excess(place) > 0) {
      return Math.min(permittedS, island.settings().get(Setting.HORIZON_S));
    }
    // A plan that ends a cycle early is left to finish. One that does not must then be made up for
    // in good time.
    double spareS = island.settings().get(Setting.CYCLE_S);
    return planned.clearS().orElse(Double.POSITIVE_INFINITY) + spareS > permittedS
        ? permittedS
        : Double.POSITIVE_INFINITY;
  }

  /** The island has the loads among its levers, which the plan was made without. */
  static Plan amend(LinearIsland island, Plan plan, Work work) {
    Plan.Outlook planned = plan.outlook();
    Settings settings = island.settings();
    double cycleS = settings.get(Setting.CYCLE_S);
    double timeS =
        island.alarms().mapToDouble(place -> timeS(island, planned, place)).min().orElseThrow();
    IntPredicate due =
        place -> island.isAlarmed(place) && timeS(island, planned, place) <= timeS + cycleS;
    double cycles = Math.max(1, timeS / cycleS - SPARE_CYCLES);
    RedispatchProgram program =
        new RedispatchProgram(
            island,
            new Goal.Relief(
                island,
                Margins.THIN,
                place -> due.test(place) ? Lever.PRICE_OF_LOAD / LEAST_RELIEF : 0),
            cycles,
            work);
    if (program.solve() != Solution.Status.OPTIMAL) {
      return plan;
    }
    boolean hasDeadline = timeS < settings.get(Setting.HORIZON_S);
    List<Lever> levers = island.levers();
    double[] moves = island.moves(plan.shifts());
    double neededMw = 0;
    double sheddingCycles = 0;
    for (int j = 0; j < moves.length; j++) {
      if (levers.get(j).rank() == Lever.Rank.LOAD) {
        double steps = Math.max(0, program.moves()[j] * island.scale(j));
        neededMw += steps * levers.get(j).stepping().orElseThrow().loadMw();
        sheddingCycles = Math.max(sheddingCycles, Math.ceil(steps) / island.scale(j));
      }
    }
    if (neededMw == 0
        && island
            .alarms()
            .anyMatch(
                place -> due.test(place) && island.excessAfter(place, program.endState()) > 0)) {
      return plan;
    }
    boolean now =
        neededMw > DOUBT * island.totalExcess()
            || plan.shifts().isEmpty()
            || cycles <= sheddingCycles + SPARE_CYCLES;
    for (int j = 0; j < moves.length; j++) {
      double move = program.moves()[j];
      if (levers.get(j).rank() == Lever.Rank.LOAD) {
        moves[j] = now && move * island.scale(j) > 1e-4 ? move : 0;
      } else if (hasDeadline && (neededMw > 0 || planned.remaining().isEmpty())) {
        // The plan would be too slow, so the other levers keep this pace instead.
        moves[j] = move / cycles;
      }
    }
    Map<Integer, Double> remaining = new TreeMap<>(planned.remaining());
    island
        .alarms()
        .filter(place -> due.test(place) && !program.leavesViolated(place))
        .forEach(place -> remaining.remove(island.limit(place).id()));
    if (remaining.keySet().stream().allMatch(id -> island.excess(island.placeOf(id)) <= 0)) {
      remaining.clear();
    }
    return new Plan(
        plan.purpose(),
        plan.basis(),
        island.shifts(moves),
        List.of(),
        new Plan.Outlook(
            hasDeadline && remaining.isEmpty() && cycles > 1
                ? OptionalDouble.of(cycles * cycleS)
                : planned.clearS(),
            remaining,
            planned.binding(),
            planned.restraints(),
            planned.planning()),
        plan.searches());
  }
}
