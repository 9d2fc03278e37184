package io.gridloop.control;

import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.Set;

/** Chooses one cycle's step. Its result depends on its arguments and the settings alone. */
interface Law extends AutoCloseable {
  /**
   * A step, and what is known about where it leads.
   *
   * @param remaining for each limit that is beyond reach, the excess that will stay
   * @param guarded the limits without an alarm that shaped the step
   */
  record Advice(
      Step step,
      OptionalDouble clearS,
      Map<Integer, Double> remaining,
      List<Integer> guarded,
      List<Cycle.Restraint> restraints) {}

  /**
   * Called only when a limit alarms.
   *
   * @throws LinearProgram.Unsolved if the solver fails or runs out of time
   */
  Advice advise(Limits limits, Set<Integer> alarms, Deadline deadline);

  /** Whether it aims inside the limits, rather than stopping on them. */
  boolean isPlanning();

  @Override
  default void close() {}
}
