package io.gridloop.control.internal.explanation;

import static io.gridloop.control.Rig.ms;
import static io.gridloop.control.Rig.scan;
import static io.gridloop.testing.TestGrids.fourBus;
import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;

import io.gridloop.control.Cycle;
import io.gridloop.control.Cycle.Hold;
import io.gridloop.control.Settings;
import io.gridloop.control.Telemetry;
import io.gridloop.control.TopologyEvent.Part;
import io.gridloop.control.internal.topology.Refusals;
import io.gridloop.control.internal.topology.TopologyHistory;
import io.gridloop.control.internal.windows.Frame;
import io.gridloop.control.internal.windows.Windows;
import java.util.List;
import java.util.OptionalDouble;
import org.junit.jupiter.api.Test;

class SilenceTest {

  @Test
  void aWindowThatNothingArrivedForIsNeitherJudgedNorActedOn() {
    TopologyHistory history = new TopologyHistory();
    assertThat(history.accept(Part.whole(ms(0), "first", fourBus()))).isEmpty();
    Windows windows = new Windows(Settings.DEFAULTS, history);
    Refusals refusals = new Refusals();
    windows.add(
        windows.resolve(
            new Telemetry("ems", scan(fourBus(), 0), Telemetry.NO_HEARTBEAT), ms(0), refusals),
        refusals);
    assertThat(Holds.onAction(requireNonNull(windows.nextFrame()), Cycle.Delivery.CLOSED_LOOP))
        .isEmpty();
    windows.closeByWatchdog();
    Frame silent = requireNonNull(windows.nextFrame());
    Hold hold = new Hold(Hold.Reason.STALE_DATA, "no measurement arrived for this window");
    assertThat(Holds.onAction(silent, Cycle.Delivery.CLOSED_LOOP)).contains(hold);
    assertThat(
            Holds.onEstimate(
                silent, new Cycle.Data(1, 0, OptionalDouble.empty(), List.of()), Settings.DEFAULTS))
        .contains(hold);
  }
}
