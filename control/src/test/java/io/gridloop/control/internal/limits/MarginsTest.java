package io.gridloop.control.internal.limits;

import static io.gridloop.control.Rig.scan;
import static io.gridloop.control.SmallGrids.rated;
import static io.gridloop.testing.TestGrids.fourBus;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.gridloop.control.OpenStages;
import io.gridloop.control.Settings;
import io.gridloop.control.internal.estimation.Estimate;
import io.gridloop.control.internal.estimation.Estimates;
import io.gridloop.control.internal.sensitivity.OutageFactors;
import io.gridloop.grid.Grid;
import io.gridloop.grid.Rating;
import java.util.List;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MarginsTest {
  @AutoClose private final OpenStages open = new OpenStages();

  private final Grid grid = rated(fourBus(), "branch-3", Rating.mva(200));
  private final Estimate estimate =
      Estimates.of(open.frame(grid, scan(grid, 0)), Estimates.noise(0.01, 0.001, 0.4, 0.0005));

  /** Its sigma is 1 MVA, its deadband 0.4 MVA, and its margin for exact data 0.4 MVA. */
  private final WatchedLimit flow = new FlowLimit(estimate, 4, 200, 60, 80, 1);

  private static Margins margins(double agc, double trailing, double wander) {
    return new Margins(limit -> agc, limit -> trailing, limit -> wander);
  }

  @ParameterizedTest
  @CsvSource({
    "0, 0, 0, 3.3, 4.4",
    "2, 0, 0, 3.3, 6.4",
    "9, 0, 0, 3.3, 7.4",
    "-2, 0, 0, 3.3, 4.4",
    "0, 2, 0, 5.3, 6.4",
    "0, -2, 0, 3.3, 2.4",
    "0, 0, 2, 6.3, 7.4"
  })
  void aPlanAimsInsideByTheSumOfWhatMayBringAValueBack(
      double agc, double trailing, double wander, double quiet, double alarmed) {
    assertThat(margins(agc, trailing, wander).forPlan(flow, false, Settings.DEFAULTS))
        .isCloseTo(quiet, within(1e-9));
    assertThat(margins(agc, trailing, wander).forPlan(flow, true, Settings.DEFAULTS))
        .isCloseTo(alarmed, within(1e-9));
  }

  @Test
  void anAlarmBeginsFurtherInsideWhileTheControllerActs() {
    assertThat(margins(2, 5, 1).forAlarm(flow, false, false)).isEqualTo(1);
    assertThat(margins(2, 5, 1).forAlarm(flow, true, false)).isEqualTo(8);
    assertThat(margins(2, -5, 1).forAlarm(flow, true, true)).isCloseTo(3.9, within(1e-9));
  }

  @Test
  void theMarginsOfABandDoNotMeet() {
    WatchedLimit band = new VoltageLimit(estimate, 3);
    assertThat(margins(0, 0, 0).forPlan(band, false, Settings.DEFAULTS))
        .isCloseTo(0.0033, within(1e-12));
    assertThat(margins(0, 0, 1).forPlan(band, false, Settings.DEFAULTS))
        .isStrictlyBetween(0.0599, 0.06);
  }

  @Test
  void securingKeepsAHundredthAwayFromPresentLimitsOnly() {
    assertThat(margins(0, 0, 1).whileSecuring().byWander().applyAsDouble(flow)).isEqualTo(2);
    assertThat(margins(0, 0, 3).whileSecuring().byWander().applyAsDouble(flow)).isEqualTo(3);
    assertThat(
            margins(0, 0, 1)
                .whileSecuring()
                .byWander()
                .applyAsDouble(
                    Limits.afterOutage(estimate, 0, new OutageFactors(4, 0, 0, 1, List.of()), 200)))
        .isEqualTo(1);
  }
}
