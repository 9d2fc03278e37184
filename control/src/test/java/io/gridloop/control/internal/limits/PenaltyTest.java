package io.gridloop.control.internal.limits;

import static io.gridloop.testing.TestGrids.fourBus;
import static io.gridloop.testing.TestGrids.overloaded;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.gridloop.control.OpenStages;
import io.gridloop.control.Settings;
import io.gridloop.control.internal.estimation.Estimate;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PenaltyTest {
  @AutoClose private final OpenStages open = new OpenStages();

  @ParameterizedTest
  @CsvSource({"-5, 0", "-4, 0", "-1, 0.25", "2, 2", "5, 5"})
  void thePenaltyBendsFromNothingToTheExcess(double excess, double penalty) {
    assertThat(Penalty.g(excess, 6)).isCloseTo(penalty, within(1e-12));
  }

  @Test
  void theChordsJoinPointsOfTheBend() {
    for (int chord = 0; chord < 8; chord++) {
      assertThat(Penalty.chordSlope(chord))
          .isCloseTo(
              (Penalty.g(3 * chord - 13, 24) - Penalty.g(3 * chord - 16, 24)) / 3, within(1e-12));
    }
  }

  @Test
  void theTotalsCountEachElementOnceByItsWeight() {
    Estimate estimate =
        open.estimate(overloaded(fourBus(), "branch-3", 20))
            .revised(now -> now.point().voltagePu[3] = 0.941);
    Penalty.Totals totals = Penalty.totals(Limits.watched(estimate), Settings.DEFAULTS);
    assertThat(totals.l()).isCloseTo(0.2, within(1e-9));
    assertThat(totals.lPrime()).isCloseTo(0.2 + 5 * 0.00025, within(1e-9));
  }
}
