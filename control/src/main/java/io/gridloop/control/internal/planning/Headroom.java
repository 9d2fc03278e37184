package io.gridloop.control.internal.planning;

import io.gridloop.control.internal.limits.Limit;
import io.gridloop.control.internal.simplex.Work;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;

/**
 * What an island's limits have to spare for levers on their way home.
 *
 * <p>A move may use half of it, and none within twice the margin that a correction aims for. So the
 * linear model's error never adds up to a relapse.
 */
final class Headroom {

  private static final double MARGINS = 2;

  private static final double SHARE_OF_ROOM = 0.5;

  private static final double RETREAT = 0.2;

  /** By limit: the excess up to which it may be taken. */
  private final double[] bounds;

  private final Island island;
  private final Work work;

  /** With the moves that would take every lever home, in their scales. */
  Headroom(Island island, double[] wayHome, Work work) {
    this.island = island;
    this.work = work;
    double[] home = island.response(wayHome, work);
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
   * The goal of one cycle's moves.
   *
   * @param retreats by limit, what it must gain
   */
  Goal goal(Map<Integer, Double> retreats, boolean balanced) {
    return new Spare(island, bounds, retreats, balanced);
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
                                  time
                                      * island.levers().get(j).travel().stride(moves[j])
                                      / island.scale(j)),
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
  Map<Integer, Double> retreats(List<Limit> binding, double[] moves) {
    double[] peaks = peaks(moves);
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

  /** As much of some moves as keeps every limit on the way. */
  double[] safePart(double[] moves) {
    double[] peaks = peaks(moves);
    double share =
        IntStream.range(0, peaks.length)
            .filter(place -> isKept(place) && peaks[place] > island.excess(place))
            .mapToDouble(place -> roomOnTheWay(place) / (peaks[place] - island.excess(place)))
            .reduce(1, Math::min);
    return Arrays.stream(moves).map(move -> share * move).toArray();
  }

  /** Whether a change of state that is made at once leaves every limit room enough. */
  boolean fits(double[] state) {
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
