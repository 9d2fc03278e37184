package io.gridloop.control.internal.estimation;

import static io.gridloop.control.Rig.changed;
import static io.gridloop.control.Rig.scan;
import static io.gridloop.control.Rig.without;
import static io.gridloop.control.Scans.dropped;
import static io.gridloop.control.Scans.plus;
import static io.gridloop.control.Scans.reading;
import static io.gridloop.control.SmallGrids.rated;
import static io.gridloop.control.SmallGrids.withSpur;
import static io.gridloop.testing.TestGrids.fourBus;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.assertj.core.api.Assertions.within;

import io.gridloop.control.Cycle.Flag;
import io.gridloop.control.OpenStages;
import io.gridloop.control.Rig;
import io.gridloop.control.Stages;
import io.gridloop.control.Telemetry.Sample;
import io.gridloop.control.Telemetry.Signal;
import io.gridloop.control.TopologyEvent;
import io.gridloop.grid.Branch;
import io.gridloop.grid.Grid;
import io.gridloop.grid.Rating;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * On the four-bus grid, where the trip of {@code branch-5} adds a third to the flow of {@code
 * branch-3}.
 */
class CarriedFlowsTest {
  @AutoClose private final OpenStages open = new OpenStages();

  private final Grid grid = rated(fourBus(), "branch-3", Rating.mva(130));
  private final Grid tripped = grid.switched("branch-5", false);
  private final Stages stages = open.stages(grid);

  private static List<Sample> withoutLoads(List<Sample> scan) {
    return scan.stream()
        .filter(sample -> !sample.element().startsWith("bus") || sample.signal() == Signal.V_PU)
        .toList();
  }

  /** With an element's readings as they are in another scan. */
  private static List<Sample> frozen(List<Sample> scan, String element, List<Sample> earlier) {
    return scan.stream()
        .map(
            sample ->
                sample.element().equals(element)
                    ? new Sample(
                        element,
                        sample.signal(),
                        reading(earlier, element, sample.signal()),
                        sample.timeMs(),
                        true)
                    : sample)
        .toList();
  }

  private static List<Sample> swapped(List<Sample> scan) {
    Map<String, String> other = Map.of("branch-3", "branch-1", "branch-1", "branch-3");
    return scan.stream()
        .map(
            sample ->
                new Sample(
                    other.getOrDefault(sample.element(), sample.element()),
                    sample.signal(),
                    sample.value(),
                    sample.timeMs(),
                    true))
        .toList();
  }

  private Estimate afterTheTrip(UnaryOperator<List<Sample>> fault) {
    stages.estimate(withoutLoads(scan(grid, 0)));
    stages.accept(new TopologyEvent.Switch(Rig.ms(2), "branch-5", false));
    return stages.estimate(fault.apply(withoutLoads(scan(tripped, 4))));
  }

  private double trueMw() {
    return reading(scan(tripped, 0), "branch-3", Signal.P_FROM_MW);
  }

  @Test
  void aLineWhoseFourTagsStandStillThroughATripIsFrozen() {
    Estimate estimate = afterTheTrip(scan -> frozen(scan, "branch-3", scan(grid, 0)));
    assertThat(estimate.flags())
        .hasSize(4)
        .extracting(Flag::element, Flag::cause)
        .containsOnly(tuple("branch-3", Flag.Cause.FROZEN));
    assertThat(estimate.flowMw(4)).isCloseTo(trueMw(), within(1.0));
  }

  @Test
  void linesThatFallSilentAtATripAreCarriedOnByTheOthers() {
    Estimate estimate = afterTheTrip(scan -> without(without(scan, "branch-3"), "branch-2"));
    assertThat(reading(scan(grid, 0), "branch-3", Signal.P_FROM_MW)).isLessThan(trueMw() - 20);
    assertThat(estimate.flowMw(4)).isCloseTo(trueMw(), within(1.0));
  }

  @Test
  void aTrippedLineWhoseMetersAreFrozenStaysOpen() {
    Estimate estimate = afterTheTrip(scan -> frozen(scan, "branch-5", scan(grid, 0)));
    assertThat(estimate.grid().isLive(4)).isFalse();
    assertThat(estimate.flags()).extracting(Flag::element).containsOnly("branch-5");
  }

  @Test
  void twoLinesWithEachOthersTagsAreBothLeftOutAndNothingElseIs() {
    Estimate estimate = afterTheTrip(CarriedFlowsTest::swapped);
    assertThat(estimate.flags()).extracting(Flag::element).containsOnly("branch-1", "branch-3");
    assertThat(estimate.flowMw(4)).isCloseTo(trueMw(), within(1.0));
  }

