package io.gridloop.control.internal.sensitivity;

import static io.gridloop.control.Rig.ms;
import static io.gridloop.control.Rig.scan;
import static io.gridloop.control.Rig.without;
import static io.gridloop.control.Scans.plus;
import static io.gridloop.control.SmallGrids.battery;
import static io.gridloop.control.SmallGrids.raised;
import static io.gridloop.control.SmallGrids.retargeted;
import static io.gridloop.testing.TestGrids.fourBus;
import static io.gridloop.testing.TestGrids.solve;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.gridloop.control.OpenStages;
import io.gridloop.control.Settings;
import io.gridloop.control.Stages;
import io.gridloop.control.Telemetry.Signal;
import io.gridloop.control.internal.estimation.Estimate;
import io.gridloop.control.internal.estimation.Estimates;
import io.gridloop.control.internal.windows.Frame;
import io.gridloop.grid.Grid;
import io.gridloop.grid.OperatingPoint;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DeadReckoningTest {
  @AutoClose private final OpenStages open = new OpenStages();

  @AutoClose private final Linearization linearization = new Linearization();
  private final Grid grid = fourBus();
  private final DeadReckoning reckoning = new DeadReckoning(Settings.DEFAULTS);

  private void command(double second, double mw, double pu) {
    Step step = Step.none();
    step.mw().put(1, mw);
    step.targetPu().put(2, pu);
    reckoning.begin(ms(second));
    reckoning.commanded(step);
  }

  private Estimate advanced(Estimate estimate, double second) {
    reckoning.begin(ms(second));
    return reckoning.advance(estimate, linearization);
  }

  @ParameterizedTest
  @CsvSource({"0, 1", "1, 0.75", "4, 0"})
  void aReadingIsMovedOnByThePartOfACommandThatCameAfterIt(double readS, double unseen) {
    command(0, 1, 0.001);
    Estimate now = advanced(open.estimate(grid, scan(grid, readS)), 4);
    OperatingPoint truth =
        solve(retargeted(raised(grid, "gen-2", unseen), "gen-3", 1.02 + 0.001 * unseen));
    assertThat(now.outputMw(1)).isCloseTo(100 + unseen, within(1e-9));
    assertThat(now.targetPu(2)).isCloseTo(1.02 + 0.001 * unseen, within(1e-9));
    assertThat(now.regulatorMvar(2)).isCloseTo(truth.injectionMvar(grid, 2), within(0.01));
    assertThat(now.copyOfPoint().flowMw).containsExactly(truth.flowMw, within(0.01));
    assertThat(now.copyOfPoint().flowMvar).containsExactly(truth.flowMvar, within(0.01));
    assertThat(now.copyOfPoint().voltagePu).containsExactly(truth.voltagePu, within(1e-5));
  }

  @Test
  void nothingIsReckonedPastItsRange() {
    command(0, 150, 0.1);
    Estimate now = advanced(open.estimate(grid), 4);
    assertThat(now.outputMw(1)).isEqualTo(200);
    assertThat(now.targetPu(2)).isEqualTo(1.06);
  }

  @Test
  void aBatterysPositionIsMovedOnToo() {
    Step step = Step.none();
    step.positions().put(0, 3.0);
    reckoning.begin(ms(0));
    reckoning.commanded(step);
    assertThat(
            advanced(
                    open.estimate(
                        grid.with(battery()), plus(scan(grid, 0), "battery", Signal.POSITION, 0)),
                    4)
                .position(0))
        .isEqualTo(3);
  }

  @Test
  void aStepStartsWhenTheLastHasEnded() {
    command(0, 1, 0);
    assertThat(reckoning.begin(ms(1))).isEqualTo(ms(4));
    assertThat(reckoning.begin(ms(5))).isEqualTo(ms(5));
  }

  @Test
  void aCommandActsForTwoCycles() {
    assertThat(reckoning.isActing(ms(0))).isFalse();
    command(0, 1, 0);
    assertThat(reckoning.isActing(ms(8))).isTrue();
    assertThat(reckoning.isActing(ms(8.001))).isFalse();
  }

  @Test
  void whenTimeJumpsBackCommandsOfTheFutureAreForgotten() {
    command(100, 1, 0);
    assertThat(reckoning.begin(ms(96))).isEqualTo(ms(100));
    assertThat(reckoning.begin(ms(95))).isEqualTo(ms(95));
  }

  @ParameterizedTest
  @CsvSource({"3, 100.3", "25, 102"})
  void upToTwentyOldStepsAddUpUntilTheUnitIsMeasuredAgain(int steps, double expectedMw) {
    Stages stages = open.stages(grid);
    stages.frame(scan(grid, 0));
    for (int i = 0; i < steps; i++) {
      command(4 * i, 0.1 - 1e-12 * (steps - i), 0);
    }
    for (int second = 4; second < 132; second += 4) {
      stages.frame(without(scan(grid, second), "gen-2"));
    }
    Frame confirmed = stages.frame(without(scan(grid, 132), "gen-2"));
    confirmed.set(confirmed.points().outputMw(1), 100, ms(132));
    assertThat(advanced(Estimates.of(confirmed, Estimates.noise(0, 0, 0, 0)), 132).outputMw(1))
        .isCloseTo(expectedMw, within(1e-6));
    assertThat(advanced(stages.estimate(scan(grid, 136)), 136).outputMw(1)).isEqualTo(100);
  }
}
