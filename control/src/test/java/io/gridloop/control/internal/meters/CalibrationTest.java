package io.gridloop.control.internal.meters;

import static io.gridloop.control.Rig.changed;
import static io.gridloop.control.Rig.scan;
import static io.gridloop.control.Scans.reading;
import static io.gridloop.control.SmallGrids.branch;
import static io.gridloop.testing.TestGrids.fourBus;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.gridloop.control.OpenStages;
import io.gridloop.control.Telemetry.Sample;
import io.gridloop.control.Telemetry.Signal;
import io.gridloop.control.internal.estimation.Estimates;
import io.gridloop.control.internal.windows.Frame;
import io.gridloop.grid.Branch;
import io.gridloop.grid.Grid;
import io.gridloop.grid.equations.Admittances;
import java.util.List;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CalibrationTest {
  @AutoClose private final OpenStages open = new OpenStages();

  private final Grid grid = fourBus();
  private final Admittances model = new Admittances(grid);

  private Grid withReactanceTimes(double factor) {
    Branch line = branch(grid, "branch-3");
    return grid.with(line.withSection(line.section().withReactance(0.08 * factor)));
  }

  private Admittances calibrated(List<Sample> scan, double flowNoise, double blurMva) {
    Frame frame = open.frame(grid, scan);
    return Calibration.apply(
        frame,
        grid,
        model,
        BranchCheck.all(frame, grid, model),
        Estimates.noise(flowNoise, 0, blurMva, 0));
  }

  @Test
  void aRightModelIsKept() {
    assertThat(calibrated(scan(grid, 0), 0, 0)).isSameAs(model);
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.3, 0.8, 1.5, 3})
  void aWrongReactanceIsFoundAndTheModelIsLeftAlone(double factor) {
    Grid truth = withReactanceTimes(factor);
    assertThat(calibrated(scan(truth, 0), 0, 0).mutualB)
        .containsExactly(new Admittances(truth).mutualB, within(5.0));
    assertThat(model.mutualB).isEqualTo(new Admittances(grid).mutualB);
  }

  @Test
  void anImplausibleFactorIsNotTaken() {
    assertThat(calibrated(scan(withReactanceTimes(0.2), 0), 0, 0).mutualB).isEqualTo(model.mutualB);
  }

  @Test
  void aWrongMvarReadingIsNotTakenForAReactance() {
    assertThat(
            calibrated(changed(scan(grid, 0), "branch-3", Signal.Q_TO_MVAR, mvar -> mvar + 5), 0, 0)
                .mutualB)
        .isEqualTo(model.mutualB);
  }

  @Test
  void aResidualCountsFromSixSigmasOrTwoBlurs() {
    List<Sample> scan = scan(withReactanceTimes(1.5), 0);
    double residual =
        Math.abs(BranchCheck.all(open.frame(grid, scan), grid, model)[2].residualMvar());
    double noise =
        residual
            / 6
            / Math.hypot(
                reading(scan, "branch-3", Signal.Q_FROM_MVAR),
                reading(scan, "branch-3", Signal.Q_TO_MVAR));
    assertThat(calibrated(scan, 1.02 * noise, 0)).isSameAs(model);
    assertThat(calibrated(scan, 0.98 * noise, 0).mutualB[4]).isLessThan(0.7 * model.mutualB[4]);
    assertThat(calibrated(scan, 0, 0.51 * residual)).isSameAs(model);
    assertThat(calibrated(scan, 0, 0.49 * residual).mutualB[4]).isLessThan(0.7 * model.mutualB[4]);
  }
}
