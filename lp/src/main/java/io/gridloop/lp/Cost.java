package io.gridloop.lp;

import java.util.Arrays;

/**
 * A convex, piecewise-linear cost of one variable. Segment i runs from break i to break i + 1, and
 * the outer breaks are the variable's bounds.
 */
public final class Cost {
  public static final double INFINITY = Double.POSITIVE_INFINITY;

  private final double[] breaks;
  private final double[] slopes;

  /** Both must rise, and there is one break more than there are slopes. NaN is refused. */
  public Cost(double[] breaks, double[] slopes) {
    for (int i = 0; i < slopes.length; i++) {
      if (!(breaks[i] <= breaks[i + 1]
          && Double.isFinite(slopes[i])
          && (i == 0 || slopes[i - 1] <= slopes[i]))) {
        throw new IllegalArgumentException(
            "no convex cost has the breaks "
                + Arrays.toString(breaks)
                + " and the slopes "
                + Arrays.toString(slopes));
      }
    }
    this.breaks = breaks;
    this.slopes = slopes;
  }

  public static Cost exactly(double value) {
    return new Cost(new double[] {value, value}, new double[] {0});
  }

  public static Cost atMost(double value) {
    return new Cost(new double[] {-INFINITY, value}, new double[] {0});
  }

  /** The price times the distance from zero, which may be so far down and up. */
  public static Cost distance(double price, double down, double up) {
    return new Cost(new double[] {-down, 0, up}, new double[] {-price, price});
  }

  int segments() {
    return slopes.length;
  }

  public double breakAt(int index) {
    return breaks[index];
  }

  /** Infinite for the segments before the first and after the last. */
  public double slope(int segment) {
    return segment < 0 ? -INFINITY : segment < slopes.length ? slopes[segment] : INFINITY;
  }

  double width(int segment) {
    return breaks[segment + 1] - breaks[segment];
  }

  /** The first segment that reaches the value: −1 below the bounds, and one past the last above. */
  int segmentOf(double value) {
    int segment = -1;
    while (segment < slopes.length && breaks[segment + 1] < value) {
      segment++;
    }
    return segment;
  }

  /** The same cost, of the variable times a positive factor. */
  Cost scaled(double factor) {
    double[] newBreaks = new double[breaks.length];
    double[] newSlopes = new double[slopes.length];
    Arrays.setAll(newBreaks, i -> breaks[i] * factor);
    Arrays.setAll(newSlopes, i -> slopes[i] / factor);
    return new Cost(newBreaks, newSlopes);
  }
}
