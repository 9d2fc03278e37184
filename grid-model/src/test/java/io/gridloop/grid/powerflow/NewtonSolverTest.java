package io.gridloop.grid.powerflow;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.gridloop.grid.Grid;
import io.gridloop.grid.OperatingPoint;
import io.gridloop.testing.SharedData;
import io.gridloop.testing.TestGrids;
import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class NewtonSolverTest {
  @ParameterizedTest
  @ValueSource(
      strings = {
        "case14",
        "case33bw",
        "case39",
        "case118",
        "case300",
        "case_RTS_GMLC",
        "case_ACTIVSg500",
        "case1354pegase",
        "case1888rte",
        "case_ACTIVSg2000",
        "case3120sp",
        "case6515rte",
        "case9241pegase",
        "case_ACTIVSg10k"
      })
  void matchesMatpower(String name) throws IOException {
    Grid grid = SharedData.grid(name);
    try (NewtonSolver solver = new NewtonSolver(grid)) {
      assertThat(solver.solve(new Schedule(grid))).isTrue();
      OperatingPoint point = solver.point();
      for (List<String> row :
          SharedData.rows(SharedData.path("power-flow/" + name + ".buses.csv"))) {
        int bus = grid.ordinalOf(row.get(0));
        assertThat(point.voltagePu[bus])
            .as(row.get(0))
            .isCloseTo(Double.parseDouble(row.get(1)), within(1e-6));
        assertThat(solver.angleDeg(bus))
            .as(row.get(0))
            .isCloseTo(Double.parseDouble(row.get(2)), within(1e-4));
      }
      for (List<String> row :
          SharedData.rows(SharedData.path("power-flow/" + name + ".branches.csv"))) {
        int end = 2 * grid.positionOf(grid.element(row.get(0)));
        assertThat(
                new double[] {
                  point.flowMw[end],
                  point.flowMvar[end],
                  point.flowMw[end + 1],
                  point.flowMvar[end + 1]
                })
            .as(row.get(0))
            .containsExactly(
                row.stream().skip(1).mapToDouble(Double::parseDouble).toArray(), within(0.001));
      }
    }
  }

  @Test
  void aLoadPastTheNoseHasNoSolution() {
    Grid grid = TestGrids.fourBus();
    Schedule schedule = new Schedule(grid);
    schedule.injectionMw[3] = -5000;
    try (NewtonSolver solver = new NewtonSolver(grid)) {
      assertThat(solver.solve(schedule)).isFalse();
    }
  }
}
