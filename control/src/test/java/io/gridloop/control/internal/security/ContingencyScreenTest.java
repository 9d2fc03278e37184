package io.gridloop.control.internal.security;

import static io.gridloop.control.SmallGrids.bus;
import static io.gridloop.control.SmallGrids.rated;
import static io.gridloop.control.SmallGrids.withSpur;
import static io.gridloop.testing.TestGrids.fourBus;
import static io.gridloop.testing.TestGrids.overloaded;
import static io.gridloop.testing.TestGrids.solve;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.assertj.core.api.Assertions.within;

import io.gridloop.control.Cycle.Violation;
import io.gridloop.control.OpenStages;
import io.gridloop.control.Rig;
import io.gridloop.control.Security.Breach;
import io.gridloop.control.Stages;
import io.gridloop.control.Telemetry;
import io.gridloop.control.internal.limits.Assessment;
import io.gridloop.control.internal.sensitivity.OutageFactors;
import io.gridloop.grid.Contingency;
import io.gridloop.grid.Grid;
import io.gridloop.grid.Range;
import io.gridloop.grid.Rating;
import io.gridloop.testing.TestGrids;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

class ContingencyScreenTest {
  @AutoClose private final OpenStages open = new OpenStages();

  private final double beforeMva = solve(fourBus()).flowMva(4);
  private final double afterMva = solve(fourBus().switched("branch-5", false)).flowMva(4);

  private Optional<ContingencyScreen.Result> screen(Grid grid, String lost, boolean securing) {
    Assessment assessment = open.assessment(grid);
    return new ContingencyScreen(
            assessment, open.jacobian(assessment.estimate()), open.linearization(), securing)
        .of(Contingency.of(lost));
  }

  private ContingencyScreen.Result ratedAt(Rating rating, boolean securing) {
    return screen(rated(fourBus(), "branch-3", rating), "branch-5", securing).orElseThrow();
  }

  @Test
  void onlyAnOutageThatComesNearALimitIsSolvedInFull() {
    double change = afterMva - beforeMva;
    assertThat(ratedAt(Rating.mva(afterMva + 0.4 * change), false).after()).isEmpty();
    assertThat(ratedAt(Rating.mva(afterMva + 0.2 * change), false).after()).isPresent();
  }

  @Test
  void aBreachIsToldInPercentOfTheHighestRating() {
    assertThat(ratedAt(Rating.mva(afterMva + 0.2), false).breaches()).isEmpty();
    ContingencyScreen.Result result =
        ratedAt(
            new Rating(afterMva - 0.2, Rating.Unit.MVA, List.of(new Rating.Temporary(200, 60))),
            false);
    assertThat(result.breaches())
        .extracting(Breach::element, Breach::kind, Breach::isCaused)
        .containsExactly(tuple("branch-3", Violation.Kind.OVERLOAD, true));
    assertThat(result.breaches().get(0).value()).isCloseTo(afterMva / 2, within(0.05));
    assertThat(result.breaches().get(0).before()).isCloseTo(beforeMva / 2, within(1e-6));
    assertThat(result.flows()).isEmpty();
  }

  @Test
  void toSecureBothEndsAreFollowedFrom92Percent() {
    assertThat(ratedAt(Rating.mva(afterMva / 0.925), true).flows())
        .extracting(OutageFactors::end)
        .containsExactly(4, 5);
    assertThat(ratedAt(Rating.mva(afterMva / 0.915), true).flows()).isEmpty();
  }

  @Test
  void aSagIsABreachOfTheBand() {
    double sagPu = solve(fourBus().switched("branch-3", false)).voltagePu[3];
    List<Breach> breaches =
        screen(
                fourBus()
                    .with(bus(fourBus(), "bus-4").withVoltageLimits(new Range(sagPu + 0.001, 1.1))),
                "branch-3",
                false)
            .orElseThrow()
            .breaches();
    assertThat(breaches)
        .extracting(Breach::kind, Breach::isCaused)
        .containsExactly(tuple(Violation.Kind.UNDERVOLTAGE, true));
    assertThat(breaches.get(0).value()).isCloseTo(sagPu, within(2e-4));
  }

  @Test
  void aSpurLosesItsLoadAndIsNotBlamedForAnOverloadThatItEases() {
    ContingencyScreen.Result result =
        screen(overloaded(withSpur(), "branch-3", 20), "branch-6", false).orElseThrow();
    assertThat(result.lostLoadMw()).isEqualTo(20);
    assertThat(result.breaches())
        .extracting(Breach::element, Breach::isCaused)
        .containsExactly(tuple("branch-3", false));
  }

  @Test
  void aBranchIsNoBreachOfItsOwnOutage() {
    assertThat(
            screen(overloaded(fourBus(), "branch-2", 1), "branch-2", false)
                .orElseThrow()
                .breaches())
        .isEmpty();
  }

  @Test
  void whatIsOutAlreadyIsNotScreened() {
    assertThat(screen(fourBus().switched("branch-5", false), "branch-5", false)).isEmpty();
    assertThat(screen(fourBus().switched("gen-2", false), "gen-2", false)).isEmpty();
  }

  @Test
  void withoutLoadReadingsBothHalvesOfACoupledBusAreLost() {
    Grid grid = TestGrids.withCoupler().switched("branch-3", false).switched("branch-5", false);
    try (Stages stages = new Stages(grid)) {
      Assessment assessment =
          stages.assessment(
              Rig.scan(grid, 0).stream()
                  .filter(
                      sample ->
                          !sample.element().startsWith("bus")
                              || sample.signal() == Telemetry.Signal.V_PU)
                  .toList());
      ContingencyScreen screen =
          new ContingencyScreen(
              assessment, stages.jacobian(assessment), open.linearization(), false);
      assertThat(screen.of(Contingency.of("branch-4")).orElseThrow().lostLoadMw()).isEqualTo(250);
    }
  }
}
