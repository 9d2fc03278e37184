package io.gridloop.lab.loop;

import io.gridloop.schemas.AvroSerde;
import io.gridloop.schemas.RegistryException;
import io.gridloop.schemas.UndecodableException;
import io.gridloop.schemas.avro.AgcCommand;
import io.gridloop.schemas.avro.Decision;
import io.gridloop.schemas.avro.Mode;
import io.gridloop.schemas.avro.ModeChange;
import io.gridloop.simulator.Link;
import io.gridloop.streams.client.Connection;
import io.gridloop.streams.client.TopicReader;
import io.gridloop.streams.records.Publisher;
import java.time.Instant;
import java.util.List;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.slf4j.LoggerFactory;

/** The plant's end of the topics: it publishes one grid's records and reads the answers to them. */
public abstract class KafkaLink implements Link, AutoCloseable {
  final Connection connection;
  final String gridId;
  final Publisher publisher;
  final TopicReader answers;

  KafkaLink(Connection connection, String gridId) {
    this.connection = connection;
    this.gridId = gridId;
    answers =
        new TopicReader(
            connection, List.of(connection.topics().commands(), connection.topics().decisions()));
    answers.skipToEnd();
    publisher = new Publisher(connection);
  }

  @Override
  public void setMode(Mode mode, Instant now) {
    publisher.send(gridId, modeChange(mode, now));
  }

  static ModeChange modeChange(Mode mode, Instant now) {
    return new ModeChange(
        mode, now, "simulator", "an event of the scenario", AvroSerde.FORMAT_VERSION);
  }

  /** Adds a record to the replies if it is for this grid and can be read. */
  final void collect(ConsumerRecord<String, byte[]> record, Replies replies) {
    try {
      if (gridId.equals(record.key()) && record.topic().equals(connection.topics().commands())) {
        replies
            .commands()
            .add(connection.serde(AgcCommand.class).decode(record.value(), record.headers()));
      } else if (gridId.equals(record.key())) {
        replies
            .decisions()
            .add(connection.serde(Decision.class).decode(record.value(), record.headers()));
      }
    } catch (UndecodableException | RegistryException e) {
      LoggerFactory.getLogger(KafkaLink.class)
          .warn("Ignoring offset {} of {}: {}", record.offset(), record.topic(), e.getMessage());
    }
  }

  @Override
  public void close() {
    publisher.close();
    answers.close();
  }
}
