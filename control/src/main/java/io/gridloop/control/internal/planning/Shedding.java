package io.gridloop.control.internal.planning;

import io.gridloop.control.Setting;
import io.gridloop.control.Settings;
import io.gridloop.control.internal.levers.Lever;
import io.gridloop.control.internal.levers.SteppedDevice;
import io.gridloop.control.internal.simplex.Cost;
import io.gridloop.control.internal.simplex.DualSimplex.Status;
import io.gridloop.control.internal.simplex.Work;
import java.util.Arrays;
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
final class Shedding {
  /** Load is not shed for less relief than this, in MVA per MW. */
  private static final double LEAST_RELIEF = 0.02;

  /** The share of the margins that load is shed for. */
  private static final double MARGINS = 0.1;

  /** A need below this share of the excess may be the error of a long plan, so it waits. */
  private static final double DOUBT = 0.1;

  /** For the steps to be seen, and repeated if need be. */
  private static final int SPARE_CYCLES = 2;

  private Shedding() {}

  static boolean mayBeNeeded(Island island, Advice planned) {
    return Arrays.stream(island.alarms())
        .anyMatch(place -> Double.isFinite(timeS(island, planned, place)));
  }

  /** The time in which load must end an alarm; infinite if the plan will do. */
  private static double timeS(Island island, Advice planned, int place) {
    double permittedS = island.permittedS(place);
    if (planned.remaining().containsKey(island.limit(place).id()) && island.excess(place) > 0) {
      return Math.min(permittedS, island.settings().get(Setting.HORIZON_S));
    }
    double spareS = SPARE_CYCLES * island.settings().get(Setting.CYCLE_S);
    return planned.clearS().orElse(Double.POSITIVE_INFINITY) + spareS > permittedS
        ? permittedS
        : Double.POSITIVE_INFINITY;
  }

  /** The island has the loads among its levers, which the plan was made without. */
  static Advice advise(Island island, Advice planned, Work work) {
    Settings settings = island.settings();
    double cycleS = settings.get(Setting.CYCLE_S);
    double timeS =
        Arrays.stream(island.alarms())
            .mapToDouble(place -> timeS(island, planned, place))
            .min()
            .orElseThrow();
    IntPredicate due =
        place -> island.isAlarmed(place) && timeS(island, planned, place) <= timeS + cycleS;
    double cycles = Math.max(1, timeS / cycleS - SPARE_CYCLES);
    Program program = new Program(island, new Due(island, due), cycles, work);
    if (program.solve() != Status.OPTIMAL) {
      return planned;
    }
    boolean hasDeadline = timeS < settings.get(Setting.HORIZON_S);
    List<Lever> levers = island.levers();
    double[] moves = island.moves(planned.shifts());
    double neededMw = 0;
    double sheddingCycles = 0;
    for (int j = 0; j < moves.length; j++) {
      if (levers.get(j) instanceof SteppedDevice load && load.rank() == Lever.Rank.LOAD) {
        double steps = Math.max(0, program.moves()[j] * island.scale(j));
        neededMw += steps * load.seat().device().stepSize();
        sheddingCycles = Math.max(sheddingCycles, Math.ceil(steps) / island.scale(j));
      }
    }
    if (neededMw == 0
        && Arrays.stream(island.alarms())
            .anyMatch(
                place -> due.test(place) && island.excessAfter(place, program.endState()) > 0)) {
      return planned;
    }
    boolean now =
        neededMw > DOUBT * island.totalExcess()
            || planned.shifts().isEmpty()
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
    for (int place : island.alarms()) {
      double after = island.excessAfter(place, program.endState());
      if (due.test(place) && after <= Program.ROUGHNESS * Math.abs(island.excess(place) - after)) {
        remaining.remove(island.limit(place).id());
      }
    }
    if (remaining.keySet().stream().allMatch(id -> island.excess(island.placeOf(id)) <= 0)) {
      remaining.clear();
    }
    return new Advice(
        island.shifts(moves),
        hasDeadline && remaining.isEmpty() && cycles > 1
            ? OptionalDouble.of(cycles * cycleS)
            : planned.clearS(),
        remaining,
        planned.binding(),
        planned.restraints(),
        planned.planning());
  }

  /** Relief of the alarms that are due is worth load. Nothing else may get worse. */
  private record Due(Island island, IntPredicate due) implements Goal {
    @Override
    public double aim(int place) {
      return due.test(place) ? -MARGINS * island.margin(place) : ceiling(place);
    }

    @Override
    public double ceiling(int place) {
      return Goal.noWorse(island, place, MARGINS);
    }

    @Override
    public Cost cost(int place, double offset) {
      return aim(place) < ceiling(place)
          ? new Cost(
              new double[] {-Cost.INFINITY, aim(place) - offset, ceiling(place) - offset},
              new double[] {0, island.weight(place) * SteppedDevice.PRICE_OF_LOAD / LEAST_RELIEF})
          : Goal.super.cost(place, offset);
    }
  }
}
