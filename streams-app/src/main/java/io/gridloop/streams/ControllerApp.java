package io.gridloop.streams;

import io.gridloop.control.GridController;
import io.gridloop.control.Settings;
import io.gridloop.schemas.Topics;
import io.gridloop.schemas.avro.Mode;
import io.gridloop.streams.client.Connection;
import io.gridloop.streams.client.Pulse;
import io.gridloop.streams.client.StreamsRunner;
import io.gridloop.streams.monitoring.Metrics;
import io.gridloop.streams.processing.Bundles;
import io.gridloop.streams.processing.ControlTopology;
import io.gridloop.streams.processing.Pace;
import io.gridloop.streams.store.ChangelogTopic;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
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

  public static String changelog(Topics topics) {
    return applicationId(topics) + "-" + ControlTopology.STORE + "-changelog";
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
    return start(connection, options, metrics, new Pulse());
  }

  static StreamsRunner start(Connection connection, Options options, Metrics metrics, Pulse pulse) {
    GridController.loadSolvers(options.settings());
    ChangelogTopic.complete(connection, changelog(connection.topics()));
    ControlTopology topology =
        new ControlTopology(
            connection.impatient(),
            options.settings(),
            options.defaultMode(),
            options.pace(),
            options.partitions(),
            metrics,
            System::currentTimeMillis,
            pulse);
    Map<String, Object> config =
        new HashMap<>(Map.of(StreamsConfig.NUM_STREAM_THREADS_CONFIG, options.threads()));
    // This prefix would override interceptors of the user's own.
    if (!connection.hasSettingEndingIn(ConsumerConfig.INTERCEPTOR_CLASSES_CONFIG)) {
      config.put(
          StreamsConfig.mainConsumerPrefix(ConsumerConfig.INTERCEPTOR_CLASSES_CONFIG),
          Bundles.class.getName());
    }
    if (options.pace() == Pace.LIVE) {
      config.put(StreamsConfig.NUM_STANDBY_REPLICAS_CONFIG, 1);
    } else {
      config.putAll(
          Map.of(
              StreamsConfig.COMMIT_INTERVAL_MS_CONFIG,
              1,
              StreamsConfig.POLL_MS_CONFIG,
              2,
              ProducerConfig.TRANSACTION_TIMEOUT_CONFIG,
              60_000));
    }
    StreamsRunner runner =
        new StreamsRunner(
            connection,
            topology.build(),
            applicationId(connection.topics()),
            options.stateFolder(),
            config,
            pulse);
    metrics.watch(runner);
    return runner;
  }
}
