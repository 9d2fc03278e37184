package io.gridloop.grid.equations;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.gridloop.grid.Grid;
import io.gridloop.grid.OperatingPoint;
import io.gridloop.testing.SharedData;
import io.gridloop.testing.TestGrids;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class EjmlLuTest {
  @BeforeEach
  void chooseJava() {
    System.setProperty("gridloop.lu", "java");
  }

  @AfterEach
  void chooseAnew() {
    System.clearProperty("gridloop.lu");
  }

  @Test
  void itIsWhatRunsWhenKluIsNotToBeHad() {
    try (SparseLu lu = SparseLu.of(new int[] {0, 1}, new int[] {0})) {
      assertThat(lu).isInstanceOf(EjmlLu.class);
    }
  }

  @ParameterizedTest
  @ValueSource(longs = {1, 2, 3})
  void bothSolvesAgreeWithFiniteDifferences(long seed) {
    new AcJacobianTest().forwardAndTransposedSolvesAgreeWithFiniteDifferences(seed);
  }

  @Test
  void aSingularMatrixIsReported() {
    new AcJacobianTest().aSingularMatrixIsReportedAndTheNextOneStillFactorizes();
  }

  @ParameterizedTest
  @ValueSource(strings = {"case300", "case9241pegase"})
  void largeGridsGetTheSameSolutionAsWithKlu(String name) {
    Grid grid = SharedData.grid(name);
    OperatingPoint inJava = TestGrids.solve(grid);
    chooseAnew();
    assertThat(inJava.voltagePu).containsExactly(TestGrids.solve(grid).voltagePu, within(1e-8));
  }
}
