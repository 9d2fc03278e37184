package io.gridloop.control.internal.planning;

import io.gridloop.control.internal.simplex.Cost;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;

/** What a program asks of each limit's excess at the end of its moves. */
interface Goal {
  /** The excess that is good enough. */
  double aim(int place);

  /** The most that it may be: above the aim only where that can be missed at a price. */
  default double ceiling(int place) {
    return aim(place);
  }

  /** Of the excess less an offset. Unless the limit is alarmed, it is a plain bound. */
  default Cost cost(int place, double offset) {
    return Cost.atMost(aim(place) - offset);
  }

  /** The share of a margin that a solution may take without a row for it. */
  default double leeway() {
    return 0.25;
  }

  /** Whether the moves must make up for what they do to the losses. If not, AGC will. */
  default boolean isBalanced() {
    return true;
  }

  /** A value that is inside its limit but within the margin may stay where it is. */
  static double noWorse(Island island, int place, double strictness) {
    return Math.max(-strictness * island.margin(place), island.excess(place));
  }

  /**
   * Ends every alarm but those that are set aside, which must not grow.
   *
   * @param strictness 1 for the full margins; less for a grid that has no room for them
   */
  static Goal clearing(Island island, double strictness, IntPredicate setAside) {
    return place ->
        island.isAlarmed(place) && !setAside.test(place)
            ? -strictness * island.margin(place)
            : noWorse(island, place, strictness);
  }

  /**
   * Takes from each alarm what is worth its price, and lets none grow.
   *
   * @param priceMw by limit, the MW of movement that 1 MVA of relief is worth
   * @param due by limit, an excess above which relief is worth {@code urgency} times as much
   */
  record Relief(Island island, IntToDoubleFunction priceMw, IntToDoubleFunction due, double urgency)
      implements Goal {
    @Override
    public double aim(int place) {
      return island.isAlarmed(place) ? -island.margin(place) : ceiling(place);
    }

    @Override
    public double ceiling(int place) {
      return noWorse(island, place, 1);
    }

    @Override
    public Cost cost(int place, double offset) {
      if (!island.isAlarmed(place)) {
        return Goal.super.cost(place, offset);
      }
      double slope = priceMw.applyAsDouble(place) * island.weight(place);
      double bend = Math.max(aim(place), Math.min(ceiling(place), due.applyAsDouble(place)));
      return new Cost(
          new double[] {
            -Cost.INFINITY, aim(place) - offset, bend - offset, ceiling(place) - offset
          },
          new double[] {0, slope, urgency * slope});
    }
  }
}
