package io.gridloop.control.internal.explanation;

import static io.gridloop.control.Rig.scan;
import static io.gridloop.control.SmallGrids.raised;
import static io.gridloop.testing.TestGrids.fourBus;
import static io.gridloop.testing.TestGrids.overloaded;
import static io.gridloop.testing.TestGrids.solve;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.gridloop.control.Cycle;
import io.gridloop.control.Cycle.Effect;
import io.gridloop.control.Cycle.Move;
import io.gridloop.control.Cycle.Restraint;
import io.gridloop.control.OpenStages;
import io.gridloop.control.Settings;
import io.gridloop.control.Stages;
import io.gridloop.control.internal.levers.Lever;
import io.gridloop.control.internal.levers.Shift;
import io.gridloop.control.internal.limits.Assessment;
import io.gridloop.control.internal.planning.Plan;
import io.gridloop.grid.Grid;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

class ExplanationTest {
  @AutoClose private final OpenStages open = new OpenStages();

  private final Grid grid = overloaded(fourBus(), "branch-3", 10);

  /** Of a plan that moves {@code gen-2} up by so many MW, and {@code gen-3} down. */
  private Explanation explained(Grid model, double mw, boolean binding) {
    Stages stages = open.stages(model);
    Assessment assessment = stages.assessment(scan(model, 0));
    List<Lever> levers = stages.levers(assessment);
    return new Explanation(
        new Plan(
            assessment,
            List.of(new Shift(levers.get(0), mw, 2), new Shift(levers.get(1), -mw, 0)),
            new Plan.Outlook(
                OptionalDouble.empty(),
                Map.of(),
                binding ? List.copyOf(assessment.watched().subList(0, 2)) : List.of(),
                List.of(
                    new Restraint("gen-2", Restraint.Kind.RAMP),
                    new Restraint("gen-3", Restraint.Kind.MW_RANGE)),
                Cycle.Planning.COMPLETE)),
        stages.jacobian(assessment),
        Settings.DEFAULTS);
  }

  @Test
  void aMovesReliefIsThatOfThePairThatItBelongsTo() {
    double relief =
        10
            * (solve(grid).flowMva(4)
                - solve(raised(raised(grid, "gen-2", 0.1), "gen-3", -0.1)).flowMva(4));
    List<Move> moves = explained(grid, 0.25, false).moves();
    assertThat(moves)
        .extracting(Move::generator, Move::step, Move::setPoint)
        .containsExactly(tuple("gen-2", 0.25, 102.25), tuple("gen-3", -0.25, 99.75));
    for (Move move : moves) {
      assertThat(move.effects()).extracting(Effect::element).containsExactly("branch-3");
      assertThat(move.effects().get(0).relief()).isCloseTo(relief, withinPercentage(0.2));
    }
  }

  @Test
  void aMoveThatHarmsClaimsNoRelief() {
    assertThat(explained(grid, -0.25, false).moves())
        .extracting(move -> move.effects().size())
        .containsExactly(0, 0);
  }

  @Test
  void theStrongestReliefComesFirst() {
    // Of each MW that moves from bus 2 to bus 3, over half takes branch-2, and a fifth branch-5.
    assertThat(
            explained(overloaded(overloaded(fourBus(), "branch-5", 9), "branch-2", 1), -0.25, false)
                .moves()
                .get(0)
                .effects())
        .extracting(Effect::element)
        .containsExactly("branch-2", "branch-5");
  }

  @Test
  void withoutAnAlarmAMoveNamesTheOneLimitThatItProtectsMost() {
    assertThat(explained(overloaded(grid, "branch-3", -1), 0.25, true).moves().get(0).effects())
        .extracting(Effect::element)
        .containsExactly("branch-3");
  }

  @Test
  void eachRestraintIsToldOnceWithRangesFirstAndRampsLast() {
    assertThat(explained(grid, 0.25, true).restraints())
        .extracting(Restraint::element)
        .containsExactly("gen-3", "branch-3", "gen-2");
  }
}
