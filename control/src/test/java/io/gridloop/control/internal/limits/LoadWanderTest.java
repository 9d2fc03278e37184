package io.gridloop.control.internal.limits;

import static io.gridloop.testing.TestGrids.fourBus;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.gridloop.control.OpenStages;
import io.gridloop.control.internal.estimation.Estimate;
import io.gridloop.control.internal.estimation.Estimates;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LoadWanderTest {
  @AutoClose private final OpenStages open = new OpenStages();

  private final Estimate estimate = open.estimate(fourBus());
  private final LoadWander wander = new LoadWander();

  private WatchedLimit at(double mva) {
    return new FlowLimit(estimate, 4, 100, mva, 0, 1);
  }

  private void command(double mva, double change) {
    wander.commanded(
        new Assessment(
            estimate,
            List.of(at(mva)),
            List.of(),
            Margins.OF_METERS_ONLY,
            WatchedLimit::permittedS),
        limit -> change);
  }

  private double guardAfter(boolean acting, double... values) {
    for (double mva : values) {
      wander.observe(List.of(at(mva)), estimate.nowMs(), acting);
    }
    return wander.guard(at(0));
  }

  @Test
  void fromFiveSurprisesOnTheGuardIsSixSigmasOfAStep() {
    command(99, 0);
    assertThat(guardAfter(true, 99.1, 99, 99.1, 99)).isZero();
    assertThat(guardAfter(true, 99.1)).isCloseTo(6 * 1.4826 * 0.2 / Math.sqrt(2), within(1e-9));
  }

  @ParameterizedTest
  @CsvSource({"96.1, 4", "95.9, 0"})
  void theGuardAndItsReachAreFourPercentOfTheRating(double correctedMva, double guard) {
    command(correctedMva, 0);
    assertThat(guardAfter(true, 99, 96, 99, 96, 99)).isEqualTo(guard);
  }

  @ParameterizedTest
  @CsvSource({"0.1, false, 0.3", "0.1, true, 0", "-0.1, false, 0"})
  void aSteadyRiseCountsForThreeCyclesWhileNothingIsSent(
      double rise, boolean acting, double guard) {
    command(99, 0);
    assertThat(
            guardAfter(
                acting, IntStream.rangeClosed(1, 5).mapToDouble(i -> 99 + rise * i).toArray()))
        .isCloseTo(guard, within(1e-9));
  }

  @Test
  void whatWasCommandedIsNoSurprise() {
    for (int i = 0; i < 6; i++) {
      command(99 + i % 2, 1 - 2 * (i % 2));
      assertThat(guardAfter(false, 100 - i % 2)).isZero();
    }
  }

  @Test
  void whatTheMetersExplainIsNotWander() {
    Estimate blurred = Estimates.of(estimate.frame(), Estimates.noise(0, 0, 0.04, 0));
    command(99, 0);
    for (int i = 1; i <= 16; i++) {
      wander.observe(
          List.of(new FlowLimit(blurred, 4, 100, 99 + 0.1 * (i % 2), 0, 1)),
          estimate.nowMs(),
          true);
    }
    assertThat(wander.guard(at(0)))
        .isCloseTo(6 * Math.sqrt(Math.pow(1.4826 * 0.2, 2) / 2 - 3 * 0.04 * 0.04), within(1e-9));
  }

  @Test
  void aLimitIsForgottenAQuarterOfAnHourAfterItsCorrection() {
    command(99, 0);
    guardAfter(true, 96, 99, 96, 99, 96);
    wander.observe(List.of(), estimate.nowMs() + 900_000, false);
    assertThat(wander.guard(at(0))).isEqualTo(4);
    wander.observe(List.of(), estimate.nowMs() + 900_001, false);
    assertThat(wander.guard(at(0))).isZero();
  }
}
