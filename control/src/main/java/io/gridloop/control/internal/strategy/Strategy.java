package io.gridloop.control.internal.strategy;

import io.gridloop.control.internal.planning.Plan;
import java.util.Optional;

/** One purpose that moves can serve. */
public interface Strategy {
  /**
   * Changes nothing, so the same situation gives the same plan. Empty if this purpose has nothing
   * to say.
   */
  Optional<Plan> propose(Situation situation);
}
