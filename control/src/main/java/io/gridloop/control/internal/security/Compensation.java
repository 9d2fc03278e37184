package io.gridloop.control.internal.security;

import io.gridloop.control.internal.estimation.Estimate;
import io.gridloop.control.internal.simplex.Kernel;
import io.gridloop.grid.Grid;
import io.gridloop.grid.OperatingPoint;
import io.gridloop.grid.equations.AcJacobian;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.DecompositionSolver;
import org.apache.commons.math3.linear.LUDecomposition;

/**
 * The loss of one branch, to first order, on the Jacobian that still has it. The branch is as good
 * as gone once each of its buses is fed just what flows into it there, which takes four solves.
 */
final class Compensation {
  private Compensation() {}

  /** One power at one end of the branch, and the input that feeds it. */
  private record Feed(int end, boolean active, int input) {
    double flow(OperatingPoint point) {
      return (active ? point.flowMw : point.flowMvar)[end];
    }

    double change(AcJacobian jacobian, double[] state) {
      return active ? jacobian.flowChangeMw(end, state) : jacobian.flowChangeMvar(end, state);
    }
  }

  /**
   * The change of state; empty if there is none to be had.
   *
   * @param ends both; for a bridge, only that on the side which stays
   */
  static Optional<double[]> state(Estimate estimate, AcJacobian jacobian, int... ends) {
    Grid grid = estimate.grid();
    List<Feed> feeds = new ArrayList<>();
    for (int end : ends) {
      int bus = grid.busOfEnd(end);
      if (!grid.isReference(bus)) {
        feeds.add(new Feed(end, true, AcJacobian.angle(bus)));
      }
      if (takesMvar(estimate, jacobian, bus)) {
        feeds.add(new Feed(end, false, AcJacobian.voltage(bus)));
      }
    }
    double[] state = new double[jacobian.size()];
    if (feeds.isEmpty()) {
      return Optional.of(state);
    }
    double[][] responses = new double[feeds.size()][state.length];
    double[][] matrix = new double[feeds.size()][feeds.size()];
    for (int n = 0; n < feeds.size(); n++) {
      responses[n][feeds.get(n).input()] = 1;
      jacobian.solve(responses[n]);
      for (int m = 0; m < feeds.size(); m++) {
        matrix[m][n] = (m == n ? 1 : 0) - feeds.get(m).change(jacobian, responses[n]);
      }
    }
    DecompositionSolver solver =
        new LUDecomposition(new Array2DRowRealMatrix(matrix, false), 1e-7).getSolver();
    if (!solver.isNonSingular()) {
      return Optional.empty();
    }
    double[] fed =
        solver
            .solve(
                new ArrayRealVector(
                    feeds.stream().mapToDouble(feed -> feed.flow(estimate.point())).toArray(),
                    false))
            .toArray();
    for (int n = 0; n < fed.length; n++) {
      Kernel.addScaled(state, fed[n], responses[n], state.length);
    }
    return Optional.of(state);
  }

  /** Whether a bus's second input is its MVAr, and not a voltage target. */
  static boolean takesMvar(Estimate estimate, AcJacobian jacobian, int bus) {
    int held = estimate.grid().regulatedBus(bus);
    return !estimate.isRegulating(bus)
        || (held >= 0 && jacobian.target(held) != AcJacobian.voltage(bus));
  }
}
