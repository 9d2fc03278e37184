package io.gridloop.streams.monitoring;

import static java.util.Objects.requireNonNull;

import io.gridloop.job.Stop;
import io.gridloop.schemas.RegistryException;
import io.gridloop.schemas.Topics;
import io.gridloop.schemas.UndecodableException;
import io.gridloop.streams.client.ClusterException;
import io.gridloop.streams.client.Connection;
import io.gridloop.streams.client.TopicReader;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;

/**
 * Follows a deployment's topics on a thread of its own, from a quarter of an hour ago, and its
 * decisions from a day ago.
 */
public final class TopicFollower implements AutoCloseable {
  /** Takes each model, mode, measurement, decision and rejection. */
  public interface Listener {
    void accept(String gridId, SpecificRecord record, long timestampMs);
  }

  private static final Duration HISTORY = Duration.ofMinutes(15);

  /** For the list of incidents. A partition with many grids reaches back less far. */
  private static final Duration DECISION_HISTORY = Duration.ofDays(1);

  private static final long MAX_OLD_OFFSETS = 100_000;
  private static final Duration PROBE_PERIOD = Duration.ofSeconds(1);
  private static final int PROBE_TIMEOUT_MS = 3000;

  private final Connection connection;
  private final Listener listener;
  private final Map<String, Class<? extends SpecificRecord>> types;
  private final Consumer<Boolean> connected;
  private final Stop closing = new Stop();
  private final Thread follower = new Thread(this::follow, "console-feed");
  private final Thread prober = new Thread(this::probe, "console-probe");
  private final TopicReader reader;

  /**
   * Returns once the listener has every model. {@code connected} learns whether the cluster
   * answers.
   */
  public TopicFollower(Connection connection, Listener listener, Consumer<Boolean> connected) {
    this.listener = listener;
    this.connected = connected;
    this.connection = connection;
    Topics topics = connection.topics();
    types = topics.types();
    // The models come first, since nothing can be made of a grid that is not known.
    Map<TopicPartition, Long> modelsRead;
    try (TopicReader models = new TopicReader(connection, List.of(topics.topology()))) {
      modelsRead = models.endOffsets();
      models.readUpTo(
          modelsRead,
          record -> {
            if (record.offset()
                < requireNonNull(
                    modelsRead.get(new TopicPartition(record.topic(), record.partition())))) {
              pass(record);
            }
          });
    }
    reader =
        new TopicReader(
            connection,
            List.of(
                topics.topology(),
                topics.modes(),
                topics.measurements(),
                topics.decisions(),
                topics.rejected()));
    modelsRead.forEach(reader::seek);
    reader.seek(topics.decisions(), Instant.now().minus(DECISION_HISTORY));
    reader.keepAtMost(topics.decisions(), MAX_OLD_OFFSETS);
    Stream.of(topics.measurements(), topics.rejected())
        .forEach(topic -> reader.seek(topic, Instant.now().minus(HISTORY)));

    follower.start();
    prober.setDaemon(true);
    prober.start();
  }

  private void follow() {
    try (reader) {
      while (!closing.isRequested()) {
        try {
          reader.poll(Duration.ofMillis(200)).forEach(this::pass);
        } catch (KafkaException e) {
          connected.accept(false);
          closing.await(PROBE_PERIOD);
        }
      }
    }
  }

  private void pass(ConsumerRecord<String, byte[]> record) {
    Class<? extends SpecificRecord> type = types.get(record.topic());
    while (record.key() != null && type != null && !closing.isRequested()) {
      try {
        listener.accept(
            record.key(),
            connection.serde(type).decode(record.value(), record.headers()),
            record.timestamp());
        return;
      } catch (UndecodableException e) {
        // It shows up among the rejects, once the controller has read it.
        return;
      } catch (RegistryException e) {
        connected.accept(false);
        closing.await(PROBE_PERIOD);
      }
    }
  }

  /** A consumer that has lost its broker only goes quiet, so the broker is asked. */
  private void probe() {
    Admin admin = connection.admin(PROBE_TIMEOUT_MS);
    while (!closing.await(PROBE_PERIOD)) {
      try {
        connection.ask(admin, client -> client.describeCluster().nodes().get());
        connected.accept(true);
      } catch (ClusterException e) {
        connected.accept(false);
      }
    }
    admin.close(Duration.ZERO);
  }

  @Override
  public void close() {
    closing.request();

    try {
      follower.join();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
