package io.gridloop.control.internal.planning;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.gridloop.control.Cycle;
import io.gridloop.control.FourBus;
import io.gridloop.control.Rig;
import io.gridloop.control.Settings;
import io.gridloop.control.Stages;
import io.gridloop.control.internal.levers.Shift;
import io.gridloop.control.internal.limits.Assessment;
import io.gridloop.grid.Branch;
import io.gridloop.grid.Device;
import io.gridloop.grid.Grid;
import io.gridloop.grid.Rating;
import io.gridloop.testing.TestGrids;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The coupled law alone: its plan, its whole steps, and its last resort. */
class CoupledPlanTest {
  private static Plan plan(Grid grid, Settings settings) {
    try (Stages stages = new Stages(grid, settings)) {
      Assessment assessment = stages.assessment(FourBus.scan(grid, 0, 0));
      return new CoupledLaw(stages.optimizer)
          .plan(assessment, stages.levers(assessment), Map.of(), false);
    }
  }

  private static Plan plan(Grid grid) {
    return plan(grid, Settings.DEFAULTS);
  }

  private static Grid permitting(Grid grid, double seconds) {
    Branch branch = grid.branches().get(2);
    return grid.with(
        branch.withRating(
            new Rating(
                branch.rating().limit(),
                Rating.Unit.MVA,
                List.of(new Rating.Temporary(999, seconds)))));
  }

  @ParameterizedTest
  @ValueSource(strings = {"simplex", "or-tools"})
  void keptUpForItsEstimatedTimeTheStepEndsTheOverloadAtFullRamp(String solver) {
    Grid grid = FourBus.withFixedTargets(FourBus.overloadedBy(5));
    Plan plan = plan(grid, Settings.DEFAULTS.with("solver", solver));
    double cycles = plan.outlook().clearS().orElseThrow() / 4;
    assertThat(FourBus.overloadAfter(grid, plan, cycles))
        .isCloseTo(-0.002 * grid.ratingMva(2), within(0.03));
    assertThat(FourBus.move(plan, "gen-3")).isCloseTo(-0.4, withinPercentage(3));
    assertThat(plan.outlook().planning()).isEqualTo(Cycle.Planning.COMPLETE);
  }

  @Test
  void whatTakesLongerThanTheHorizonIsSetAsideWithWhatWillRemain() {
    Grid grid = FourBus.withFixedTargets(FourBus.overloadedBy(5));
    Plan plan = plan(grid, Settings.DEFAULTS.with("horizon_s", "40"));
    assertThat(plan.outlook().clearS()).isEmpty();
    assertThat(Collections.max(plan.outlook().remaining().values()))
        .isCloseTo(FourBus.overloadAfter(grid, plan, 10), within(0.02));
    assertThat(plan.takesTheCycle()).isTrue();
    assertThat(plan(FourBus.withoutUnits(grid)).takesTheCycle())
        .as("with nothing to move")
        .isFalse();
  }

  @Test
  void withNoRoomForTheWholeMarginThereIsStillAPlan() {
    Grid grid = FourBus.withFixedTargets(FourBus.overloadedBy(1));
    Plan plan = plan(grid, Settings.DEFAULTS.with("horizon_s", "80").with("margin", "0.05"));
    assertThat(plan.outlook().remaining()).isEmpty();
    assertThat(FourBus.overloadAfter(grid, plan, plan.outlook().clearS().orElseThrow() / 4))
        .isCloseTo(-0.005 * grid.ratingMva(2), within(0.03));
  }

  @Test
  void whatIsSetAsideWaitsForItsReviewUnlessANewIncidentComes() {
    Grid grid = FourBus.withoutUnits(FourBus.overloadedBy(5));
    try (Stages stages = new Stages(grid)) {
      Assessment assessment = stages.assessment(Rig.scan(grid, 0));
      CoupledLaw law = new CoupledLaw(stages.optimizer);
      Map<Integer, SearchState> searches = Map.of();
      List<Integer> ages = new ArrayList<>();
      for (int cycle = 0; cycle < 17; cycle++) {
        searches = law.plan(assessment, List.of(), searches, false).searches();
        ages.add(searches.get(0).age());
      }
      assertThat(ages).startsWith(0, 1, 2).endsWith(14, 0, 1);
      Assessment worse =
          assessment.revised(
              assessment.alarms(), limit -> limit.value() + 1, limit -> limit.excess() > 0);
      assertThat(law.plan(worse, List.of(), searches, false).searches().get(0).age()).isZero();
    }
  }

  @Test
  void aSteppedDeviceMakesOneWholeStepUnlessThatBreaksAnotherLimit() {
    Grid grid =
        FourBus.withoutUnits(FourBus.overloadedBy(1)).withDevices(List.of(FourBus.shifter(1, 10)));
    assertThat(FourBus.move(plan(grid), "shifter")).isEqualTo(1);
    Plan held = plan(TestGrids.overloaded(grid, "branch-5", -1.5));
    assertThat(held.shifts()).isEmpty();
    assertThat(held.refused()).extracting(Shift::change).containsExactly(1.0);
  }

  @Test
  void aDeadlineBindsThePlanWhateverThePatience() {
    Grid grid =
        FourBus.overloadedBy(5)
            .withDevices(
                List.of(FourBus.shifter(0.5, 4).withTerms(new Device.Terms(true, 100, 0))));
    Settings patient = Settings.DEFAULTS.with("patience", "100");
    assertThat(plan(grid, patient).outlook().clearS().orElseThrow()).isGreaterThan(80);
    assertThat(plan(permitting(grid, 60), patient).outlook().clearS().orElseThrow())
        .isBetween(45.0, 50.0);
    assertThat(plan(permitting(grid, 0), patient).outlook().clearS().orElseThrow())
        .as("one that has passed")
        .isLessThan(20);
  }

  @Test
  void loadIsShedOnlyBeyondReachOrToMeetADeadline() {
    Grid grid =
        FourBus.withFixedTargets(FourBus.overloadedBy(5)).withDevices(List.of(FourBus.sheddable()));
    double clearS = plan(grid).outlook().clearS().orElseThrow();
    assertThat(FourBus.move(plan(grid), "load")).isZero();
    assertThat(FourBus.move(plan(permitting(grid, clearS + 12)), "load")).isZero();
    Plan urgent = plan(permitting(grid, clearS / 2));
    assertThat(FourBus.move(urgent, "load")).isEqualTo(1);
    assertThat(urgent.outlook().clearS().orElseThrow()).isLessThan(clearS / 2);
    Plan alone = plan(FourBus.withoutUnits(grid));
    assertThat(FourBus.move(alone, "load")).isEqualTo(1);
    assertThat(alone.outlook().remaining()).isEmpty();
  }
}
