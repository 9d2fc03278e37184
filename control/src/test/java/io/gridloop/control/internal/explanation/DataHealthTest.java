package io.gridloop.control.internal.explanation;

import static io.gridloop.control.Rig.scan;
import static io.gridloop.control.Scans.plus;
import static io.gridloop.testing.TestGrids.fourBus;
import static org.assertj.core.api.Assertions.assertThat;

import io.gridloop.control.Cycle;
import io.gridloop.control.Cycle.Flag;
import io.gridloop.control.Stages;
import io.gridloop.control.Telemetry.Sample;
import io.gridloop.control.Telemetry.Signal;
import io.gridloop.control.internal.estimation.Estimates;
import io.gridloop.grid.Grid;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

class DataHealthTest {
  private final Grid grid = fourBus();
  @AutoClose private final Stages stages = new Stages(grid);

  private Cycle.Data health(List<Sample> scan, int flags) {
    return DataHealth.of(
        Estimates.flagged(
            stages.frame(scan),
            IntStream.range(0, flags)
                .mapToObj(i -> new Flag("f" + i, Flag.Kind.BAD_READING, ""))
                .toList()),
        new Cycle.Supply(1, List.of(), 0, 0),
        List.of());
  }

  @Test
  void theAgeIsThatOfTheOldestValueInUse() {
    assertThat(health(scan(grid, 0), 0).frequencyHz()).isEmpty();
    Cycle.Data data =
        health(
            plus(
                scan(grid, 4).stream()
                    .filter(
                        sample ->
                            sample.signal() != Signal.Q_MVAR || !sample.element().equals("bus-4"))
                    .toList(),
                "bus-1",
                Signal.FREQUENCY_HZ,
                49.9),
            0);
    // The second window is incomplete, so it closes at its end.
    assertThat(data.ageS()).isEqualTo(8);
    assertThat(data.frequencyHz()).hasValue(49.9);
  }

  @Test
  void moreThanAHundredFlagsTakeTurns() {
    assertThat(IntStream.of(0, 4, 8).map(second -> health(scan(grid, second), 101).flags().size()))
        .containsExactly(100, 1, 100);
    assertThat(health(scan(grid, 12), 100).flags()).hasSize(100);
  }
}
