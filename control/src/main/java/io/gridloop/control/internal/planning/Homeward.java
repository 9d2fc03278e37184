package io.gridloop.control.internal.planning;

import io.gridloop.control.Cycle;
import io.gridloop.control.Setting;
import io.gridloop.control.Settings;
import io.gridloop.control.internal.levers.Lever;
import io.gridloop.control.internal.levers.SaturatedTarget;
import io.gridloop.control.internal.levers.Shift;
import io.gridloop.control.internal.levers.SteppedDevice;
import io.gridloop.control.internal.levers.VoltageTarget;
import io.gridloop.control.internal.limits.Assessment;
import io.gridloop.control.internal.limits.Limit;
import io.gridloop.control.internal.limits.Limits;
import io.gridloop.control.internal.simplex.Kernel;
import io.gridloop.control.internal.simplex.Work;
import io.gridloop.grid.Grid;
import io.gridloop.grid.equations.AcJacobian;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.IntFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/**
 * Takes one island's levers one cycle back toward their homes.
 *
 * <p>It stays within their {@link Headroom}. A lever is only moved further away for one of a higher
 * {@link Lever.Rank}, or a voltage target for MW, so nothing goes to and fro.
 */
public final class Homeward {

  /** A larger stride would bend the flows too far from their tangents. */
  private static final double MAX_STRIDE_MW = 5;

  /** Of a MW further from home. One toward it gains 1 to 1.5, times its rank's worth. */
  private static final double LOSS = 3;

  /** The share of a stride that some lever must gain, to go on, and to start again from rest. */
  private static final double PROGRESS = 0.1;

  private static final double FIRST_PROGRESS = 0.5;

  /** A whole step is tried as if it were this much larger. */
  private static final double OVERSTEP = 1.2;

  /**
   * A voltage target makes room for MW only this near its home, and only if 1 pu brings back so
   * many.
   */
  private static final double MAX_DETOUR_PU = 0.03;

  private static final double DETOUR_MW_PER_PU = 300;

  private static final int MAX_TRIED = 6;

  private final Island island;
  private final List<Lever> levers;
  private final double[] away;
  private final double[] exactlyAway;
  private final Work work;
  private final Headroom headroom;

  private Homeward(
      Island island,
      ToDoubleFunction<Lever> wayHome,
      ToDoubleFunction<Lever> exactWayHome,
      Work work) {
    this.island = island;
    this.work = work;
    levers = island.levers();
    away = levers.stream().mapToDouble(wayHome).toArray();
    exactlyAway = levers.stream().mapToDouble(exactWayHome).toArray();
    headroom =
        new Headroom(
            island,
            IntStream.range(0, away.length).mapToDouble(j -> away[j] / island.scale(j)).toArray(),
            work);
  }

  /**
   * The step of every island that has a lever away from home.
   *
   * @param wayHome the move that would take a lever there; 0 for one that is there, or has none
   * @param exactWayHome the same, with the small moves that are only made beside others
   * @param underWay whether the last cycle made such a step
   */
  public static Advice advise(
      Assessment assessment,
      List<Lever> levers,
      ToDoubleFunction<Lever> wayHome,
      ToDoubleFunction<Lever> exactWayHome,
      boolean underWay,
      AcJacobian jacobian,
      Settings settings) {
    Grid grid = assessment.estimate().grid();
    List<Limit> limits =
        Limits.kept(assessment.estimate(), assessment.watched()).stream()
            .filter(limit -> !limit.mayBeReached())
            .toList();
    return levers.stream()
        .filter(lever -> wayHome.applyAsDouble(lever) != 0)
        .map(lever -> grid.islandOf(lever.bus()))
        .distinct()
        .map(
            island ->
                new Homeward(
                        new Island(island, assessment, levers, limits, jacobian, settings),
                        wayHome,
                        exactWayHome,
                        Work.forStep(grid.buses().size(), settings.get(Setting.EFFORT)))
                    .advise(
                        underWay,
                        assessment.estimate().windowMs() / settings.millis(Setting.CYCLE_S)))
        .reduce(Advice::and)
        .orElse(Advice.NONE);
  }

  private Advice advise(boolean underWay, long turn) {
    Optional<Shift> step = wholeStep(turn);
    if (step.isPresent()) {
      return Advice.NONE.withShifts(List.of(step.get()));
    }
    boolean makesRoom =
        IntStream.range(0, away.length)
            .anyMatch(j -> away[j] != 0 && levers.get(j).rank() != Lever.Rank.ORDINARY);
    double furthest =
        IntStream.range(0, away.length)
            .mapToDouble(j -> Math.abs(away[j]) / island.scale(j))
            .max()
            .orElse(1);
    Approach.Pull[] pulls =
        IntStream.range(0, away.length)
            .mapToObj(
                j ->
                    pull(
                        j,
                        furthest,
                        makesRoom
                            && levers.get(j).isPower()
                            && levers.get(j).rank() == Lever.Rank.ORDINARY))
            .toArray(Approach.Pull[]::new);
    double least = underWay ? PROGRESS : FIRST_PROGRESS;
    Advice advice = advise(j -> pulls[j], true, least);
    if (advice.shifts().isEmpty()
        && !advice.binding().isEmpty()
        && IntStream.range(0, away.length).anyMatch(j -> away[j] != 0 && levers.get(j).isPower())) {
      Advice helped =
          advise(j -> levers.get(j) instanceof VoltageTarget ? detour(j) : pulls[j], true, least);
      advice = helped.shifts().isEmpty() ? advice : helped;
    }
    if (advice.shifts().isEmpty()
        && IntStream.range(0, away.length)
            .anyMatch(j -> away[j] != 0 && levers.get(j) instanceof VoltageTarget)) {
      // No unit has a way home that makes up for the losses, so the voltage targets go alone.
      Advice alone =
          advise(
              j -> levers.get(j) instanceof VoltageTarget ? pulls[j] : Approach.Pull.NONE,
              false,
              least);
      advice = alone.shifts().isEmpty() ? advice : alone;
    }
    return advice.withShifts(withSaturatedTargets(advice.shifts()));
  }

