package io.gridloop.control.internal.optimization;

import io.gridloop.lp.Cost;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;

/** What a program asks of each limit's excess at the end of its moves. */
public interface Goal {
  /** The excess that is good enough. */
  double aim(int place);

  /** The most that it may be: above the aim only where that can be missed at a price. */
  default double ceiling(int place) {
    return aim(place);
  }

  /** What missing the aim costs, for each unit of excess. */
  default double price(int place) {
    return 0;
  }

  /** Of the excess less an offset: nothing up to the aim, and then its price up to the ceiling. */
  default Cost cost(int place, double offset) {
    return aim(place) < ceiling(place)
        ? new Cost(
            new double[] {-Cost.INFINITY, aim(place) - offset, ceiling(place) - offset},
            new double[] {0, price(place)})
        : Cost.atMost(aim(place) - offset);
  }

  /** The share of a margin that a solution may take without a row for it. */
  default double leeway() {
    return 0.25;
  }

  /** Whether the moves must make up for what they do to the losses. If not, AGC will. */
  default boolean isBalanced() {
    return true;
  }

  /**
   * Nothing may get worse. A value that is inside its limit but within the margin may stay where it
   * is.
   */
  static Goal noWorse(LinearIsland island) {
    return place -> Math.max(-island.margin(place), island.excess(place));
  }

  /**
   * Ends every alarm but those that are set aside, which must not grow.
   *
   * @param share of the margins
   */
  static Goal clearing(LinearIsland island, double share, IntPredicate setAside) {
    return place ->
        island.isAlarmed(place) && !setAside.test(place)
            ? -share * island.margin(place)
            : Math.max(-share * island.margin(place), island.excess(place));
  }

  /**
   * Takes from each alarm what is worth its price, and lets none grow.
   *
   * @param share of the margins
   * @param priceMw by limit, the MW of movement that 1 MVA of relief is worth
   */
  record Relief(LinearIsland island, double share, IntToDoubleFunction priceMw) implements Goal {
    public Relief(LinearIsland island, IntToDoubleFunction priceMw) {
      this(island, 1, priceMw);
    }

    @Override
    public double aim(int place) {
      return island.isAlarmed(place) && price(place) > 0
          ? -share * island.margin(place)
          : ceiling(place);
    }

    @Override
    public double ceiling(int place) {
      return Math.max(-share * island.margin(place), island.excess(place));
    }

    @Override
    public double price(int place) {
      return priceMw.applyAsDouble(place) * island.weight(place);
    }
  }
}
