package io.gridloop.control;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.gridloop.control.Cycle.Move;
import io.gridloop.control.Cycle.Restraint;
import io.gridloop.control.Cycle.State;
import io.gridloop.control.Cycle.Verdict;
import io.gridloop.grid.Branch;
import io.gridloop.grid.Dispatch;
import io.gridloop.grid.Generator;
import io.gridloop.grid.Grid;
import io.gridloop.grid.OperatingPoint;
import io.gridloop.grid.Range;
import io.gridloop.grid.Rating;
import io.gridloop.testing.TestGrids;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class CoupledLawTest {
  private final Grid ieee = TestGrids.withoutReactiveLimits(TestGrids.ieee118());
  private final Grid tripped = ieee.switched("branch-21", false);

  private static double mw(Verdict verdict, String unit) {
    return verdict.moves().stream()
        .filter(
            move ->
                move.kind() == Move.Kind.ACTIVE_POWER
                    && (unit.isEmpty() || move.generator().equals(unit)))
        .mapToDouble(move -> Math.abs(move.step()))
        .sum();
  }

  private static Grid dispatched(Grid grid, String unit, Dispatch dispatch) {
    return grid.with(grid.element(unit, Generator.class).withDispatch(dispatch));
  }

  @Test
  void aSecureGridGetsNoMoves() {
    Verdict verdict = Rig.verdict(ieee, Settings.DEFAULTS);
    assertThat(verdict.state()).isEqualTo(State.SECURE);
    assertThat(verdict.moves()).isEmpty();
  }

  @Test
  void patienceTradesSpeedAgainstMovement() {
    Verdict hasty = Rig.verdict(tripped, Settings.DEFAULTS.with("patience", "0.1"));
    Verdict patient = Rig.verdict(tripped, Settings.DEFAULTS.with("patience", "20"));
    double hastyS = hasty.estimatedClearS().orElseThrow();
    double patientS = patient.estimatedClearS().orElseThrow();
    assertThat(patientS).isGreaterThan(1.1 * hastyS);
    assertThat(mw(patient, "") * patientS).isLessThan(0.8 * mw(hasty, "") * hastyS);
  }

  @Test
  void aUnitCanBeExcludedMadeDearOrGivenItsOwnRamps() {
    assertThat(mw(Rig.verdict(tripped, Settings.DEFAULTS), "gen-7")).isCloseTo(0.4, within(1e-9));
    assertThat(
            mw(
                Rig.verdict(
                    dispatched(tripped, "gen-7", Dispatch.DEFAULT.withControllable(false)),
                    Settings.DEFAULTS),
                "gen-7"))
        .isZero();
    assertThat(
            mw(
                Rig.verdict(
                    dispatched(tripped, "gen-7", new Dispatch(true, 1000, 0, 0, 0)),
                    Settings.DEFAULTS),
                "gen-7"))
        .isZero();
    assertThat(
            mw(
                Rig.verdict(
                    dispatched(tripped, "gen-7", new Dispatch(true, 1, 0.2, 0.01, 0)),
                    Settings.DEFAULTS),
                "gen-7"))
        .isCloseTo(0.8, within(1e-9));
  }

  @Test
  void aMoveSaysWhatItRelievesAndByHowMuch() {
    Grid grid = TestGrids.overloaded(TestGrids.fourBus(), "branch-3", 5);
    Verdict verdict = Rig.verdict(grid, Settings.DEFAULTS);
    Move down =
        verdict.moves().stream()
            .filter(move -> move.kind() == Move.Kind.ACTIVE_POWER && move.step() < 0)
            .findAny()
            .orElseThrow();
    Grid swapped =
        grid.with(
            List.of(
                grid.generators().get(1).withOutputMw(101),
                grid.generators().get(2).withOutputMw(99)));
    assertThat(down.generator()).isEqualTo("gen-3");
    assertThat(down.effects())
        .singleElement()
        .satisfies(
            effect -> {
              assertThat(effect.element()).isEqualTo("branch-3");
              assertThat(effect.relief())
                  .isCloseTo(
                      TestGrids.solve(grid).flowMva(4) - TestGrids.solve(swapped).flowMva(4),
                      within(0.01));
            });
    assertThat(Rig.verdict(tripped, Settings.DEFAULTS).restraints())
        .contains(new Restraint("gen-7", Restraint.Kind.RAMP));
  }

  @Test
  void beyondReachIsSaidInTheFirstCycleAndTheUnitsThenComeToRest() {
    Grid grid = TestGrids.overloaded(TestGrids.fourBus(), "branch-3", 30);
    Generator unit = grid.generators().get(2);
    grid =
        grid.with(
            new Generator(
                unit.id(),
                unit.bus(),
                100,
                0,
                new Range(95, 200),
                Range.UNLIMITED,
                1.02,
                Dispatch.DEFAULT,
                true));
    Verdict first = Rig.verdict(grid, Settings.DEFAULTS);
    assertThat(first.state()).isEqualTo(State.BEYOND_REACH);
    assertThat(first.restraints()).contains(new Restraint("gen-3", Restraint.Kind.MW_RANGE));
    Verdict last = first;
    for (int cycle = 0; cycle < 100 && !last.moves().isEmpty(); cycle++) {
      grid = Rig.moved(grid, last);
      last = Rig.verdict(grid, Settings.DEFAULTS);
    }
    assertThat(last.moves()).isEmpty();
    Cycle.Violation left = last.violations().get(0);
    assertThat(left.value() - left.limit())
        .isLessThan(29)
        .isCloseTo(first.violations().get(0).remaining().orElseThrow(), within(1.0));
  }

  @Test
  void aRatingInAmperesLimitsTheCurrent() {
    Grid grid = TestGrids.fourBus();
    OperatingPoint point = TestGrids.solve(grid);
    double amperes =
        Math.max(point.flowMva(4) / point.voltagePu[2], point.flowMva(5) / point.voltagePu[3])
            * 1000
            / (Math.sqrt(3) * 138);
    grid =
        grid.with(
            grid.branches()
                .get(2)
                .withRating(new Rating(0.97 * amperes, Rating.Unit.AMPERE, List.of())));
    Verdict verdict = Rig.verdict(grid, Settings.DEFAULTS);
    assertThat(verdict.violations().get(0).unit()).isEqualTo(Cycle.Violation.Unit.AMPERE);
    assertThat(verdict.violations().get(0).value()).isCloseTo(amperes, within(1e-6));
    int cycles = 0;
    for (Verdict next = verdict; next.state() == State.CORRECTING && cycles < 100; cycles++) {
      grid = Rig.moved(grid, next);
      next = Rig.verdict(grid, Settings.DEFAULTS);
    }
    assertThat(4.0 * cycles)
        .isCloseTo(verdict.estimatedClearS().orElseThrow(), withinPercentage(20));
  }

  @Test
  void aTemporaryRatingAlarmsOnceTheEstimateExceedsWhatIsLeftOfIt() {
    Grid grid = TestGrids.overloaded(TestGrids.fourBus(), "branch-3", 5);
    // A deadline speeds the plan up, so it takes the quickest one to miss it.
    double estimateS =
        Rig.verdict(grid, Settings.DEFAULTS.with("patience", "0.001"))
            .estimatedClearS()
            .orElseThrow();
    Branch branch = grid.branches().get(2);
    grid =
        grid.with(
            branch.withRating(
                new Rating(
                    branch.rating().limit(),
                    Rating.Unit.MVA,
                    List.of(new Rating.Temporary(branch.rating().limit() + 10, estimateS + 6)))));
    try (Rig rig = new Rig(grid)) {
      List<Boolean> alarms = new ArrayList<>();
      for (int second = 0; second <= 8; second += 4) {
        alarms.add(rig.only(Rig.scan(grid, second)).verdict().violations().get(0).alarm());
      }
      assertThat(alarms).containsExactly(false, false, true);
    }
  }
}
