package io.gridloop.control;

import java.util.BitSet;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;

/** What has arrived for a window that has not closed. */
final class OpenWindow {
  final Values values;

  /** The points that were reported, or that a heartbeat covers. */
  final BitSet heard;

  final Map<Long, Long> heartbeatsMs = new TreeMap<>();
  long latestMs;

  /** Every expected point below this one has been heard. */
  private int cursor;

  OpenWindow(Values values, BitSet heard) {
    this.values = values;
    this.heard = heard;
  }

  /** Constant time on average, however often it is asked. */
  boolean covers(BitSet expected) {
    int next = expected.nextSetBit(cursor);
    while (next >= 0 && heard.get(next)) {
      cursor = next + 1;
      next = expected.nextSetBit(cursor);
    }
    return next < 0;
  }

  /** Call when the expected points change. */
  void rewind() {
    cursor = 0;
  }

  OpenWindow rearranged(int[] origin) {
    OpenWindow copy = new OpenWindow(values.rearranged(origin), new BitSet());
    IntStream.range(0, origin.length)
        .filter(point -> origin[point] != Points.NONE && heard.get(origin[point]))
        .forEach(copy.heard::set);
    copy.heartbeatsMs.putAll(heartbeatsMs);
    copy.latestMs = latestMs;
    return copy;
  }

  void write(StateWriter out) {
    values.write(out);
    out.putLongs(heard.toLongArray())
        .putLong(latestMs)
        .putAll(
            heartbeatsMs.entrySet(), beat -> out.putLong(beat.getKey()).putLong(beat.getValue()));
  }

  static OpenWindow read(StateReader in) {
    OpenWindow window = new OpenWindow(new Values(in), BitSet.valueOf(in.getLongs()));
    window.latestMs = in.getLong();
    in.forEach(() -> window.heartbeatsMs.put(in.getLong(), in.getLong()));
    return window;
  }
}
