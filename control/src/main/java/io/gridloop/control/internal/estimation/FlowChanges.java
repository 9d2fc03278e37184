package io.gridloop.control.internal.estimation;

import io.gridloop.grid.Grid;
import io.gridloop.grid.PiSection;
import io.gridloop.grid.equations.BusMatrix;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.IntPredicate;

/**
 * Works out how the MW of some branches have changed, from how those of the others have.
 *
 * <p>Around every loop the changes of angle add up to nothing, whatever has been switched, and that
 * decides first. Where no loop of <em>seen</em> branches is left, the MW that the seen ones do not
 * account for flow through the others by their reactances. Only changes enter, so an error of the
 * model costs a share of the change, and not of the flow.
 */
final class FlowChanges {
  /** How much a seen branch's angle outweighs the balance of a bus. */
  private static final double STIFF = 1e4;

  private static final double LEAST_REACTANCE = 1e-4;

  private static final int DRAWS = 6;

  private final Grid grid;
  private final BusMatrix matrix;
  private final double[] shiftChangeRad;

  /** By branch, in the last solution. */
  private double[] weights = {};

  /** By branch: the change of its phase shift. The matrix has blocks of 1, and is overwritten. */
  FlowChanges(Grid grid, BusMatrix matrix, double[] shiftChangeRad) {
    this.grid = grid;
    this.matrix = matrix;
    this.shiftChangeRad = shiftChangeRad;
  }

  static boolean conducts(Grid grid, int branch) {
    return grid.isLive(branch) && !grid.branches().get(branch).isBreaker();
  }

  /**
   * By branch, the change of the MW that enter it at its from end.
   *
   * @param seenMw by branch, the same; NaN where it is to be found
   * @param present whether a branch takes part
   * @param unexplainedMw by bus, what it feeds into the branches that are not seen
   */
  double[] solve(double[] seenMw, IntPredicate present, double[] unexplainedMw) {
    weights = new double[seenMw.length];
    matrix.clear();
    for (int bus = 0; bus < unexplainedMw.length; bus++) {
      matrix.addDiagonal(bus, 0, 0, grid.isLiveHub(bus) && !grid.isReference(bus) ? 1e-6 : 1);
    }
    for (int b = 0; b < seenMw.length; b++) {
      if (present.test(b)) {
        weights[b] = Double.isNaN(seenMw[b]) ? mwPerRad(b) : STIFF * Math.abs(mwPerRad(b));
        for (int end = 2 * b; end < 2 * b + 2; end++) {
          matrix.addDiagonal(grid.busOfEnd(end), 0, 0, weights[b]);
          matrix.addMutual(end, 0, 0, -weights[b]);
        }
      }
    }
    matrix.factorize();
    return changes(seenMw, shiftChangeRad, unexplainedMw.clone());
  }

  /**
   * By branch, roughly the variance that the last solution has from the noise of what was seen. A
   * few draws of that noise give it.
   *
   * @param sigmaMw by branch; NaN for one that was not seen
   */
  double[] variances(double[] sigmaMw) {
    double[] variances = new double[sigmaMw.length];
    SplittableRandom signs = new SplittableRandom(0);
    for (int draw = 0; draw < DRAWS; draw++) {
      double[] errors =
          changes(
              Arrays.stream(sigmaMw).map(sigma -> signs.nextBoolean() ? sigma : -sigma).toArray(),
              new double[sigmaMw.length],
              new double[grid.buses().size()]);
      Arrays.setAll(variances, b -> variances[b] + errors[b] * errors[b] / DRAWS);
    }
    return variances;
  }

  /** The last argument is overwritten. */
  private double[] changes(double[] seenMw, double[] shiftsRad, double[] angles) {
    for (int b = 0; b < seenMw.length; b++) {
      double pull =
          weights[b] * (shiftsRad[b] + (Double.isNaN(seenMw[b]) ? 0 : seenMw[b] / mwPerRad(b)));
      angles[grid.busOfEnd(2 * b)] += pull;
      angles[grid.busOfEnd(2 * b + 1)] -= pull;
    }
    matrix.solve(angles);
    double[] changes = new double[seenMw.length];
    Arrays.setAll(
        changes,
        b ->
            mwPerRad(b)
                * (angles[grid.busOfEnd(2 * b)] - angles[grid.busOfEnd(2 * b + 1)] - shiftsRad[b]));
    return changes;
  }

  double mwPerRad(int branch) {
    PiSection pi = grid.branches().get(branch).section();
    return grid.baseMva()
        / pi.tapRatio()
        / Math.copySign(Math.max(LEAST_REACTANCE, Math.abs(pi.reactance())), pi.reactance());
  }
}
