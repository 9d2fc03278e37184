package io.gridloop.control.internal.limits;

import static io.gridloop.control.Rig.scan;
import static io.gridloop.control.Scans.plus;
import static io.gridloop.control.SmallGrids.rated;
import static io.gridloop.testing.TestGrids.fourBus;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.gridloop.control.Stages;
import io.gridloop.control.Telemetry.Signal;
import io.gridloop.control.internal.estimation.Estimate;
import io.gridloop.control.internal.estimation.Estimates;
import io.gridloop.grid.Grid;
import io.gridloop.grid.Rating;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AlarmsTest {
  private final Grid grid =
      rated(
          fourBus(),
          "branch-3",
          new Rating(
              100,
              Rating.Unit.MVA,
              List.of(new Rating.Temporary(120, 60), new Rating.Temporary(140, 10))));
  @AutoClose private final Stages stages = new Stages(grid);
  private final Alarms alarms = new Alarms();
  private int second;

  /** The next cycle, in which a meter that is good to 1 % shows this flow. */
  private Assessment read(double mva, boolean acting) {
    second += 4;
    Estimate estimate =
        Estimates.of(
            stages.frame(
                plus(
                    plus(scan(grid, second), "branch-3", Signal.P_FROM_MW, mva),
                    "branch-3",
                    Signal.Q_FROM_MVAR,
                    0)),
            Estimates.noise(0.01, 0, 0, 0));
    return alarms.raise(
        estimate, List.of(new FlowLimit(estimate, 4)), Margins.OF_METERS_ONLY, acting);
  }

  private boolean alarmsAt(double mva, boolean acting) {
    return !read(mva, acting).alarms().isEmpty();
  }

  private double leftS(double mva) {
    Assessment now = read(mva, false);
    return now.permittedS().apply(now.watched().get(0)).orElseThrow();
  }

  @ParameterizedTest
  @CsvSource({"103.6, false, false", "103.7, false, true", "99, true, false", "99.1, true, true"})
  void oneReadingAlarmsBeyondDoubtOrWithinASigmaWhileActing(
      double mva, boolean acting, boolean alarmed) {
    assertThat(alarmsAt(mva, acting)).isEqualTo(alarmed);
  }

  @Test
  void twoReadingsNeedLessOfAnExcessThanOne() {
    assertThat(alarmsAt(102.6, false)).isFalse();
    assertThat(alarmsAt(102.6, false)).isTrue();
  }

  @Test
  void eightReadingsInARowAlarmHoweverLittleTheyAreOver() {
    for (int i = 0; i < 7; i++) {
      assertThat(alarmsAt(100.1, false)).isFalse();
    }
    assertThat(alarmsAt(100.1, false)).isTrue();
    assertThat(alarmsAt(99.9, false)).isFalse();
  }

  @ParameterizedTest
  @CsvSource({"97.2, true, true", "97, true, false", "99.5, false, false"})
  void anAlarmThatIsPursuedStaysUntilThreeSigmasInside(
      double mva, boolean acting, boolean alarmed) {
    assertThat(alarmsAt(110, false)).isTrue();
    assertThat(alarmsAt(mva, acting)).isEqualTo(alarmed);
  }

  @ParameterizedTest
  @CsvSource({"104.8, 102.4", "105.1, 100", "93.4, 100"})
  void aValueIsAveragedWithThoseThatAgreeWithIt(double earlier, double mean) {
    read(earlier, false);
    assertThat(read(100, false).watched().get(0).value()).isCloseTo(mean, within(1e-9));
  }

  @Test
  void earlierValuesAreMovedByWhatWasCommanded() {
    alarms.commanded(read(110, false), limit -> -8);
    assertThat(read(100, true).watched().get(0).value()).isCloseTo(101, within(1e-9));
  }

  @Test
  void theClockOfARatingRunsWhileTheOverloadLasts() {
    assertThat(Stream.of(110.0, 110.0, 130.0, 130.0, 110.0, 80.0, 110.0).map(this::leftS).toList())
        .startsWith(60.0, 56.0, 2.0, 0.0, 44.0)
        .endsWith(60.0);
  }
}
