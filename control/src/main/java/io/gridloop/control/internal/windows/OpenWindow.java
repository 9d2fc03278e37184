package io.gridloop.control.internal.windows;

import io.gridloop.control.internal.state.Stored;
import io.gridloop.control.internal.topology.Points;
import java.util.Arrays;
import java.util.Map;
import java.util.TreeMap;

/** What has arrived for a window that has not closed. */
final class OpenWindow {
  @Stored final Values values;

  /** The points that were reported, or that a heartbeat covers. */
  @Stored boolean[] heard;

  @Stored final Map<Long, Long> heartbeatsMs = new TreeMap<>();
  @Stored long latestMs;

  /** Every expected point below this one has been heard. */
  private int cursor;

  OpenWindow() {
    this(0);
  }

  OpenWindow(int points) {
    this(new Values(points), new boolean[points]);
  }

  private OpenWindow(Values values, boolean[] heard) {
    this.values = values;
    this.heard = heard;
  }

  /** Constant time on average, however often it is asked. */
  boolean covers(boolean[] expected) {
    while (cursor < expected.length && (heard[cursor] || !expected[cursor])) {
      cursor++;
    }
    return cursor == expected.length;
  }

  /** Call when the expected points change. */
  void rewind() {
    cursor = 0;
  }

  OpenWindow clear() {
    values.clear();
    Arrays.fill(heard, false);
    heartbeatsMs.clear();
    latestMs = 0;
    cursor = 0;
    return this;
  }

  OpenWindow rearranged(int[] origin) {
    OpenWindow copy = new OpenWindow(values.rearranged(origin), new boolean[origin.length]);
    for (int point = 0; point < origin.length; point++) {
      copy.heard[point] = origin[point] != Points.NONE && heard[origin[point]];
    }
    copy.heartbeatsMs.putAll(heartbeatsMs);
    copy.latestMs = latestMs;
    return copy;
  }
}
