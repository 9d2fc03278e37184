package io.gridloop.control.internal.optimization;

import static org.assertj.core.api.Assertions.assertThat;

import io.gridloop.lp.Cost;
import io.gridloop.lp.LinearProblem;
import io.gridloop.lp.Solution;
import io.gridloop.lp.Solvers;
import io.gridloop.lp.Work;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** The largest x up to 100, under rows x ≤ i of which only the tightest is needed. */
class RowGeneratorTest {
  private final LinearProblem problem =
      new LinearProblem(new Cost[] {Cost.distance(0, 0, 100)}, new double[] {-1});
  private final List<Integer> added = new ArrayList<>();

  private RowGenerator<Integer> generator(Work work) {
    RowGenerator.Rows<Integer> rows =
        new RowGenerator.Rows<>() {
          @Override
          public List<RowGenerator.Breach<Integer>> brokenBy(Solution solution) {
            return IntStream.range(7, 90)
                .filter(i -> solution.value(0) > i)
                .mapToObj(i -> new RowGenerator.Breach<>(i, solution.value(0) - i))
                .toList();
          }

          @Override
          public List<Integer> add(List<Integer> wanted) {
            wanted.forEach(i -> problem.addRow(new double[] {1}, Cost.atMost(i)));
            added.addAll(wanted);
            return wanted;
          }
        };
    return new RowGenerator<>(new Solvers(false).of(problem, work), rows, work, 2);
  }

  @Test
  void itAddsOnlyTheWorstRows() {
    RowGenerator<Integer> generator = generator(new Work(1e6));
    assertThat(generator.solve(() -> {})).isEqualTo(Solution.Status.OPTIMAL);
    assertThat(generator.solution().value(0)).isEqualTo(7);
    assertThat(added).containsExactly(7, 8);
    assertThat(generator.addWorst(List.of(new RowGenerator.Breach<>(7, 1))))
        .as("a row that is there")
        .isFalse();
  }

  @Test
  void whenItsWorkRunsOutItHasToldOfTheSolutionSoFar() {
    RowGenerator<Integer> generator = generator(new Work(0));
    List<Double> told = new ArrayList<>();
    assertThat(generator.solve(() -> told.add(generator.solution().value(0))))
        .isEqualTo(Solution.Status.OUT_OF_WORK);
    assertThat(told).containsExactly(100.0);
  }
}
