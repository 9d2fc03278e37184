package io.gridloop.control.internal.topology;

import static io.gridloop.control.SmallGrids.battery;
import static io.gridloop.control.SmallGrids.branch;
import static io.gridloop.control.SmallGrids.bus;
import static io.gridloop.control.SmallGrids.unit;
import static io.gridloop.control.SmallGrids.withSpur;
import static io.gridloop.testing.TestGrids.fourBus;
import static org.assertj.core.api.Assertions.assertThat;

import io.gridloop.control.Telemetry.Signal;
import io.gridloop.grid.Grid;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class PointsTest {
  private final Points points = new Points(fourBus().with(battery()));

  @Test
  void everySignalOfEveryElementHasANumberOfItsOwn() {
    List<Integer> all = new ArrayList<>(List.of(points.frequency()));
    for (int ordinal = 0; ordinal < 13; ordinal++) {
      for (Signal signal : Signal.values()) {
        if (signal != Signal.FREQUENCY_HZ && points.of(ordinal, signal) != Points.NONE) {
          all.add(points.of(ordinal, signal));
        }
      }
    }
    assertThat(points.size()).isEqualTo(4 * 3 + 5 * 5 + 3 * 5 + 1 + 3);
    assertThat(all)
        .containsExactlyInAnyOrderElementsOf(IntStream.range(0, points.size()).boxed().toList());
  }

  @Test
  void aPointTellsItsElementAndSignal() {
    for (int point = 0; point < points.frequency(); point++) {
      assertThat(points.of(points.ordinalAt(point), points.signalAt(point))).isEqualTo(point);
    }
  }

  @Test
  void theOtherEndHasTheSameQuantity() {
    for (int end = 0; end < 10; end++) {
      assertThat(points.otherEnd(points.flowMw(end))).isEqualTo(points.flowMw(end ^ 1));
      assertThat(points.otherEnd(points.flowMvar(end))).isEqualTo(points.flowMvar(end ^ 1));
    }
  }

  @Test
  void aFullScanHoldsWhatIsLiveAndInTheZone() {
    Grid grid = fourBus().with(battery()).switched("branch-5", false).switched("gen-3", false);
    boolean[] required =
        points.required(
            grid.with(
                List.of(
                    bus(grid, "bus-2").withMetered(false),
                    branch(grid, "branch-1").withMetered(false),
                    unit(grid, "gen-1").withMetered(false))));
    assertThat(IntStream.range(0, required.length).filter(point -> required[point]))
        .containsExactly(0, 6, 9, 17, 18, 19, 20, 22, 23, 24, 25, 27, 28, 29, 30, 41, 42, 53);
  }

  @Test
  void pointsAreFoundInAnotherModelByTheirIds() {
    Points other = new Points(withSpur());
    int[] there = points.counterpartsIn(other);
    assertThat(there[points.voltage(0)]).isEqualTo(other.voltage(0));
    assertThat(there[points.outputMvar(2)]).isEqualTo(other.outputMvar(2));
    assertThat(there[points.frequency()]).isEqualTo(other.frequency());
    assertThat(points.ordinalOf("battery")).isEqualTo(12);
    assertThat(there[points.storedMwh(0)]).isEqualTo(Points.NONE);
  }
}
