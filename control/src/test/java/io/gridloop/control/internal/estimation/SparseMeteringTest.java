package io.gridloop.control.internal.estimation;

import static io.gridloop.control.Rig.changed;
import static io.gridloop.control.Rig.scan;
import static io.gridloop.control.Rig.without;
import static io.gridloop.control.Scans.dropped;
import static io.gridloop.control.Scans.plus;
import static io.gridloop.control.SmallGrids.bus;
import static io.gridloop.control.SmallGrids.rated;
import static io.gridloop.control.SmallGrids.withSpur;
import static io.gridloop.testing.TestGrids.fourBus;
import static io.gridloop.testing.TestGrids.overloaded;
import static io.gridloop.testing.TestGrids.solve;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.assertj.core.api.Assertions.within;

import io.gridloop.control.Cycle.Flag;
import io.gridloop.control.Cycle.Flag.Cause;
import io.gridloop.control.OpenStages;
import io.gridloop.control.Telemetry.Sample;
import io.gridloop.control.Telemetry.Signal;
import io.gridloop.grid.Bus;
import io.gridloop.grid.Grid;
import io.gridloop.grid.Rating;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

/** What is believed where a reading has few witnesses. */
class SparseMeteringTest {
  @AutoClose private final OpenStages open = new OpenStages();

  private final Grid grid = fourBus();

  /** Nothing but its own two ends tells the flow of the spur, which carries 20 MW and 5 MVAr. */
  private static List<Sample> spurAlone() {
    return without(dropped(scan(withSpur(), 0), "bus-4", Signal.P_MW, Signal.Q_MVAR), "bus-5");
  }

  @Test
  void eachOfTwoEndsThatDisagreeIsAStory() {
    Estimate estimate =
        open.estimate(
            rated(withSpur(), "branch-6", Rating.mva(30)),
            plus(spurAlone(), "branch-6", Signal.P_FROM_MW, 37));
    assertThat(estimate.flags())
        .extracting(Flag::element, Flag::kind)
        .containsExactly(
            tuple("branch-6", Flag.Kind.CONTRADICTION), tuple("branch-6", Flag.Kind.CONTRADICTION));
    assertThat(estimate.knowsFlow(5)).isFalse();
    assertThat(estimate.precision().stories())
        .extracting(Precision.Story::ordinal)
        .containsOnly(10);
    assertThat(
            estimate.precision().stories().stream()
                .mapToLong(story -> Math.round(story.value()))
                .distinct())
        .containsExactly(20L, 37L);
  }

  @Test
  void ifOnlyTheMvarIsInDoubtTheLeastThatItMayBeIsTaken() {
    Estimate estimate =
        open.estimate(
            rated(withSpur(), "branch-6", Rating.mva(15)),
            plus(spurAlone(), "branch-6", Signal.Q_FROM_MVAR, 17));
    assertThat(estimate.knowsFlow(5)).isTrue();
    assertThat(estimate.flowMw(10)).isCloseTo(20, within(0.2));
    assertThat(estimate.flowMvar(10)).isCloseTo(5, within(0.4));
    assertThat(
            estimate.precision().stories().stream()
                .mapToLong(story -> Math.round(story.mvar()))
                .distinct())
        .containsExactly(5L, 17L);
  }

  @Test
  void aUnitFarBelowItsRangeHasTheWrongSignEvenBesideAnUnmeteredLoad() {
    Grid loaded = grid.with(bus(grid, "bus-2").withLoad(60, 5));
    Estimate estimate =
        open.estimate(
            loaded,
            plus(
                dropped(scan(loaded, 0), "bus-2", Signal.P_MW, Signal.Q_MVAR),
                "gen-2",
                Signal.P_MW,
                -100));
    assertThat(estimate.flags())
        .extracting(Flag::element, Flag::cause)
        .containsExactly(tuple("gen-2", Cause.SIGN));
    assertThat(estimate.outputMw(1)).isEqualTo(100);
  }

  @Test
  void oneEndThatShowsNothingIsADeadMeterAndNoOpenBranch() {
    Estimate estimate =
        open.estimate(
            grid,
            plus(
                plus(scan(grid, 0), "branch-5", Signal.P_FROM_MW, 0),
                "branch-5",
                Signal.Q_FROM_MVAR,
                0));
    assertThat(estimate.grid().isLive(4)).isTrue();
    assertThat(estimate.flags())
        .extracting(Flag::element, Flag::kind)
        .containsOnly(tuple("branch-5", Flag.Kind.BAD_READING));
    assertThat(estimate.flowMw(8)).isCloseTo(solve(grid).flowMw[8], within(0.01));
  }

  @Test
  void withoutLoadMetersTheModelsEmptyBusesStillWitnessAFlow() {
    List<Sample> scan = scan(grid, 0);
    for (Bus each : grid.buses()) {
      scan = dropped(scan, each.id(), Signal.P_MW, Signal.Q_MVAR);
    }
    Estimate estimate =
        open.estimate(grid, changed(scan, "branch-3", Signal.P_FROM_MW, mw -> mw + 25));
    assertThat(estimate.flags())
        .extracting(Flag::element, Flag::signal)
        .containsExactly(tuple("branch-3", Optional.of(Signal.P_FROM_MW)));
    assertThat(estimate.flowMw(4)).isCloseTo(solve(grid).flowMw[4], within(0.01));
  }

  @Test
  void aWrongSignOnAnOverloadThatIsMeteredAtOneEndIsPutRight() {
    Grid weak = overloaded(grid, "branch-3", 10);
    Estimate estimate =
        open.estimate(
            weak,
            changed(
                dropped(scan(weak, 0), "branch-3", Signal.P_TO_MW, Signal.Q_TO_MVAR),
                "branch-3",
                Signal.P_FROM_MW,
                mw -> -mw));
    assertThat(estimate.flags())
        .extracting(Flag::element, Flag::cause)
        .containsExactly(tuple("branch-3", Cause.SIGN));
    assertThat(estimate.flowMw(5)).isCloseTo(solve(grid).flowMw[5], within(0.01));
  }
}
