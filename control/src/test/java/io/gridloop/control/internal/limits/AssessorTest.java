package io.gridloop.control.internal.limits;

import static io.gridloop.control.Rig.scan;
import static io.gridloop.control.Scans.plus;
import static io.gridloop.control.SmallGrids.raised;
import static io.gridloop.control.SmallGrids.retargeted;
import static io.gridloop.testing.TestGrids.fourBus;
import static io.gridloop.testing.TestGrids.overloaded;
import static io.gridloop.testing.TestGrids.solve;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.gridloop.control.OpenStages;
import io.gridloop.control.Stages;
import io.gridloop.control.Telemetry.Sample;
import io.gridloop.control.Telemetry.Signal;
import io.gridloop.control.internal.sensitivity.Step;
import io.gridloop.grid.Grid;
import java.util.List;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AssessorTest {
  @AutoClose private final OpenStages open = new OpenStages();

  private final Grid grid = overloaded(fourBus(), "branch-3", -0.1);

  private double riseMva(Grid moved) {
    return solve(moved).flowMva(4) - solve(grid).flowMva(4);
  }

  @Test
  void withExactDataAnyExcessAlarmsAndNoneDoesNot() {
    assertThat(open.assessment(overloaded(grid, "branch-3", 0.001)).alarms())
        .extracting(Limit::id)
        .containsExactly(4);
    assertThat(open.assessment(overloaded(grid, "branch-3", -0.001)).alarms()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({"0.5, 0, 1", "-0.5, 0, 0.15", "0, 0.0002, 1", "0, -0.0002, 0.5"})
  void harmOnItsWayCountsInFullAndReliefInPart(double mw, double pu, double trust) {
    Stages stages = open.stages(grid);
    Step trailing = Step.none();
    trailing.mw().put(2, mw);
    trailing.targetPu().put(2, pu);
    Assessment assessment = stages.assessor.assess(stages.estimate(scan(grid, 0)), true, trailing);
    assertThat(assessment.margins().byTrailingUnits().applyAsDouble(assessment.watched().get(0)))
        .isCloseTo(
            trust * riseMva(retargeted(raised(grid, "gen-3", mw), "gen-3", 1.02 + pu)),
            withinPercentage(1));
  }

  @Test
  void afterACommandWhatAgcIsAboutToBringBackAlarms() {
    Stages stages = open.stages(grid);
    List<Sample> scan =
        plus(scan(grid, 0), "gen-1", Signal.SCHEDULE, solve(grid).injectionMw(grid, 0) - 2);
    Assessment idle = stages.assessment(scan);
    assertThat(idle.alarms()).isEmpty();
    stages.assessor.commanded(idle, Step.none());
    assertThat(stages.assessor.assess(idle.estimate(), false, Step.none()).alarms()).isEmpty();
    assertThat(stages.assessor.asItIs(idle.estimate()).alarms()).isEmpty();
    Assessment acting = stages.assessor.assess(idle.estimate(), true, Step.none());
    assertThat(acting.alarms()).extracting(Limit::id).containsExactly(4);
    assertThat(acting.margins().byAgc().applyAsDouble(acting.alarms().get(0)))
        .isCloseTo(riseMva(raised(raised(grid, "gen-2", 1), "gen-3", 1)), withinPercentage(1));
  }
}
