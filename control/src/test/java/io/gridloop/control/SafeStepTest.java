package io.gridloop.control;

import static org.assertj.core.api.Assertions.assertThat;

import io.gridloop.control.Cycle.Planning;
import io.gridloop.control.Cycle.Verdict;
import io.gridloop.grid.Grid;
import io.gridloop.grid.Range;
import io.gridloop.testing.TestGrids;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What the laws do when the plan does not fit, and beside what is beyond reach. */
class SafeStepTest {
  private final Grid tripped =
      TestGrids.withoutReactiveLimits(TestGrids.ieee118()).switched("branch-21", false);

  private static void assertHelpsAndHarmsNothing(Grid grid, Verdict verdict) {
    Verdict after = Rig.verdict(Rig.moved(grid, verdict), Settings.DEFAULTS);
    assertThat(verdict.hold()).isEmpty();
    assertThat(after.objective()).isLessThan(verdict.objective());
    assertThat(after.violationCount()).isLessThanOrEqualTo(verdict.violationCount());
  }

  @Test
  void pastItsDeadlineItStillSendsASafeStepAndSaysSo() {
    try (Rig rig = new Rig(tripped)) {
      rig.deadline = () -> 0;
      Verdict verdict = rig.only(Rig.scan(tripped, 0)).verdict();
      assertThat(verdict.planning()).isEqualTo(Planning.HURRIED);
      assertHelpsAndHarmsNothing(tripped, verdict);
      rig.deadline = Deadline.NONE;
      assertThat(rig.only(Rig.scan(tripped, 4)).verdict().planning()).isEqualTo(Planning.COMPLETE);
    }
  }

  @Test
  void withTooLittleWorkForAPlanItStillSendsASafeStepAndSaysSo() {
    Grid grid = TestGrids.chain(tripped, 12);
    Verdict verdict = Rig.verdict(grid, Settings.DEFAULTS.with("effort", "0.001"));
    assertThat(verdict.planning()).isEqualTo(Planning.CUT_SHORT);
    assertHelpsAndHarmsNothing(grid, verdict);
  }

  @ParameterizedTest
  @CsvSource({"paper,1", "coupled,1", "coupled,0.001"})
  void thousandsOfViolationsAreAllCountedAndRelieved(String law, String effort) {
    Grid chain = TestGrids.chain(tripped, 20);
    Grid grid =
        chain.with(
            chain.buses().stream()
                .map(bus -> bus.withVoltageLimits(new Range(1.05, 1.1)))
                .toList());
    Verdict verdict = Rig.verdict(grid, Settings.DEFAULTS.with("law", law).with("effort", effort));
    assertThat(verdict.violationCount()).isEqualTo(20 * (64 + 3));
    assertThat(verdict.violations()).hasSize(1000);
    assertHelpsAndHarmsNothing(grid, verdict);
  }

  private static int cyclesToClear(Grid start, String butFor) {
    Grid grid = start;
    for (int cycle = 0; cycle < 200; cycle++) {
      Verdict verdict = Rig.verdict(grid, Settings.DEFAULTS);
      if (verdict.violations().stream().allMatch(violation -> violation.element().equals(butFor))) {
        return cycle;
      }
      grid = Rig.moved(grid, verdict);
    }
    throw new AssertionError("it does not clear");
  }

  /** The branch is all that feeds a load. */
  @Test
  void whatIsBeyondReachDoesNotSlowWhatIsNot() {
    Grid hopeless = TestGrids.overloaded(tripped, "branch-184", 10);
    Verdict first = Rig.verdict(hopeless, Settings.DEFAULTS);
    assertThat(first.state()).isEqualTo(Cycle.State.BEYOND_REACH);
    assertThat(first.violations())
        .filteredOn(violation -> violation.remaining().isPresent())
        .extracting(Cycle.Violation::element)
        .containsExactly("branch-184");
    assertThat(cyclesToClear(hopeless, "branch-184"))
        .isLessThanOrEqualTo(cyclesToClear(tripped, "") + 1);
  }
}
