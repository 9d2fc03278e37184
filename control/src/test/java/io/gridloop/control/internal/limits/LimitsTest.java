package io.gridloop.control.internal.limits;

import static io.gridloop.control.Rig.scan;
import static io.gridloop.control.Rig.without;
import static io.gridloop.control.Scans.plus;
import static io.gridloop.control.SmallGrids.branch;
import static io.gridloop.control.SmallGrids.rated;
import static io.gridloop.control.SmallGrids.withMvarRange;
import static io.gridloop.testing.TestGrids.fourBus;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.assertj.core.api.Assertions.within;

import io.gridloop.control.Cycle;
import io.gridloop.control.Cycle.Restraint;
import io.gridloop.control.OpenStages;
import io.gridloop.control.Settings;
import io.gridloop.control.Telemetry.Signal;
import io.gridloop.control.internal.estimation.Estimate;
import io.gridloop.control.internal.estimation.Estimates;
import io.gridloop.control.internal.estimation.Precision;
import io.gridloop.control.internal.meters.Noise;
import io.gridloop.control.internal.sensitivity.OutageFactors;
import io.gridloop.grid.Grid;
import io.gridloop.grid.Rating;
import java.util.List;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LimitsTest {
  @AutoClose private final OpenStages open = new OpenStages();

  private final Grid grid =
      withMvarRange(rated(fourBus(), "branch-3", Rating.mva(100)), "gen-3", -100, 60);
  private final Noise exact = Estimates.noise(0, 0, 0, 0);

  private static List<Limit> kept(Estimate estimate) {
    return Limits.kept(estimate, Limits.watched(estimate));
  }

  @Test
  void ratedEndsAndBusesThatNoRegulatorHoldsAreWatched() {
    assertThat(Limits.watched(open.estimate(grid)))
        .extracting(Limit::id, WatchedLimit::element, Limit::bus, WatchedLimit::standsForElement)
        .containsExactly(
            tuple(4, "branch-3", 2, true),
            tuple(5, "branch-3", 3, false),
            tuple(13, "bus-4", 3, true));
  }

  @Test
  void aPlanAlsoKeepsReactiveRangesAndStories() {
    List<Limit> kept =
        kept(
            Estimates.of(
                open.frame(grid, scan(grid, 0)),
                exact,
                new Precision.Story(6, 70, 0),
                new Precision.Story(3, 0.9, 0)));
    assertThat(kept)
        .extracting(Limit::id, Limit::mayBeReached, limit -> limit.weight(Settings.DEFAULTS))
        .containsExactly(
            tuple(4, false, 1.0),
            tuple(5, false, 1.0),
            tuple(13, false, 500.0),
            tuple(16, true, 1.0),
            tuple(33, false, 500.0),
            tuple(48, false, 1.0));
    assertThat(
            kept.stream()
                .flatMap(Limit::restraints)
                .map(each -> each.element() + " " + each.kind()))
        .containsExactly(
            "branch-3 RATING",
            "branch-3 RATING",
            "bus-4 BUS_VOLTAGE",
            "gen-3 REACTIVE_RANGE",
            "bus-4 BUS_VOLTAGE",
            "branch-3 RATING");
  }

  @ParameterizedTest
  @CsvSource({"50, 2, -8", "59, 2, 0", "-90, 2, -8", "0, 100, -20"})
  void aReactiveRangeIsNarrowedByItsMetersError(double mvar, double blurMva, double excess) {
    assertThat(
            kept(Estimates.of(
                    open.frame(grid, plus(scan(grid, 0), "gen-3", Signal.Q_MVAR, mvar)),
                    Estimates.noise(0, 0, blurMva, 0)))
                .get(3)
                .excess())
        .isCloseTo(excess, within(1e-9));
  }

  @Test
  void whatIsBesideTheZoneOrOnlyImpliedIsKeptButNotWatched() {
    Grid zone = grid.with(branch(grid, "branch-3").withMetered(false));
    Estimate estimate = Estimates.of(open.frame(zone, without(scan(zone, 0), "bus-4")), exact);
    assertThat(Limits.watched(estimate)).isEmpty();
    assertThat(kept(estimate)).extracting(Limit::id).containsExactly(4, 5, 13, 16);
    assertThat(Limits.unprotected(estimate, 9))
        .isEqualTo(new Cycle.Unprotected(List.of("bus-4", "branch-3"), 1, 1));
    assertThat(Limits.unprotected(estimate, 1).elements()).containsExactly("bus-4");
  }

  @ParameterizedTest
  @CsvSource({"60, 1.07, -0.05", "60, 0.93, 0.01", "-100, 0.93, -0.05", "-100, 1.07, 0.01"})
  void aPlanMayPassABandWhereASaturatedRegulatorWouldTakeHold(
      double mvar, double voltagePu, double excess) {
    Estimate estimate =
        Estimates.of(
                open.frame(
                    grid,
                    plus(
                        plus(scan(grid, 0), "gen-3", Signal.Q_MVAR, mvar),
                        "gen-3",
                        Signal.V_TARGET_PU,
                        1.02)),
                exact)
            .revised(now -> now.point().voltagePu[2] = voltagePu);
    assertThat(new VoltageLimit(estimate, 2).excess()).isCloseTo(0.01, within(1e-9));
    assertThat(new VoltageLimit(estimate, 2).forPlans().excess()).isCloseTo(excess, within(1e-9));
    assertThat(new VoltageLimit(estimate, 3).exhaustedNearby())
        .containsExactly(new Restraint("gen-3", Restraint.Kind.REACTIVE_RANGE));
  }

  @Test
  void aRevisedAssessmentHasTheNewValuesAndLeavesTheOldAlone() {
    Assessment first =
        Assessment.imagined(
            open.estimate(rated(grid, "branch-3", new Rating(300, Rating.Unit.AMPERE, List.of()))),
            limit -> false);
    double before = first.estimate().loadingMva(5);
    Assessment second =
        first.revised(
            first.watched().subList(1, 3),
            limit -> limit.id() == 5 ? 50 : 0.9,
            limit -> limit.excess() > 0);
    assertThat(second.watched().get(1).value()).isCloseTo(50, within(1e-9));
    assertThat(second.watched().get(2).value()).isEqualTo(0.9);
    assertThat(second.alarms()).extracting(Limit::id).containsExactly(4, 13);
    assertThat(first.estimate().loadingMva(5)).isEqualTo(before);
    assertThat(first.alarms()).isEmpty();
  }

  @Test
  void aLimitAfterAnOutageIsNoLimitOfThePresent() {
    WatchedLimit limit =
        Limits.afterOutage(open.estimate(grid), 3, new OutageFactors(5, 0, 0, 1, List.of()), 120);
    assertThat(limit.id()).isEqualTo((1 << 30) + 35);
    assertThat(limit.isPresent()).isFalse();
    assertThat(limit.standsForElement()).isTrue();
    assertThat(limit.subject()).isEqualTo("branch-3 after 3");
    assertThat(limit.restraints())
        .containsExactly(new Restraint("branch-3", Restraint.Kind.POST_OUTAGE_RATING));
  }
}
