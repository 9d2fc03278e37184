package io.gridloop.control.internal.fit;

import io.gridloop.control.internal.meters.Suspect;
import java.util.Collections;
import java.util.Map;

/**
 * One explanation of a misfit.
 *
 * @param merit by how much it lowers the weighted sum of squares, less a price for being unlikely
 * @param suspects what it blames, by id
 * @param implied by point, the true value if it is right
 */
record Hypothesis(double merit, Map<Integer, Suspect> suspects, Map<Integer, Double> implied) {
  /** Whether it takes all readings for sound, and the model for wrong. */
  boolean blamesModel() {
    return suspects.keySet().stream().allMatch(id -> id < 0);
  }

  boolean isRivalOf(Hypothesis other) {
    return Collections.disjoint(suspects.keySet(), other.suspects.keySet());
  }
}
