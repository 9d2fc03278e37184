package io.gridloop.streams.client;

import static java.util.Objects.requireNonNull;

import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Collection;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/** Steps through what one partition held when the cursor was opened. */
public final class PartitionCursor implements AutoCloseable {
  /** Reading on is quicker than seeking for a gap below this. */
  private static final int MIN_SEEK_RECORDS = 50_000;

  private final TopicPartition partition;
  private final TopicReader reader;
  private final Map<TopicPartition, Long> end;
  private final Deque<ConsumerRecord<String, byte[]>> buffer = new ArrayDeque<>();

  public PartitionCursor(Connection connection, TopicPartition partition) {
    this.partition = partition;
    reader = new TopicReader(connection, (Collection<TopicPartition>) List.of(partition));
    end = reader.endOffsets();
  }

  long endOffset() {
    return requireNonNull(end.get(partition));
  }

  /** Null at the end. */
  public @Nullable ConsumerRecord<String, byte[]> peek() {
    if (buffer.isEmpty()) {
      reader.nextBatch(end).stream()
          .filter(record -> record.offset() < endOffset())
          .forEach(buffer::add);
    }
    return buffer.peek();
  }

  /** Moves on by one, and returns the record there. */
  public @Nullable ConsumerRecord<String, byte[]> next() {
    buffer.poll();
    return peek();
  }

  /** Moves forward to the first record at or after an offset. */
  public void skipTo(long offset) {
    if (offset - reader.position(partition) > MIN_SEEK_RECORDS) {
      buffer.clear();
      reader.seek(partition, offset);
    }
    ConsumerRecord<String, byte[]> record = peek();
    while (record != null && record.offset() < offset) {
      record = next();
    }
  }

  /** Moves to the first record at or after an offset, in either direction. */
  public void seek(long offset) {
    // Near the end of the log, a fetch after a seek must first wait for the one that is in flight.
    if (!buffer.isEmpty()
        && buffer.getFirst().offset() <= offset
        && offset <= buffer.getLast().offset()) {
      skipTo(offset);
      return;
    }
    buffer.clear();
    reader.seek(partition, offset);
  }

  /** Moves to the first record that was written at or after a time, and returns its offset. */
  public long seek(Instant time) {
    buffer.clear();
    reader.seek(partition.topic(), time);
    return Math.min(reader.position(partition), endOffset());
  }

  @Override
  public void close() {
    reader.close();
  }
}
