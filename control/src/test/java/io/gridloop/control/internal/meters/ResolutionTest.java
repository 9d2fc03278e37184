package io.gridloop.control.internal.meters;

import static io.gridloop.control.Rig.ms;
import static io.gridloop.testing.TestGrids.fourBus;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.gridloop.control.OpenStages;
import io.gridloop.control.Telemetry.Sample;
import io.gridloop.control.Telemetry.Signal;
import io.gridloop.grid.Grid;
import io.gridloop.testing.TestGrids;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ResolutionTest {
  @AutoClose private final OpenStages open = new OpenStages();

  @ParameterizedTest
  @CsvSource({
    "8, 0.5, 0.001, 0.5, 0.001",
    "7, 0.5, 0.001, 0, 0",
    "8, 0.05, 0.0004, 0.05, 0.0004",
    "8, 0.03, 0.0002, 0, 0"
  })
  void eightDifferentReadingsShowAStepThatIsCoarseEnoughToMatter(
      int count, double stepMva, double stepPu, double mva, double pu) {
    Grid grid = TestGrids.chain(fourBus(), 2);
    List<Sample> scan = new ArrayList<>();
    for (int i = 0; i < 8; i++) {
      int steps = 7 * (i % count) + 2;
      scan.add(
          new Sample(grid.branches().get(i).id(), Signal.P_FROM_MW, -steps * stepMva, ms(0), true));
      scan.add(new Sample(grid.buses().get(i).id(), Signal.V_PU, 1 + steps * stepPu, ms(0), true));
    }
    Resolution resolution = Resolution.of(open.frame(grid, scan));
    assertThat(resolution.mva()).isCloseTo(mva, within(1e-6));
    assertThat(resolution.pu()).isCloseTo(pu, within(1e-6));
  }
}
