package io.gridloop.replay.slices;

import io.gridloop.schemas.UndecodableException;
import io.gridloop.streams.records.Input;
import java.util.Iterator;
import java.util.function.Supplier;

/** A history's records in one order, which is the same wherever reading starts. */
public interface Log {
  /**
   * Where a record stands.
   *
   * @param levelMs the greatest timestamp up to it, since timestamps can go backwards
   * @param index among the records of that level
   */
  record Place(long levelMs, long index) {
    public static final Place START = new Place(0, 0);
    public static final Place END = new Place(Long.MAX_VALUE, 0);

    boolean isAfter(Place other) {
      return levelMs > other.levelMs || (levelMs == other.levelMs && index > other.index);
    }
  }

  /** One record. Its input throws {@link UndecodableException} if it cannot be decoded. */
  record Entry(Place place, String gridId, long receivedMs, Supplier<Input> input) {}

  /** The topology records from one level on, and the measurements from the same or a later one. */
  Iterator<Entry> read(long topologyFromMs, long readingsFromMs);
}
