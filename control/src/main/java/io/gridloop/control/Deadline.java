package io.gridloop.control;

/** The time left for one decision. The caller owns the clock. */
@FunctionalInterface
public interface Deadline {
  Deadline NONE = () -> Long.MAX_VALUE;

  /**
   * Asked once, before the law runs. At 0 or less, it looks for this cycle's step only, and the
   * verdict says {@link Cycle.Planning#HURRIED}. Otherwise its work is bounded by the setting
   * {@code effort}.
   */
  long remainingMs();
}
