package io.gridloop.lp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;

/** Random linear programs, and the checks that both solvers are held to. */
public final class Problems {
  private Problems() {}

  /** What makes a program hard. */
  enum Kind {
    /** Some rows repeat others, some columns cannot move, and prices tie. */
    PLAIN,
    /** Small whole numbers throughout, so that many bases give the same point. */
    DEGENERATE,
    /**
     * Rows over twelve orders of magnitude, prices over eight, and rows that are nearly parallel.
     */
    BADLY_SCALED
  }

  static Work ample() {
    return new Work(1e12);
  }

  static LinearProblem random(Kind kind, Random random, int columns, int rows) {
    Cost[] costs = new Cost[columns];
    Arrays.setAll(
        costs,
        j ->
            Cost.distance(
                kind == Kind.BADLY_SCALED
                    ? Math.pow(10, random.nextDouble(-4, 4))
                    : 1 + random.nextInt(3),
                random.nextInt(4),
                random.nextInt(4)));
    LinearProblem problem =
        new LinearProblem(costs, random.ints(columns, -3, 4).asDoubleStream().toArray());
    addRows(problem, kind, random, rows);
    return problem;
  }

  static void addRows(LinearProblem problem, Kind kind, Random random, int count) {
    int columns = problem.columns();
    for (int i = 0; i < count; i++) {
      double[] row =
          kind == Kind.DEGENERATE
              ? random.ints(columns, -1, 2).asDoubleStream().toArray()
              : random.doubles(columns, -1, 1).map(a -> a * a * a).toArray();
      if (problem.variables() > columns && random.nextInt(6) == 0) {
        row = Vectors.times(kind == Kind.BADLY_SCALED ? 1e-4 : 0, row);
        Vectors.addScaled(row, 1, problem.row(problem.variables() - 1).coefficients(), columns);
      }
      double size = kind == Kind.BADLY_SCALED ? Math.pow(10, random.nextDouble(-5, 7)) : 1;
      double at = size * (kind == Kind.DEGENERATE ? mostlyZero(random) : random.nextDouble(-1, 3));
      problem.addRow(
          Vectors.times(size, row),
          switch (random.nextInt(12)) {
            case 0 -> Cost.exactly(kind == Kind.DEGENERATE ? 0 : at / 8);
            case 1, 2, 3 ->
                new Cost(
                    new double[] {-Cost.INFINITY, at - 2 * size, at, Cost.INFINITY},
                    new double[] {0, 2 / size, 9 / size});
            default -> Cost.atMost(at);
          });
    }
  }

  /**
   * From the columns alone, which must keep every bound. Each cost counts from its second break.
   */
  static double objective(LinearProblem problem, Solution solution) {
    double[] x = IntStream.range(0, problem.columns()).mapToDouble(solution::value).toArray();
    double sum = Vectors.dot(problem.linear(), x);
    for (int v = 0; v < problem.variables(); v++) {
      Cost cost = problem.cost(v);
      double value = v < x.length ? x[v] : Vectors.dot(problem.row(v).coefficients(), x);
      double slack = 1e-5 * (1 + Math.abs(value));
      if (!(value >= cost.breakAt(0) - slack && value <= cost.breakAt(cost.segments()) + slack)) {
        throw new AssertionError("variable " + v + " is out of its bounds, at " + value);
      }
      sum += cost.slope(0) == 0 ? 0 : cost.slope(0) * Math.min(0, value - cost.breakAt(1));
      for (int s = 1; s < cost.segments(); s++) {
        sum += cost.slope(s) * Math.max(0, Math.min(value - cost.breakAt(s), cost.width(s)));
      }
    }
    return sum;
  }

  /** Holds a solution to that of OR-Tools, whose prices must pass the residual check too. */
  public static Solution.Status assertAgrees(LinearProblem problem, Solution solution) {
    Solution other = new Solvers(true).of(problem, ample()).solve();
    assertThat(solution.status()).isEqualTo(other.status());
    if (other.status() == Solution.Status.OPTIMAL) {
      double expected = objective(problem, other);
      assertThat(objective(problem, solution))
          .isCloseTo(expected, within(1e-5 * (1 + Math.abs(expected))));
      assertThat(other.passesResidualCheck()).isTrue();
    }
    return other.status();
  }

  /** -1, 0 or 1, so that many rows meet in one corner. */
  private static int mostlyZero(Random random) {
    return random.nextInt(-7, 12) / 7;
  }
}
