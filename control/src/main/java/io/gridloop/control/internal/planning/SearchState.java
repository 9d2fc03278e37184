package io.gridloop.control.internal.planning;

import io.gridloop.control.internal.optimization.WarmStart;
import java.util.Map;

/**
 * How far the coupled law has come with one island. A large grid carries it from cycle to cycle.
 *
 * @param finished whether the stage's search came to an end in the last cycle that ran it
 * @param age cycles since the last review, or since a short plan for everything was last followed
 * @param cycles how long the plan takes, or the latest guess
 * @param totalExcess the weighted excess of the last cycle
 * @param remaining by the id of each limit that is set aside, the excess that will stay
 */
public record SearchState(
    Stage stage,
    boolean finished,
    int age,
    double cycles,
    double totalExcess,
    Map<Integer, Double> remaining,
    WarmStart plan,
    WarmStart outlook,
    WarmStart step) {
  static final SearchState NEW =
      new SearchState(
          Stage.ALL, false, 0, 1, 0, Map.of(), WarmStart.NONE, WarmStart.NONE, WarmStart.NONE);

  /** The searches, in the order in which each follows when the one before finds no plan. */
  enum Stage {
    /** A plan for all violations. */
    ALL,
    /** The same, with thin margins. */
    ALL_THINLY,
    /** Which of them are beyond reach. */
    OUTLOOK,
    /** A plan for the others. */
    REST,
    NO_PLAN
  }
}
