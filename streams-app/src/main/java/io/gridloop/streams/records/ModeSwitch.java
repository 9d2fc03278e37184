package io.gridloop.streams.records;

import io.gridloop.grid.text.Table;
import io.gridloop.job.Terminal;
import io.gridloop.schemas.AvroSerde;
import io.gridloop.schemas.RegistryException;
import io.gridloop.schemas.avro.Mode;
import io.gridloop.schemas.avro.ModeChange;
import io.gridloop.streams.client.Connection;
import io.gridloop.streams.client.TopicReader;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.jspecify.annotations.Nullable;

/**
 * Sets a grid's mode. Opening the loop needs the broker alone, so that no outage can keep it
 * closed.
 */
public record ModeSwitch(Connection connection, Terminal terminal) {
  /** The grid is the only one unless it is named. */
  public void set(@Nullable String gridId, ModeChange change) {
    connection.checkBroker();
    String topic = connection.topics().modes();
    AvroSerde<ModeChange> serde = connection.serde(ModeChange.class);
    String id;
    byte[] value;
    try {
      id = new PublishedGrids(connection).choose(gridId);
      value = serde.encode(topic, change);
    } catch (RegistryException e) {
      if (change.getMode() == Mode.CLOSED_LOOP) {
        throw e;
      }
      terminal.complain("warning: " + e.getMessage() + "; switching without it");
      id = PublishedGrids.choose(gridId, keysOfTopology());
      value = serde.encodeAlone(change);
    }
    try (Publisher publisher = new Publisher(connection)) {
      publisher.send(new ProducerRecord<>(topic, id, value));
      publisher.flush();
    }
    terminal.say(id + ": the mode is " + Table.key(change.getMode().name()).replace('_', '-'));
  }

  private Set<String> keysOfTopology() {
    Set<String> keys = new TreeSet<>();
    try (TopicReader reader =
        new TopicReader(connection, List.of(connection.topics().topology()))) {
      reader.readToEnd(record -> Optional.ofNullable(record.key()).ifPresent(keys::add));
    }
    return keys;
  }
}
