package io.gridloop.streams;

import io.gridloop.control.Cycle;
import io.gridloop.control.Deadline;
import io.gridloop.control.GridController;

/**
 * Follows one grid's history, and says where a new slice of it should start.
 *
 * <p>Its controller closes every window, so it has the topology and the held values in force. Most
 * cycles it skips. Before a cut it watches them instead, without computing moves, until it
 * remembers all that a controller which had seen every cycle would. Its state is then the one that
 * the new slice needs.
 *
 * <p>Cuts fall at even steps through the history. But a violated cycle costs as much as a hundred
 * secure ones, and they come in runs. So it also watches a cycle now and then, and cuts a run of
 * violated ones into short slices.
 */
final class SliceCutter {
  private static final int CYCLES_PER_LOOK = 16;
  private static final int VIOLATED_CYCLES_PER_SLICE = 16;

  /** A history with more incidents than these can spread is even enough without. */
  private static final int SPARE_CUTS_PER_STEP = 16;

  private final GridController controller;
  private final int steps;
  private int stepsTaken = 1;
  private int spareCuts;
  private long cycles;
  private boolean skipping = true;
  private int warmUpLeft;
  private boolean violated;
  private int violatedInSlice;

  /** With one step it never cuts. */
  SliceCutter(GridController controller, int steps) {
    this.controller = controller;
    this.steps = steps;
    spareCuts = SPARE_CUTS_PER_STEP * (steps - 1);
  }

  /** How many cycles it has passed. */
  long cycles() {
    return cycles;
  }

  /**
   * Passes the waiting cycles, and returns whether a slice starts after them.
   *
   * @param progress how far through the history they stand, from 0 to 1
   */
  boolean pass(double progress) {
    if (!controller.hasCycle()) {
      return false;
    }
    boolean stepDue = stepsTaken < steps && stepsTaken <= progress * steps;
    if (!stepDue && (spareCuts == 0 || (!violated && cycles % CYCLES_PER_LOOK != 0))) {
      skip();
      return false;
    }
    while (controller.hasCycle()) {
      watch();
    }
    if (warmUpLeft > 0 || (!stepDue && violatedInSlice < VIOLATED_CYCLES_PER_SLICE)) {
      return false;
    }
    stepsTaken += stepDue ? 1 : 0;
    spareCuts -= stepDue ? 0 : 1;
    violatedInSlice = 0;
    return true;
  }

  /** Passes the waiting cycles, and never cuts after them. */
  void skip() {
    cycles += controller.skipCycles();
    skipping = true;
  }

  private void watch() {
    if (skipping) {
      warmUpLeft = controller.memoryCycles();
      skipping = false;
    }
    Cycle cycle = controller.poll(Cycle.Delivery.OFF, Deadline.NONE).orElseThrow();
    cycles++;
    warmUpLeft = controller.remembersCycles() ? Math.max(0, warmUpLeft - 1) : 0;
    violated = !cycle.verdict().violations().isEmpty();
    violatedInSlice += violated ? 1 : 0;
  }
}
