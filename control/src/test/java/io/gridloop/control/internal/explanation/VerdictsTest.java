package io.gridloop.control.internal.explanation;

import static io.gridloop.control.SmallGrids.bus;
import static io.gridloop.control.SmallGrids.rated;
import static io.gridloop.testing.TestGrids.fourBus;
import static io.gridloop.testing.TestGrids.solve;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.gridloop.control.Cycle;
import io.gridloop.control.Cycle.Hold;
import io.gridloop.control.Cycle.Move;
import io.gridloop.control.Cycle.Verdict;
import io.gridloop.control.Cycle.Violation;
import io.gridloop.control.OpenStages;
import io.gridloop.control.Settings;
import io.gridloop.control.internal.limits.Assessment;
import io.gridloop.control.internal.planning.Plan;
import io.gridloop.grid.Grid;
import io.gridloop.grid.Range;
import io.gridloop.grid.Rating;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class VerdictsTest {
  @AutoClose private final OpenStages open = new OpenStages();

  private final double flowMva = solve(fourBus()).flowMva(4);
  private final Assessment assessment =
      open.assessment(
          rated(
              fourBus(),
              "branch-3",
              new Rating(flowMva - 10, Rating.Unit.MVA, List.of(new Rating.Temporary(200, 60)))));
  private final Verdicts verdicts = new Verdicts(assessment, Settings.DEFAULTS);

  private Verdict acting(double clearS, Map<Integer, Double> remaining) {
    return verdicts.acting(
        new Plan(
            assessment,
            List.of(),
            new Plan.Outlook(
                OptionalDouble.of(clearS),
                remaining,
                List.of(),
                List.of(),
                Cycle.Planning.CUT_SHORT)),
        open.jacobian(assessment.estimate()));
  }

  @ParameterizedTest
  @CsvSource({"60, false", "61, true"})
  void aViolationAlarmsIfItsCorrectionOutlastsItsRating(double clearS, boolean alarm) {
    Verdict verdict = acting(clearS, Map.of());
    assertThat(verdict.state()).isEqualTo(Cycle.State.CORRECTING);
    assertThat(verdict.estimatedClearS()).hasValue(clearS);
    assertThat(verdict.objective()).isCloseTo(0.1, within(1e-9));
    assertThat(verdict.violationCount()).isEqualTo(1);
    assertThat(verdict.planning()).isEqualTo(Cycle.Planning.CUT_SHORT);
    assertThat(verdict.violations())
        .containsExactly(
            new Violation(
                "branch-3",
                Violation.Kind.OVERLOAD,
                flowMva,
                flowMva - 10,
                Violation.Unit.MVA,
                OptionalDouble.empty(),
                OptionalDouble.of(60),
                alarm));
  }

  @ParameterizedTest
  @CsvSource({"4, 4", "15, 10"})
  void beyondReachNoMoreRemainsThanThereIs(double predicted, double told) {
    Verdict verdict = acting(1, Map.of(4, predicted));
    assertThat(verdict.state()).isEqualTo(Cycle.State.BEYOND_REACH);
    assertThat(verdict.estimatedClearS()).isEmpty();
    assertThat(verdict.violations().get(0).remaining().orElseThrow()).isCloseTo(told, within(1e-9));
    assertThat(verdict.violations().get(0).alarm()).isTrue();
  }

  @Test
  void aHoldForOldDataIsStaleAndStillListsItsViolations() {
    Verdict stale = verdicts.holding(new Hold(Hold.Reason.STALE_DATA, ""));
    assertThat(stale.state()).isEqualTo(Cycle.State.STALE);
    assertThat(stale.violations()).hasSize(1);
    assertThat(verdicts.holding(Holds.failure(new IllegalStateException("singular"))).state())
        .isEqualTo(Cycle.State.HOLDING);
  }

  @Test
  void violationsAreToldInTheUnitsOfTheirLimits() {
    Grid grid =
        rated(fourBus(), "branch-3", new Rating(300, Rating.Unit.AMPERE, List.of()))
            .with(bus(fourBus(), "bus-4").withVoltageLimits(new Range(0.9, 0.95)));
    List<Violation> violations =
        new Verdicts(open.assessment(grid), Settings.DEFAULTS)
            .holding(new Hold(Hold.Reason.SWITCHED_OFF, ""))
            .violations();
    assertThat(violations)
        .extracting(Violation::kind, Violation::limit, Violation::unit, Violation::alarm)
        .containsExactly(
            tuple(Violation.Kind.OVERLOAD, 300.0, Violation.Unit.AMPERE, false),
            tuple(Violation.Kind.OVERVOLTAGE, 0.95, Violation.Unit.PU, false));
    assertThat(violations.get(0).value())
        .isCloseTo(1000 * flowMva / (Math.sqrt(3) * 138 * 1.02), withinPercentage(1));
  }

  @Test
  void movesAreAddedAndHasteIsNoted() {
    Move first = new Move("gen-2", Move.Kind.ACTIVE_POWER, 1, 101, List.of());
    Move second = new Move("gen-3", Move.Kind.ACTIVE_POWER, -1, 99, List.of());
    Verdict verdict =
        Verdicts.hurried(
            Verdicts.with(Verdicts.with(verdicts.secure(), List.of(first)), List.of(second)));
    assertThat(verdict.moves()).containsExactly(first, second);
    assertThat(verdict.planning()).isEqualTo(Cycle.Planning.HURRIED);
    assertThat(verdict.state()).isEqualTo(Cycle.State.SECURE);
  }
}
