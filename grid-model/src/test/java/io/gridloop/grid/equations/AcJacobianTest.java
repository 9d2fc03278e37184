package io.gridloop.grid.equations;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.gridloop.grid.Bus;
import io.gridloop.grid.Device;
import io.gridloop.grid.Grid;
import io.gridloop.grid.OperatingPoint;
import io.gridloop.grid.Range;
import io.gridloop.grid.powerflow.Schedule;
import io.gridloop.testing.TestGrids;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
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

  @Test
  void pivotsThatNoLongerServeAreChosenAnew() {
    Grid grid = TestGrids.fourBus();
    try (BusMatrix matrix = new BusMatrix(grid, 2)) {
      for (int shift : new int[] {0, 0, 1, 1, 0}) {
        matrix.clear();
        for (int bus = 0; bus < 4; bus++) {
          matrix.addDiagonal(bus, 0, shift, 2);
          matrix.addDiagonal(bus, 1, 1 - shift, 4);
        }
        matrix.refactorize();
        double[] x = {2, 8, 2, 8, 2, 8, 2, 8};
        matrix.solve(x);
        assertThat(x).endsWith(1 + shift, 2 - shift);
      }
      matrix.clear();
      assertThatThrownBy(matrix::refactorize).isInstanceOf(SingularMatrixException.class);
    }
  }

  /**
   * Each kind, on every branch or bus of a grid with taps and phase shifts, regulated and reference
   * buses included.
   */
  @ParameterizedTest
  @EnumSource
  void aDevicesEffectAgreesWithFiniteDifferences(Device.Kind kind) {
    Grid bare = TestGrids.random(3);
    for (int place = 0;
        place < (kind.isOnBranch() ? bare.branches().size() : bare.buses().size());
        place++) {
      Grid grid = bare.with(device(kind, bare, place));
      Schedule schedule = new Schedule(grid);
      OperatingPoint before = TestGrids.solve(grid, schedule);
      double move = 0.01;
      if (!kind.isOnBranch() && kind != Device.Kind.SHUNT) {
        Bus bus = grid.buses().get(place);
        schedule.injectionMw[grid.devices().toBusOf(0)] += move;
        schedule.injectionMw[place] -= kind == Device.Kind.HVDC ? move : 0;
        schedule.injectionMvar[place] +=
            kind == Device.Kind.SHEDDABLE_LOAD && bus.loadMw() > 0
                ? move * bus.loadMvar() / bus.loadMw()
                : 0;
      }
      OperatingPoint after =
          TestGrids.solve(grid.devices().positioned(grid, new double[] {move}), schedule);
      try (AcJacobian jacobian = new AcJacobian(grid)) {
        jacobian.factorize(before, schedule.regulated);
        double[] state = new double[jacobian.size()];
        state[jacobian.device(0)] = move;
        jacobian.solve(state);
        for (int end = 0; end < before.flowMw.length; end++) {
          double mw = after.flowMw[end] - before.flowMw[end];
          double mvar = after.flowMvar[end] - before.flowMvar[end];
          assertThat(jacobian.flowChangeMw(end, state)).isCloseTo(mw, within(3e-5));
          assertThat(jacobian.flowChangeMvar(end, state)).isCloseTo(mvar, within(3e-5));
          double[] gradient = new double[jacobian.size()];
          jacobian.addFlowGradient(end, 1, 2, gradient);
          jacobian.solveTransposed(gradient);
          assertThat(move * gradient[jacobian.device(0)]).isCloseTo(mw + 2 * mvar, within(1e-4));
        }
      }
    }
  }

  private static Device device(Device.Kind kind, Grid grid, int place) {
    String id = (kind.isOnBranch() ? grid.branches() : grid.buses()).get(place).id();
    Range range = new Range(0, 5);
    return kind.isStepped()
        ? Device.stepped(
                "d",
                kind,
                id,
                kind == Device.Kind.TAP_CHANGER
                    ? 0.002
                    : kind == Device.Kind.PHASE_SHIFTER ? 0.2 : 1,
                range,
                10)
            .withControllable(true)
        : new Device(
            "d",
            kind,
            id,
            kind == Device.Kind.HVDC
                ? grid.buses().get((place + 2) % grid.buses().size()).id()
                : "",
            range,
            0,
            1,
            0,
            1,
            10,
            5,
            Device.Terms.OFFERED);
  }
}
