package io.gridloop.replay.slices;

import io.gridloop.control.Cycle;
import io.gridloop.control.Deadline;
import io.gridloop.control.GridController;

/**
 * Follows one grid's history, and says where a new slice of it should start.
 *
 * <p>Its controller judges every cycle, but computes no moves. Unless a large grid is in the middle
 * of a plan, advice leaves no trace in a controller's state. That state is then the one that a new
 * slice needs: the topology, the held values, and what alarms remember.
 *
 * <p>Cuts fall at even steps through the history. But a violated cycle costs as much as a hundred
 * secure ones, and they come in runs, so those runs are cut short too.
 */
final class SliceCutter {
  private static final int VIOLATED_CYCLES_PER_SLICE = 16;

  /** A history with more incidents than these can spread is even enough without. */
  private static final int SPARE_CUTS_PER_EVEN_CUT = 16;

  private final GridController controller;
  private final int steps;
  private int stepsTaken = 1;
  private int spareCuts;
  private long cycles;
  private long violatedCycles;
  private long violatedAtCut;

  /** With one step it never cuts. */
  SliceCutter(GridController controller, int steps) {
    this.controller = controller;
    this.steps = steps;
    spareCuts = SPARE_CUTS_PER_EVEN_CUT * (steps - 1);
  }

  long cycles() {
    return cycles;
  }

  long violatedCycles() {
    return violatedCycles;
  }

  /** Judges the waiting cycles, and returns whether there were any. */
  boolean watch() {
    long before = cycles;
    for (; controller.hasCycle(); cycles++) {
      Cycle cycle = controller.poll(Cycle.Delivery.OFF, Deadline.NONE).orElseThrow();
      violatedCycles += cycle.verdict().violations().isEmpty() ? 0 : 1;
    }
    return cycles > before;
  }

  /**
   * Returns whether a slice starts here.
   *
   * @param progress how far through the history it stands, from 0 to 1
   */
  boolean cut(double progress) {
    if (controller.isMidPlan()) {
      return false;
    }
    if (stepsTaken < steps && stepsTaken <= progress * steps) {
      stepsTaken++;
    } else if (spareCuts > 0 && violatedCycles - violatedAtCut >= VIOLATED_CYCLES_PER_SLICE) {
      spareCuts--;
    } else {
      return false;
    }
    violatedAtCut = violatedCycles;
    return true;
  }
}
