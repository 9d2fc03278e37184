package io.gridloop.control;

/** The time left for one decision. The caller owns the clock. */
@FunctionalInterface
public interface Deadline {
  Deadline NONE = () -> Long.MAX_VALUE;

  /** At 0 or less, the decision is a hold. */
  long remainingMs();
}
