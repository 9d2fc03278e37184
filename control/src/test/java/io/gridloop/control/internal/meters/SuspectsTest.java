package io.gridloop.control.internal.meters;

import static io.gridloop.control.Rig.scan;
import static io.gridloop.control.SmallGrids.raised;
import static io.gridloop.testing.TestGrids.fourBus;
import static io.gridloop.testing.TestGrids.solve;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.gridloop.control.Cycle.Flag;
import io.gridloop.control.Cycle.Flag.Cause;
import io.gridloop.control.OpenStages;
import io.gridloop.control.Stages;
import io.gridloop.control.Telemetry.Signal;
import io.gridloop.control.internal.topology.Points;
import io.gridloop.control.internal.windows.Frame;
import io.gridloop.grid.Grid;
import java.util.Optional;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

class SuspectsTest {
  @AutoClose private final OpenStages open = new OpenStages();

  private final Grid grid = fourBus();
  private final Points points = new Points(grid);
  private final Suspects suspects = new Suspects();

  @Test
  void readingsAreScaledSwappedOrLeftOutOnceHoweverOftenItIsAsked() {
    Frame frame = open.frame(grid, scan(grid, 0));
    suspects.put(points.outputMw(1), Suspect.corrected(Cause.SCALE, 0.1, 0));
    suspects.put(points.flowMw(4), Suspect.corrected(Cause.SWAPPED_ENDS, 1, 0));
    suspects.put(points.voltage(0), Suspect.leftOut(Cause.UNKNOWN, 1, 0));
    suspects.applyTo(frame);
    suspects.applyTo(frame);
    assertThat(frame.value(points.outputMw(1))).isEqualTo(10);
    assertThat(frame.value(points.flowMw(4))).isCloseTo(solve(grid).flowMw[5], within(1e-9));
    assertThat(frame.value(points.voltage(0))).isNaN();
    assertThat(suspects.leftOut()).containsExactly(points.voltage(0));
  }

  @Test
  void aFactorOfOneClearsASuspicion() {
    suspects.put(5, Suspect.corrected(Cause.SIGN, -1, 0));
    suspects.put(5, Suspect.corrected(Cause.SCALE, 1, 0));
    assertThat(suspects.get(5)).isNull();
  }

  @Test
  void whatIsLeftOutIsReviewedAfterFiveMinutesUnlessItIsStillFrozen() {
    Stages stages = open.stages(grid);
    stages.frame(scan(grid, 0));
    Frame frame = stages.frame(scan(raised(grid, "gen-2", 1), 4));
    long old = frame.nowMs() - 300_001;
    suspects.convict(0, Suspect.leftOut(Cause.UNKNOWN, 1, old + 1));
    suspects.convict(3, Suspect.leftOut(Cause.UNKNOWN, 1, old));
    suspects.put(6, Suspect.corrected(Cause.SIGN, -1, old));
    suspects.convict(points.outputMw(1), Suspect.leftOut(Cause.FROZEN, 1, old));
    suspects.convict(points.outputMw(2), Suspect.leftOut(Cause.FROZEN, 1, old));
    suspects.review(frame);
    assertThat(suspects.leftOut()).containsExactly(0, points.outputMw(2));
    assertThat(suspects.get(6)).isNotNull();
  }

  @Test
  void aFindingIsKeptOnceTwoCyclesHaveMadeIt() {
    Frame frame = open.frame(grid, scan(grid, 0));
    Suspect wrong = Suspect.leftOut(Cause.UNKNOWN, 1, frame.nowMs());
    suspects.put(0, wrong);
    suspects.put(3, wrong);
    suspects.review(frame);
    assertThat(suspects.leftOut()).isEmpty();
    suspects.put(3, wrong);
    suspects.review(frame);
    assertThat(suspects.leftOut()).containsExactly(3);
  }

  @Test
  void onlyMetersWithAReadingAreFlagged() {
    suspects.put(points.outputMw(1), Suspect.corrected(Cause.SCALE, 0.001, 0));
    suspects.put(points.target(1), Suspect.leftOut(Cause.UNKNOWN, 1, 0));
    suspects.put(-3, Suspect.leftOut(Cause.UNKNOWN, 1, 0));
    assertThat(suspects.flags(open.frame(grid, scan(grid, 0))))
        .containsExactly(
            new Flag(
                "gen-2",
                Flag.Kind.BAD_READING,
                "P_MW reads 100.000, but its scale is wrong, and it must be multiplied by 0.001",
                Optional.of(Signal.P_MW),
                Cause.SCALE,
                0.001));
  }
}
