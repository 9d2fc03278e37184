package io.gridloop.opcua;

import io.gridloop.job.Text;
import io.gridloop.job.Warnings;
import io.gridloop.scada.Receiver;
import io.gridloop.schemas.RegistryException;
import io.gridloop.schemas.UndecodableException;
import io.gridloop.schemas.avro.AgcCommand;
import io.gridloop.schemas.avro.RejectedRecord;
import io.gridloop.schemas.avro.RejectionCause;
import io.gridloop.streams.client.Connection;
import io.gridloop.streams.client.TopicReader;
import io.gridloop.streams.monitoring.Metrics;
import io.gridloop.streams.records.Envelope;
import io.gridloop.streams.records.OutputRecords;
import io.gridloop.streams.records.Publisher;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.eclipse.milo.opcua.stack.core.UaException;

/** Takes commands from their topic to the plant, and reports those that did not get there whole. */
final class Commands implements AutoCloseable {
  private static final long WATCHDOG_PERIOD_NS = Duration.ofSeconds(1).toNanos();

  private final Connection connection;
  private final Publisher publisher;
  private final Warnings warnings;
  private final TopicReader reader;
  private final Map<String, Receiver> receivers = new HashMap<>();
  private final Consumer<String> count;
  private long beats;
  private long beatNs = System.nanoTime() - WATCHDOG_PERIOD_NS;

  Commands(
      Connection connection,
      Publisher publisher,
      Collection<String> gridIds,
      Warnings warnings,
      Metrics metrics) {
    this.connection = connection;
    this.publisher = publisher;
    this.warnings = warnings;
    gridIds.forEach(id -> receivers.put(id, new Receiver()));
    count =
        metrics.counterBy(
            "result",
            "gridloop_opcua_writes_total",
            "Commands: written, refused in whole or part, or dropped as old.");
    connection.serde(RejectedRecord.class).register(connection.topics().rejected());
    reader = new TopicReader(connection, List.of(connection.topics().commands()));
  }

  /** Passes over all that was commanded before now. */
  void skipOld() {
    reader.skipToEnd();
  }

  /** Writes the commands that arrive within the wait, unless they are out of order or expired. */
  void relay(SetPoints plant, Supplier<Optional<Instant>> gridTime, Duration wait)
      throws UaException {
    List<Due> due = new ArrayList<>();
    for (ConsumerRecord<String, byte[]> record : reader.poll(wait)) {
      Receiver receiver = receivers.get(record.key());
      try {
        if (receiver != null) {
          AgcCommand command =
              connection.serde(AgcCommand.class).decode(record.value(), record.headers());
          if (gridTime.get().filter(now -> receiver.accepts(command, now)).isPresent()) {
            due.add(new Due(record, command));
          } else {
            drop(record.key());
          }
        }
      } catch (UndecodableException | RegistryException e) {
        warnings.warn("unreadable", "A command cannot be read: " + e.getMessage());
      }
    }
    for (Due each : due) {
      Duration left = Duration.between(gridTime.get().orElseThrow(), each.command().getExpiresAt());
      if (left.toMillis() <= 0) {
        drop(each.record().key());
      } else {
        report(each.record(), plant.write(each.record().key(), each.command(), left));
      }
    }
  }

  private record Due(ConsumerRecord<String, byte[]> record, AgcCommand command) {}

  private void drop(String gridId) {
    count.accept("dropped");
    warnings.warn(
        "dropped",
        "A command for " + gridId + " was not written, since it had expired or was out of order");
  }

  private void report(ConsumerRecord<String, byte[]> record, List<String> faults) {
    count.accept(faults.isEmpty() ? "written" : "refused");
    if (!faults.isEmpty()) {
      String detail = "the plant did not take a command: " + Text.some(faults, 5);
      warnings.warn("refused", record.key() + ": " + detail);
      String topic = connection.topics().rejected();
      RejectedRecord rejected =
          OutputRecords.rejection(
              RejectionCause.INVALID_VALUE,
              detail,
              faults.size(),
              Envelope.of(record),
              record.value());
      publisher.send(
          new ProducerRecord<>(
              topic, record.key(), connection.serde(RejectedRecord.class).encode(topic, rejected)));
    }
  }

  /** Call while measurements get through. It writes the watchdog once a second. */
  void beat(SetPoints plant) throws UaException {
    if (System.nanoTime() - beatNs >= WATCHDOG_PERIOD_NS) {
      beatNs = System.nanoTime();
      plant.beat(++beats).forEach(fault -> warnings.warn("watchdog", "The watchdog " + fault));
    }
  }

  @Override
  public void close() {
    reader.close();
  }
}
