package io.gridloop.control.internal.commit;

import static org.assertj.core.api.Assertions.assertThat;

import io.gridloop.control.FourBus;
import io.gridloop.control.Settings;
import io.gridloop.control.Stages;
import io.gridloop.control.internal.levers.Shift;
import io.gridloop.control.internal.planning.Plan;
import io.gridloop.grid.Device;
import io.gridloop.grid.Grid;
import io.gridloop.testing.TestGrids;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DeviceStepsTest {
  private static Grid with(Device device) {
    return TestGrids.fourBus().withDevices(List.of(device));
  }

  /** When a whole step that way is next allowed. */
  private static int waitForStep(Desk desk, Grid grid, double position, double direction) {
    do {
      desk.next(grid, position);
    } while (desk.reach("shifter", direction) < 0.999 && desk.second() < 600);
    return desk.second();
  }

  @Test
  void aDeviceStepsOnAtItsOwnPaceAndBackOnlyAfterFiveMinutes() {
    Grid grid = with(FourBus.shifter(1e-4, 10));
    try (Desk desk = new Desk(grid, Settings.DEFAULTS)) {
      assertThat(desk.send("shifter", 1).lead()).isZero();
      assertThat(waitForStep(desk, grid, 1, 1)).isEqualTo(12);
      assertThat(waitForStep(desk, grid, 1, -1)).isEqualTo(300);
    }
  }

  @Test
  void itsDailyCountEndsItsSteps() {
    Grid grid = with(FourBus.shifter(1e-4, 4).withTerms(new Device.Terms(true, 1, 2)));
    try (Desk desk = new Desk(grid, Settings.DEFAULTS)) {
      desk.send("shifter", 1);
      assertThat(waitForStep(desk, grid, 1, 1)).isEqualTo(4);
      desk.send("shifter", 1);
      assertThat(waitForStep(desk, grid, 2, 1)).isEqualTo(600);
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void oneThatDoesNotStepIsNamedOnlyIfItWasAskedAgain(boolean again) {
    Grid grid = with(FourBus.shifter(1e-4, 4));
    try (Desk desk = new Desk(grid, Settings.DEFAULTS)) {
      while (desk.second() < 64) {
        assertThat(desk.commitments.unresponsive(desk.assessment.estimate(), 9)).isEmpty();
        if (again || desk.second() == 0) {
          desk.send("shifter", 1);
        }
        desk.next(grid, 0);
      }
      assertThat(desk.commitments.unresponsive(desk.assessment.estimate(), 9))
          .hasSize(again ? 1 : 0);
      assertThat(waitForStep(desk, grid, 0, 1)).isEqualTo(again ? 184 : 68);
    }
  }

  @Test
  void aStepThatIsRefusedFiveTimesIsPlannedAroundForTwoMinutes() {
    Grid grid = with(FourBus.shifter(1e-4, 4));
    try (Desk desk = new Desk(grid, Settings.DEFAULTS)) {
      for (int refusal = 0; refusal < 5; refusal++) {
        assertThat(desk.reach("shifter", 1)).isEqualTo(1);
        desk.commitments.commit(
            Plan.idle(desk.assessment),
            List.of(new Shift(Stages.lever(desk.levers, "shifter"), 1, 0)),
            false,
            desk.levers);
      }
      assertThat(desk.reach("shifter", -1)).isEqualTo(1);
      assertThat(waitForStep(desk, grid, 0, 1)).isEqualTo(120);
    }
  }
}
