package io.gridloop.streams.processing;

import static java.util.Objects.requireNonNull;

import io.gridloop.control.Setting;
import io.gridloop.control.Settings;
import io.gridloop.schemas.AvroSerde;
import io.gridloop.schemas.RegistryException;
import io.gridloop.schemas.Topics;
import io.gridloop.schemas.avro.AgcCommand;
import io.gridloop.schemas.avro.Decision;
import io.gridloop.schemas.avro.Mode;
import io.gridloop.schemas.avro.RejectedRecord;
import io.gridloop.streams.client.Connection;
import io.gridloop.streams.client.Pulse;
import io.gridloop.streams.monitoring.Metrics;
import io.gridloop.streams.store.ChangelogTopic;
import java.util.List;
import java.util.function.LongSupplier;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.streams.Topology;
import org.apache.kafka.streams.processor.TimestampExtractor;
import org.apache.kafka.streams.state.Stores;
import org.slf4j.LoggerFactory;

/**
 * The Streams topology: four co-partitioned inputs, one processor with one store, and four outputs.
 *
 * @param defaultMode for grids that no operator has switched
 */
public record ControlTopology(
    Connection connection,
    Settings settings,
    Mode defaultMode,
    Pace pace,
    int partitions,
    Metrics metrics,
    LongSupplier wallClock,
    Pulse pulse) {
  public static final String STORE = "grids";
  static final String DECISIONS = "decisions";
  static final String COMMANDS = "commands";
  static final String REJECTED = "rejected";
  static final String REROUTED = "rerouted";

  private static final String PROCESSOR = "control";

  /**
   * Settles the schemas now, so that a later registry outage can stop no decision, and no switch of
   * mode.
   */
  public Topology build() {
    Topics topics = connection.topics();
    connection.serde(Decision.class).register(topics.decisions());
    connection.serde(RejectedRecord.class).register(topics.rejected());
    connection.serde(AgcCommand.class).register(topics.commands());
    for (String topic : List.of(topics.measurements(), topics.topology(), topics.modes())) {
      AvroSerde<?> serde = connection.serde(requireNonNull(topics.types().get(topic)));
      try {
        serde.prefetch(topic);
        serde.register(topic);
      } catch (RegistryException e) {
        LoggerFactory.getLogger(ControlTopology.class)
            .debug("The schemas of {} are left for their first records", topic, e);
      }
    }
    // Streams would drop, or fail on, a record with a negative timestamp.
    TimestampExtractor logTime = (record, partitionTime) -> Math.max(0, record.timestamp());
    return new Topology()
        .addSource(logTime, "inputs", topics.inputs().toArray(String[]::new))
        .addProcessor(PROCESSOR, () -> new ControlProcessor(this), "inputs")
        .addStateStore(
            Stores.keyValueStoreBuilder(
                    Stores.inMemoryKeyValueStore(STORE), Serdes.Bytes(), Serdes.ByteArray())
                .withCachingEnabled()
                .withLoggingEnabled(ChangelogTopic.CONFIG),
            PROCESSOR)
        .addSink(DECISIONS, topics.decisions(), PROCESSOR)
        .addSink(REJECTED, topics.rejected(), PROCESSOR)
        .addSink(REROUTED, topics.rerouted(), PROCESSOR)
        .addSink(COMMANDS, topics.commands(), PROCESSOR);
  }

  long cycleMs() {
    return settings.millis(Setting.CYCLE_S);
  }
}
