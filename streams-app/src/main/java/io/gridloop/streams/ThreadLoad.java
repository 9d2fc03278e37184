package io.gridloop.streams;

import io.gridloop.control.Deadline;

/**
 * How much of its time a stream thread has lately spent on decisions. Past half, its slow grids are
 * hurried, so that the others keep their cycle.
 */
final class ThreadLoad {
  private static final ThreadLocal<ThreadLoad> OF_THREAD = ThreadLocal.withInitial(ThreadLoad::new);

  /** A grid whose decisions take less of a cycle than this has nothing to give up. */
  private static final double SLOW = 0.025;

  private double busyNs;
  private long updatedNs = System.nanoTime();

  static ThreadLoad current() {
    return OF_THREAD.get();
  }

  /** Time that was spent is forgotten at half the rate at which time passes. */
  void add(long tookNs, long nowNs) {
    busyNs = Math.max(0, busyNs + tookNs - (nowNs - updatedNs) / 2.0);
    busyNs = Math.max(busyNs, tookNs / 2.0);
    updatedNs = nowNs;
  }

  /** For a grid whose last full decision took so long. */
  Deadline deadline(long lastTookNs, long cycleMs, long nowNs) {
    double cycleNs = cycleMs * 1e6;
    double leftNs = cycleNs / 4 - (busyNs - (nowNs - updatedNs) / 2.0);
    return lastTookNs < SLOW * cycleNs ? Deadline.NONE : () -> (long) (leftNs / 1e6);
  }
}
