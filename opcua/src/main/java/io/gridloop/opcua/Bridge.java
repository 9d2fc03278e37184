package io.gridloop.opcua;

import io.gridloop.grid.InputException;
import io.gridloop.job.Failure;
import io.gridloop.job.Terminal;
import io.gridloop.job.Text;
import io.gridloop.job.Warnings;
import io.gridloop.scada.Positions;
import io.gridloop.scada.TagMap;
import io.gridloop.scada.messages.SampleReader;
import io.gridloop.schemas.avro.Measurement;
import io.gridloop.streams.client.ClusterException;
import io.gridloop.streams.client.Connection;
import io.gridloop.streams.monitoring.Metrics;
import io.gridloop.streams.records.Publisher;
import io.gridloop.streams.records.Relayed;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.header.Header;
import org.eclipse.milo.opcua.sdk.client.OpcUaClient;
import org.eclipse.milo.opcua.stack.core.UaException;
import org.jspecify.annotations.Nullable;

/**
 * Carries a server's values to the measurement topic and, if it may write, commands back.
 *
 * <p>On any trouble it drops the session and opens a new one. Nothing is queued across that: every
 * value is read afresh, and commands from before it are passed over.
 */
public final class Bridge {
  private static final Duration RETRY = Duration.ofSeconds(1);
  private static final Duration TURN = Duration.ofMillis(20);
  private static final Duration MAX_TURN = Duration.ofMinutes(2);

  /** All values are sent this often, for a controller that has lost them or got its model late. */
  private static final Duration REFRESH = Duration.ofSeconds(30);

  private static final Map<String, Object> PRODUCER =
      Map.of(
          ProducerConfig.LINGER_MS_CONFIG,
          2,
          ProducerConfig.MAX_BLOCK_MS_CONFIG,
          5000,
          ProducerConfig.REQUEST_TIMEOUT_MS_CONFIG,
          4000,
          ProducerConfig.DELIVERY_TIMEOUT_MS_CONFIG,
          5000);

  /**
   * What to carry.
   *
   * @param gridId for tags whose row names no grid
   * @param interval between the server's notifications
   * @param maxDelay how much older than the wall clock live data may be
   */
  public record Options(
      TagMap tags, String gridId, Duration interval, Duration maxDelay, boolean writes) {}

  private final Server server;
  private final Connection connection;
  private final Options options;
  private final Metrics metrics;
  private final Terminal terminal;
  private final Warnings warnings;
  private final Positions positions = new Positions();
  private volatile boolean connected;
  private volatile long turnNs = System.nanoTime();

  public Bridge(
      Server server, Connection connection, Options options, Metrics metrics, Terminal terminal) {
    this.server = server;
    this.connection = connection;
    this.options = options;
    this.metrics = metrics;
    this.terminal = terminal;
    warnings = new Warnings(terminal::complain);
    metrics.gauge(
        "gridloop_opcua_connected",
        "1 while values arrive from the OPC UA server.",
        () -> connected ? 1 : 0);
  }

  /** Throws {@link InputException} unless the map has what a bridge needs. */
  public static void check(TagMap tags, boolean writes) {
    Stream.concat(
            tags.tags().stream().filter(tag -> tag.quantity().isPresent()),
            tags.outputs().stream().map(TagMap.Output::tag))
        .forEach(tag -> tags.at(tag, () -> Server.parse(tag.node())));
    if (tags.tags().stream().allMatch(tag -> tag.quantity().isEmpty())) {
      throw new InputException(
          "the tag map has no tag to read; give its rows an element and a quantity");
    }
    if (writes
        && tags.outputs().stream()
            .noneMatch(output -> output.kind() == TagMap.Output.Kind.WATCHDOG)) {
      throw new InputException(
          "--write needs a tag with the quantity watchdog, by which the plant can tell that the"
              + " bridge is gone");
    }
  }

  public boolean isConnected() {
    return connected;
  }

  public boolean isAlive() {
    return System.nanoTime() - turnNs < MAX_TURN.toNanos();
  }

  /** Returns on a stop. */
  public void run() {
    connection.serde(Measurement.class).register(connection.topics().measurements());
    Set<String> written =
        options.tags().outputs().stream()
            .map(output -> output.tag().grid().isEmpty() ? options.gridId() : output.tag().grid())
            .collect(Collectors.toSet());
    try (Publisher publisher = new Publisher(connection, PRODUCER);
        Commands commands =
            options.writes()
                ? new Commands(connection, publisher, written, warnings, metrics)
                : null) {
      do {
        turnNs = System.nanoTime();
        try {
          session(publisher, commands);
        } catch (UaException e) {
          complain(server.explain(e));
        } catch (Failure | ClusterException e) {
          complain(e);
        } catch (KafkaException e) {
          complain(connection.explain(e));
        }
      } while (!terminal.stop().await(RETRY));
    }
  }

  private void complain(RuntimeException trouble) {
    warnings.warn(String.valueOf(trouble.getMessage()), trouble.getMessage() + "; trying again");
  }

  private void session(Publisher publisher, @Nullable Commands commands) throws UaException {
    OpcUaClient client = server.connect();
    try {
      SetPoints plant =
          commands == null ? null : new SetPoints(client, options.tags(), options.gridId());
      Subscription subscription =
          new Subscription(client, options.tags(), options.gridId(), options.interval(), positions);
      if (!subscription.refused().isEmpty()) {
        warnings.warn(
            "nodes",
            "warning: the server does not report " + Text.some(subscription.refused(), 10));
      }
      if (commands != null) {
        commands.skipOld();
      }
      long refreshedNs = System.nanoTime();
      while (!terminal.stop().isRequested()) {
        turnNs = System.nanoTime();
        if (subscription.isLost()) {
          throw new Failure(server.url() + " has stopped reporting");
        }
        boolean refresh = turnNs - refreshedNs > REFRESH.toNanos();
        boolean sent = publish(subscription.take(refresh), publisher);
        refreshedNs = sent && refresh ? turnNs : refreshedNs;
        if (commands == null || plant == null) {
          terminal.stop().await(TURN);
          continue;
        }
        if (sent) {
          commands.beat(plant);
        }
        commands.relay(plant, subscription::now, TURN);
      }
    } finally {
      connected = false;
      if (terminal.stop().isRequested()) {
        Server.close(client);
      } else {
        Server.abandon(client);
      }
    }
  }

  /**
   * Returns whether there was anything. It waits for the broker, since a heartbeat vouches for all
   * before it.
   */
  private boolean publish(Map<SampleReader.Origin, Measurement> measurements, Publisher publisher) {
    measurements.forEach(
        (origin, measurement) -> {
          metrics.read(measurement.getReadings().size());
          List<Header> age = List.of(Relayed.age(measurement, Long.MAX_VALUE, options.maxDelay()));
          Relayed.parts(measurement).forEach(part -> publisher.send(origin.gridId(), part, age));
        });
    if (measurements.isEmpty()) {
      return false;
    }
    publisher.flush();
    if (!connected) {
      connected = true;
      terminal.say(
          "Ready: "
              + options.tags().tags().size()
              + " tags, from "
              + server.url()
              + " to "
              + connection.topics().measurements()
              + (options.writes() ? "; set-points are written" : "; nothing is written"));
    }
    return true;
  }
}
