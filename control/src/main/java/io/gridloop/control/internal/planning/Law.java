package io.gridloop.control.internal.planning;

import io.gridloop.control.internal.levers.Lever;
import io.gridloop.control.internal.limits.Assessment;
import java.util.List;
import java.util.Map;

/** Chooses one cycle's step. Its result depends on its arguments and the settings alone. */
public interface Law extends AutoCloseable {
  /**
   * Called only when a limit alarms.
   *
   * @param searches what the last cycle's plan left, or nothing
   * @param hurried whether to leave out all but what this cycle's step needs
   */
  Plan plan(
      Assessment assessment,
      List<Lever> levers,
      Map<Integer, SearchState> searches,
      boolean hurried);

  /** Whether it aims inside the limits, rather than stopping on them. */
  boolean isPlanning();

  @Override
  default void close() {}
}
