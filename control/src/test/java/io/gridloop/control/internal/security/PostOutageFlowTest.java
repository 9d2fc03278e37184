package io.gridloop.control.internal.security;

import static io.gridloop.control.Rig.scan;
import static io.gridloop.control.Scans.plus;
import static io.gridloop.control.SmallGrids.bus;
import static io.gridloop.control.SmallGrids.withMvarRange;
import static io.gridloop.control.SmallGrids.withSpur;
import static io.gridloop.testing.TestGrids.fourBus;
import static io.gridloop.testing.TestGrids.solve;
import static io.gridloop.testing.TestGrids.withRemoteRegulation;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.gridloop.control.OpenStages;
import io.gridloop.control.Telemetry.Signal;
import io.gridloop.control.internal.estimation.Estimate;
import io.gridloop.control.internal.estimation.Estimates;
import io.gridloop.grid.Bus;
import io.gridloop.grid.Contingency;
import io.gridloop.grid.Grid;
import io.gridloop.grid.OperatingPoint;
import io.gridloop.grid.Range;
import io.gridloop.grid.VoltageDependence;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PostOutageFlowTest {
  @AutoClose private final OpenStages open = new OpenStages();

  private Optional<Estimate> after(Estimate before, String... lost) {
    return new PostOutageFlow(before, open.linearization())
        .solve(
            PostOutageGrid.of(before.grid(), new Contingency("outage", List.of(lost))),
            Optional.empty());
  }

  private static void assertSolves(Estimate after, Grid real) {
    OperatingPoint truth = solve(real);
    assertThat(after.copyOfPoint().flowMw).containsExactly(truth.flowMw, within(0.15));
    assertThat(after.copyOfPoint().flowMvar).containsExactly(truth.flowMvar, within(0.15));
    assertThat(after.copyOfPoint().voltagePu).containsExactly(truth.voltagePu, within(2e-4));
  }

  /** With {@code gen-3} as a fixed source of so many MVAr. */
  private static Grid saturated(Grid grid, double mvar) {
    return grid.with(
        withMvarRange(grid, "gen-3", mvar, mvar).generators().get(2).withoutIdleRegulator());
  }

  @ParameterizedTest
  @ValueSource(strings = {"branch-1", "branch-3", "branch-4", "branch-6", "gen-2", "gen-1"})
  void theStateIsThatOfAFullPowerFlow(String lost) {
    assertSolves(
        after(open.estimate(withSpur()), lost).orElseThrow(), withSpur().switched(lost, false));
  }

  @Test
  void aGroupIsLostTogether() {
    assertSolves(
        after(open.estimate(fourBus()), "branch-5", "gen-2").orElseThrow(),
        fourBus().switched("branch-5", false).switched("gen-2", false));
  }

  @Test
  void aUnitThatIsCutOffIsLost() {
    assertSolves(
        after(open.estimate(fourBus()), "branch-2", "branch-3").orElseThrow(),
        fourBus().switched("branch-2", false).switched("branch-3", false).switched("gen-3", false));
  }

  @Test
  void aUnitWithoutARegulatorTakesItsMvarWithIt() {
    Grid grid = saturated(fourBus(), 15);
    assertSolves(after(open.estimate(grid), "gen-3").orElseThrow(), grid.switched("gen-3", false));
  }

  @ParameterizedTest
  @ValueSource(doubles = {-2, 2})
  void aRegulatorStopsAtItsReactiveLimit(double spareMvar) {
    Grid opened = fourBus().switched("branch-4", false);
    double needed = solve(opened).injectionMvar(opened, 2);
    Estimate after =
        after(
                open.estimate(withMvarRange(fourBus(), "gen-3", -100, needed + spareMvar)),
                "branch-4")
            .orElseThrow();
    assertSolves(after, spareMvar > 0 ? opened : saturated(opened, needed + spareMvar));
    assertThat(after.isRegulating(2)).isEqualTo(spareMvar > 0);
    assertThat(after.regulatorMvar(2)).isCloseTo(needed + Math.min(0, spareMvar), within(0.2));
  }

  @Test
  void aRegulatorThatIsRelievedTakesHoldAgain() {
    Estimate before =
        open.estimate(
            withMvarRange(fourBus(), "gen-3", -100, 15),
            plus(scan(saturated(fourBus(), 15), 0), "gen-3", Signal.V_TARGET_PU, 1.02));
    assertThat(before.isRegulating(2)).isFalse();
    assertSolves(after(before, "branch-3").orElseThrow(), fourBus().switched("branch-3", false));
  }

  @ParameterizedTest
  @ValueSource(strings = {"branch-5", "branch-4", "gen-2"})
  void remoteRegulatorsGoOnSharingTheirBus(String lost) {
    Grid grid = withRemoteRegulation(1, 2);
    assertSolves(after(open.estimate(grid), lost).orElseThrow(), grid.switched(lost, false));
  }

  @Test
  void loadsFollowTheirVoltage() {
    Grid grid =
        fourBus()
            .with(
                new Bus(
                    "bus-4",
                    "",
                    138,
                    250,
                    40,
                    0,
                    0,
                    Range.UNLIMITED,
                    1,
                    0,
                    true,
                    new VoltageDependence(100, 10, 100, 20),
                    false,
                    true,
                    Optional.empty()));
    assertSolves(
        after(
                Estimates.of(open.frame(grid, scan(grid, 0)), Estimates.noise(0, 0, 0, 0)),
                "branch-3")
            .orElseThrow(),
        grid.switched("branch-3", false));
  }

  @Test
  void aCollapseOrTheLossOfEverySourceHasNoSolution() {
    Estimate before = open.estimate(fourBus().with(bus(fourBus(), "bus-4").withLoad(400, 40)));
    assertThat(after(before, "branch-3", "branch-4")).isEmpty();
    assertThat(after(before, "gen-1", "gen-2", "gen-3")).isEmpty();
  }
}
