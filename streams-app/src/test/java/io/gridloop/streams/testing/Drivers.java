package io.gridloop.streams.testing;

import io.gridloop.cluster.EmbeddedRegistry;
import io.gridloop.schemas.AvroSerde;
import io.gridloop.schemas.RegistryClient;
import io.gridloop.schemas.Topics;
import io.gridloop.streams.client.Connection;
import io.gridloop.streams.processing.ControlTopology;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.apache.kafka.streams.TopologyTestDriver;

/** Runs the topology without a broker, against a real registry. */
public final class Drivers {
  private Drivers() {}

  public static Connection connect(EmbeddedRegistry registry) {
    return new Connection(
        "127.0.0.1:1",
        Map.of(),
        new RegistryClient("http://127.0.0.1:" + registry.port()),
        Topics.DEFAULT);
  }

  public static TopologyTestDriver start(ControlTopology topology, Path stateFolder, Instant now) {
    Properties config = new Properties();
    config.put("default.key.serde", Serdes.ByteArraySerde.class);
    config.put("default.value.serde", Serdes.ByteArraySerde.class);
    config.put("state.dir", stateFolder.toString());
    return new TopologyTestDriver(topology.build(), config, now);
  }

  public static <T extends SpecificRecord> List<T> read(
      TopologyTestDriver driver, String topic, AvroSerde<T> serde) {
    return driver
        .createOutputTopic(topic, new StringDeserializer(), serde.deserializer())
        .readValuesToList();
  }
}
