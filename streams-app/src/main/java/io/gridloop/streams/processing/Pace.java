package io.gridloop.streams.processing;

/** How the application relates to the wall clock. */
public enum Pace {
  /**
   * Records arrive as they are measured. The watchdog runs, slow grids are hurried on a busy
   * thread, and old records are backlog.
   */
  LIVE,

  /** A simulator waits for every answer, so the wall clock means nothing. */
  LOCK_STEP
}
