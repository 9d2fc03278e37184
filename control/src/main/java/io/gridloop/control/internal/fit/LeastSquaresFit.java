package io.gridloop.control.internal.fit;

import io.gridloop.grid.Grid;
import io.gridloop.grid.equations.BusMatrix;
import java.util.Arrays;

/**
 * The weighted least-squares solution of {@link MeasurementEquations}.
 *
 * <p>Each branch's two flows are eliminated in closed form. What remains has two unknowns for each
 * bus, the multiplier λ of its balance and its level u, so it costs as much as a Jacobian. With the
 * branch's normal matrix H, its right-hand side g, and k = (slope/2, −slope/2):
 *
 * <pre>
 *   (a, b) = H⁻¹·(g + w_drop·k·(ratio·u_from − u_to) − (λ_from, λ_to))
 * </pre>
 */
final class LeastSquaresFit {
  final MeasurementEquations equations;

  private final Grid grid;
  private final BusMatrix matrix;

  /** By end: H⁻¹'s diagonal, and w_drop·H⁻¹·k. */
  private final double[] own;

  private final double[] pull;

  /** By branch: the rest of H⁻¹. */
  private final double[] mutual;

  private final double[] fitted;

  /** The matrix is overwritten, and belongs to this fit from then on. */
  LeastSquaresFit(MeasurementEquations equations, BusMatrix matrix) {
    this.equations = equations;
    this.matrix = matrix;
    grid = equations.scan.grid();
    mutual = new double[equations.present.length];
    own = new double[2 * mutual.length];
    pull = new double[own.length];
    matrix.clear();
    for (int b = 0; b < mutual.length; b++) {
      if (equations.present[b]) {
        eliminate(b);
      }
    }
    for (int bus = 0; bus < grid.buses().size(); bus++) {
      matrix.addDiagonal(bus, 0, 0, -equations.variance(equations.balance(bus)));
      matrix.addDiagonal(bus, 1, 1, equations.weight[equations.level(bus)]);
    }
    matrix.factorize();
    fitted = solve(equations.value);
  }

  private void eliminate(int b) {
    int from = 2 * b;
    double[] w = equations.weight;
    double wFrom = w[MeasurementEquations.meter(from)];
    double wTo = w[MeasurementEquations.meter(from + 1)];
    double wLoss = w[MeasurementEquations.loss(b)];
    double wDrop = w[MeasurementEquations.drop(b)];
    double k = equations.slope[b] / 2;
    double q = wDrop * k * k;
    double withoutDrop = wFrom * wTo + (wFrom + wTo) * wLoss;
    double determinant = withoutDrop + (wFrom + wTo + 4 * wLoss) * q;
    own[from] = (wTo + wLoss + q) / determinant;
    own[from + 1] = (wFrom + wLoss + q) / determinant;
    mutual[b] = (q - wLoss) / determinant;
    pull[from] = wDrop * k * (wTo + 2 * wLoss) / determinant;
    pull[from + 1] = -wDrop * k * (wFrom + 2 * wLoss) / determinant;
    double stiffness = wDrop * withoutDrop / determinant;
    for (int end = from; end < from + 2; end++) {
      int bus = grid.busOfEnd(end);
      matrix.addDiagonal(bus, 0, 0, -own[end]);
      matrix.addDiagonal(bus, 0, 1, pull[end] * sign(end));
      matrix.addDiagonal(bus, 1, 0, pull[end] * sign(end));
      matrix.addDiagonal(bus, 1, 1, stiffness * sign(end) * sign(end));
      matrix.addMutual(end, 0, 0, -mutual[b]);
      matrix.addMutual(end, 0, 1, pull[end] * sign(end ^ 1));
      matrix.addMutual(end, 1, 0, pull[end ^ 1] * sign(end));
      matrix.addMutual(end, 1, 1, stiffness * sign(end) * sign(end ^ 1));
    }
  }

  /** With which an end's level enters the drop. */
  private double sign(int end) {
    return end % 2 == 0 ? equations.ratio[end / 2] : -1;
  }

  /** The left-hand sides of all equations, at the best fit to these right-hand sides. */
  double[] solve(double[] z) {
    double[] w = equations.weight;
    double[] out = new double[z.length];
    double[] x = new double[2 * grid.buses().size()];
    for (int bus = 0; bus < x.length / 2; bus++) {
      x[2 * bus] = z[equations.balance(bus)];
      x[2 * bus + 1] = w[equations.level(bus)] * z[equations.level(bus)];
    }
    for (int b = 0; b < mutual.length; b++) {
      if (equations.present[b]) {
        int from = 2 * b;
        int a = MeasurementEquations.meter(from);
        double loss = w[MeasurementEquations.loss(b)] * z[MeasurementEquations.loss(b)];
        double drop = z[MeasurementEquations.drop(b)];
        double gFrom = w[a] * z[a] + loss;
        double gTo = w[a + 1] * z[a + 1] + loss;
        out[a] = own[from] * gFrom + mutual[b] * gTo - pull[from] * drop;
        out[a + 1] = mutual[b] * gFrom + own[from + 1] * gTo - pull[from + 1] * drop;
        double strain =
            w[MeasurementEquations.drop(b)]
                * (drop + equations.slope[b] * (out[a] - out[a + 1]) / 2);
        for (int end = from; end < from + 2; end++) {
          x[2 * grid.busOfEnd(end)] -= out[MeasurementEquations.meter(end)];
          x[2 * grid.busOfEnd(end) + 1] += sign(end) * strain;
        }
      }
    }
    matrix.solve(x);
    for (int b = 0; b < mutual.length; b++) {
      if (equations.present[b]) {
        int from = 2 * b;
        int a = MeasurementEquations.meter(from);
        double across =
            sign(from) * x[2 * grid.busOfEnd(from) + 1] - x[2 * grid.busOfEnd(from + 1) + 1];
        for (int end = from; end < from + 2; end++) {
          out[MeasurementEquations.meter(end)] +=
              pull[end] * across
                  - own[end] * x[2 * grid.busOfEnd(end)]
                  - mutual[b] * x[2 * grid.busOfEnd(end ^ 1)];
          out[equations.balance(grid.busOfEnd(end))] += out[MeasurementEquations.meter(end)];
        }
        out[MeasurementEquations.loss(b)] = out[a] + out[a + 1];
        out[MeasurementEquations.drop(b)] = across - equations.slope[b] * (out[a] - out[a + 1]) / 2;
      }
    }
    for (int bus = 0; bus < x.length / 2; bus++) {
      out[equations.level(bus)] = x[2 * bus + 1];
    }
    return out;
  }

  double fitted(int equation) {
    return fitted[equation];
  }

  double residual(int equation) {
    return equations.value[equation] - fitted[equation];
  }

  /** How much every fitted value rises when one equation's right-hand side does by 1. */
  double[] response(int equation) {
    double[] unit = new double[fitted.length];
    unit[equation] = 1;
    return solve(unit);
  }

  /** How much the weighted sum of squares falls if these are the right-hand sides instead. */
  double gain(double[] z) {
    double[] other = solve(z);
    double sum = 0;
    for (int j = 0; j < z.length; j++) {
      sum +=
          equations.weight[j]
              * (MeasurementEquations.square(residual(j))
                  - MeasurementEquations.square(z[j] - other[j]));
    }
    return sum;
  }

  /** By end. */
  double[] flows() {
    double[] flows = new double[own.length];
    Arrays.setAll(flows, end -> fitted[MeasurementEquations.meter(end)]);
    return flows;
  }
}
