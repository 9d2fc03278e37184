package io.gridloop.control.internal.estimation;

import static io.gridloop.control.Rig.scan;
import static io.gridloop.control.Scans.plus;
import static io.gridloop.control.SmallGrids.withSpur;
import static org.assertj.core.api.Assertions.assertThat;

import io.gridloop.control.Cycle;
import io.gridloop.control.OpenStages;
import io.gridloop.control.Stages;
import io.gridloop.control.Telemetry.Signal;
import io.gridloop.grid.Grid;
import java.util.List;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

class DeadBusesTest {
  @AutoClose private final OpenStages open = new OpenStages();

  private final Grid cut = withSpur().switched("branch-6", false);
  private final DeadBuses dead = new DeadBuses();

  @Test
  void lostLoadIsWhatWasLastMeasuredUntilTheBusReturns() {
    Stages stages = open.stages(withSpur());
    stages.frame(plus(scan(withSpur(), 0), "bus-5", Signal.P_MW, 23));
    assertThat(dead.update(stages.frame(scan(cut, 4)), cut, 9))
        .isEqualTo(new Cycle.Supply(1, List.of("bus-5"), 1, 23));
    assertThat(
            dead.update(stages.frame(scan(cut, 8)), cut.switched("branch-1", false), 9)
                .lostLoadMw())
        .isEqualTo(23);
    assertThat(dead.update(stages.frame(scan(withSpur(), 12)), withSpur(), 9))
        .isEqualTo(new Cycle.Supply(1, List.of(), 0, 0));
  }

  @Test
  void withoutAReadingItIsTheModelsLoadAndCountsEvenIfUnnamed() {
    assertThat(dead.update(open.frame(cut, scan(cut, 0)), cut, 0))
        .isEqualTo(new Cycle.Supply(1, List.of(), 1, 20));
  }
}
