package io.gridloop.control.internal.explanation;

import io.gridloop.control.Cycle;
import io.gridloop.control.Cycle.Delivery;
import io.gridloop.control.Cycle.Hold;
import io.gridloop.control.Setting;
import io.gridloop.control.Settings;
import io.gridloop.control.internal.windows.Frame;
import java.util.Locale;
import java.util.Optional;

/** The reasons to give no step. */
public final class Holds {
  private static final Hold NOTHING_ARRIVED =
      new Hold(Hold.Reason.STALE_DATA, "no measurement arrived for this window");

  private Holds() {}

  /** Why an estimate cannot be relied on, even to call the grid secure. */
  public static Optional<Hold> onEstimate(Frame frame, Cycle.Data data, Settings settings) {
    if (frame.arrival() == Frame.Arrival.NEVER
        && frame.window().closedBy() == Cycle.Closure.WATCHDOG) {
      return Optional.of(NOTHING_ARRIVED);
    }
    if (data.supply().islands() == 0) {
      return Optional.of(new Hold(Hold.Reason.ISLAND, "no bus has a source"));
    }
    double needed = settings.get(Setting.MIN_COVERAGE);
    if (data.coverage() < needed || data.coverage() == 0) {
      return Optional.of(
          new Hold(
              Hold.Reason.STALE_DATA,
              String.format(
                  Locale.ROOT,
                  "%.0f %% of the elements have fresh values, and min_coverage asks for %.0f %%",
                  Math.floor(100 * data.coverage()),
                  100 * needed)));
    }
    return Optional.empty();
  }

  /** Why an alarm on a sound estimate is not acted on. */
  public static Optional<Hold> onAction(Frame frame, Delivery delivery) {
    if (frame.arrival() == Frame.Arrival.NEVER) {
      return Optional.of(NOTHING_ARRIVED);
    }
    return delivery == Delivery.OFF
        ? Optional.of(new Hold(Hold.Reason.SWITCHED_OFF, "the grid's mode is off"))
        : Optional.empty();
  }

  public static Hold failure(RuntimeException cause) {
    return new Hold(Hold.Reason.SOLVER_FAILURE, String.valueOf(cause.getMessage()));
  }
}
