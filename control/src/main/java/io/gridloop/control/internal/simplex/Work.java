package io.gridloop.control.internal.simplex;

/**
 * A budget of arithmetic. It counts operations, not time, so that where a search stops depends on
 * its input alone. A unit takes about a nanosecond.
 */
public final class Work {
  /** Enough for any small grid. */
  private static final double FLOOR = 4e7;

  /** About one AC load flow. */
  private static final double PER_BUS = 4e4;

  /** Keeps the largest grid from holding up its thread. */
  private static final double CEILING = 4e8;

  private static final double MIN_STEP_EFFORT = 0.25;

  private double left;

  public Work(double units) {
    left = units;
  }

  /** For a grid of this size. */
  public static Work forPlan(int buses, double effort) {
    return new Work(effort * Math.min(CEILING, Math.max(FLOOR, PER_BUS * buses)));
  }

  /**
   * For a search that this cycle's step depends on. However little a plan is given, it gets enough.
   */
  public static Work forStep(int buses, double effort) {
    return forPlan(buses, Math.max(effort, MIN_STEP_EFFORT));
  }

  public void spend(double units) {
    left -= units;
  }

  public boolean isSpent() {
    return left <= 0;
  }
}
