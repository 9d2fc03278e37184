package io.gridloop.control.internal.following;

import io.gridloop.control.internal.estimation.Estimate;
import io.gridloop.control.internal.state.StateReader;
import io.gridloop.control.internal.state.StateWriter;
import io.gridloop.grid.Grid;
import java.util.stream.IntStream;

/**
 * Tells whether a lever that is missing from the plan may soon be back, so that no load is shed for
 * want of it.
 */
public final class Absences {
  private static final long PATIENCE_MS = 300_000;

  /**
   * The most controlled units that have lacked a reading since none did, and when that was reached.
   */
  private int unread;

  private long sinceMs;

  /** Takes this cycle's readings. */
  public void observe(Estimate estimate) {
    Grid grid = estimate.grid();
    int now =
        grid.devices().size() == 0
            ? 0
            : (int)
                IntStream.range(0, grid.generators().size())
                    .filter(
                        g ->
                            grid.isControlled(g)
                                && grid.generators().get(g).metered()
                                && Double.isNaN(estimate.outputMw(g)))
                    .count();
    sinceMs = now == 0 ? 0 : now > unread ? estimate.nowMs() : sinceMs;
    unread = now == 0 ? 0 : Math.max(now, unread);
  }

  /** Whether a unit has lost its reading lately. */
  public boolean isRecent(long nowMs) {
    return unread > 0 && Math.abs(nowMs - sinceMs) < PATIENCE_MS;
  }

  public void clear() {
    unread = 0;
    sinceMs = 0;
  }

  public void write(StateWriter out) {
    out.putInt(unread).putLong(sinceMs);
  }

  public void read(StateReader in) {
    unread = in.getInt();
    sinceMs = in.getLong();
  }
}
