package io.gridloop.control.internal.meters;

import static io.gridloop.control.Rig.changed;
import static io.gridloop.control.Rig.scan;
import static io.gridloop.control.Rig.without;
import static io.gridloop.control.Scans.reading;
import static io.gridloop.testing.TestGrids.fourBus;
import static io.gridloop.testing.TestGrids.solve;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.gridloop.control.OpenStages;
import io.gridloop.control.Settings;
import io.gridloop.control.Telemetry.Sample;
import io.gridloop.control.Telemetry.Signal;
import io.gridloop.control.internal.windows.Frame;
import io.gridloop.grid.Branch;
import io.gridloop.grid.Grid;
import io.gridloop.grid.OperatingPoint;
import io.gridloop.grid.equations.Admittances;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class NoiseTest {
  @AutoClose private final OpenStages open = new OpenStages();

  private final Grid grid = fourBus();

  private Noise noise(List<Sample> scan, Resolution resolution) {
    Frame frame = open.frame(grid, scan);
    Admittances model = new Admittances(grid);
    return Noise.of(
        frame, grid, model, BranchCheck.all(frame, grid, model), resolution, Settings.DEFAULTS);
  }

  private Noise noise(List<Sample> scan) {
    return noise(scan, new Resolution(0, 0));
  }

  /** No bus has a balance, and each to end is off by this share of its flow. */
  private List<Sample> endsApart(double share) {
    List<Sample> scan =
        scan(grid, 0).stream().filter(sample -> sample.signal() != Signal.P_MW).toList();
    for (Branch line : grid.branches()) {
      double fromMw = reading(scan, line.id(), Signal.P_FROM_MW);
      scan = changed(scan, line.id(), Signal.P_TO_MW, mw -> mw - share * fromMw);
    }
    return scan;
  }

  @Test
  void exactReadingsHaveNoNoise() {
    Noise noise = noise(scan(grid, 0));
    assertThat(noise.isExact()).isTrue();
    assertThat(noise.samples()).isEqualTo(5 + 4);
  }

  @ParameterizedTest
  @CsvSource({"0.00002, 0", "0.00004, 0.00004193", "0.01, 0.01048357", "0.2, 0.05"})
  void sigmaIsTheScaledMedianDisagreementOfTwoEndsWithinBounds(double share, double sigma) {
    assertThat(noise(endsApart(share)).flow()).isCloseTo(sigma, within(1e-7));
  }

  @Test
  void oneWildReadingIsNoNoise() {
    assertThat(noise(changed(scan(grid, 0), "branch-3", Signal.P_TO_MW, mw -> 2 * mw)).flow())
        .isZero();
  }

  @Test
  void aWrongSignOnEveryToEndIsNoNoise() {
    List<Sample> scan = endsApart(0);
    for (Branch line : grid.branches()) {
      scan = changed(scan, line.id(), Signal.P_TO_MW, mw -> -mw);
    }
    assertThat(noise(scan).flow()).isZero();
  }

  @Test
  void itTakesFourChecksToTellNoise() {
    List<Sample> four = without(endsApart(0.01), "branch-1");
    assertThat(noise(four).flow()).isCloseTo(0.01048357, within(1e-7));
    assertThat(noise(without(four, "branch-2")).flow()).isZero();
  }

  @Test
  void withoutToEndsTheBalancesOfBusesTellTheNoise() {
    List<Sample> scan =
        scan(grid, 0).stream().filter(sample -> sample.signal() != Signal.P_TO_MW).toList();
    OperatingPoint truth = solve(grid);
    for (int bus = 0; bus < 4; bus++) {
      double norm =
          Math.sqrt(
              Arrays.stream(grid.endsAt(bus))
                      .mapToDouble(end -> Math.pow(truth.flowMw[end], 2))
                      .sum()
                  + Math.pow(truth.injectionMw(grid, bus), 2));
      scan = changed(scan, "bus-" + (bus + 1), Signal.P_MW, mw -> mw + 0.001 * norm);
    }
    assertThat(noise(scan).flow()).isCloseTo(1.4826e-3, withinPercentage(0.2));
  }

  @Test
  void voltageNoiseIsReadOffTheTwoEndsOfBranches() {
    List<Sample> scan = scan(grid, 0);
    // The errors across the five branches are then 2, 2, 2, 2 and 0 thousandths.
    for (String id : List.of("bus-2", "bus-4")) {
      scan = changed(scan, id, Signal.V_PU, pu -> pu + 0.002);
    }
    assertThat(noise(scan).voltagePu())
        .isCloseTo(1.4826 * 0.002 / Math.sqrt(2), withinPercentage(5));
  }

  @Test
  void aCoarseMeterBlursByHalfItsStep() {
    Noise noise = noise(scan(grid, 0), new Resolution(1, 0.002));
    assertThat(noise.blurMva()).isEqualTo(0.5);
    assertThat(noise.blurPu()).isEqualTo(0.001);
    assertThat(noise.isExact()).isFalse();
  }

  @Test
  void sigmasAndSpreadsAddUpFromNoiseAndBlur() {
    Noise noise = new Noise(0.02, 0.002, 0.5, 0.001, new Resolution(1, 0.002), 4);
    assertThat(noise.spreadMva(-100)).isCloseTo(5.5, within(1e-9));
    assertThat(noise.sigmaMw(-100)).isCloseTo(2.25, within(1e-9));
    assertThat(noise.judgedMva(100)).isCloseTo(Math.sqrt(0.0025 + 0.1 + 0.0025 + 16), within(1e-9));
    assertThat(noise.judgedPu()).isCloseTo(Math.sqrt(6.56e-6), within(1e-12));
  }

  @Test
  void noiseThatIsHardlyKnownIsJudgedAsOnePercent() {
    assertThat(new Noise(0, 0, 0, 0, new Resolution(0, 0), 3).judgedMva(100))
        .isCloseTo(Math.sqrt(1.005), within(1e-9));
  }
}
