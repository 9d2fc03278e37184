package io.gridloop.control.internal.fit;

import static io.gridloop.control.Rig.scan;
import static io.gridloop.control.Rig.without;
import static io.gridloop.control.SmallGrids.branch;
import static io.gridloop.testing.TestGrids.fourBus;
import static io.gridloop.testing.TestGrids.solve;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.gridloop.control.OpenStages;
import io.gridloop.control.Telemetry.Sample;
import io.gridloop.control.internal.meters.Noise;
import io.gridloop.control.internal.meters.Power;
import io.gridloop.control.internal.meters.Resolution;
import io.gridloop.control.internal.meters.Suspects;
import io.gridloop.grid.Bus;
import io.gridloop.grid.Grid;
import io.gridloop.grid.OperatingPoint;
import io.gridloop.grid.PiSection;
import io.gridloop.grid.Range;
import io.gridloop.grid.equations.Admittances;
import io.gridloop.grid.equations.BusMatrix;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class MeasurementEquationsTest {
  @AutoClose private final OpenStages open = new OpenStages();

  private MeasurementEquations equations(Grid grid, List<Sample> readings, Power power) {
    // Powers are judged by 1 % or so, and never by less than 0.05.
    Scan scan =
        Scan.of(
            open.frame(grid, readings),
            grid,
            new Admittances(grid),
            new Noise(0, 0, 0, 0, new Resolution(0, 0), 0),
            new Suspects(),
            Map.of());
    return new MeasurementEquations(
        scan,
        power,
        IntStream.range(0, 5)
            .mapToObj(b -> BranchState.of(scan, b, null))
            .toArray(BranchState[]::new));
  }

  @ParameterizedTest
  @ValueSource(strings = {"ACTIVE", "REACTIVE"})
  void aPowerFlowWithATapAShiftAndAShuntObeysEveryEquation(Power power) {
    Grid grid =
        fourBus()
            .with(
                List.of(
                    branch(fourBus(), "branch-5")
                        .withSection(PiSection.of(0.01, 0.15, 0.02, 0.97, 2)),
                    new Bus("bus-4", "", 138, 250, 40, 6, 15, Range.UNLIMITED, 1, 0, true)));
    MeasurementEquations eq = equations(grid, scan(grid, 0), power);
    try (BusMatrix matrix = new BusMatrix(grid, 2)) {
      LeastSquaresFit fit = new LeastSquaresFit(eq, matrix);
      for (int j = 0; j < eq.value.length; j++) {
        if (!eq.isFree(j)) {
          assertThat(fit.residual(j)).as(eq.kind(j) + " " + eq.place(j)).isCloseTo(0, within(0.01));
        }
      }
    }
  }

  @Test
  void whatRestsOnImpedancesIsTrustedToAThirdOrAQuarter() {
    MeasurementEquations eq = equations(fourBus(), scan(fourBus(), 0), Power.ACTIVE);
    OperatingPoint truth = solve(fourBus());
    double throughMw = (truth.flowMw[4] - truth.flowMw[5]) / 2;
    assertThat(Math.sqrt(eq.variance(MeasurementEquations.loss(2))))
        .isCloseTo(0.35 * (truth.flowMw[4] + truth.flowMw[5]) + 0.02, within(1e-6));
    assertThat(eq.slope[2]).isCloseTo(0.8 / (1.02 * truth.voltagePu[3]), within(1e-9));
    assertThat(Math.sqrt(eq.variance(MeasurementEquations.drop(2))))
        .isCloseTo(0.25 * eq.slope[2] * throughMw, withinPercentage(5));
  }

  @Test
  void aBalanceIsAsSureAsItsMetersOrElseAsTheModelsLoad() {
    List<Sample> scan = scan(fourBus(), 0);
    MeasurementEquations metered = equations(fourBus(), scan, Power.ACTIVE);
    MeasurementEquations guessed =
        equations(fourBus(), without(without(scan, "bus-4"), "bus-2"), Power.ACTIVE);
    assertThat(metered.variance(metered.balance(1))).isCloseTo(1.005 + 0.0025, within(1e-9));
    assertThat(guessed.variance(guessed.balance(1))).isCloseTo(1.005 + 0.55 * 0.55, within(1e-9));
    assertThat(guessed.value[guessed.balance(3)]).isEqualTo(-250);
    assertThat(Math.sqrt(guessed.variance(guessed.balance(3))))
        .isCloseTo(5 + 1.5 * 250, within(1e-9));
  }
}
