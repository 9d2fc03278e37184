package io.gridloop.control.internal.strategy;

import io.gridloop.control.internal.limits.Limit;
import io.gridloop.control.internal.limits.Margins;
import io.gridloop.control.internal.optimization.Goal;
import io.gridloop.control.internal.optimization.LinearIsland;
import io.gridloop.lp.Vectors;
import io.gridloop.lp.Work;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;

/**
 * What an island's limits have to spare for levers on their way home.
 *
 * <p>Restoring must not bring a violation back. So each step uses at most half of a limit's spare
 * capacity, and stops short of it by so many {@link Margins}. The linear model's errors then never
 * add up to the rest.
 */
record Headroom(LinearIsland island, double margins, Work work) {
  /**
   * The share of a peak by which a step backs away from its limit. Otherwise the steps along that
   * limit shrink to nothing.
   */
  private static final double RETREAT = 0.2;

  /** The excess up to which a limit may be taken. */
  private double bound(int place) {
    return -margins * island.margin(place);
  }

  /**
   * The goal of one cycle's moves.
   *
   * @param retreats what some limits must gain instead
   */
  Goal goal(Map<Integer, Double> retreats, boolean balanced) {
    return new Goal() {
      @Override
      public double aim(int place) {
        Double retreat = retreats.get(place);
        return island.excess(place)
            + (retreat != null ? -retreat : Math.max(0, bound(place) - island.excess(place)) / 2);
      }

      /** Cycle after cycle along a limit, more would add up. */
      @Override
      public double leeway() {
        return 0.01;
      }

      @Override
      public boolean isBalanced() {
        return balanced;
      }
    };
  }

  /**
   * For a change of state that is made at once. A limit that is past its bound already may give up
   * a tenth of what it has left.
   */
  boolean fits(double[] state) {
    return IntStream.range(0, island.size())
        .allMatch(
            place -> {
              double excess = island.excess(place);
              return island.excessAfter(place, state)
                  <= Math.max(
                      bound(place),
                      excess
                          + Math.max(0, -excess) / 10
                          + island.limit(place).tolerance(island.settings()));
            });
  }

  /**
   * By limit that holds: how far its excess rises within the cycle. Levers go at their full ramps,
   * so they do not arrive together.
   */
  private double[] peaks(double[] moves) {
    double[] peaks = new double[island.size()];
    for (double time : new double[] {0.25, 0.5, 0.75}) {
      double[] soFar = new double[moves.length];
      Arrays.setAll(
          soFar,
          j ->
              Math.copySign(
                  Math.min(
                      Math.abs(moves[j]),
                      time * island.levers().get(j).travel().stride(moves[j]) / island.scale(j)),
                  moves[j]));
      double[] state = island.response(soFar, work);
      Arrays.setAll(
          peaks,
          place ->
              island.excess(place) < 0 && island.margin(place) > 0
                  ? Math.max(peaks[place], island.excessAfter(place, state) - island.excess(place))
                  : 0);
    }
    return peaks;
  }

  private double roomOnTheWay(int place) {
    return Math.max(-island.excess(place) / 2, -island.excess(place) - island.margin(place) / 2);
  }

  /**
   * By limit: how far a step must move away from one that it would slide along within its margin,
   * or touch on the way.
   */
  Map<Integer, Double> retreats(List<Limit> binding, double[] moves) {
    Map<Integer, Double> retreats = new TreeMap<>();
    binding.stream()
        .map(limit -> island.placeOf(limit.id()))
        .filter(place -> island.excess(place) < 0 && island.excess(place) > -island.margin(place))
        .forEach(
            place -> retreats.put(place, RETREAT * (island.excess(place) + island.margin(place))));
    double[] peaks = peaks(moves);
    for (int place = 0; place < peaks.length; place++) {
      if (peaks[place] > Math.max(0, roomOnTheWay(place))) {
        retreats.merge(place, RETREAT * (peaks[place] - roomOnTheWay(place)), Math::max);
      }
    }
    return retreats;
  }

  /** As much of some moves as keeps every limit on the way. */
  double[] safePart(double[] moves) {
    double[] peaks = peaks(moves);
    return Vectors.times(
        IntStream.range(0, peaks.length)
            .filter(place -> peaks[place] > 0)
            .mapToDouble(place -> roomOnTheWay(place) / peaks[place])
            .reduce(1, Math::min),
        moves);
  }
}
