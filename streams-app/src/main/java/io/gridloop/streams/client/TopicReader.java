package io.gridloop.streams.client;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.AuthorizationException;

/** Reads whole topics, or single partitions, outside any consumer group. */
public final class TopicReader implements AutoCloseable {
  private static final Duration POLL = Duration.ofMillis(200);
  private static final Duration PATIENCE = Duration.ofSeconds(60);

  private final Connection connection;
  private final KafkaConsumer<String, byte[]> consumer;
  private final List<TopicPartition> partitions;

  /** Starts at the beginning of every partition of the topics. */
  public TopicReader(Connection connection, List<String> topics) {
    this(connection, partitionsOf(connection, topics));
  }

  TopicReader(Connection connection, Collection<TopicPartition> partitions) {
    this.connection = connection;
    this.partitions = List.copyOf(partitions);
    consumer = connection.consumer();
    consumer.assign(partitions);
    consumer.seekToBeginning(partitions);
  }

  public static Collection<TopicPartition> partitionsOf(
      Connection connection, List<String> topics) {
    Map<String, Integer> counts =
        connection.withAdmin(admin -> TopicSetup.partitionCounts(admin, topics));
    List<TopicPartition> partitions = new ArrayList<>();
    for (String topic : topics) {
      if (!counts.containsKey(topic)) {
        throw new ClusterException(
            "the topic "
                + topic
                + " does not exist; check --topic-prefix, or publish a grid first");
      }
      IntStream.range(0, counts.get(topic))
          .forEach(partition -> partitions.add(new TopicPartition(topic, partition)));
    }
    return partitions;
  }

  public List<TopicPartition> partitions() {
    return partitions;
  }

  /**
   * Moves a topic's partitions to their first records at or after a time, or else to their ends.
   */
  public void seek(String topic, Instant time) {
    Map<TopicPartition, Long> times =
        partitions.stream()
            .filter(partition -> partition.topic().equals(topic))
            .collect(
                Collectors.toMap(
                    Function.identity(), partition -> Math.max(0, time.toEpochMilli())));
    Map<TopicPartition, Long> ends = consumer.endOffsets(times.keySet());
    consumer
        .offsetsForTimes(times)
        .forEach(
            (partition, found) ->
                consumer.seek(
                    partition,
                    found == null ? requireNonNull(ends.get(partition)) : found.offset()));
  }

  public void seek(TopicPartition partition, long offset) {
    consumer.seek(partition, offset);
  }

  /**
   * Moves a topic's partitions on, where need be, until at most so many offsets are left to each.
   */
  public void keepAtMost(String topic, long offsets) {
    endOffsets()
        .forEach(
            (partition, end) -> {
              if (partition.topic().equals(topic)) {
                consumer.seek(partition, Math.max(consumer.position(partition), end - offsets));
              }
            });
  }

  /** Moves to the end of every partition, now. */
  public void skipToEnd() {
    endOffsets().forEach(consumer::seek);
  }

  public Map<TopicPartition, Long> endOffsets() {
    try {
      return consumer.endOffsets(partitions);
    } catch (KafkaException e) {
      throw connection.explain(e);
    }
  }

  long position(TopicPartition partition) {
    return consumer.position(partition);
  }

  /** What has arrived, or arrives within the wait. */
  public Iterable<ConsumerRecord<String, byte[]>> poll(Duration wait) {
    return consumer.poll(wait);
  }

  /** Reads all that is committed now. */
  public void readToEnd(Consumer<ConsumerRecord<String, byte[]>> action) {
    try {
      readUpTo(endOffsets(), action);
    } catch (AuthorizationException e) {
      throw connection.explain(e);
    }
  }

  /** Reads at least up to these offsets. */
  public void readUpTo(
      Map<TopicPartition, Long> ends, Consumer<ConsumerRecord<String, byte[]>> action) {
    while (!hasReached(ends)) {
      nextBatch(ends).forEach(action);
    }
  }

  boolean hasReached(Map<TopicPartition, Long> ends) {
    return ends.entrySet().stream()
        .allMatch(end -> consumer.position(end.getKey()) >= end.getValue());
  }

  /** Waits for records, unless the offsets are reached without any. */
  List<ConsumerRecord<String, byte[]>> nextBatch(Map<TopicPartition, Long> ends) {
    long endNs = System.nanoTime() + PATIENCE.toNanos();
    List<ConsumerRecord<String, byte[]>> batch = new ArrayList<>();
    while (batch.isEmpty() && !hasReached(ends)) {
      if (System.nanoTime() > endNs) {
        throw new ClusterException(
            "Kafka delivered nothing from "
                + partitions.get(0).topic()
                + " for "
                + PATIENCE.toSeconds()
                + " s");
      }
      consumer.poll(POLL).forEach(batch::add);
    }
    return batch;
  }

  @Override
  public void close() {
    consumer.close(CloseOptions.timeout(Duration.ZERO));
  }
}
