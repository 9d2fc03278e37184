package io.gridloop.control.internal.strategy;

import io.gridloop.control.Cycle;
import io.gridloop.control.internal.commit.Ledger;
import io.gridloop.control.internal.levers.Lever;
import io.gridloop.control.internal.levers.Shift;
import io.gridloop.control.internal.limits.Assessment;
import io.gridloop.control.internal.limits.Margins;
import io.gridloop.control.internal.optimization.LinearIsland;
import io.gridloop.control.internal.optimization.StepToTargets;
import io.gridloop.control.internal.optimization.WarmStart;
import io.gridloop.control.internal.optimization.WholeSteps;
import io.gridloop.control.internal.planning.Plan;
import io.gridloop.lp.Work;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/**
 * One island's step back toward its schedule, within its {@link Headroom}. A lever is only moved
 * further away to make room for one of a higher {@link Lever.Rank}, so nothing goes to and fro.
 */
final class ReturnStep {
  /**
   * Of a MW further from home, where one toward it gains 1: no unit leaves so that a like one may
   * return.
   */
  private static final double LOSS = 3;

  /** The share of a stride that some lever must gain. Smaller steps would go on for ever. */
  private static final double PROGRESS = 0.1;

  /** What may still be on its way to a slow regulator when it is seen to hold again. */
  private static final double STRIDES_ON_THE_WAY = 4;

  private final LinearIsland island;
  private final List<Lever> levers;
  private final double[] away;
  private final Ledger ledger;
  private final long turn;

  /** The longest way home, in strides. */
  private final double furthest;

  private final Work work;
  private final Headroom headroom;

  /** For one cycle, which {@code turn} counts. */
  ReturnStep(LinearIsland island, Ledger ledger, long turn, Work work) {
    this.ledger = ledger;
    this.island = island;
    this.turn = turn;
    this.work = work;
    headroom =
        new Headroom(
            island,
            ledger.hasComeToRest(island.levers())
                ? Margins.TO_SET_OUT_AGAIN
                : Margins.ON_THE_WAY_HOME,
            work);
    levers = island.levers();
    away = levers.stream().mapToDouble(ledger::wayHome).toArray();
    furthest =
        IntStream.range(0, away.length)
            .mapToDouble(j -> Math.abs(away[j]) / island.scale(j))
            .max()
            .orElse(1);
  }

  Plan plan(Assessment basis) {
    // A whole step has the cycle to itself, and load comes first.
    List<Shift> steps = inTurn(WholeSteps.ready(island, away));
    steps.sort(Comparator.comparing(step -> step.lever().rank() != Lever.Rank.LOAD));
    List<Shift> made =
        WholeSteps.choose(
                island,
                new double[away.length],
                steps,
                (before, after) -> headroom.fits(after),
                work)
            .made();
    if (!made.isEmpty()) {
      return new Plan(basis, made.subList(0, 1), Plan.Outlook.NONE);
    }
    boolean makesRoom = isAway(lever -> lever.rank() != Lever.Rank.ORDINARY);
    Plan plan = smoothly(basis, j -> pull(j, makesRoom), true);
    if (plan.shifts().isEmpty() && isAway(ReturnStep::isVoltage)) {
      // No unit has a way home that makes up for the losses, so the voltage targets go alone.
      Plan alone =
          smoothly(
              basis,
              j -> isVoltage(levers.get(j)) ? pull(j, false) : StepToTargets.Pull.NONE,
              false);
      plan = alone.shifts().isEmpty() ? plan : alone;
    }
    return plan.withShifts(withSaturatedTargets(plan.shifts()));
  }

  private static boolean isVoltage(Lever lever) {
    return lever.kind() == Cycle.Move.Kind.VOLTAGE;
  }

  private boolean isAway(Predicate<Lever> kind) {
    return IntStream.range(0, away.length).anyMatch(j -> away[j] != 0 && kind.test(levers.get(j)));
  }

