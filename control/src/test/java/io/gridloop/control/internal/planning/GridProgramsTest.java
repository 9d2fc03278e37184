package io.gridloop.control.internal.planning;

import static org.assertj.core.api.Assertions.assertThat;

import io.gridloop.control.Rig;
import io.gridloop.control.Stages;
import io.gridloop.control.internal.limits.Assessment;
import io.gridloop.control.internal.optimization.Optimizer;
import io.gridloop.grid.Bus;
import io.gridloop.grid.Grid;
import io.gridloop.lp.LinearProblem;
import io.gridloop.lp.LpSolver;
import io.gridloop.lp.Problems;
import io.gridloop.lp.Solution;
import io.gridloop.lp.Solvers;
import io.gridloop.lp.Work;
import io.gridloop.testing.SharedData;
import io.gridloop.testing.TestGrids;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The solvers' contract, on the programs that the laws make for large grids. */
class GridProgramsTest {
  @ParameterizedTest
  @ValueSource(strings = {"coupled", "paper"})
  void theyAgreeOnEveryProgramOfAGridOf2000Buses(String law) {
    Grid tripped =
        TestGrids.withoutReactiveLimits(TestGrids.ieee118()).switched("branch-21", false);
    Grid chain = TestGrids.chain(tripped, 17);
    // So that power flows through the ties, and it is one problem.
    assertAgreeOn(chain.with(chain.element("bus-69/16", Bus.class).withLoad(10, 0)), law);
  }

  @Test
  void theyAgreeOnTheProgramsOfTheTexasGrid() {
    assertAgreeOn(
        TestGrids.withoutReactiveLimits(SharedData.grid("case_ACTIVSg2000"))
            .switched("branch-2300", false),
        "coupled");
  }

  /** Two cycles, so that the second starts from the first one's basis. */
  private static void assertAgreeOn(Grid grid, String name) {
    List<Integer> sizes = new ArrayList<>();
    Solvers comparing =
        new Solvers(false) {
          @Override
          public LpSolver of(LinearProblem problem, Work work) {
            LpSolver own = super.of(problem, work);
            return new LpSolver() {
              @Override
              public Solution solve() {
                Solution solution = own.solve();
                if (solution.status() != Solution.Status.OUT_OF_WORK) {
                  Problems.assertAgrees(problem, solution);
                  sizes.add(problem.columns());
                }
                return solution;
              }

              @Override
              public void startFrom(LpSolver.Basis basis) {
                own.startFrom(basis);
              }
            };
          }
        };
    try (Stages stages = new Stages(grid)) {
      Optimizer optimizer =
          new Optimizer(stages.settings, stages.optimizer.linearization(), comparing);
      try (Law law = name.equals("paper") ? new PaperLaw(optimizer) : new CoupledLaw(optimizer)) {
        Assessment assessment = stages.assessment(Rig.scan(grid, 0));
        Plan first = law.plan(assessment, stages.levers(assessment), Map.of(), false);
        law.plan(assessment, stages.levers(assessment), first.searches(), false);
      }
    }
    assertThat(sizes).hasSizeGreaterThan(3).anyMatch(columns -> columns > 400);
    assertThat(comparing.fallbacks()).isZero();
  }
}
