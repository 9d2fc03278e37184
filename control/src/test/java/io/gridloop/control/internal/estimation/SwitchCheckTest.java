package io.gridloop.control.internal.estimation;

import static io.gridloop.control.Rig.scan;
import static io.gridloop.control.Scans.plus;
import static io.gridloop.control.SmallGrids.retargeted;
import static io.gridloop.control.SmallGrids.unit;
import static io.gridloop.control.SmallGrids.withSpur;
import static io.gridloop.testing.TestGrids.fourBus;
import static io.gridloop.testing.TestGrids.withCoupler;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import io.gridloop.control.Cycle.Flag;
import io.gridloop.control.Cycle.Flag.Cause;
import io.gridloop.control.OpenStages;
import io.gridloop.control.Telemetry.Sample;
import io.gridloop.control.Telemetry.Signal;
import io.gridloop.control.internal.meters.Resolution;
import io.gridloop.control.internal.meters.Suspect;
import io.gridloop.control.internal.meters.Suspects;
import io.gridloop.control.internal.windows.Frame;
import io.gridloop.grid.Grid;
import io.gridloop.grid.Range;
import java.util.List;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SwitchCheckTest {
  @AutoClose private final OpenStages open = new OpenStages();

  private final Grid grid = fourBus();
  private final Grid opened = grid.switched("branch-5", false);
  private final SwitchCheck check = new SwitchCheck();
  private final Suspects suspects = new Suspects();

  private SwitchCheck.Finding check(Grid model, List<Sample> scan) {
    return check.check(open.frame(model, scan), suspects, new Resolution(0, 0));
  }

  private static void assertFlagged(SwitchCheck.Finding finding, String id, Flag.Kind kind) {
    assertThat(finding.flags())
        .extracting(Flag::element, Flag::kind)
        .containsExactly(tuple(id, kind));
  }

  @Test
  void aBranchThatCarriesNothingIsOpen() {
    SwitchCheck.Finding finding = check(grid, scan(opened, 0));
    assertFlagged(finding, "branch-5", Flag.Kind.SUSPECTED_OPEN);
    assertThat(finding.grid().isLive(4)).isFalse();
  }

  @Test
  void aTrickleOrAStatusKeepsABranchClosed() {
    assertThat(check(grid, plus(scan(opened, 0), "branch-5", Signal.Q_TO_MVAR, 0.002)).flags())
        .isEmpty();
    assertThat(check(grid, plus(scan(opened, 0), "branch-5", Signal.IN_SERVICE, 1)).flags())
        .isEmpty();
  }

  @ParameterizedTest
  @CsvSource({"1.1, 1.1, true", "1, 1.1, false", "1.1, 1, false"})
  void anOpenBranchIsClosedIfBothEndsCarryMoreThanOneMva(
      double fromMw, double toMw, boolean closed) {
    assertThat(
            check(
                    opened,
                    plus(
                        plus(scan(opened, 0), "branch-5", Signal.P_FROM_MW, fromMw),
                        "branch-5",
                        Signal.P_TO_MW,
                        -toMw))
                .grid()
                .isLive(4))
        .isEqualTo(closed);
  }

  @Test
  void flowsOutweighAStatus() {
    assertFlagged(
        check(opened, plus(scan(grid, 0), "branch-5", Signal.IN_SERVICE, 0)),
        "branch-5",
        Flag.Kind.SUSPECTED_CLOSED);
  }

  @Test
  void withCoarseMetersItTakesTheFitToOpenABranch() {
    Frame frame = open.frame(grid, scan(opened, 0));
    assertThat(check.check(frame, suspects, new Resolution(1, 0)).flags()).isEmpty();
    suspects.put(frame.points().branchStatus(4), Suspect.leftOut(Cause.MISSED_SWITCHING, 0, 0));
    assertFlagged(
        check.check(frame, suspects, new Resolution(1, 0)), "branch-5", Flag.Kind.SUSPECTED_OPEN);
  }

  @Test
  void stopsAndStartsOfUnitsAreFound() {
    Grid stopped = grid.switched("gen-2", false);
    assertFlagged(check(grid, scan(stopped, 0)), "gen-2", Flag.Kind.SUSPECTED_OPEN);
    assertFlagged(check(stopped, scan(grid, 0)), "gen-2", Flag.Kind.SUSPECTED_CLOSED);
    assertFlagged(
        check(grid, plus(scan(grid, 0), "gen-2", Signal.IN_SERVICE, 0)),
        "gen-2",
        Flag.Kind.SUSPECTED_OPEN);
  }

  @Test
  void aUnitWithoutARegulatorMayIdleIfItsRangeAllows() {
    Grid plain = retargeted(grid, "gen-2", 0);
    List<Sample> idle = scan(grid.switched("gen-2", false), 0);
    assertThat(check(plain, idle).flags()).isEmpty();
    assertFlagged(
        check(plain.with(unit(plain, "gen-2").withRangeMw(new Range(10, 200))), idle),
        "gen-2",
        Flag.Kind.SUSPECTED_OPEN);
  }

  @Test
  void aBreakersPositionDecidesWithoutAFlag() {
    SwitchCheck.Finding finding =
        check(
            withCoupler(),
            plus(
                scan(withCoupler().switched("coupler", false), 0),
                "coupler",
                Signal.IN_SERVICE,
                0));
    assertThat(finding.grid().hubOf(4)).isEqualTo(4);
    assertThat(finding.flags()).isEmpty();
  }

  @Test
  void anIdleSpurIsOpenOnlyIfItsBusIsDead() {
    List<Sample> cut = scan(withSpur().switched("branch-6", false), 0);
    assertFlagged(check(withSpur(), cut), "branch-6", Flag.Kind.SUSPECTED_OPEN);
    assertThat(check(withSpur(), plus(cut, "bus-5", Signal.V_PU, 1)).flags()).isEmpty();
  }

  @Test
  void aBusThatShouldBeDeadButHasAVoltageIsFedSomehow() {
    Grid cut = withSpur().switched("branch-6", false);
    SwitchCheck.Finding finding = check(cut, plus(scan(cut, 0), "bus-5", Signal.V_PU, 1));
    assertFlagged(finding, "bus-5", Flag.Kind.SUSPECTED_CLOSED);
    assertThat(finding.grid().isEnergized(4)).isTrue();
  }
}
