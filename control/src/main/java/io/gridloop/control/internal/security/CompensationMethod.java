package io.gridloop.control.internal.security;

import io.gridloop.control.internal.estimation.Estimate;
import io.gridloop.control.internal.sensitivity.OutageFactors;
import io.gridloop.grid.Grid;
import io.gridloop.grid.equations.AcJacobian;
import io.gridloop.lp.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.ObjDoubleConsumer;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.DecompositionSolver;
import org.apache.commons.math3.linear.LUDecomposition;

/**
 * The loss of one branch, to first order, on the Jacobian that still has it. The branch is as good
 * as gone once each of its buses is fed just what flows into it there, which takes four solves.
 */
final class CompensationMethod {
  private CompensationMethod() {}

  /** One power at one end of the branch, and the input that feeds it. */
  private record Feed(int end, boolean active, int input) {
    double flow(Estimate estimate) {
      return active ? estimate.flowMw(end) : estimate.flowMvar(end);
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
                    feeds.stream().mapToDouble(feed -> feed.flow(estimate)).toArray(), false))
            .toArray();
    for (int n = 0; n < fed.length; n++) {
      Vectors.addScaled(state, fed[n], responses[n], state.length);
    }
    return Optional.of(state);
  }

  /** Whether a bus's second input is its MVAr, and not a voltage target. */
  private static boolean takesMvar(Estimate estimate, AcJacobian jacobian, int bus) {
    int held = estimate.grid().regulatedBus(bus);
    return !estimate.isRegulating(bus)
        || (held >= 0 && jacobian.target(held) != AcJacobian.voltage(bus));
  }

  /** Of one flow after an outage. The Jacobian is that of the state after the trip. */
  static OutageFactors factors(
      int end, Estimate before, PostOutageGrid trip, Estimate after, AcJacobian jacobian) {
    Grid grid = after.grid();
    double[] ofMw = new double[jacobian.size()];
    double[] ofMvar = new double[jacobian.size()];
    jacobian.addFlowGradient(end, 1, 0, ofMw);
    jacobian.addFlowGradient(end, 0, 1, ofMvar);
    jacobian.solveTransposed(List.of(ofMw, ofMvar));
    List<OutageFactors.Share> shares = new ArrayList<>();
    ObjDoubleConsumer<Integer> add =
        (source, sign) -> {
          int bus = grid.busOfEnd(source);
          double byMw = grid.isReference(bus) ? 0 : sign;
          double byMvar = sign > 0 && takesMvar(after, jacobian, bus) ? sign : 0;
          if (grid.isLiveHub(bus)) {
            shares.add(
                new OutageFactors.Share(
                    source,
                    byMw * ofMw[AcJacobian.angle(bus)],
                    byMvar * ofMw[AcJacobian.voltage(bus)],
                    byMw * ofMvar[AcJacobian.angle(bus)],
                    byMvar * ofMvar[AcJacobian.voltage(bus)]));
          }
        };
    trip.branches().stream()
        .flatMap(b -> IntStream.of(2 * b, 2 * b + 1))
        .forEach(source -> add.accept(source, 1));
    // A lost unit takes its moves with it. So does, to be safe, any other on its bus.
    IntStream.range(0, grid == before.grid() ? 0 : grid.generators().size())
        .filter(g -> before.grid().isRunning(g) && !grid.isRunning(g))
        .map(grid::busOfGenerator)
        .distinct()
        .flatMap(bus -> Arrays.stream(grid.endsAt(bus)))
        .forEach(source -> add.accept(source, -1));
    OutageFactors varying = new OutageFactors(end, 0, 0, 1, shares);
    return new OutageFactors(
        end,
        after.flowMw(end) - varying.varyingMw(before::flowMw, before::flowMvar),
        after.flowMvar(end) - varying.varyingMvar(before::flowMw, before::flowMvar),
        after.voltagePu(grid.busOfEnd(end)),
        shares);
  }
}
