package io.gridloop.control.internal.optimization;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.gridloop.control.Cycle;
import io.gridloop.control.FourBus;
import io.gridloop.control.Rig;
import io.gridloop.control.Stages;
import io.gridloop.control.internal.limits.Assessment;
import io.gridloop.control.internal.planning.Plan;
import io.gridloop.grid.Grid;
import io.gridloop.lp.Solution;
import io.gridloop.lp.Vectors;
import io.gridloop.lp.Work;
import io.gridloop.testing.TestGrids;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class RedispatchProgramTest {
  private final Grid grid = FourBus.withFixedTargets(FourBus.overloadedBy(2));
  private final Stages stages = new Stages(grid);
  private final Assessment assessment = stages.assessment(Rig.scan(grid, 0));
  private final LinearIsland island = stages.island(assessment);
  private final double marginMva = 0.002 * grid.ratingMva(2);

  @AfterEach
  void close() {
    stages.close();
  }

  private RedispatchProgram clearing(double cycles) {
    return new RedispatchProgram(
        island, Goal.clearing(island, 1, place -> false), cycles, new Work(1e8));
  }

  private Plan firstCycle(RedispatchProgram program) {
    return new Plan(
        assessment,
        island.shifts(Vectors.times(1 / program.cycles(), program.moves())),
        Plan.Outlook.NONE);
  }

  @Test
  void itsMovesEndTheOverloadByJustTheMarginInAnAcPowerFlow() {
    RedispatchProgram program = clearing(40);
    assertThat(program.solve()).isEqualTo(Solution.Status.OPTIMAL);
    Plan plan = firstCycle(program);
    assertThat(FourBus.overloadAfter(grid, plan, 40)).isCloseTo(-marginMva, within(0.01));
    assertThat(program.movementMw())
        .isCloseTo(40 * (FourBus.move(plan, "gen-2") - FourBus.move(plan, "gen-3")), within(1e-3));
    assertThat(island.alarms()).noneMatch(program::leavesViolated);
    assertThat(program.binding()).isEmpty();
  }

  @Test
  void withTooFewCyclesItProvesThatManyMoreAreNeeded() {
    RedispatchProgram ample = clearing(40);
    ample.solve();
    double needed = -40 * FourBus.move(firstCycle(ample), "gen-3") / 0.4;
    RedispatchProgram program = clearing(1);
    assertThat(program.solve()).isEqualTo(Solution.Status.INFEASIBLE);
    assertThat(program.rulesOut(needed / 10)).isTrue();
    assertThat(program.rulesOut(1.1 * needed)).isFalse();
    program.setCycles(1.1 * needed);
    assertThat(program.solve()).isEqualTo(Solution.Status.OPTIMAL);
  }

  @Test
  void theValueOfTimeIsWhatOneMoreCycleSaves() {
    Goal relief = new Goal.Relief(island, place -> island.counts(place) ? 200 : 0);
    double[] costs = new double[2];
    RedispatchProgram program = new RedispatchProgram(island, relief, 2, new Work(1e8));
    int worst = island.alarms().filter(island::counts).findFirst().orElseThrow();
    for (int more = 0; more < 2; more++) {
      program.setCycles(1 + more);
      program.solve();
      costs[more] = program.movementMw() + 200 * island.excessAfter(worst, program.endState());
    }
    assertThat(program.valueOfTime()).isCloseTo(costs[0] - costs[1], withinPercentage(1));
    assertThat(program.leavesViolated(worst)).isTrue();
    assertThat(program.restraints(9))
        .extracting(Cycle.Restraint::kind)
        .contains(Cycle.Restraint.Kind.RAMP);
  }

  @Test
  void reliefThatIsNotWorthItsPriceIsNotTaken() {
    RedispatchProgram program =
        new RedispatchProgram(island, new Goal.Relief(island, place -> 1), 9, new Work(1e8));
    assertThat(program.solve()).isEqualTo(Solution.Status.OPTIMAL);
    assertThat(program.movementMw()).isCloseTo(0, within(1e-6));
  }

  @Test
  void aWarmStartGivesTheSameMovesWithoutAnotherRound() {
    RedispatchProgram cold = clearing(40);
    List<String> rounds = new ArrayList<>();
    cold.solve(() -> rounds.add("cold"));
    RedispatchProgram warm = clearing(40);
    warm.startFrom(cold.warmStart());
    warm.solve(() -> rounds.add("warm"));
    assertThat(warm.endState()).containsExactly(cold.endState(), within(1e-6));
    assertThat(rounds).containsOnly("cold");
  }

  @Test
  void aLimitThatTheMovesWouldBreakGetsARowAndHoldsThemBack() {
    Grid both = TestGrids.overloaded(grid, "branch-5", -1);
    try (Stages tight = new Stages(both)) {
      LinearIsland held = tight.island(tight.assessment(Rig.scan(both, 0)));
      RedispatchProgram program =
          new RedispatchProgram(held, new Goal.Relief(held, place -> 200), 40, new Work(1e8));
      assertThat(program.solve()).isEqualTo(Solution.Status.OPTIMAL);
      assertThat(program.binding())
          .flatMap(limit -> limit.restraints().map(Cycle.Restraint::element).toList())
          .containsOnly("branch-5");
      assertThat(program.safeShare(program.endState())).isEqualTo(1);
      assertThat(program.safeShare(Vectors.times(4, program.endState()))).isBetween(0.25, 0.3);
    }
  }
}
