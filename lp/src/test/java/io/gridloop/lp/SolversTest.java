package io.gridloop.lp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Optional;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What happens when the own simplex, or its input, cannot be trusted. */
class SolversTest {
  /** Its optimum is x = 2, where the row has the price 1. */
  private final LinearProblem problem =
      new LinearProblem(new Cost[] {Cost.distance(1, 5, 5)}, new double[1]);

  private final int row = problem.addRow(new double[] {-1}, Cost.atMost(-2));

  private Solution claim(Solution.Status status, double x, double price) {
    return new Solution(
        problem,
        status,
        new double[] {x, -2},
        new double[] {1, price},
        new LpSolver.Basis(new int[0], new int[0], new int[0]),
        Optional.empty());
  }

  @ParameterizedTest
  @CsvSource({
    "OPTIMAL, 2, 1, 0",
    "OPTIMAL, 1.99, 1, 1",
    "OPTIMAL, 3, 1, 1",
    "OPTIMAL, 2, 0.5, 1",
    "OPTIMAL, 5, 2, 1",
    "OPTIMAL, NaN, 1, 1",
    "OPTIMAL, 2, NaN, 1",
    "UNSOUND, 2, 1, 1"
  })
  void aWrongAnswerGoesToOrToolsAndIsCountedOnce(
      Solution.Status status, double x, double price, int fallbacks) {
    Solvers solvers = new Solvers(false);
    LpSolver checked = solvers.checked(() -> claim(status, x, price), problem, Problems.ample());
    for (int solve = 0; solve < 2; solve++) {
      Solution solution = checked.solve();
      assertThat(solution.status()).isEqualTo(Solution.Status.OPTIMAL);
      assertThat(solution.value(0)).isCloseTo(2, within(1e-9));
      assertThat(solution.price(row)).isCloseTo(1, within(1e-9));
    }
    assertThat(solvers.fallbacks()).isEqualTo(fallbacks);
  }

  @Test
  void aNumberThatIsNoneIsAnError() {
    assertThatThrownBy(() -> problem.addRow(new double[] {Double.NaN}, Cost.atMost(0)))
        .hasMessageContaining("NaN");
    assertThatThrownBy(
            () -> new LinearProblem(new Cost[] {Cost.exactly(0)}, new double[] {Double.NaN}))
        .hasMessageContaining("NaN");
    assertThatThrownBy(() -> Cost.atMost(Double.NaN)).hasMessageContaining("NaN");
    assertThatThrownBy(() -> Cost.distance(Double.NaN, 1, 1)).hasMessageContaining("NaN");
    assertThatThrownBy(() -> Cost.distance(-1, 1, 1)).hasMessageContaining("convex");
  }

  @Test
  void ofTwoColumnsThatAreDueAtOnceTheLargerPivotEnters() {
    LinearProblem tied =
        new LinearProblem(
            new Cost[] {Cost.distance(1e-7, 0, 1e8), Cost.distance(1 + 1e-6, 0, 5)}, new double[2]);
    tied.addRow(new double[] {-1e-7, -1}, Cost.atMost(-2));
    assertThat(new DualSimplex(tied, Problems.ample()).solve().basis().basicColumns())
        .containsExactly(1);
  }

  /** With no prices at all, every pivot stalls, which is where a simplex can cycle. */
  @Test
  void aProgramInWhichEveryPivotStallsStillEnds() {
    for (int seed = 0; seed < 60; seed++) {
      Random random = new Random(seed * 131L);
      Cost[] free = new Cost[30];
      Arrays.fill(free, Cost.distance(0, 9, 9));
      LinearProblem flat = new LinearProblem(free, new double[free.length]);
      for (int i = 0; i < 60; i++) {
        flat.addRow(
            random.ints(free.length, -2, 3).asDoubleStream().toArray(),
            Cost.atMost(random.nextInt(-3, 3)));
      }
      Problems.assertAgrees(flat, new Solvers(false).of(flat, new Work(1e8)).solve());
    }
  }

  @Test
  void anInfeasibleProgramSaysWhichBoundWouldHelpAndByHowMuch() {
    problem.setBreaks(new Cost[] {Cost.distance(1, 5, 1.5)});
    Solution.Proof proof = new DualSimplex(problem, Problems.ample()).solve().proof().orElseThrow();
    assertThat(proof.shortfall() / proof.relief()[0]).isCloseTo(0.5, within(1e-12));
  }
}
