package io.gridloop.replay;

import static java.util.Objects.requireNonNull;

import io.gridloop.grid.Range;
import io.gridloop.replay.slices.Replay;
import io.gridloop.replay.slices.SliceFeeder;
import io.gridloop.schemas.Topics;
import io.gridloop.schemas.UndecodableException;
import io.gridloop.streams.client.Connection;
import io.gridloop.streams.client.PartitionCursor;
import io.gridloop.streams.client.TopicReader;
import io.gridloop.streams.records.Envelope;
import io.gridloop.streams.records.Input;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.PriorityQueue;
import java.util.function.DoubleConsumer;
import java.util.stream.IntStream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/**
 * Feeds a replay from a time range of the live topics. It reads outside any consumer group.
 *
 * <p>Records are merged by the time at which they reached the log, a topology record first on a
 * tie, so the order is the same on every run.
 *
 * @param lookBack how long before {@code from} to start gathering held values
 * @param gridId empty for every grid
 */
public record TopicHistory(
    Connection live, Instant from, Instant to, Duration lookBack, Optional<String> gridId) {

  /** Returns how many records could not be decoded. Tells the watcher its progress, from 0 to 1. */
  public long feed(Replay replay, DoubleConsumer watcher) {
    Topics topics = live.topics();
    List<PartitionCursor> cursors = new ArrayList<>();
    Map<PartitionCursor, Range> ranges = new HashMap<>();
    try {
      for (TopicPartition partition :
          TopicReader.partitionsOf(live, List.of(topics.topology(), topics.measurements()))) {
        PartitionCursor cursor = new PartitionCursor(live, partition);
        cursors.add(cursor);
        if (partition.topic().equals(topics.measurements())) {
          ranges.put(cursor, new Range(cursor.seek(from), cursor.seek(to)));
          cursor.seek(from.minus(lookBack));
        }
      }
      return merge(cursors, ranges, replay, watcher);
    } finally {
      cursors.forEach(PartitionCursor::close);
    }
  }

  private long merge(
      List<PartitionCursor> cursors,
      Map<PartitionCursor, Range> ranges,
      Replay replay,
      DoubleConsumer watcher) {
    PriorityQueue<Integer> queue =
        new PriorityQueue<>(
            Comparator.comparingLong(
                    (Integer i) -> requireNonNull(cursors.get(i).peek()).timestamp())
                .thenComparing(i -> i));
    IntStream.range(0, cursors.size())
        .filter(i -> isInRange(cursors.get(i).peek()))
        .forEach(queue::add);
    double total = ranges.values().stream().mapToDouble(range -> range.max() - range.min()).sum();
    long read = 0;
    long undecodable = 0;
    boolean begun = false;
    for (Integer next = queue.poll(); next != null; next = queue.poll()) {
      PartitionCursor cursor = cursors.get(next);
      ConsumerRecord<String, byte[]> record = requireNonNull(cursor.peek());
      Range range = ranges.get(cursor);
      // Producers' own timestamps can go backwards, but a replay that has begun cannot.
      begun |= record.timestamp() >= from.toEpochMilli();
      if (record.key() != null
          && gridId.orElse(record.key()).equals(record.key())
          && !pass(
              record,
              replay,
              !begun,
              range == null
                  ? 0
                  : (record.offset() - range.min()) / Math.max(1, range.max() - range.min()))) {
        undecodable++;
      }
      read += range != null && record.offset() >= range.min() ? 1 : 0;
      watcher.accept(read / Math.max(1, total));
      if (isInRange(cursor.next())) {
        queue.add(next);
      }
    }
    return undecodable;
  }

  private boolean isInRange(@Nullable ConsumerRecord<String, byte[]> record) {
    return record != null && record.timestamp() < to.toEpochMilli();
  }

  private boolean pass(
      ConsumerRecord<String, byte[]> record, Replay replay, boolean early, double progress) {
    Envelope envelope = Envelope.of(record);

    try {
      Input input = envelope.kind().decode(live, record.value(), record.headers());
      if (early) {
        replay.prime(record.key(), input, envelope.receivedMs());
      } else {
        replay.feed(
            record.key(),
            input,
            () -> SliceFeeder.Payload.of(record, envelope),
            envelope.receivedMs(),
            progress);
      }
      return true;
    } catch (UndecodableException e) {
      return early;
    }
  }
}
