package io.gridloop.control.internal.estimation;

import static io.gridloop.control.Rig.scan;
import static io.gridloop.control.Rig.without;
import static io.gridloop.control.Scans.dropped;
import static io.gridloop.control.Scans.plus;
import static io.gridloop.control.SmallGrids.battery;
import static io.gridloop.control.SmallGrids.withMvarRange;
import static io.gridloop.testing.TestGrids.fourBus;
import static io.gridloop.testing.TestGrids.solve;
import static io.gridloop.testing.TestGrids.withRemoteRegulation;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.gridloop.control.OpenStages;
import io.gridloop.control.Telemetry.Sample;
import io.gridloop.control.Telemetry.Signal;
import io.gridloop.grid.Grid;
import io.gridloop.grid.OperatingPoint;
import java.util.List;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class EstimateTest {
  @AutoClose private final OpenStages open = new OpenStages();

  private final Grid grid = fourBus();
  private final OperatingPoint truth = solve(grid);

  private Estimate unfitted(Grid model, List<Sample> scan) {
    return Estimates.of(open.frame(model, scan), Estimates.noise(0, 0, 0, 0));
  }

  @Test
  void aRevisionLeavesTheOriginalAsItWas() {
    Estimate first =
        unfitted(grid.with(battery()), plus(scan(grid, 0), "battery", Signal.POSITION, 0));
    double mvar = first.regulatorMvar(1);
    Estimate second =
        first.revised(
            now -> {
              now.point().flowMw[4] = 1;
              now.point().flowMvar[4] = 2;
              now.point().voltagePu[3] = 3;
              now.outputMw()[1] = 4;
              now.regulatorMvar()[1] = 5;
              now.targetPu()[1] = 6;
              now.positions()[0] = 7;
            });
    assertThat(values(second)).containsExactly(1, 2, 3, 4, 5, 6, 7);
    assertThat(values(first))
        .containsExactly(
            new double[] {
              truth.flowMw[4], truth.flowMvar[4], truth.voltagePu[3], 100, mvar, 1.02, 0
            },
            within(1e-9));
    assertThat(second.revised(now -> {}).unrevised()).isSameAs(first);
    assertThat(second.isHeld(1)).isTrue();
    assertThat(second.isHeld(3)).isFalse();
  }

  private static double[] values(Estimate of) {
    return new double[] {
      of.flowMw(4),
      of.flowMvar(4),
      of.voltagePu(3),
      of.outputMw(1),
      of.regulatorMvar(1),
      of.targetPu(1),
      of.position(0)
    };
  }

  @Test
  void aMissingEndAndVoltageFollowFromTheFarEnd() {
    Estimate estimate =
        unfitted(grid, without(dropped(scan(grid, 0), "branch-3", Signal.P_TO_MW), "bus-4"));
    assertThat(estimate.flowMw(5)).isCloseTo(truth.flowMw[5], within(1e-6));
    assertThat(estimate.flowMvar(5)).isCloseTo(truth.flowMvar[5], within(1e-6));
    assertThat(estimate.voltagePu(3)).isCloseTo(truth.voltagePu[3], within(1e-9));
    assertThat(estimate.knowsVoltage(3)).isFalse();
    assertThat(estimate.impliesVoltage(3)).isTrue();
    assertThat(estimate.impliesVoltage(2)).isFalse();
    assertThat(estimate.coverage()).isEqualTo(11 / 12.0);
  }

  @Test
  void anUnknownFlowBesideAnUnknownVoltageIsOnlyItsCharging() {
    Estimate estimate = unfitted(grid, without(without(scan(grid, 0), "branch-3"), "bus-4"));
    assertThat(estimate.flowMw(4)).isZero();
    assertThat(estimate.flowMvar(4)).isCloseTo(-1.02 * 1.02, within(1e-9));
  }

  @ParameterizedTest
  @CsvSource({
    "50, 1.02, false",
    "49.85, 1.02, false",
    "49.8, 1.02, true",
    "55, 1.02, true",
    "55, 1.0215, true",
    "55, 1.0225, false",
    "49, 1.03, true",
    "-30, 1.02, false",
    "-35, 1.02, true",
    "-35, 1.0175, false"
  })
  void aRegulatorIsLimitedAtItsRangeAndBeyondItOnlyIfOffTarget(
      double mvar, double targetPu, boolean holds) {
    Estimate estimate =
        unfitted(
            withMvarRange(grid, "gen-2", -30, 50),
            plus(
                plus(scan(grid, 0), "gen-2", Signal.Q_MVAR, mvar),
                "gen-2",
                Signal.V_TARGET_PU,
                targetPu));
    assertThat(estimate.isRegulating(1)).isEqualTo(holds);
    assertThat(estimate.isHeld(1)).isEqualTo(holds);
    assertThat(estimate.targetPu(1)).isEqualTo(targetPu);
    assertThat(estimate.isTargetReadOffVoltage(1)).isFalse();
  }

  @Test
  void remoteRegulatorsHoldAnotherBusThanTheirOwn() {
    Estimate estimate = open.estimate(withRemoteRegulation(1, 1));
    assertThat(estimate.isRegulating(1)).isTrue();
    assertThat(estimate.isHeld(1)).isFalse();
    assertThat(estimate.isHeld(3)).isTrue();
    assertThat(estimate.targetPu(3)).isCloseTo(0.99, within(1e-9));
    assertThat(estimate.isTargetReadOffVoltage(3)).isTrue();
  }
}
