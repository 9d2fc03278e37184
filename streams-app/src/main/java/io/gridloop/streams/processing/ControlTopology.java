package io.gridloop.streams.processing;

import io.gridloop.control.Setting;
import io.gridloop.control.Settings;
import io.gridloop.schemas.Topics;
import io.gridloop.schemas.avro.AgcCommand;
import io.gridloop.schemas.avro.Decision;
import io.gridloop.schemas.avro.Mode;
import io.gridloop.schemas.avro.RejectedRecord;
import io.gridloop.streams.client.Connection;
import io.gridloop.streams.monitoring.Metrics;
import java.util.function.BooleanSupplier;
import java.util.function.LongSupplier;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.streams.Topology;
import org.apache.kafka.streams.processor.TimestampExtractor;
import org.apache.kafka.streams.state.Stores;

/**
 * The Streams topology: four co-partitioned inputs, one processor with one store, and four outputs.
 *
 * @param defaultMode for grids that no operator has switched
 * @param stopping true once a wait for the registry should be given up
 */
public record ControlTopology(
    Connection connection,
    Settings settings,
    Mode defaultMode,
    Pace pace,
    int partitions,
    Metrics metrics,
    LongSupplier wallClock,
    BooleanSupplier stopping) {
  public static final String STORE = "grids";
  static final String DECISIONS = "decisions";
  static final String COMMANDS = "commands";
  static final String REJECTED = "rejected";
  static final String REROUTED = "rerouted";

  private static final String PROCESSOR = "control";

  /** Registers the output schemas, so that a later registry outage cannot stop a decision. */
  public Topology build() {
    Topics topics = connection.topics();
    connection.serde(Decision.class).register(topics.decisions());
    connection.serde(RejectedRecord.class).register(topics.rejected());
    // Streams would drop, or fail on, a record with a negative timestamp.
    TimestampExtractor logTime = (record, partitionTime) -> Math.max(0, record.timestamp());
    Topology topology =
        new Topology()
            .addSource(logTime, "inputs", topics.inputs().toArray(String[]::new))
            .addProcessor(PROCESSOR, () -> new ControlProcessor(this), "inputs")
            .addStateStore(
                Stores.keyValueStoreBuilder(
                        Stores.inMemoryKeyValueStore(STORE), Serdes.Bytes(), Serdes.ByteArray())
                    .withCachingEnabled(),
                PROCESSOR)
            .addSink(DECISIONS, topics.decisions(), PROCESSOR)
            .addSink(REJECTED, topics.rejected(), PROCESSOR)
            .addSink(REROUTED, topics.rerouted(), PROCESSOR);

    if (pace == Pace.REPLAY) {
      return topology;
    }
    connection.serde(AgcCommand.class).register(topics.commands());
    return topology.addSink(COMMANDS, topics.commands(), PROCESSOR);
  }

  long cycleMs() {
    return settings.millis(Setting.CYCLE_S);
  }
}
