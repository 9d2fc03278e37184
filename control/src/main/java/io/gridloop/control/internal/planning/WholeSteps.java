package io.gridloop.control.internal.planning;

import io.gridloop.control.internal.levers.Lever;
import io.gridloop.control.internal.levers.Shift;
import io.gridloop.control.internal.simplex.DualSimplex.Status;
import io.gridloop.control.internal.simplex.Kernel;
import io.gridloop.control.internal.simplex.Work;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Turns a plan, in which stepped devices move by fractions, into what can be sent. The other levers
 * make as much of their part as is safe without those fractions. Then each device that is ready
 * makes a whole step, if that does no harm.
 */
final class WholeSteps {
  /** Each costs a solve. */
  private static final int MAX_TRIED = 12;

  private static final int MAX_ROUNDS = 3;

  /** What a step may add to violations, as a share of what it takes from others. */
  private static final double HARM = 0.02;

  private static final double ROUNDING_MVA = 0.002;

  private WholeSteps() {}

  /**
   * Does without the devices of which a solved plan needs less than half a step, unless that costs
   * more than their whole steps would.
   */
  static Status spareFractions(Program program, DurationSearch search) {
    List<Lever> levers = program.island().levers();
    BitSet pinned = new BitSet();
    for (int round = 0; round < MAX_ROUNDS; round++) {
      BitSet more = (BitSet) pinned.clone();
      double roundedMw = search.totalMw(program);
      for (int j = 0; j < levers.size(); j++) {
        double steps = Math.abs(program.moves()[j] * program.island().scale(j));
        if (levers.get(j).isStepped() && steps > 1e-6 && steps < 0.5) {
          more.set(j);
          roundedMw += (1 - steps) * levers.get(j).price();
        }
      }
      if (more.equals(pinned)) {
        break;
      }
      double cycles = program.cycles();
      program.pin(more);
      if (search.run(program, false) != Status.OPTIMAL || search.totalMw(program) > roundedMw) {
        program.pin(pinned);
        program.setCycles(cycles);
        return program.solve();
      }
      pinned = more;
    }
    return Status.OPTIMAL;
  }

  static Advice settle(Island island, Advice planned, WarmStart start, Work work) {
    if (planned.shifts().stream().noneMatch(shift -> shift.lever().isStepped())) {
      return planned;
    }
    List<Lever> levers = island.levers();
    double[] wanted = island.moves(planned.shifts());
    double[] moves = Approach.toward(island, wanted, start, work);
    double[] state = island.response(moves, work);
    List<Shift> refused = new ArrayList<>();
    List<Integer> ready =
        IntStream.range(0, wanted.length)
            .filter(
                j ->
                    levers.get(j).isStepped()
                        && wanted[j] != 0
                        && levers.get(j).travel().allowsStep(wanted[j]))
            .boxed()
            .sorted(Comparator.comparingDouble(j -> -Math.abs(wanted[j])))
            .limit(MAX_TRIED)
            .toList();
    for (int j : ready) {
      double step = Math.signum(wanted[j]);
      double[] after = island.response(j, step, work);
      Kernel.addScaled(after, 1, state, after.length);
      if (!isHarmless(island, state, after)) {
        refused.add(new Shift(levers.get(j), step, 0));
      } else if (isStillNeeded(island, moves, state)) {
        moves[j] = step / island.scale(j);
        state = after;
      }
    }
    return planned.withShifts(island.shifts(moves), refused);
  }

  /** Whole steps do more than was planned, so the first few may be enough. */
  private static boolean isStillNeeded(Island island, double[] moves, double[] state) {
    return IntStream.range(0, moves.length)
            .noneMatch(j -> moves[j] != 0 && island.levers().get(j).isStepped())
        || Arrays.stream(island.alarms()).anyMatch(place -> island.excessAfter(place, state) > 0);
  }

  private static boolean isHarmless(Island island, double[] before, double[] after) {
    double harm = 0;
    double relief = 0;
    for (int place = 0; place < island.size(); place++) {
      if (island.limit(place).mayBeReached()) {
        continue;
      }
      double to = island.excessAfter(place, after);
      double floor = -island.margin(place) / 4;
      if (to > floor || island.isAlarmed(place)) {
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
}
