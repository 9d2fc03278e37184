package io.gridloop.control.internal.explanation;

import static io.gridloop.control.Rig.scan;
import static io.gridloop.control.SmallGrids.raised;
import static io.gridloop.control.SmallGrids.rated;
import static io.gridloop.testing.TestGrids.fourBus;
import static io.gridloop.testing.TestGrids.solve;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.gridloop.control.OpenStages;
import io.gridloop.control.Redispatch;
import io.gridloop.control.Settings;
import io.gridloop.control.Stages;
import io.gridloop.control.internal.limits.Assessment;
import io.gridloop.grid.Grid;
import io.gridloop.grid.Range;
import io.gridloop.grid.Rating;
import java.util.List;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

class SafeRangesTest {
  @AutoClose private final OpenStages open = new OpenStages();

  private List<Redispatch.SafeRange> ranges(Grid grid) {
    Stages stages = open.stages(grid);
    Assessment assessment = stages.assessment(scan(grid, 0));
    return SafeRanges.of(
        assessment, stages.levers(assessment), stages.jacobian(assessment), Settings.DEFAULTS);
  }

  private static Grid loadedTo(double share) {
    return rated(fourBus(), "branch-3", Rating.mva(solve(fourBus()).flowMva(4) / share));
  }

  @Test
  void aLimitBindsWithinThreePercent() {
    assertThat(ranges(loadedTo(0.969))).isEmpty();
    assertThat(ranges(loadedTo(0.971))).hasSize(1);
  }

  @Test
  void theEdgeOfARangeJustUsesUpWhatTheLimitHasToSpare() {
    Grid grid = loadedTo(0.98);
    Redispatch.SafeRange range = ranges(grid).get(0);
    double roomMw = 100 - range.mw().min();
    assertThat(range.generator()).isEqualTo("gen-2");
    assertThat(range.mw().max()).isEqualTo(200);
    assertThat(solve(raised(raised(grid, "gen-2", -roomMw), "gen-3", roomMw)).flowMva(4))
        .isCloseTo(0.998 * grid.ratingMva(2), within(0.02));
  }

  @Test
  void anOverloadLeavesNoRoomTheHarmfulWay() {
    assertThat(ranges(loadedTo(1.1)))
        .containsExactly(new Redispatch.SafeRange("gen-2", new Range(100, 200)));
  }
}