  /** Each goes along if that is safe whether or not its regulators take hold. */
  private List<Shift> withSaturatedTargets(List<Shift> others) {
    List<Shift> shifts = new ArrayList<>(others);
    double[] state = island.response(island.moves(others), work);
    int tried = 0;
    for (int j = 0; j < away.length; j++) {
      if (away[j] == 0 || !(levers.get(j) instanceof SaturatedTarget target)) {
        continue;
      }
      double change = Math.copySign(Math.min(Math.abs(away[j]), reach(j, away[j])), away[j]);
      if (!target.mayTakeHold()) {
        shifts.add(new Shift(target, change, 0));
      } else if (tried++ < MAX_TRIED) {
        double[] after = island.responseIfHeld(target, OVERSTEP * change, work);
        Kernel.addScaled(after, 1, state, after.length);
        if (headroom.fits(after)) {
          shifts.add(new Shift(target, change, 0));
          state = after;
        }
      }
    }
    return shifts;
  }

  private Advice advise(IntFunction<Approach.Pull> pulls, boolean balanced, double least) {
    Approach approach =
        new Approach(island, headroom.goal(Map.of(), balanced), pulls, WarmStart.NONE, work);
    List<Limit> binding = approach.binding();
    double[] moves = approach.moves();
    Map<Integer, Double> retreats =
        progresses(moves, least) ? headroom.retreats(binding, moves) : Map.of();
    if (!retreats.isEmpty()) {
      moves =
          new Approach(island, headroom.goal(retreats, balanced), pulls, WarmStart.NONE, work)
              .moves();
    }
    return new Advice(
        progresses(moves, least) ? island.shifts(headroom.safePart(moves)) : List.of(),
        OptionalDouble.empty(),
        Map.of(),
        binding,
        List.of(),
        Cycle.Planning.COMPLETE);
  }

  /** Load comes first. Of more than can be tried, each cycle has the next lot. */
  private Optional<Shift> wholeStep(long turn) {
    List<Integer> ready =
        new ArrayList<>(
            IntStream.range(0, away.length)
                .filter(
                    j ->
                        levers.get(j).isStepped()
                            && away[j] != 0
                            && levers.get(j).travel().allowsStep(away[j]))
                .boxed()
                .toList());
    Collections.rotate(
        ready, ready.size() > MAX_TRIED ? (int) (turn * MAX_TRIED % ready.size()) : 0);
    return ready.stream()
        .limit(MAX_TRIED)
        .sorted(Comparator.comparing(j -> levers.get(j).rank() != Lever.Rank.LOAD))
        .filter(j -> headroom.fits(island.response(j, OVERSTEP * Math.signum(away[j]), work)))
        .findFirst()
        .map(j -> new Shift(levers.get(j), Math.signum(away[j]), 0));
  }

  private Approach.Pull pull(int j, double furthest, boolean mayLeave) {
    Lever lever = levers.get(j);
    double scale = island.scale(j);
    if (lever.isStepped() || lever instanceof SaturatedTarget) {
      return lever instanceof SteppedDevice load && load.rank() == Lever.Rank.LOAD && away[j] < 0
          ? new Approach.Pull(
              -1 / scale,
              load.rank().worth() * load.seat().device().stepSize() * scale,
              LOSS * load.rank().worth() * load.seat().device().stepSize() * scale,
              0,
              0)
          : Approach.Pull.NONE;
    }
    double worth = lever.rank().worth() * scale * (lever.isPower() ? 1 : lever.price());

    return new Approach.Pull(
        Math.copySign(Math.min(Math.abs(exactlyAway[j]), reach(j, exactlyAway[j])), exactlyAway[j])
            / scale,
        worth * (1 + Math.abs(away[j]) / scale / furthest / 2),
        LOSS * worth,
        mayLeave ? reach(j, -1) / scale : 0,
        mayLeave ? reach(j, 1) / scale : 0);
  }

  private Approach.Pull detour(int j) {
    double scale = island.scale(j);
    return Math.abs(away[j]) < MAX_DETOUR_PU
        ? new Approach.Pull(
            0, 0, DETOUR_MW_PER_PU * scale, reach(j, -1) / scale, reach(j, 1) / scale)
        : Approach.Pull.NONE;
  }

  private double reach(int j, double direction) {
    return Math.min(MAX_STRIDE_MW, levers.get(j).travel().reach(direction, 1));
  }

  /** Making room for load is progress too. */
  private boolean progresses(double[] moves, double least) {
    double strideMw =
        IntStream.range(0, moves.length)
            .filter(j -> levers.get(j).isPower())
            .mapToDouble(island::scale)
            .min()
            .orElse(MAX_STRIDE_MW);
    boolean loadWaits =
        IntStream.range(0, moves.length)
            .anyMatch(j -> away[j] < 0 && levers.get(j).rank() == Lever.Rank.LOAD);
    return IntStream.range(0, moves.length)
        .anyMatch(
            j -> {
              double change = moves[j] * island.scale(j);
              double stride =
                  levers.get(j).isPower() ? strideMw : Math.min(MAX_STRIDE_MW, island.scale(j));
              return change * away[j] > 0
                  ? Math.abs(change) >= least * Math.min(stride, Math.abs(away[j]))
                  : loadWaits && Math.abs(change) >= least * stride;
            });
  }
}
