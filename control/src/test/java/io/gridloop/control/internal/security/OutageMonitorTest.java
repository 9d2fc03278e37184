package io.gridloop.control.internal.security;

import static io.gridloop.control.Rig.ms;
import static io.gridloop.control.Rig.scan;
import static io.gridloop.control.SmallGrids.raised;
import static io.gridloop.control.SmallGrids.rated;
import static io.gridloop.testing.TestGrids.fourBus;
import static io.gridloop.testing.TestGrids.solve;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.assertj.core.api.Assertions.within;

import io.gridloop.control.OpenStages;
import io.gridloop.control.Security.Cure;
import io.gridloop.control.Security.Remedy;
import io.gridloop.control.Security.Threat;
import io.gridloop.control.Settings;
import io.gridloop.control.internal.limits.Assessment;
import io.gridloop.control.internal.limits.WatchedLimit;
import io.gridloop.grid.Contingency;
import io.gridloop.grid.Dispatch;
import io.gridloop.grid.Grid;
import io.gridloop.grid.Rating;
import io.gridloop.lp.Solvers;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class OutageMonitorTest {
  @AutoClose private final OpenStages open = new OpenStages();

  private final double afterMva = solve(fourBus().switched("branch-5", false)).flowMva(4);
  private final Settings watch = Settings.DEFAULTS.with("security", "watch");

  /** The loss of {@code branch-5} would overload {@code branch-3} by 5 MVA. */
  private Grid threatened(double permittedS) {
    return rated(
            fourBus(),
            "branch-3",
            new Rating(
                afterMva - 5,
                Rating.Unit.MVA,
                List.of(new Rating.Temporary(afterMva + 5, permittedS))))
        .withContingencies(List.of(Contingency.of("branch-2"), Contingency.of("branch-5")));
  }

  private static OutageMonitor monitor(Settings settings) {
    return new OutageMonitor(settings, new Solvers(false));
  }

  private Assessment screen(
      OutageMonitor monitor, Grid grid, double second, OutageMonitor.Share share) {
    Assessment assessment = open.stages(grid).assessment(scan(grid, second));
    monitor.follow(assessment.estimate().grid());
    monitor.screen(assessment, open.jacobian(assessment.estimate()), share);
    return assessment;
  }

  private Cure cure(Grid grid) {
    try (OutageMonitor monitor = monitor(watch)) {
      screen(monitor, grid, 0, OutageMonitor.Share.FULL);
      return monitor.report(ms(0)).threats().get(0).cure();
    }
  }

  @Test
  void withLittleEffortTheOutagesTakeTurns() {
    // The effort allows 3000 * 0.004 / 4 = 3 of the 8 outages in a cycle.
    try (OutageMonitor monitor = monitor(watch.with("effort", "0.004"))) {
      List<Integer> screened = new ArrayList<>();
      for (int second = 0; second < 16; second += 4) {
        screen(monitor, fourBus(), second, OutageMonitor.Share.SMALL);
        screened.add(monitor.report(ms(second)).screened());
      }
      assertThat(screened).containsExactly(3, 6, 8, 8);
      assertThat(monitor.report(ms(12)).ageS()).isEqualTo(8);
      assertThat(monitor.report(ms(12)).listed()).isEqualTo(8);
    }
  }

  @Test
  void aCureIsInTimeIfTheRampsAllowIt() {
    Grid opened = fourBus().switched("branch-5", false);
    double reliefPerMw =
        afterMva - solve(raised(raised(opened, "gen-3", -1), "gen-2", 1)).flowMva(4);
    Cure cure = cure(threatened(900));
    assertThat(cure.remedy()).isEqualTo(Remedy.IN_TIME);
    assertThat(cure.permittedS()).isEqualTo(900);
    assertThat(cure.levers().subList(0, 2)).containsExactlyInAnyOrder("gen-2", "gen-3");
    assertThat(cure.clearS().orElseThrow())
        .as("moving voltages too can only help")
        .isBetween(20.0, 1.5 * 5 / reliefPerMw / 0.1);
    assertThat(cure(threatened(10)).remedy()).isEqualTo(Remedy.TOO_LATE);
  }

  @Test
  void withoutLeversItIsBeyondReach() {
    Grid grid = threatened(900);
    assertThat(
            cure(grid.with(
                    grid.generators().stream()
                        .map(unit -> unit.withDispatch(Dispatch.DEFAULT.withControllable(false)))
                        .toList()))
                .remedy())
        .isEqualTo(Remedy.BEYOND_REACH);
  }

  @Test
  void aCureThatTakesJustThePermittedTimeIsInTime() {
    Cure plan = new Cure(Remedy.UNKNOWN, OptionalDouble.of(60), 0, List.of());
    assertThat(RemedyPlanner.timed(plan, 60).remedy()).isEqualTo(Remedy.IN_TIME);
    assertThat(RemedyPlanner.timed(plan, 59.9).remedy()).isEqualTo(Remedy.TOO_LATE);
  }

  @Test
  void aSmallShareMakesNoPlanButKeepsAnEarlierOne() {
    try (OutageMonitor monitor = monitor(watch)) {
      List<Remedy> remedies = new ArrayList<>();
      for (OutageMonitor.Share share :
          List.of(OutageMonitor.Share.SMALL, OutageMonitor.Share.FULL, OutageMonitor.Share.SMALL)) {
        screen(monitor, threatened(900), 60 * remedies.size(), share);
        remedies.add(monitor.report(ms(120)).threats().get(0).cure().remedy());
      }
      assertThat(remedies).containsExactly(Remedy.UNKNOWN, Remedy.IN_TIME, Remedy.IN_TIME);
    }
  }

  @Test
  void aSwitchingOutdatesWhatWasFound() {
    try (OutageMonitor monitor = monitor(watch)) {
      screen(monitor, threatened(900), 0, OutageMonitor.Share.SMALL);
      assertThat(monitor.report(ms(6)).threats())
          .extracting(
              threat -> threat.outage().id(), Threat::ageS, Threat::outdated, Threat::breachCount)
          .containsExactly(tuple("branch-5", 6.0, false, 1));
      monitor.follow(threatened(900).switched("gen-2", false));
      assertThat(monitor.report(ms(6)).screened()).isZero();
      assertThat(monitor.report(ms(6)).threats())
          .extracting(Threat::outdated)
          .containsExactly(true);
    }
  }

  @ParameterizedTest
  @CsvSource({
    "all, 10, 2, false, -5",
    "uncorrectable, 10, 2, true, 5",
    "uncorrectable, 900, 0, false, 0"
  })
  void securingAddsLimitsUnlessThereIsAmpleTimeAfterwards(
      String which, double permittedS, int count, boolean alarmed, double excessMva) {
    try (OutageMonitor monitor =
        monitor(Settings.DEFAULTS.with("security", "secure").with("secure_outages", which))) {
      Assessment secured =
          monitor.secured(screen(monitor, threatened(permittedS), 0, OutageMonitor.Share.FULL));
      List<WatchedLimit> added =
          secured.watched().stream().filter(limit -> !limit.isPresent()).toList();
      assertThat(added).hasSize(count);
      assertThat(added.stream().mapToDouble(WatchedLimit::excess).max().orElse(0))
          .isCloseTo(excessMva, within(0.1));
      assertThat(!secured.alarms().isEmpty()).isEqualTo(alarmed);
    }
  }

  @Test
  void screeningAllTellsOfEveryOutageAndRemembersNothing() {
    Assessment assessment = open.assessment(threatened(900));
    List<Threat> threats = new ArrayList<>();
    try (OutageMonitor monitor = monitor(watch)) {
      monitor.screenAll(assessment, open.jacobian(assessment.estimate()), true, threats::add);
      assertThat(threats)
          .extracting(threat -> threat.cure().remedy())
          .containsExactly(Remedy.NONE_NEEDED, Remedy.IN_TIME);
      assertThat(monitor.report(ms(0)).threats()).isEmpty();
    }
  }
}
