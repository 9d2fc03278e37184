package io.gridloop.control.internal.simplex;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.google.ortools.Loader;
import com.google.ortools.linearsolver.MPConstraint;
import com.google.ortools.linearsolver.MPSolver;
import com.google.ortools.linearsolver.MPVariable;
import io.gridloop.control.internal.simplex.DualSimplex.Status;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

/** Holds the solver to COIN-OR's CLP on random programs. */
class DualSimplexTest {
  static {
    Loader.loadNativeLibraries();
  }

  @SuppressWarnings("ArrayRecordComponent") // It is never compared.
  private record Problem(Cost[] columns, List<double[]> rows, List<Cost> costs) {
    /** Some rows repeat others, some columns cannot move, and prices tie. */
    static Problem random(Random random) {
      Cost[] columns = new Cost[3 + random.nextInt(40)];
      Arrays.setAll(
          columns, j -> Cost.distance(1 + random.nextInt(3), random.nextInt(4), random.nextInt(4)));
      Problem problem = new Problem(columns, new ArrayList<>(), new ArrayList<>());
      for (int i = 1 + random.nextInt(25); i > 0; i--) {
        boolean repeat = !problem.rows.isEmpty() && random.nextInt(6) == 0;
        problem.rows.add(
            repeat
                ? problem.rows.get(0)
                : random.doubles(columns.length, -1, 1).map(a -> a * a * a).toArray());
        double at = random.nextDouble(-1.5, 2);
        problem.costs.add(
            switch (random.nextInt(8)) {
              case 0 -> Cost.exactly(at / 4);
              case 1, 2 ->
                  new Cost(
                      new double[] {-Cost.INFINITY, at - 2, at, Cost.INFINITY},
                      new double[] {0, 2, 9});
              default -> Cost.atMost(at);
            });
      }
      return problem;
    }

    DualSimplex load(Work work) {
      DualSimplex simplex = new DualSimplex(columns, new double[columns.length], work);
      IntStream.range(0, rows.size())
          .forEach(i -> simplex.addRow(rows.get(i).clone(), costs.get(i), 0));
      return simplex;
    }

    double objective(DualSimplex solved) {
      double sum =
          IntStream.range(0, columns.length)
              .mapToDouble(j -> at(columns[j], solved.value(j)))
              .sum();
      for (int i = 0; i < rows.size(); i++) {
        double[] row = rows.get(i);
        sum +=
            at(
                costs.get(i),
                IntStream.range(0, row.length).mapToDouble(j -> row[j] * solved.value(j)).sum());
      }
      return sum;
    }
  }

  /** Every cost here is 0 at its second break. */
  private static double at(Cost cost, double value) {
    assertThat(value).isBetween(cost.breakAt(0) - 1e-6, cost.breakAt(cost.segments()) + 1e-6);
    double sum = cost.slope(0) * Math.min(0, value - cost.breakAt(1));
    for (int s = 1; s < cost.segments(); s++) {
      sum += cost.slope(s) * Math.max(0, Math.min(value - cost.breakAt(s), cost.width(s)));
    }
    return sum;
  }

  /** Each segment is a variable, counted from the second break. NaN if there is no solution. */
  private static double byClp(Problem problem) {
    MPSolver clp = new MPSolver("", MPSolver.OptimizationProblemType.CLP_LINEAR_PROGRAMMING);
    List<MPConstraint> rows =
        problem.costs().stream()
            .map(cost -> clp.makeConstraint(cost.breakAt(1), cost.breakAt(1)))
            .toList();
    for (int v = 0; v < problem.columns().length + rows.size(); v++) {
      int row = v - problem.columns().length;
      Cost cost = row < 0 ? problem.columns()[v] : problem.costs().get(row);
      for (int s = 0; s < cost.segments(); s++) {
        MPVariable piece =
            s == 0 ? clp.makeNumVar(-cost.width(0), 0, "") : clp.makeNumVar(0, cost.width(s), "");
        clp.objective().setCoefficient(piece, cost.slope(s));
        for (int i = 0; i < rows.size(); i++) {
          rows.get(i).setCoefficient(piece, row < 0 ? problem.rows().get(i)[v] : i == row ? -1 : 0);
        }
      }
    }
    double optimum =
        clp.solve() == MPSolver.ResultStatus.OPTIMAL ? clp.objective().value() : Double.NaN;
    clp.delete();
    return optimum;
  }

  private static void assertAgrees(Problem problem, DualSimplex simplex) {
    double expected = byClp(problem);
    assertThat(simplex.solve())
        .isEqualTo(Double.isNaN(expected) ? Status.INFEASIBLE : Status.OPTIMAL);
    if (!Double.isNaN(expected)) {
      assertThat(problem.objective(simplex)).isCloseTo(expected, within(1e-5 * (1 + expected)));
    }
  }

  @Property(tries = 500, seed = "6")
  void itAgreesFromColdAfterNewBoundsAndFromAnotherProgramsBasis(@ForAll long seed) {
    Random random = new Random(seed);
    Problem first = Problem.random(random);
    DualSimplex simplex = first.load(new Work(1e8));
    assertAgrees(first, simplex);

    Cost[] wider =
        Arrays.stream(first.columns())
            .map(cost -> Cost.distance(cost.slope(1), random.nextDouble(5), random.nextDouble(5)))
            .toArray(Cost[]::new);
    simplex.setBreaks(wider);
    assertAgrees(new Problem(wider, first.rows(), first.costs()), simplex);

    Problem similar =
        new Problem(
            wider,
            first.rows().stream()
                .map(row -> Arrays.stream(row).map(a -> a + 0.1 * random.nextGaussian()).toArray())
                .toList(),
            first.costs());
    DualSimplex next = similar.load(new Work(1e8));
    next.start(
        simplex.bindingRows(),
        simplex.basicColumns(),
        Arrays.stream(simplex.basicColumns()).map(simplex::segment).toArray());
    assertAgrees(similar, next);
  }

  @Test
  void itStopsWhenItsWorkIsSpent() {
    Problem problem =
        new Problem(
            new Cost[] {Cost.distance(1, 1, 1)},
            List.of(new double[] {1}),
            List.of(Cost.atMost(-0.5)));
    assertThat(problem.load(new Work(0)).solve()).isEqualTo(Status.OUT_OF_WORK);
    assertThat(problem.load(new Work(1e3)).solve()).isEqualTo(Status.OPTIMAL);
  }
}
