package io.gridloop.control.internal.sensitivity;

import static io.gridloop.control.Rig.scan;
import static io.gridloop.control.Scans.plus;
import static io.gridloop.control.SmallGrids.raised;
import static io.gridloop.control.SmallGrids.retargeted;
import static io.gridloop.control.SmallGrids.stepped;
import static io.gridloop.testing.TestGrids.fourBus;
import static io.gridloop.testing.TestGrids.solve;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.gridloop.control.OpenStages;
import io.gridloop.control.Stages;
import io.gridloop.control.Telemetry.Signal;
import io.gridloop.control.internal.estimation.Estimate;
import io.gridloop.grid.Device;
import io.gridloop.grid.Grid;
import io.gridloop.grid.OperatingPoint;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

class LinearizationTest {
  @AutoClose private final OpenStages open = new OpenStages();

  @AutoClose private final Linearization linearization = new Linearization();
  private final Grid grid = fourBus();
  private final Step step = Step.none();

  private void assertPredicts(Estimate estimate, Grid moved) {
    double[] state = linearization.response(estimate, step);
    OperatingPoint after = solve(moved);
    for (int end = 0; end < 10; end++) {
      assertThat(estimate.flowMw(end) + linearization.at(estimate).flowChangeMw(end, state))
          .isCloseTo(after.flowMw[end], within(0.002));
      assertThat(estimate.flowMvar(end) + linearization.at(estimate).flowChangeMvar(end, state))
          .isCloseTo(after.flowMvar[end], within(0.002));
    }
  }

  @Test
  void aStepOfMwAndVoltageDoesWhatAPowerFlowShows() {
    step.mw().put(1, 0.5);
    step.targetPu().put(2, 0.0005);
    assertPredicts(open.estimate(grid), retargeted(raised(grid, "gen-2", 0.5), "gen-3", 1.0205));
  }

  @Test
  void aPhaseShiftDoesWhatAPowerFlowShows() {
    Grid model = grid.with(stepped(Device.Kind.PHASE_SHIFTER, "branch-5", 0.05, -5, 5));
    step.positions().put(0, 1.0);
    assertPredicts(
        open.estimate(model, plus(scan(model, 0), "device", Signal.POSITION, 0)),
        model.devices().positioned(model, new double[] {1}));
  }

  @Test
  void whatCannotActChangesNothing() {
    step.mw().put(0, 5.0);
    step.targetPu().put(3, 0.5);
    assertThat(linearization.response(open.estimate(grid), step))
        .containsOnly(new double[] {0}, within(1e-12));
  }

  @Test
  void itFollowsASwitchingAndABorrowedJacobian() {
    step.mw().put(1, 0.5);
    Grid opened = grid.switched("branch-5", false);
    Stages stages = open.stages(grid);
    assertPredicts(stages.estimate(scan(grid, 0)), raised(grid, "gen-2", 0.5));
    Estimate estimate = stages.estimate(scan(opened, 4));
    assertPredicts(estimate, raised(opened, "gen-2", 0.5));
    linearization
        .unfactorized(estimate.grid())
        .factorize(solve(opened), new boolean[] {true, false, false, false});
    assertPredicts(estimate, raised(opened, "gen-2", 0.5));
  }
}