  /** Of more than can be tried, each cycle has the next lot. */
  private List<Shift> inTurn(List<Shift> steps) {
    List<Shift> lot = new ArrayList<>(steps);
    if (lot.size() > WholeSteps.MAX_TRIED) {
      Collections.rotate(lot, (int) (turn * WholeSteps.MAX_TRIED % lot.size()));
      lot.subList(WholeSteps.MAX_TRIED, lot.size()).clear();
    }
    return lot;
  }

  /** Each goes along if that is safe whether or not its regulators take hold. */
  private List<Shift> withSaturatedTargets(List<Shift> others) {
    List<Shift> shifts = new ArrayList<>(others);
    List<Shift> risky = new ArrayList<>();
    for (int j = 0; j < away.length; j++) {
      Lever lever = levers.get(j);
      if (away[j] != 0 && lever.saturation().isPresent()) {
        boolean mayTakeHold =
            Math.abs(lever.saturation().get().gapPu()) < STRIDES_ON_THE_WAY * island.scale(j);
        (mayTakeHold ? risky : shifts).add(new Shift(lever, stepHome(j), 0));
      }
    }
    shifts.addAll(
        WholeSteps.choose(
                island,
                island.moves(others),
                inTurn(risky),
                (before, after) -> headroom.fits(after),
                work)
            .made());
    return shifts;
  }

  private double stepHome(int j) {
    double way = ledger.exactWayHome(levers.get(j));
    return Math.copySign(Math.min(Math.abs(way), levers.get(j).travel().reach(way, 1)), way);
  }

  private Plan smoothly(Assessment basis, IntFunction<StepToTargets.Pull> pulls, boolean balanced) {
    StepToTargets step =
        new StepToTargets(island, headroom.goal(Map.of(), balanced), pulls, WarmStart.NONE, work);
    Map<Integer, Double> retreats =
        progresses(step.moves()) ? headroom.retreats(step.binding(), step.moves()) : Map.of();
    double[] moves =
        retreats.isEmpty()
            ? step.moves()
            : new StepToTargets(
                    island, headroom.goal(retreats, balanced), pulls, WarmStart.NONE, work)
                .moves();
    return new Plan(
        basis,
        progresses(moves) ? island.shifts(headroom.safePart(moves)) : List.of(),
        Plan.Outlook.heldBy(step.binding()));
  }

  private StepToTargets.Pull pull(int j, boolean makesRoom) {
    Lever lever = levers.get(j);
    double scale = island.scale(j);
    double worth = lever.rank().worth() * scale;
    if (lever.rank() == Lever.Rank.LOAD && away[j] < 0) {
      // It does not move here, but the others make room for its next step.
      worth *= lever.stepping().orElseThrow().loadMw();
      return new StepToTargets.Pull(-1 / scale, worth, LOSS * worth, 0, 0);
    }
    if (lever.isStepped() || lever.saturation().isPresent()) {
      return StepToTargets.Pull.NONE;
    }
    worth *= lever.isPower() ? 1 : lever.price();
    // The furthest go first, so that what the losses leave over is shared out.
    boolean mayLeave = makesRoom && lever.isPower() && lever.rank() == Lever.Rank.ORDINARY;
    return new StepToTargets.Pull(
        stepHome(j) / scale,
        worth * (1 + Math.abs(away[j]) / scale / furthest / 2),
        LOSS * worth,
        mayLeave ? lever.travel().reach(-1, 1) / scale : 0,
        mayLeave ? lever.travel().reach(1, 1) / scale : 0);
  }

  /** Making room for load is progress too. */
  private boolean progresses(double[] moves) {
    double strideMw =
        IntStream.range(0, moves.length)
            .filter(j -> levers.get(j).isPower())
            .mapToDouble(island::scale)
            .min()
            .orElse(0);
    boolean loadWaits = isAway(lever -> lever.rank() == Lever.Rank.LOAD);
    return IntStream.range(0, moves.length)
        .anyMatch(
            j -> {
              double change = moves[j] * island.scale(j);
              double stride = levers.get(j).isPower() ? strideMw : island.scale(j);
              return change * away[j] > 0
                  ? Math.abs(change) >= PROGRESS * Math.min(stride, Math.abs(away[j]))
                  : loadWaits && Math.abs(change) >= PROGRESS * stride;
            });
  }
}
