package io.gridloop.control.internal.planning;

import io.gridloop.control.Cycle;
import io.gridloop.control.Setting;
import io.gridloop.control.Settings;
import io.gridloop.control.internal.levers.Lever;
import io.gridloop.control.internal.levers.Shift;
import io.gridloop.control.internal.levers.SteppedDevice;
import io.gridloop.control.internal.limits.Assessment;
import io.gridloop.control.internal.limits.Limit;
import io.gridloop.control.internal.limits.Limits;
import io.gridloop.control.internal.simplex.Work;
import io.gridloop.grid.Grid;
import io.gridloop.grid.equations.AcJacobian;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/**
 * Takes one island's levers one cycle back toward their homes.
 *
 * <p>A move may use half of what a limit has to spare, and none within twice the margin that a
 * correction aims for. So the linear model's error never adds up to a relapse. A lever is only
 * moved further away for one of a higher {@link Lever.Rank}, so nothing goes to and fro.
 */
public final class Homeward {
  private static final double MARGINS = 2;
  private static final double SHARE_OF_ROOM = 0.5;
  private static final double RETREAT = 0.2;

  /** A larger stride would bend the flows too far from their tangents. */
  private static final double MAX_STRIDE_MW = 5;

  /** Of a MW further from home. One toward it gains 1 to 1.5, times its rank's worth. */
  private static final double LOSS = 3;

  /** The share of a stride that some lever must gain, to go on, and to start again from rest. */
  private static final double PROGRESS = 0.1;

  private static final double FIRST_PROGRESS = 0.5;

  /** A whole step is tried as if it were this much larger. */
  private static final double OVERSTEP = 1.2;

  private static final int MAX_TRIED = 6;

  private final Island island;
  private final List<Lever> levers;
  private final double[] away;
  private final double[] exactlyAway;
  private final Work work;

