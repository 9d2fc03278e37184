package io.gridloop.control.internal.security;

import static io.gridloop.control.SmallGrids.branch;
import static io.gridloop.control.SmallGrids.raised;
import static io.gridloop.control.SmallGrids.withSpur;
import static io.gridloop.testing.TestGrids.fourBus;
import static io.gridloop.testing.TestGrids.solve;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.gridloop.control.OpenStages;
import io.gridloop.control.internal.estimation.Estimate;
import io.gridloop.control.internal.sensitivity.Linearization;
import io.gridloop.control.internal.sensitivity.OutageFactors;
import io.gridloop.grid.Contingency;
import io.gridloop.grid.Grid;
import io.gridloop.grid.OperatingPoint;
import io.gridloop.grid.equations.AcJacobian;
import java.util.Optional;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CompensationMethodTest {
  @AutoClose private final OpenStages open = new OpenStages();

  @ParameterizedTest
  @CsvSource({"branch-1, 0.3", "branch-2, 0.3", "branch-4, 2", "branch-5, 2"})
  void theLinearStateIsNearThatOfAFullPowerFlow(String lost, double toleranceMw) {
    Grid grid = fourBus();
    Estimate estimate = open.estimate(grid);
    AcJacobian jacobian = open.jacobian(estimate);
    int b = grid.positionOf(branch(grid, lost));
    double[] state = CompensationMethod.state(estimate, jacobian, 2 * b, 2 * b + 1).orElseThrow();
    OperatingPoint truth = solve(grid.switched(lost, false));
    for (int end = 0; end < 10; end++) {
      if (end / 2 != b) {
        assertThat(estimate.flowMw(end) + jacobian.flowChangeMw(end, state))
            .isCloseTo(truth.flowMw[end], within(toleranceMw));
      }
    }
    assertThat(estimate.voltagePu(3) + state[AcJacobian.voltage(3)])
        .isCloseTo(truth.voltagePu[3], within(0.006));
  }

  @Test
  void aBridgeIsFedAtItsNearEndOnly() {
    Estimate estimate = open.estimate(withSpur());
    AcJacobian jacobian = open.jacobian(estimate);
    OperatingPoint truth = solve(withSpur().switched("branch-6", false));
    double[] state = CompensationMethod.state(estimate, jacobian, 10).orElseThrow();
    assertThat(estimate.flowMw(4) + jacobian.flowChangeMw(4, state))
        .isCloseTo(truth.flowMw[4], within(0.1));
    assertThat(estimate.voltagePu(3) + state[AcJacobian.voltage(3)])
        .isCloseTo(truth.voltagePu[3], within(2e-4));
    assertThat(CompensationMethod.state(estimate, jacobian, 10, 11)).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({"branch-5, gen-2", "branch-4, gen-3", "gen-2, gen-2", "gen-2, gen-3"})
  void outageFactorsKeepAFlowUpToDateAsUnitsMove(String lost, String mover) {
    Estimate before = open.estimate(fourBus());
    Linearization scratch = open.linearization();
    PostOutageGrid trip = PostOutageGrid.of(before.grid(), Contingency.of(lost));
    Estimate after =
        new PostOutageFlow(before, scratch).solve(trip, Optional.empty()).orElseThrow();
    OutageFactors factors = CompensationMethod.factors(4, before, trip, after, scratch.at(after));
    Grid moved = raised(fourBus(), mover, 10);
    OperatingPoint now = solve(moved);
    OperatingPoint truth = solve(moved.switched(lost, false));
    assertThat(factors.mw() + factors.varyingMw(end -> now.flowMw[end], end -> now.flowMvar[end]))
        .isCloseTo(truth.flowMw[4], within(0.2));
    assertThat(
            factors.mvar() + factors.varyingMvar(end -> now.flowMw[end], end -> now.flowMvar[end]))
        .isCloseTo(truth.flowMvar[4], within(0.3));
  }
}
