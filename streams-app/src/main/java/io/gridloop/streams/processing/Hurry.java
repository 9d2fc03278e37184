package io.gridloop.streams.processing;

import io.gridloop.control.Deadline;

/**
 * Says when a slow grid must make do with a safe step, so that it keeps its own cycle and leaves
 * the other grids on its thread theirs: in its first decision, while the code is still being
 * compiled; in a backlog; and while the thread has spent more than half its time deciding.
 */
final class Hurry {
  /** A grid whose decisions take less of a cycle than this has nothing to give up. */
  private static final double SLOW = 0.025;

  /** Before its first decision, a grid counts as slow past so many readings. */
  private static final int MANY_READINGS = 20_000;

  /** The time that a stream thread has spent on decisions, less half of all that has passed. */
  static final class ThreadLoad {
    private static final ThreadLocal<ThreadLoad> OF_THREAD =
        ThreadLocal.withInitial(ThreadLoad::new);

    private double debtNs;
    private long updatedNs;

    static ThreadLoad current() {
      return OF_THREAD.get();
    }

    private double debtAt(long nowNs) {
      return debtNs == 0 ? 0 : Math.max(0, debtNs - (nowNs - updatedNs) / 2.0);
    }
  }

  private final ThreadLoad load;
  private final double cycleNs;
  private long readings;
  private boolean decidedBefore;
  private long fullDecisionNs;

  Hurry(ThreadLoad load, long cycleMs) {
    this.load = load;
    cycleNs = cycleMs * 1e6;
  }

  void read(int count) {
    readings += count;
  }

  Deadline deadline(boolean backlog, long nowNs) {
    boolean slow = fullDecisionNs == 0 ? readings > MANY_READINGS : fullDecisionNs > SLOW * cycleNs;
    boolean pressed = !decidedBefore || backlog || load.debtAt(nowNs) > cycleNs / 4;
    return slow && pressed ? () -> 0 : Deadline.NONE;
  }

  void decided(long startNs, long tookNs, boolean hurried) {
    load.debtNs = load.debtAt(startNs) + tookNs / 2.0;
    load.updatedNs = startNs + tookNs;
    decidedBefore = true;
    fullDecisionNs = hurried ? fullDecisionNs : tookNs;
  }
}
