package io.gridloop.lp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Holds the own simplex and OR-Tools to each other. Neither may need the other to get there. */
class SolverContractTest {
  @ParameterizedTest
  @EnumSource(Problems.Kind.class)
  void theyAgreeFromColdWithAddedRowsWithOtherBoundsAndFromAnotherBasis(Problems.Kind kind) {
    Solvers own = new Solvers(false);
    List<Solution.Status> outcomes = new ArrayList<>();
    for (int seed = 0; seed < Integer.getInteger("gridloop.tries", 120); seed++) {
      Random random = new Random(31L * seed + 7);
      int columns = 3 + random.nextInt(seed % 10 == 0 ? 200 : 40);
      int rows = 1 + random.nextInt(2 + columns / 2);
      LinearProblem problem = Problems.random(kind, random, columns, rows);
      LpSolver solver = own.of(problem, Problems.ample());
      Solution first = solver.solve();
      outcomes.add(Problems.assertAgrees(problem, first));

      Problems.addRows(problem, kind, random, 1 + random.nextInt(8));
      outcomes.add(Problems.assertAgrees(problem, solver.solve()));

      problem.setBreaks(
          IntStream.range(0, columns)
              .mapToObj(
                  j ->
                      Cost.distance(problem.cost(j).slope(1), random.nextInt(6), random.nextInt(6)))
              .toArray(Cost[]::new));
      outcomes.add(Problems.assertAgrees(problem, solver.solve()));

      LinearProblem another = Problems.random(kind, random, columns, rows);
      LpSolver warm = own.of(another, Problems.ample());
      warm.startFrom(first.basis());
      outcomes.add(Problems.assertAgrees(another, warm.solve()));
    }
    assertThat(own.fallbacks()).isZero();
    assertThat(Collections.frequency(outcomes, Solution.Status.OPTIMAL))
        .isGreaterThan(outcomes.size() / 2);
    assertThat(outcomes).contains(Solution.Status.INFEASIBLE);
  }

  /** Against trying every combination of the integer columns. */
  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void integerColumnsGetTheBestWholeValues(boolean orTools) {
    int dearer = 0;
    for (int seed = 0; seed < 12; seed++) {
      LinearProblem problem = Problems.random(Problems.Kind.PLAIN, new Random(seed * 977L), 6, 4);
      Solution relaxed = new Solvers(false).of(problem, Problems.ample()).solve();
      double best = Double.POSITIVE_INFINITY;
      for (int whole = 0; whole < 7 * 13; whole++) {
        LinearProblem fixed = Problems.random(Problems.Kind.PLAIN, new Random(seed * 977L), 6, 4);
        fixed.addRow(new double[] {1, 0, 0, 0, 0, 0}, Cost.exactly(whole % 7 - 3));
        fixed.addRow(
            new double[] {0, 1, 0, 0, 0, 0}, Cost.exactly(0.5 * Math.floorDiv(whole, 7) - 3));
        Solution solution = new Solvers(false).of(fixed, Problems.ample()).solve();
        best =
            solution.status() == Solution.Status.OPTIMAL
                ? Math.min(best, Problems.objective(fixed, solution))
                : best;
      }
      problem.requireWhole(0, 1);
      problem.requireWhole(1, 0.5);
      Solution solution = new Solvers(orTools).of(problem, Problems.ample()).solve();
      assertThat(solution.status())
          .isEqualTo(Double.isFinite(best) ? Solution.Status.OPTIMAL : Solution.Status.INFEASIBLE);
      if (Double.isFinite(best)) {
        assertThat(Problems.objective(problem, solution)).isCloseTo(best, within(1e-5));
        assertThat(solution.value(0) % 1 + solution.value(1) % 0.5).isCloseTo(0, within(0.0));
        dearer += best > Problems.objective(problem, relaxed) + 1e-3 ? 1 : 0;
      }
    }
    assertThat(dearer).as("where whole values cost more").isPositive();
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void pricesAreThoseOfTheProblemAsItWasGiven(boolean orTools) {
    // The cheap column goes to its bound, and the dear one sets the price of the row.
    LinearProblem problem =
        new LinearProblem(
            new Cost[] {Cost.distance(1, 0, 1), Cost.distance(3, 0, 5)}, new double[2]);
    int row = problem.addRow(new double[] {-10, -10}, Cost.atMost(-25));
    Solution solution = new Solvers(orTools).of(problem, Problems.ample()).solve();
    assertThat(
            new double[] {
              solution.value(0),
              solution.value(1),
              solution.value(row),
              solution.price(row),
              solution.price(0)
            })
        .containsExactly(new double[] {1, 1.5, -25, 0.3, 3}, within(1e-9));
    assertThat(solution.basis().bindingRows()).containsExactly(row);
    assertThat(solution.basis().basicColumns()).containsExactly(1);
    assertThat(new Solvers(orTools).of(problem, new Work(0)).solve().status())
        .isEqualTo(Solution.Status.OUT_OF_WORK);
  }
}
