package io.gridloop.streams;

import io.gridloop.control.GridController;
import io.gridloop.control.Settings;
import io.gridloop.schemas.Topics;
import io.gridloop.schemas.avro.Mode;
import io.gridloop.streams.client.Connection;
import io.gridloop.streams.client.StreamsRunner;
import io.gridloop.streams.monitoring.Metrics;
import io.gridloop.streams.processing.ControlTopology;
import io.gridloop.streams.processing.Pace;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.atomic.AtomicBoolean;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.streams.StreamsConfig;

/** Starts the controller. */
public final class ControllerApp {
  /**
   * How one instance runs.
   *
   * @param defaultMode for grids that no operator has switched
   * @param partitions of the input topics
   */
  public record Options(
      Settings settings,
      Mode defaultMode,
      Pace pace,
      int partitions,
      int threads,
      Path stateFolder) {}

  private ControllerApp() {}

  /** The consumer group of a deployment's controllers, which also prefixes their changelog. */
  public static String applicationId(Topics topics) {
    return topics.prefix() + ".controller";
  }

  /** Whether the controllers have committed their answers to all records before these offsets. */
  public static boolean hasCommitted(
      Connection connection, Admin admin, Map<TopicPartition, Long> ends) {
    Map<TopicPartition, OffsetAndMetadata> committed =
        connection.ask(
            admin,
            client ->
                client
                    .listConsumerGroupOffsets(applicationId(connection.topics()))
                    .partitionsToOffsetAndMetadata()
                    .get());
    return ends.entrySet().stream()
        .allMatch(
            end ->
                committed.get(end.getKey()) != null
                    && committed.get(end.getKey()).offset() >= end.getValue());
  }

  /** The topics must exist. */
  public static StreamsRunner start(Connection connection, Options options, Metrics metrics) {
    GridController.loadSolvers();
    AtomicBoolean stopping = new AtomicBoolean();
    ControlTopology topology =
        new ControlTopology(
            connection,
            options.settings(),
            options.defaultMode(),
            options.pace(),
            options.partitions(),
            metrics,
            System::currentTimeMillis,
            stopping::get);
    Map<String, Object> config =
        new HashMap<>(Map.of(StreamsConfig.NUM_STREAM_THREADS_CONFIG, options.threads()));
    switch (options.pace()) {
      case LIVE -> config.put(StreamsConfig.NUM_STANDBY_REPLICAS_CONFIG, 1);
      case LOCK_STEP ->
          config.putAll(
              Map.of(
                  StreamsConfig.COMMIT_INTERVAL_MS_CONFIG,
                  1,
                  StreamsConfig.POLL_MS_CONFIG,
                  2,
                  ProducerConfig.TRANSACTION_TIMEOUT_CONFIG,
                  60_000));
      // Slices have little state, so a new worker takes its share at once, without warming up.
      case REPLAY ->
          config.putAll(
              Map.of(
                  StreamsConfig.COMMIT_INTERVAL_MS_CONFIG,
                  500,
                  ProducerConfig.TRANSACTION_TIMEOUT_CONFIG,
                  15_000,
                  StreamsConfig.ACCEPTABLE_RECOVERY_LAG_CONFIG,
                  Long.MAX_VALUE,
                  StreamsConfig.BUFFERED_RECORDS_PER_PARTITION_CONFIG,
                  5,
                  StreamsConfig.MAX_TASK_IDLE_MS_CONFIG,
                  -1,
                  ConsumerConfig.FETCH_MAX_WAIT_MS_CONFIG,
                  50,
                  ProducerConfig.LINGER_MS_CONFIG,
                  250,
                  ProducerConfig.BUFFER_MEMORY_CONFIG,
                  4L << 20));
    }
    StreamsRunner runner =
        new StreamsRunner(
            connection,
            topology.build(),
            applicationId(connection.topics()),
            options.stateFolder(),
            config,
            stopping);
    metrics.watch(runner);
    return runner;
  }
}