  @Test
  void aSwapOnAStillGridIsFoundWithNoWitnessAtAll() {
    UnaryOperator<List<Sample>> fromEnds =
        scan ->
            withoutLoads(scan).stream()
                .filter(
                    sample ->
                        sample.signal() != Signal.P_TO_MW
                            && sample.signal() != Signal.Q_TO_MVAR
                            && !sample.element().startsWith("gen"))
                .toList();
    double mw = stages.estimate(fromEnds.apply(scan(grid, 0))).flowMw(4);
    Estimate estimate = stages.estimate(fromEnds.apply(swapped(scan(grid, 4))));
    assertThat(estimate.flags()).extracting(Flag::element).containsOnly("branch-1", "branch-3");
    assertThat(estimate.flowMw(4)).isCloseTo(mw, within(1.0));
  }

  @Test
  void aChangeOverToAStandbyLineIsNoSwap() {
    Branch line = grid.branches().get(2);
    Grid twin =
        Grid.of(
            100,
            "bus-1",
            grid.buses(),
            Stream.concat(
                    grid.branches().stream(),
                    Stream.of(
                        new Branch(
                            "standby",
                            line.fromBus(),
                            line.toBus(),
                            line.section(),
                            line.rating(),
                            false)))
                .toList(),
            grid.generators());
    Stages both = open.stages(twin);
    both.estimate(withoutLoads(scan(twin, 0)));
    both.accept(new TopologyEvent.Switch(Rig.ms(1), "standby", true));
    both.accept(new TopologyEvent.Switch(Rig.ms(2), "branch-3", false));
    assertThat(
            both.estimate(
                    withoutLoads(
                        scan(twin.switched("standby", true).switched("branch-3", false), 4)))
                .flags())
        .isEmpty();
  }

  @ParameterizedTest
  @ValueSource(strings = {"branch-1", "gen-2"})
  void oneReadingThatJumpsDoesNotMakeAStillGridFrozen(String element) {
    stages.estimate(scan(grid, 0));
    Signal signal = element.equals("gen-2") ? Signal.P_MW : Signal.P_FROM_MW;
    assertThat(stages.estimate(changed(scan(grid, 4), element, signal, mw -> 3 * mw)).flags())
        .extracting(Flag::element)
        .containsOnly(element);
  }

  @Test
  void aLoneMeterThatJumpsWhileItsLoopsStandStillKeepsItsOldFlowAsAStory() {
    UnaryOperator<List<Sample>> sparse =
        scan ->
            withoutLoads(scan).stream()
                .filter(
                    sample ->
                        sample.element().startsWith("branch")
                            ? sample.signal() == Signal.P_FROM_MW
                                || sample.signal() == Signal.Q_FROM_MVAR
                            : sample.signal() == Signal.V_PU)
                .toList();
    double mw = stages.estimate(sparse.apply(scan(grid, 0))).flowMw(4);
    Estimate estimate =
        stages.estimate(
            sparse.apply(
                changed(scan(grid, 4), "branch-3", Signal.P_FROM_MW, reading -> 0.8 * reading)));
    assertThat(estimate.precision().stories())
        .singleElement()
        .satisfies(story -> assertThat(story.value()).isCloseTo(mw, within(0.1)));
  }

  @Test
  void aUnitThatFallsToNothingAtOnceHasStoppedIfItsBusAgrees() {
    UnaryOperator<List<Sample>> noMvar = scan -> dropped(scan, "gen-3", Signal.Q_MVAR);
    stages.estimate(noMvar.apply(scan(grid, 0)));
    assertThat(
            stages
                .estimate(noMvar.apply(scan(grid.switched("gen-3", false), 4)))
                .grid()
                .isRunning(2))
        .isFalse();

    Stages deadMeter = open.stages(grid);
    deadMeter.estimate(noMvar.apply(scan(grid, 0)));
    assertThat(
            deadMeter
                .estimate(noMvar.apply(plus(scan(grid, 4), "gen-3", Signal.P_MW, 0)))
                .grid()
                .isRunning(2))
        .isTrue();
  }

  @Test
  void aContradictionOutlastsTheLossOfAWitness() {
    Grid spur = withSpur();
    Stages lossy = open.stages(spur);
    IntFunction<List<Sample>> disagreeing =
        second ->
            plus(
                without(dropped(scan(spur, second), "bus-4", Signal.P_MW, Signal.Q_MVAR), "bus-5"),
                "branch-6",
                Signal.P_FROM_MW,
                37);
    assertThat(lossy.estimate(disagreeing.apply(0)).flags()).hasSize(2);
    assertThat(
            lossy
                .estimate(
                    dropped(disagreeing.apply(4), "branch-6", Signal.P_TO_MW, Signal.Q_TO_MVAR))
                .flags())
        .extracting(Flag::kind)
        .containsExactly(Flag.Kind.CONTRADICTION, Flag.Kind.CONTRADICTION);
  }
}
