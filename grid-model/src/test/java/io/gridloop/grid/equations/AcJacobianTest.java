package io.gridloop.grid.equations;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.gridloop.grid.Grid;
import io.gridloop.grid.OperatingPoint;
import io.gridloop.grid.powerflow.Schedule;
import io.gridloop.testing.TestGrids;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class AcJacobianTest {
  @ParameterizedTest
  @ValueSource(longs = {1, 2, 3, 4, 5})
  void forwardAndTransposedSolvesAgreeWithFiniteDifferences(long seed) {
    Grid grid = TestGrids.random(seed);
    Schedule schedule = new Schedule(grid);
    OperatingPoint before = TestGrids.solve(grid, schedule);
    int bus = grid.busOfGenerator(1);
    double[] inputs = new double[2 * grid.buses().size()];
    inputs[AcJacobian.angle(bus)] = 0.1;
    inputs[AcJacobian.voltage(bus)] = 1e-4;
    schedule.injectionMw[bus] += 0.1;
    schedule.targetPu[bus] += 1e-4;
    OperatingPoint after = TestGrids.solve(grid, schedule);

    try (AcJacobian jacobian = new AcJacobian(grid)) {
      jacobian.factorize(before, schedule.regulated);
      double[] state = inputs.clone();
      jacobian.solve(state);
      for (int end = 0; end < before.flowMw.length; end++) {
        double mvarChange = after.flowMvar[end] - before.flowMvar[end];
        assertThat(jacobian.flowChangeMw(end, state))
            .isCloseTo(after.flowMw[end] - before.flowMw[end], within(2e-4));
        assertThat(jacobian.flowChangeMvar(end, state)).isCloseTo(mvarChange, within(2e-4));
        double[] gradient = new double[inputs.length];
        jacobian.addFlowGradient(end, 0, 1, gradient);
        jacobian.solveTransposed(gradient);
        assertThat(
                IntStream.range(0, inputs.length).mapToDouble(i -> gradient[i] * inputs[i]).sum())
            .isCloseTo(mvarChange, within(2e-4));
      }
    }
  }

  @Test
  void oneEndOfABranchImpliesTheOther() {
    Grid grid = TestGrids.random(7);
    OperatingPoint point = TestGrids.solve(grid);
    Admittances admittances = new Admittances(grid);
    for (int end = 0; end < point.flowMw.length; end++) {
      Admittances.FarEnd far =
          admittances.across(
              end, point.voltagePu[grid.busOfEnd(end)], point.flowMw[end], point.flowMvar[end]);
      assertThat(far.voltagePu()).isCloseTo(point.voltagePu[grid.busOfEnd(end ^ 1)], within(1e-9));
      assertThat(far.flowMw()).isCloseTo(point.flowMw[end ^ 1], within(1e-7));
      assertThat(far.flowMvar()).isCloseTo(point.flowMvar[end ^ 1], within(1e-7));
    }
  }

  @Test
  void aSingularMatrixIsReportedAndTheNextOneStillFactorizes() {
    try (BusMatrix matrix = new BusMatrix(TestGrids.fourBus(), 1)) {
      assertThatThrownBy(matrix::factorize).isInstanceOf(SingularMatrixException.class);
      IntStream.range(0, 4).forEach(bus -> matrix.addDiagonal(bus, 0, 0, 2));
      matrix.factorize();
      double[] x = {2, 4, 6, 8};
      matrix.solve(x);
      assertThat(x).containsExactly(1, 2, 3, 4);
      matrix.clear();
      assertThatThrownBy(matrix::factorize).isInstanceOf(SingularMatrixException.class);
    }
  }
}
