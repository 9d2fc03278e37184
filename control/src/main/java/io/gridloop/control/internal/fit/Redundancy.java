package io.gridloop.control.internal.fit;

import io.gridloop.control.internal.meters.Power;
import io.gridloop.grid.Grid;
import java.util.function.IntToDoubleFunction;

/**
 * For every equation, roughly the variance with which its nearest neighbours alone would give its
 * value. The exact figure costs a solve for each.
 */
final class Redundancy {
  private Redundancy() {}

  static double[] variances(MeasurementEquations eq) {
    Grid grid = eq.scan.grid();
    double[] byMeters = new double[2 * eq.present.length];
    double[] atBus = new double[grid.buses().size()];
    for (int end = 0; end < byMeters.length; end++) {
      if (eq.present[end / 2]) {
        byMeters[end] = 1 / (eq.weight[MeasurementEquations.meter(end)] + 1 / byOtherEnd(eq, end));
        atBus[grid.busOfEnd(end)] += byMeters[end];
      }
    }
    IntToDoubleFunction byBalance =
        end ->
            eq.variance(eq.balance(grid.busOfEnd(end)))
                + Math.max(0, atBus[grid.busOfEnd(end)] - byMeters[end]);
    double[] others = new double[eq.value.length];
    double[] levelWeight = new double[atBus.length];
    for (int end = 0; end < byMeters.length; end++) {
      int b = end / 2;
      if (eq.present[b]) {
        int own = grid.busOfEnd(end);
        int far = grid.busOfEnd(end ^ 1);
        double drop = eq.variance(MeasurementEquations.drop(b));
        double squaredSlope = MeasurementEquations.square(eq.slope[b]);
        // Angles are known only by the rest of a loop.
        double levels =
            eq.power == Power.ACTIVE
                ? 2 * drop
                : eq.variance(eq.level(own)) + eq.variance(eq.level(far));
        // As weights, which add up.
        double meter = eq.weight[MeasurementEquations.meter(end)];
        double ownBus = 1 / byBalance.applyAsDouble(end);
        double farSide =
            1 / byOtherEnd(eq, end)
                + 1
                    / (eq.variance(MeasurementEquations.loss(b))
                        + byBalance.applyAsDouble(end ^ 1));
        double loop = squaredSlope / (drop + levels);
        others[MeasurementEquations.meter(end)] = 1 / (ownBus + farSide + loop);
        others[eq.balance(own)] += 1 / (meter + farSide + loop);
        others[MeasurementEquations.loss(b)] += 1 / (meter + ownBus + loop);
        others[MeasurementEquations.drop(b)] = levels + squaredSlope / (meter + ownBus + farSide);
        levelWeight[own] +=
            1 / (drop + eq.variance(eq.level(far)) + squaredSlope / (meter + ownBus + farSide));
      }
    }
    for (int bus = 0; bus < levelWeight.length; bus++) {
      others[eq.level(bus)] = 1 / (MeasurementEquations.FREE + levelWeight[bus]);
    }
    return others;
  }

  private static double byOtherEnd(MeasurementEquations eq, int end) {
    return eq.variance(MeasurementEquations.meter(end ^ 1))
        + eq.variance(MeasurementEquations.loss(end / 2));
  }
}
