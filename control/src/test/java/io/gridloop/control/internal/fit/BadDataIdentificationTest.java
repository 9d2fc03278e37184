package io.gridloop.control.internal.fit;

import static io.gridloop.control.Rig.changed;
import static io.gridloop.control.Rig.ms;
import static io.gridloop.control.Rig.scan;
import static io.gridloop.control.Scans.noisy;
import static io.gridloop.control.Scans.plus;
import static io.gridloop.control.Scans.reading;
import static io.gridloop.control.SmallGrids.branch;
import static io.gridloop.control.SmallGrids.bus;
import static io.gridloop.control.SmallGrids.raised;
import static io.gridloop.testing.TestGrids.fourBus;
import static io.gridloop.testing.TestGrids.solve;
import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.gridloop.control.Cycle.Flag.Cause;
import io.gridloop.control.OpenStages;
import io.gridloop.control.Stages;
import io.gridloop.control.Telemetry.Sample;
import io.gridloop.control.Telemetry.Signal;
import io.gridloop.control.internal.estimation.Estimates;
import io.gridloop.control.internal.meters.Power;
import io.gridloop.control.internal.meters.Suspect;
import io.gridloop.control.internal.meters.Suspects;
import io.gridloop.control.internal.topology.Points;
import io.gridloop.grid.Branch;
import io.gridloop.grid.Grid;
import io.gridloop.grid.OperatingPoint;
import io.gridloop.grid.equations.Admittances;
import io.gridloop.grid.equations.BusMatrix;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BadDataIdentificationTest {
  @AutoClose private final OpenStages open = new OpenStages();

  private final Grid grid = fourBus();
  private final Points points = new Points(grid);
  private final OperatingPoint truth = solve(grid);
  private final Suspects suspects = new Suspects();
  @AutoClose private final Stages stages = new Stages(grid);
  @AutoClose private final BusMatrix active = new BusMatrix(grid, 2);
  @AutoClose private final BusMatrix reactive = new BusMatrix(grid, 2);

  private Fitted run(List<Sample> scan) {
    return BadDataIdentification.run(
        Scan.of(
            stages.frame(scan),
            grid,
            new Admittances(grid),
            Estimates.noise(0.002, 0.0002, 0, 0),
            suspects,
            Map.of()),
        power -> power == Power.ACTIVE ? active : reactive);
  }

  private List<Integer> blamed() {
    return IntStream.range(0, points.size())
        .filter(point -> suspects.get(point) != null)
        .boxed()
        .toList();
  }

  private Suspect suspect(int point) {
    return requireNonNull(suspects.get(point));
  }

  @Test
  void exactReadingsAreFittedAsTheyAre() {
    Fitted fitted = run(scan(grid, 0));
    for (int point = 0; point < points.frequency(); point++) {
      if (fitted.scan().has(point)) {
        assertThat(fitted.value(point))
            .as("point " + point)
            .isCloseTo(fitted.scan().frame().reported(point), within(1e-4));
      }
    }
    assertThat(blamed()).isEmpty();
    assertThat(suspects.leftOut()).isEmpty();
  }

  @Test
  void soundNoiseIsNotBlamed() {
    Random random = new Random(1);
    for (int i = 0; i < 20; i++) {
      assertThat(run(noisy(scan(grid, 4 * i), 0.002, random)).undecided()).isEmpty();
      assertThat(blamed()).isEmpty();
    }
  }

  @ParameterizedTest
  @CsvSource({
    "branch-3, P_FROM_MW, -1, SIGN",
    "branch-4, P_TO_MW, -1, SIGN",
    "branch-3, Q_TO_MVAR, -1, SIGN",
    "gen-2, P_MW, -1, SIGN",
    "bus-4, P_MW, -1, SIGN",
    "branch-3, P_FROM_MW, 1000, SCALE",
    "branch-5, P_TO_MW, 0.1, SCALE",
    "branch-5, P_TO_MW, -10, SCALE",
    "gen-3, P_MW, 1000, SCALE",
    "bus-4, Q_MVAR, 100, SCALE"
  })
  void aWrongSignOrScaleIsPutRight(String element, Signal signal, double factor, Cause cause) {
    int point = points.of(points.ordinalOf(element), signal);
    Fitted fitted = run(changed(scan(grid, 0), element, signal, value -> factor * value));
    assertThat(blamed()).containsExactly(point);
    assertThat(suspect(point).cause()).isEqualTo(cause);
    assertThat(suspect(point).factor()).isCloseTo(1 / factor, within(1e-9));
    assertThat(fitted.scan().frame().value(point))
        .isCloseTo(reading(scan(grid, 0), element, signal), within(1e-6));
  }

  @ParameterizedTest
  @CsvSource({
    "branch-3, P_FROM_MW, 20, 0.01",
    "branch-5, Q_TO_MVAR, 12, 0.05",
    "bus-4, V_PU, 0.08, 0.001",
    "bus-4, P_MW, 30, 0.01"
  })
  void anyOtherErrorIsLeftOutAndItsTrueValueFollowsFromTheRest(
      String element, Signal signal, double error, double tolerance) {
    int point = points.of(points.ordinalOf(element), signal);
    Fitted fitted = run(changed(scan(grid, 0), element, signal, value -> value + error));
    assertThat(suspects.leftOut()).containsExactly(point);
    assertThat(suspect(point).cause()).isEqualTo(Cause.UNKNOWN);
    assertThat(fitted.scan().has(point)).isFalse();
    assertThat(fitted.value(point))
        .isCloseTo(reading(scan(grid, 0), element, signal), within(tolerance));
  }

  @ParameterizedTest
  @CsvSource({"1.2, false", "2.4, true"})
  void aReadingIsBlamedFromAboutFiveAndAHalfSigmas(double errorMw, boolean isBlamed) {
    // The meter's sigma is 0.27 MW, and that of its witnesses together about 0.2 MW.
    run(changed(scan(grid, 0), "branch-3", Signal.P_FROM_MW, mw -> mw + errorMw));
    assertThat(suspects.isLeftOut(points.flowMw(4))).isEqualTo(isBlamed);
  }

  @Test
  void swappedEndsAreToldFromTwoWrongSigns() {
    Fitted fitted =
        run(
            plus(
                plus(scan(grid, 0), "branch-3", Signal.P_FROM_MW, truth.flowMw[5]),
                "branch-3",
                Signal.P_TO_MW,
                truth.flowMw[4]));
    assertThat(blamed()).containsExactly(points.flowMw(4), points.flowMw(5));
    assertThat(suspect(points.flowMw(4)).cause()).isEqualTo(Cause.SWAPPED_ENDS);
    assertThat(fitted.value(points.flowMw(4))).isCloseTo(truth.flowMw[4], within(1e-3));
  }

  @Test
  void twoWrongSignsAreToldFromSwappedEnds() {
    run(
        plus(
            plus(scan(grid, 0), "branch-3", Signal.P_FROM_MW, -truth.flowMw[4]),
            "branch-3",
            Signal.P_TO_MW,
            -truth.flowMw[5]));
    assertThat(blamed()).containsExactly(points.flowMw(4), points.flowMw(5));
    assertThat(suspect(points.flowMw(5)).cause()).isEqualTo(Cause.SIGN);
  }

  @Test
  void twoEndsThatAreOffAlikeAreBothLeftOut() {
    Fitted fitted =
        run(
            plus(
                plus(scan(grid, 0), "branch-3", Signal.P_FROM_MW, truth.flowMw[4] + 25),
                "branch-3",
                Signal.P_TO_MW,
                truth.flowMw[5] - 25));
    assertThat(blamed()).containsExactly(points.flowMw(4), points.flowMw(5));
    assertThat(fitted.value(points.flowMw(4))).isCloseTo(truth.flowMw[4], within(0.5));
  }

  @Test
  void theOtherSignOnEveryToEndIsFoundAtOnce() {
    List<Sample> scan = scan(grid, 0);
    for (Branch line : grid.branches()) {
      scan = changed(scan, line.id(), Signal.P_TO_MW, mw -> -mw);
    }
    run(scan);
    assertThat(blamed())
        .isEqualTo(IntStream.of(1, 3, 5, 7, 9).map(points::flowMw).boxed().toList());
    assertThat(blamed()).allMatch(point -> suspect(point).factor() == -1);
  }

  @Test
  void aReadingThatStaysWhileTheOthersMoveIsFrozen() {
    run(scan(grid, 0));
    run(plus(scan(raised(grid, "gen-3", 30), 4), "branch-3", Signal.P_FROM_MW, truth.flowMw[4]));
    assertThat(blamed()).containsExactly(points.flowMw(4));
    assertThat(suspect(points.flowMw(4)).cause()).isEqualTo(Cause.FROZEN);
  }

  @ParameterizedTest
  @CsvSource({"0.7, false", "1.4, true"})
  void aReadingIsPardonedWithinThreeSigmasOfTheFit(double errorMw, boolean staysOut) {
    run(changed(scan(grid, 0), "branch-3", Signal.P_FROM_MW, mw -> mw + 20));
    run(changed(scan(grid, 4), "branch-3", Signal.P_FROM_MW, mw -> mw + errorMw));
    assertThat(suspects.isLeftOut(points.flowMw(4))).isEqualTo(staysOut);
  }

  @Test
  void aSignIsStillCorrectedWhenItsWitnessesHaveGone() {
    run(changed(scan(grid, 0), "branch-3", Signal.P_FROM_MW, mw -> -mw));
    Fitted fitted = run(List.of(new Sample("branch-3", Signal.P_FROM_MW, -90, ms(40), true)));
    assertThat(fitted.scan().frame().value(points.flowMw(4))).isEqualTo(90);
  }

  @Test
  void aMeterThatIsMendedLosesItsCorrection() {
    run(changed(scan(grid, 0), "branch-3", Signal.P_FROM_MW, mw -> 1000 * mw));
    assertThat(blamed()).hasSize(1);
    run(scan(grid, 4));
    assertThat(blamed()).isEmpty();
  }

  @Test
  void ofAUnitAndALoadAtOneBusNothingTellsWhichIsWrong() {
    Grid loaded = grid.with(bus(grid, "bus-2").withLoad(30, 5));
    Fitted fitted =
        BadDataIdentification.run(
            Scan.of(
                open.frame(loaded, plus(scan(loaded, 0), "gen-2", Signal.P_MW, 117)),
                loaded,
                new Admittances(loaded),
                Estimates.noise(0.002, 0.0002, 0, 0),
                suspects,
                Map.of()),
            power -> power == Power.ACTIVE ? active : reactive);
    assertThat(blamed()).isEmpty();
    assertThat(fitted.undecided()).containsOnlyKeys(points.loadMw(1), points.outputMw(1));
    assertThat(requireNonNull(fitted.undecided().get(points.outputMw(1))).stream().map(Math::round))
        .containsExactly(117L, 100L);
    assertThat(requireNonNull(fitted.undecided().get(points.loadMw(1))).stream().map(Math::round))
        .containsExactly(30L, 47L);
  }

  @Test
  void aWrongReactanceIsBlamedOnTheModelAndOnNoMeter() {
    Branch line = branch(grid, "branch-3");
    Grid real = grid.with(line.withSection(line.section().withReactance(0.4)));
    Fitted fitted = run(scan(real, 0));
    assertThat(blamed()).isEmpty();
    assertThat(suspects.leftOut()).isNotEmpty();
    assertThat(fitted.value(points.flowMw(4))).isCloseTo(solve(real).flowMw[4], within(0.1));
  }

  @Test
  void theSigmaOfAFittedFlowIsItsScatterOverManyScans() {
    Fitted exact = run(scan(grid, 0));
    int point = points.flowMw(4);
    double sigma = exact.sigma(point);
    double left = exact.errorLeft(point);
    Random random = new Random(2);
    double squares = 0;
    for (int i = 1; i <= 200; i++) {
      squares +=
          Math.pow(run(noisy(scan(grid, 4 * i), 0.0025, random)).value(point) - truth.flowMw[4], 2);
    }
    double scatter = Math.sqrt(squares / 200);
    assertThat(sigma).isCloseTo(scatter, withinPercentage(20));
    assertThat(left).isCloseTo(scatter / (0.0025 * truth.flowMw[4]), withinPercentage(20));
  }
}