  /** By limit: the excess up to which it may be taken. */
  private final double[] bounds;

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
    double[] home =
        island.response(
            IntStream.range(0, away.length).mapToDouble(j -> away[j] / island.scale(j)).toArray(),
            work);
    bounds =
        IntStream.range(0, island.size())
            .mapToDouble(
                place -> {
                  // A limit that is near even with everything at home is no reason to stay away.
                  double atHome = island.excessAfter(place, home);
                  double margin = island.margin(place);
                  return atHome < -margin / 2
                      ? Math.max(-MARGINS * margin, Math.min(atHome + margin, -margin / 2))
                      : -MARGINS * margin;
                })
            .toArray();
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
            .mapToObj(j -> pull(j, furthest, makesRoom))
            .toArray(Approach.Pull[]::new);
    double least = underWay ? PROGRESS : FIRST_PROGRESS;
    Advice advice = advise(j -> pulls[j], true, least);
    if (!advice.shifts().isEmpty()
        || IntStream.range(0, away.length).noneMatch(j -> away[j] != 0 && isVoltage(j))) {
      return advice;
    }
    // No unit has a way home that makes up for the losses, so the voltage targets go alone.
    Advice alone = advise(j -> isVoltage(j) ? pulls[j] : Approach.Pull.NONE, false, least);
    return alone.shifts().isEmpty() ? advice : alone;
  }

  private boolean isVoltage(int j) {
    return !levers.get(j).isPower() && !levers.get(j).isStepped();
  }

  private Advice advise(IntFunction<Approach.Pull> pulls, boolean balanced, double least) {
    Approach approach =
        new Approach(
            island, new Spare(island, bounds, Map.of(), balanced), pulls, WarmStart.NONE, work);
    List<Limit> binding = approach.binding();
    double[] moves = approach.moves();
    Map<Integer, Double> retreats =
        progresses(moves, least) ? retreats(binding, peaks(moves)) : Map.of();
    if (!retreats.isEmpty()) {
      moves =
          new Approach(
                  island,
                  new Spare(island, bounds, retreats, balanced),
                  pulls,
                  WarmStart.NONE,
                  work)
              .moves();
    }
    return new Advice(
        progresses(moves, least) ? island.shifts(safePart(moves)) : List.of(),
        OptionalDouble.empty(),
        Map.of(),
        binding,
        List.of(),
        Cycle.Planning.COMPLETE);
  }

  /**
   * By limit: its highest excess on the way. Levers go at their full ramps, so they do not arrive
   * together.
   */
  private double[] peaks(double[] moves) {
    double[] peaks = new double[island.size()];
    Arrays.setAll(peaks, island::excess);
    for (double time : new double[] {0.25, 0.5, 0.75}) {
      double[] state =
          island.response(
              IntStream.range(0, moves.length)
                  .mapToDouble(
                      j ->
                          Math.copySign(
                              Math.min(
                                  Math.abs(moves[j]),
                                  time * levers.get(j).travel().stride(moves[j]) / island.scale(j)),
                              moves[j]))
                  .toArray(),
              work);
      Arrays.setAll(peaks, place -> Math.max(peaks[place], island.excessAfter(place, state)));
    }
    return peaks;
  }

  /** How far an excess may rise within the cycle. */
  private double roomOnTheWay(int place) {
    return Math.max(-island.excess(place) / 2, -island.excess(place) - island.margin(place) / 2);
  }

  private boolean isKept(int place) {
    return island.excess(place) < 0 && island.margin(place) > 0;
  }

  /**
   * By limit: how far a step must move away from one that it would slide along within its margin,
   * or touch on the way.
   */
  private Map<Integer, Double> retreats(List<Limit> binding, double[] peaks) {
    Map<Integer, Double> retreats = new TreeMap<>();
    binding.stream()
        .map(limit -> island.placeOf(limit.id()))
        .filter(
            place ->
                isKept(place)
                    && island.excess(place) > Math.max(bounds[place], -island.margin(place)))
        .forEach(
            place -> retreats.put(place, RETREAT * (island.excess(place) + island.margin(place))));
    for (int place = 0; place < peaks.length; place++) {
      double tooFar = peaks[place] - island.excess(place) - roomOnTheWay(place);
      if (isKept(place) && tooFar > 0) {
        retreats.merge(place, RETREAT * tooFar, Math::max);
      }
    }
    return retreats;
  }

  private double[] safePart(double[] moves) {
    double[] peaks = peaks(moves);
    double share =
        IntStream.range(0, peaks.length)
            .filter(place -> isKept(place) && peaks[place] > island.excess(place))
            .mapToDouble(place -> roomOnTheWay(place) / (peaks[place] - island.excess(place)))
            .reduce(1, Math::min);
    return Arrays.stream(moves).map(move -> share * move).toArray();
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
        .filter(j -> fits(island.response(j, OVERSTEP * Math.signum(away[j]), work)))
        .findFirst()
        .map(j -> new Shift(levers.get(j), Math.signum(away[j]), 0));
  }

  private boolean fits(double[] state) {
    return IntStream.range(0, island.size())
        .allMatch(
            place -> {
              double excess = island.excess(place);
              return island.excessAfter(place, state)
                  <= Math.max(
                      bounds[place],
                      excess
                          + Math.max(0, -excess) / 10
                          + island.limit(place).tolerance(island.settings()));
            });
  }

  private Approach.Pull pull(int j, double furthest, boolean makesRoom) {
    Lever lever = levers.get(j);
    double scale = island.scale(j);
    if (lever.isStepped()) {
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
    boolean mayLeave = makesRoom && lever.isPower() && lever.rank() == Lever.Rank.ORDINARY;
    return new Approach.Pull(
        Math.copySign(Math.min(Math.abs(exactlyAway[j]), reach(j, exactlyAway[j])), exactlyAway[j])
            / scale,
        worth * (1 + Math.abs(away[j]) / scale / furthest / 2),
        LOSS * worth,
        mayLeave ? reach(j, -1) / scale : 0,
        mayLeave ? reach(j, 1) / scale : 0);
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

  /**
   * Each limit may give up a part of what it has to spare.
   *
   * @param retreats what some must gain instead
   */
  @SuppressWarnings("ArrayRecordComponent") // It is never compared.
  private record Spare(
      Island island, double[] bounds, Map<Integer, Double> retreats, boolean isBalanced)
      implements Goal {
    @Override
    public double aim(int place) {
      double excess = island.excess(place);
      if (retreats.containsKey(place)) {
        return excess - retreats.get(place);
      }
      double spare = Math.max(0, bounds[place] - excess);
      return excess + SHARE_OF_ROOM * spare;
    }

    @Override
    public double leeway() {
      return 0.01;
    }
  }
}
