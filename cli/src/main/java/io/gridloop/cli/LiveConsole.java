package io.gridloop.cli;

import static java.util.Objects.requireNonNull;

import io.gridloop.console.Board;
import io.gridloop.console.ConsoleServer;
import io.gridloop.console.DemoControls;
import io.gridloop.schemas.RegistryException;
import io.gridloop.schemas.Topics;
import io.gridloop.schemas.UndecodableException;
import io.gridloop.schemas.avro.Decision;
import io.gridloop.schemas.avro.Measurement;
import io.gridloop.schemas.avro.ModeChange;
import io.gridloop.schemas.avro.RejectedRecord;
import io.gridloop.schemas.avro.TopologyChange;
import io.gridloop.streams.ClusterException;
import io.gridloop.streams.Connection;
import io.gridloop.streams.TopicReader;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;

/** The console's server, and the thread that keeps its board up with the topics. */
final class LiveConsole implements AutoCloseable {
  private static final int PORT = 8470;
  private static final Duration HISTORY = Duration.ofMinutes(15);
  private static final Duration PROBE_PERIOD = Duration.ofSeconds(1);
  private static final int PROBE_TIMEOUT_MS = 3000;

  private final Connection connection;
  private final Board board = new Board();
  private final ConsoleServer server;
  private final String host;
  private final Stop closing = new Stop();
  private final Thread follower = new Thread(this::follow, "console-feed");
  private final Thread prober = new Thread(this::probe, "console-probe");
  private final TopicReader reader;

  LiveConsole(
      Connection connection, ListenOptions listen, ConfigFile config, Optional<DemoControls> demo) {
    this.connection = connection;
    Topics topics = connection.topics();
    // The models come first, since the board drops what it is told about a grid that it does not
    // know.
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
    Stream.of(topics.measurements(), topics.decisions(), topics.rejected())
        .forEach(topic -> reader.seek(topic, Instant.now().minus(HISTORY)));
    host = listen.host(config);
    int port = listen.port(config, PORT);
    try {
      server = new ConsoleServer(host, port, board, demo);
    } catch (IOException e) {
      reader.close();
      throw new Failure("cannot listen on " + host + ":" + port + ": " + e.getMessage());
    }
    follower.start();
    prober.setDaemon(true);
    prober.start();
  }

  String url() {
    return "http://" + host + ":" + server.port() + "/";
  }

  private void follow() {
    try (reader) {
      while (!closing.isRequested()) {
        try {
          reader.poll(Duration.ofMillis(200)).forEach(this::pass);
        } catch (KafkaException e) {
          board.setConnected(false);
          closing.await(PROBE_PERIOD);
        }
      }
    }
  }

  private void pass(ConsumerRecord<String, byte[]> record) {
    Topics topics = connection.topics();
    Class<? extends SpecificRecord> type =
        Map.of(
                topics.measurements(),
                Measurement.class,
                topics.topology(),
                TopologyChange.class,
                topics.modes(),
                ModeChange.class,
                topics.decisions(),
                Decision.class,
                topics.rejected(),
                RejectedRecord.class)
            .get(record.topic());
    while (record.key() != null && type != null && !closing.isRequested()) {
      try {
        board.accept(
            record.key(),
            connection.serde(type).decode(record.value(), record.headers()),
            record.timestamp());
        return;
      } catch (UndecodableException e) {
        // It shows up among the rejects, once the controller has read it.
        return;
      } catch (RegistryException e) {
        board.setConnected(false);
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
        board.setConnected(true);
      } catch (ClusterException e) {
        board.setConnected(false);
      }
    }
    admin.close(Duration.ZERO);
  }

  @Override
  public void close() {
    closing.request();
    server.close();
    try {
      follower.join();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
