package io.gridloop.control.internal.estimation;

import static io.gridloop.control.SmallGrids.raised;
import static io.gridloop.testing.TestGrids.fourBus;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.gridloop.grid.Grid;
import io.gridloop.grid.OperatingPoint;
import io.gridloop.grid.equations.BusMatrix;
import io.gridloop.testing.TestGrids;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class FlowChangesTest {
  private final Grid grid = fourBus();

  @AutoClose private final BusMatrix matrix = new BusMatrix(grid, 1);

  private final FlowChanges changes = new FlowChanges(grid, matrix, new double[5]);

  /** By an AC power flow, for 10 MW more from {@code gen-3}. */
  private double[] trueChanges() {
    OperatingPoint before = TestGrids.solve(grid);
    OperatingPoint after = TestGrids.solve(raised(grid, "gen-3", 10));
    return IntStream.range(0, 5)
        .mapToDouble(b -> after.flowMw[2 * b] - before.flowMw[2 * b])
        .toArray();
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 2, 3, 4})
  void aBranchFollowsFromTheRestOfItsLoop(int hidden) {
    double[] seen = trueChanges();
    seen[hidden] = Double.NaN;
    assertThat(changes.solve(seen, b -> true, new double[4])[hidden])
        .isCloseTo(trueChanges()[hidden], within(0.3));
  }

  @Test
  void withNoBranchSeenTheBusesDecide() {
    double[] unseen = new double[5];
    Arrays.fill(unseen, Double.NaN);
    assertThat(changes.solve(unseen, b -> true, new double[] {-10, 0, 10, 0}))
        .containsExactly(trueChanges(), within(0.3));
  }

  @Test
  void aStiffBranchMagnifiesTheNoiseOfItsLoop() {
    double[] seen = trueChanges();
    seen[2] = Double.NaN;
    changes.solve(seen, b -> true, new double[4]);
    assertThat(changes.variances(new double[] {0, 1, Double.NaN, 0, 0})[2])
        .isCloseTo(Math.pow(0.1 / 0.08, 2), within(0.01));
  }
}
