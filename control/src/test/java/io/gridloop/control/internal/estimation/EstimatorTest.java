package io.gridloop.control.internal.estimation;

import static io.gridloop.control.Rig.changed;
import static io.gridloop.control.Rig.scan;
import static io.gridloop.control.Rig.without;
import static io.gridloop.control.Scans.dropped;
import static io.gridloop.control.Scans.noisy;
import static io.gridloop.control.Scans.plus;
import static io.gridloop.control.Scans.reading;
import static io.gridloop.control.SmallGrids.branch;
import static io.gridloop.control.SmallGrids.bus;
import static io.gridloop.control.SmallGrids.rated;
import static io.gridloop.control.SmallGrids.stepped;
import static io.gridloop.testing.TestGrids.fourBus;
import static io.gridloop.testing.TestGrids.solve;
import static io.gridloop.testing.TestGrids.withCoupler;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.assertj.core.api.Assertions.within;

import io.gridloop.control.Cycle.Flag;
import io.gridloop.control.Cycle.Flag.Cause;
import io.gridloop.control.OpenStages;
import io.gridloop.control.Rig;
import io.gridloop.control.Stages;
import io.gridloop.control.Telemetry;
import io.gridloop.control.Telemetry.Sample;
import io.gridloop.control.Telemetry.Signal;
import io.gridloop.grid.Device;
import io.gridloop.grid.Grid;
import io.gridloop.grid.OperatingPoint;
import io.gridloop.grid.Rating;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class EstimatorTest {
  @AutoClose private final OpenStages open = new OpenStages();

  private final Grid grid = fourBus();
  private final OperatingPoint truth = solve(grid);

  @Test
  void anExactScanIsBelievedAsItIs() {
    Estimate estimate = open.estimate(grid);
    assertThat(estimate.copyOfPoint().flowMw).isEqualTo(truth.flowMw);
    assertThat(estimate.copyOfPoint().flowMvar).isEqualTo(truth.flowMvar);
    assertThat(estimate.copyOfPoint().voltagePu).isEqualTo(truth.voltagePu);
    assertThat(estimate.flags()).isEmpty();
    assertThat(estimate.coverage()).isEqualTo(1);
    assertThat(estimate.precision().sigmaMva(6, 100)).isZero();
  }

  @Test
  void aWrongMeterIsFlaggedAndPutRight() {
    Estimate estimate =
        open.estimate(grid, changed(scan(grid, 0), "branch-3", Signal.P_FROM_MW, mw -> -mw));
    assertThat(estimate.flags())
        .extracting(Flag::element, Flag::cause, Flag::factor)
        .containsExactly(tuple("branch-3", Cause.SIGN, -1.0));
    assertThat(estimate.flowMw(4)).isCloseTo(truth.flowMw[4], within(1e-6));
  }

  @Test
  void aBranchWithoutMetersGetsTheFlowThatTheBalancesLeave() {
    Estimate estimate = open.estimate(grid, without(scan(grid, 0), "branch-3"));
    assertThat(estimate.knowsFlow(2)).isTrue();
    assertThat(estimate.flowMw(4)).isCloseTo(truth.flowMw[4], within(0.1));
    assertThat(estimate.flowMvar(5)).isCloseTo(truth.flowMvar[5], within(0.3));
    assertThat(estimate.precision().sigmaMva(4 + 2, 100)).isBetween(0.05, 1.0);
  }

  @Test
  void aFlowThatNoBalanceTellsStaysUnknown() {
    Estimate estimate =
        open.estimate(
            grid,
            dropped(
                without(without(scan(grid, 0), "branch-3"), "gen-3"),
                "bus-4",
                Signal.P_MW,
                Signal.Q_MVAR));
    assertThat(estimate.knowsFlow(2)).isFalse();
    assertThat(estimate.coverage()).isEqualTo(10 / 12.0);
  }

  @Test
  void aFlowThatIsUnsureButLikelyOverloadedHasStoriesAroundItsFit() {
    Grid weak = rated(grid, "branch-3", Rating.mva(30));
    Estimate estimate =
        open.estimate(
            weak,
            dropped(
                without(without(scan(weak, 0), "branch-3"), "gen-3"),
                "bus-4",
                Signal.P_MW,
                Signal.Q_MVAR));
    assertThat(estimate.precision().stories())
        .hasSize(4)
        .allMatch(story -> story.ordinal() == 6 && story.value() > 30);
  }

  @Test
  void aVoltageThatIsNotBelievedIsDerivedFromItsNeighbours() {
    Estimate estimate = open.estimate(grid, plus(scan(grid, 0), "bus-4", Signal.V_PU, 1.1));
    assertThat(estimate.flags()).extracting(Flag::element).containsExactly("bus-4");
    assertThat(estimate.knowsVoltage(3)).isTrue();
    assertThat(estimate.voltagePu(3)).isCloseTo(truth.voltagePu[3], within(0.001));
    assertThat(estimate.precision().sigmaPu(3)).isBetween(0.001, 0.01);
  }

  @Test
  void readingsThatContradictEachOtherAreFlaggedAndNotUsed() {
    Grid loaded = grid.with(bus(grid, "bus-2").withLoad(30, 5));
    Estimate estimate = open.estimate(loaded, plus(scan(loaded, 0), "gen-2", Signal.P_MW, 117));
    assertThat(estimate.flags())
        .extracting(Flag::element, Flag::kind)
        .containsExactly(
            tuple("bus-2", Flag.Kind.CONTRADICTION), tuple("gen-2", Flag.Kind.CONTRADICTION));
    assertThat(estimate.outputMw(1)).isNaN();
  }

  @ParameterizedTest
  @CsvSource({"25, false", "35, true"})
  void besideAnUnmeteredLoadAUnitThatIsGrosslyOffIsSetAside(double readMw, boolean used) {
    Grid loaded = grid.with(bus(grid, "bus-2").withLoad(60, 5));
    Estimate estimate =
        open.estimate(
            loaded,
            plus(
                dropped(
                    noisy(scan(loaded, 0), 0.002, new Random(5)),
                    "bus-2",
                    Signal.P_MW,
                    Signal.Q_MVAR),
                "gen-2",
                Signal.P_MW,
                readMw));
    assertThat(Double.isNaN(estimate.outputMw(1))).isEqualTo(!used);
  }

  @Test
  void theFitSmoothsNoisyFlowsButLeavesARegulatedVoltage() {
    Stages stages = open.stages(grid);
    Random random = new Random(4);
    double read = 0;
    double fitted = 0;
    for (int i = 0; i < 40; i++) {
      List<Sample> scan = noisy(scan(grid, 4 * i), 0.01, random);
      Estimate estimate = stages.estimate(scan);
      read += Math.abs(reading(scan, "branch-3", Signal.P_FROM_MW) - truth.flowMw[4]);
      fitted += Math.abs(estimate.flowMw(4) - truth.flowMw[4]);
      assertThat(estimate.voltagePu(1)).isEqualTo(reading(scan, "bus-2", Signal.V_PU));
    }
    assertThat(fitted).isLessThan(0.75 * read);
  }

  @Test
  void aTapStaysWhereItWasLastRead() {
    Grid model = grid.with(stepped(Device.Kind.TAP_CHANGER, "branch-5", 0.01, -5, 5));
    Grid real = model.devices().positioned(model, new double[] {2});
    Stages stages = open.stages(model);
    Grid first = stages.estimate(plus(scan(real, 0), "device", Signal.POSITION, 2.1)).grid();
    assertThat(branch(first, "branch-5").section().tapRatio()).isCloseTo(1.02, within(1e-12));
    assertThat(stages.estimate(scan(real, 40)).grid()).isSameAs(first);
  }

  @Test
  void coupledBusesAreOneWithTheSumOfTheirLoads() {
    Estimate estimate = open.estimate(withCoupler());
    assertThat(estimate.frame().value(estimate.frame().points().loadMw(3))).isEqualTo(250);
    assertThat(estimate.flags()).isEmpty();
    assertThat(estimate.coverage()).isEqualTo(1);
  }

  @Test
  void evenWithExactMetersAUnitBesideAnUnmeteredLoadMustBePlausible() {
    Grid loaded = grid.with(bus(grid, "bus-2").withLoad(60, 5));
    List<Telemetry.Sample> scan =
        Rig.changed(Rig.scan(loaded, 0), "gen-2", Signal.P_MW, mw -> mw / 4).stream()
            .filter(sample -> !sample.element().equals("bus-2") || sample.signal() == Signal.V_PU)
            .toList();
    assertThat(open.estimate(loaded, scan).outputMw(1)).isNaN();
  }
}
