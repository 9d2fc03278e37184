package io.gridloop.control.internal.explanation;

import io.gridloop.control.Cycle;
import io.gridloop.control.internal.estimation.Estimate;
import io.gridloop.control.internal.limits.Limits;
import io.gridloop.control.internal.windows.Frame;
import java.util.List;
import java.util.OptionalDouble;

/** Describes the data behind a decision. */
public final class DataHealth {
  /** Of each kind of element, so that a decision stays a small record. */
  public static final int MAX_NAMED = 100;

  private DataHealth() {}

  public static Cycle.Data of(Estimate estimate, Cycle.Supply supply, List<String> unresponsive) {
    Frame frame = estimate.frame();
    double frequencyHz = frame.value(frame.points().frequency());
    return new Cycle.Data(
        estimate.coverage(),
        (frame.nowMs() - frame.oldestMs()) / 1000.0,
        Double.isNaN(frequencyHz) ? OptionalDouble.empty() : OptionalDouble.of(frequencyHz),
        inTurn(estimate.flags(), frame.window()),
        supply,
        Limits.unprotected(estimate, MAX_NAMED),
        unresponsive);
  }

  /** Of more flags than a decision holds, each window has the next lot. */
  private static List<Cycle.Flag> inTurn(List<Cycle.Flag> flags, Cycle.Window window) {
    int lots = Math.max(1, (flags.size() + MAX_NAMED - 1) / MAX_NAMED);
    long lot = window.startMs() / (window.endMs() - window.startMs()) % lots;
    return flags.stream().skip(lot * MAX_NAMED).limit(MAX_NAMED).toList();
  }
}
