package io.gridloop.control;

import io.gridloop.grid.Range;
import java.util.Set;

/**
 * Where the coupled law wants every limit's value to end: slightly inside, and never further out.
 */
final class Aims {
  private final Limits limits;
  private final Set<Integer> alarms;
  private final double flowMargin;
  private final double voltageMarginPu;
  private final double strictness;
  private final double[] lowest;
  private final double[] highest;

  /**
   * Aims for one cycle's plan.
   *
   * @param strictness 1 for the full margins; less for a grid that has no room for them
   */
  Aims(Limits limits, Set<Integer> alarms, Settings settings, double strictness) {
    this.limits = limits;
    this.alarms = alarms;
    this.strictness = strictness;
    flowMargin = settings.get(Setting.MARGIN);
    voltageMarginPu = settings.get(Setting.MARGIN_PU);
    lowest = new double[limits.size()];
    highest = new double[limits.size()];
    for (int limit = 0; limit < limits.size(); limit++) {
      Range aim = limits.isWatched(limit) ? aim(limit) : Range.UNLIMITED;
      lowest[limit] = aim.min();
      highest[limit] = aim.max();
    }
  }

  boolean isAlarmed(int limit) {
    return alarms.contains(limit);
  }

  Set<Integer> alarms() {
    return alarms;
  }

  double margin(int limit) {
    double exact = limits.isFlow(limit) ? flowMargin * limits.range(limit).max() : voltageMarginPu;
    return strictness
        * (exact
            + limits.doubt(limit)
            + Alarms.CLEAR_SIGMAS * limits.sigma(limit)
            + (isAlarmed(limit) ? limits.drift(limit) : 0));
  }

  Range of(int limit) {
    return new Range(lowest[limit], highest[limit]);
  }

  /** How far a value is outside the aim; negative inside. */
  double miss(int limit, double value) {
    return Math.max(lowest[limit] - value, value - highest[limit]);
  }

  /** A value that is inside its limit but within the margin may stay where it is. */
  private Range aim(int limit) {
    Range range = limits.range(limit);
    double margin = Math.min(margin(limit), (range.max() - range.min()) / 2.001);
    Range aim = new Range(range.min() + margin, range.max() - margin);
    return isAlarmed(limit) ? aim : aim.including(limits.value(limit));
  }
}
