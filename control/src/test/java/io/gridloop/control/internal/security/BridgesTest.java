package io.gridloop.control.internal.security;

import static io.gridloop.control.SmallGrids.withSpur;
import static io.gridloop.testing.TestGrids.fourBus;
import static org.assertj.core.api.Assertions.assertThat;

import io.gridloop.grid.Branch;
import io.gridloop.grid.Grid;
import io.gridloop.grid.Rating;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class BridgesTest {

  @Test
  void onlyTheSpurOfAMeshIsABridge() {
    Bridges bridges = new Bridges(withSpur());
    assertThat(IntStream.range(0, 6).map(bridges::farEnd)).containsExactly(-1, -1, -1, -1, -1, 11);
    assertThat(bridges.beyond(5)).containsExactly(4);
    assertThat(bridges.beyond(0)).isEmpty();
    assertThat(bridges.cutsOffMost(5)).isFalse();
  }

  @Test
  void inARowEachBridgeCutsOffAllThatFollows() {
    Bridges bridges =
        new Bridges(fourBus().switched("branch-1", false).switched("branch-5", false));
    assertThat(IntStream.range(0, 5).map(bridges::farEnd)).containsExactly(-1, 2, 4, 6, -1);
    assertThat(bridges.beyond(3)).containsExactly(3, 2, 1);
    assertThat(IntStream.range(0, 4).filter(bus -> bridges.isBeyond(2, bus))).containsExactly(1, 2);
    assertThat(bridges.cutsOffMost(3)).isTrue();
    assertThat(bridges.cutsOffMost(2)).isFalse();
  }

  @Test
  void aSiblingIsNotBeyondABridge() {
    Bridges bridges =
        new Bridges(fourBus().switched("branch-3", false).switched("branch-5", false));
    assertThat(IntStream.range(0, 4).filter(bus -> bridges.isBeyond(0, bus))).containsExactly(1, 2);
  }

  @Test
  void parallelLinesAreNoBridges() {
    Grid grid = withSpur();
    List<Branch> lines = new ArrayList<>(grid.branches());
    lines.add(new Branch("twin", "bus-4", "bus-5", lines.get(5).section(), Rating.NONE, true));
    assertThat(
            IntStream.range(0, 7)
                .map(
                    new Bridges(Grid.of(100, "bus-1", grid.buses(), lines, grid.generators()))
                        ::farEnd))
        .containsOnly(-1);
  }
}
