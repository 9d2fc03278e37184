package io.gridloop.control.internal.fit;

import static io.gridloop.control.Rig.scan;
import static io.gridloop.control.Scans.noisy;
import static io.gridloop.control.SmallGrids.branch;
import static io.gridloop.testing.TestGrids.fourBus;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.gridloop.control.OpenStages;
import io.gridloop.control.internal.estimation.Estimates;
import io.gridloop.control.internal.meters.Power;
import io.gridloop.control.internal.meters.Suspects;
import io.gridloop.grid.Grid;
import io.gridloop.grid.PiSection;
import io.gridloop.grid.equations.Admittances;
import io.gridloop.grid.equations.BusMatrix;
import java.util.Arrays;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class LeastSquaresFitTest {
  @AutoClose private final OpenStages open = new OpenStages();

  /**
   * The left-hand sides, as {@link MeasurementEquations} states them, of ten flows and four levels.
   */
  private static double[] leftSides(MeasurementEquations eq, double[] x) {
    Grid grid = eq.scan.grid();
    double[] sides = new double[eq.value.length];
    for (int end = 0; end < 10; end++) {
      int b = end / 2;
      double level = x[10 + grid.busOfEnd(end)];
      sides[MeasurementEquations.meter(end)] = x[end];
      sides[MeasurementEquations.loss(b)] += x[end];
      sides[eq.balance(grid.busOfEnd(end))] += x[end];
      sides[eq.level(grid.busOfEnd(end))] = level;
      sides[MeasurementEquations.drop(b)] +=
          end % 2 == 0
              ? eq.ratio[b] * level - eq.slope[b] * x[end] / 2
              : eq.slope[b] * x[end] / 2 - level;
    }
    return sides;
  }

  @ParameterizedTest
  @ValueSource(strings = {"ACTIVE", "REACTIVE"})
  void theWeightedResidualsAreOrthogonalToEveryUnknown(Power power) {
    Grid grid =
        fourBus()
            .with(branch(fourBus(), "branch-5").withSection(PiSection.of(0.01, 0.15, 0, 0.97, 2)));
    Scan scan =
        Scan.of(
            open.frame(grid, noisy(scan(grid, 0), 0.02, new Random(3))),
            grid,
            new Admittances(grid),
            Estimates.noise(0.02, 0.002, 0, 0),
            new Suspects(),
            Map.of());
    MeasurementEquations eq =
        new MeasurementEquations(
            scan,
            power,
            IntStream.range(0, 5)
                .mapToObj(b -> BranchState.of(scan, b, null))
                .toArray(BranchState[]::new));
    try (BusMatrix matrix = new BusMatrix(grid, 2)) {
      LeastSquaresFit fit = new LeastSquaresFit(eq, matrix);
      double[] x = Arrays.copyOf(fit.flows(), 14);
      for (int bus = 0; bus < 4; bus++) {
        x[10 + bus] = fit.fitted(eq.level(bus));
      }
      assertThat(fit.solve(eq.value)).containsExactly(leftSides(eq, x), within(1e-6));
      for (int unknown = 0; unknown < 14; unknown++) {
        double[] direction = new double[14];
        direction[unknown] = 1;
        double[] column = leftSides(eq, direction);
        assertThat(
                IntStream.range(0, column.length)
                    .mapToDouble(j -> eq.weight[j] * column[j] * fit.residual(j))
                    .sum())
            .isCloseTo(0, within(1e-6));
      }
      assertThat(fit.gain(leftSides(eq, x)))
          .isCloseTo(
              IntStream.range(0, eq.value.length)
                  .mapToDouble(j -> eq.weight[j] * Math.pow(fit.residual(j), 2))
                  .sum(),
              within(1e-6));
    }
  }
}
