package io.gridloop.control.internal.explanation;

import static io.gridloop.control.Rig.scan;
import static io.gridloop.testing.TestGrids.fourBus;
import static org.assertj.core.api.Assertions.assertThat;

import io.gridloop.control.Cycle;
import io.gridloop.control.Cycle.Hold;
import io.gridloop.control.OpenStages;
import io.gridloop.control.Settings;
import io.gridloop.control.internal.windows.Frame;
import java.util.List;
import java.util.OptionalDouble;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

class HoldsTest {
  @AutoClose private final OpenStages open = new OpenStages();

  private final Frame frame = open.frame(fourBus(), scan(fourBus(), 0));

  private static Cycle.Data data(double coverage, int islands) {
    return new Cycle.Data(
        coverage,
        0,
        OptionalDouble.empty(),
        List.of(),
        new Cycle.Supply(islands, List.of(), 0, 0),
        new Cycle.Unprotected(List.of(), 0, 0),
        List.of());
  }

  @Test
  void tooLittleCoverageHolds() {
    assertThat(Holds.onEstimate(frame, data(0.8, 1), Settings.DEFAULTS)).isEmpty();
    assertThat(Holds.onEstimate(frame, data(0.799, 1), Settings.DEFAULTS))
        .contains(
            new Hold(
                Hold.Reason.STALE_DATA,
                "79 % of the elements have fresh values, and min_coverage asks for 80 %"));
    assertThat(Holds.onEstimate(frame, data(0, 1), Settings.DEFAULTS.with("min_coverage", "0")))
        .isPresent();
  }

  @Test
  void aGridWithoutASourceHolds() {
    assertThat(Holds.onEstimate(frame, data(0, 0), Settings.DEFAULTS).map(Hold::reason))
        .contains(Hold.Reason.ISLAND);
  }

  @Test
  void aGridThatIsOffIsNotActedOn() {
    assertThat(Holds.onAction(frame, Cycle.Delivery.OFF).map(Hold::reason))
        .contains(Hold.Reason.SWITCHED_OFF);
    assertThat(Holds.onAction(frame, Cycle.Delivery.ADVISORY)).isEmpty();
  }
}
