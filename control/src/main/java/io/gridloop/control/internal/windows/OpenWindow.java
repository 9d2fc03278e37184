package io.gridloop.control.internal.windows;

import io.gridloop.control.internal.state.StateReader;
import io.gridloop.control.internal.state.StateWriter;
import io.gridloop.control.internal.topology.Points;
import java.util.Arrays;
import java.util.Map;
import java.util.TreeMap;

/** What has arrived for a window that has not closed. */
final class OpenWindow {
  final Values values;

  /** The points that were reported, or that a heartbeat covers. */
  final boolean[] heard;

  final Map<Long, Long> heartbeatsMs = new TreeMap<>();
  long latestMs;

  /** Every expected point below this one has been heard. */
  private int cursor;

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

  void write(StateWriter out) {
    values.write(out);
    out.putFlags(heard)
        .putLong(latestMs)
        .putAll(
            heartbeatsMs.entrySet(), beat -> out.putLong(beat.getKey()).putLong(beat.getValue()));
  }

  static OpenWindow read(StateReader in, int points) {
    Values values = new Values(in, points);
    OpenWindow window = new OpenWindow(values, in.getFlags(values.value.length));
    window.latestMs = in.getLong();
    in.forEach(() -> window.heartbeatsMs.put(in.getLong(), in.getLong()));
    return window;
  }
}
