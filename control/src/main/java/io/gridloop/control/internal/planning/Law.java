package io.gridloop.control.internal.planning;

import io.gridloop.control.internal.levers.Lever;
import io.gridloop.control.internal.limits.Assessment;
import java.util.List;

/** Chooses one cycle's step. Its result depends on its arguments and the settings alone. */
public interface Law extends AutoCloseable {
  /**
   * Called only when a limit alarms.
   *
   * @param memory what it carries over from the last cycle, and leaves for the next
   * @param hurried whether to leave out all but what this cycle's step needs
   */
  Advice advise(Assessment assessment, List<Lever> levers, PlanMemory memory, boolean hurried);

  /** Whether it aims inside the limits, rather than stopping on them. */
  boolean isPlanning();

  @Override
  default void close() {}
}
