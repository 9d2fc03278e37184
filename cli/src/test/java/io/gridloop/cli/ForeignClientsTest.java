package io.gridloop.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.gridloop.schemas.avro.Decision;
import io.gridloop.streams.client.Connection;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The examples, on Confluent-protocol clients with their own default partitioners. */
@Tag("integration")
class ForeignClientsTest {
  @TempDir Path out;

  @Test
  void aPythonProducerIsAnsweredToANodeConsumer() throws Exception {
    Path python = Path.of("/usr/bin/python3");
    Tools.require(
        Files.exists(python)
            && Tools.start(out.resolve("probe.log"), python, "-c", "import confluent_kafka.avro")
                    .waitFor()
                == 0,
        "python3-confluent-kafka");
    Tools.require(Files.exists(Cli.EXAMPLES.resolve("node/node_modules")), "kafkajs");
    List<String> on = SharedCluster.on("foreign");
    Connection connection = SharedCluster.connect("foreign");
    Cli.ok("grid", "publish", Cli.EXAMPLES.resolve("five-bus.m"), on);
    List<String> cluster =
        List.of(
            SharedCluster.CLUSTER.bootstrapServers(),
            SharedCluster.CLUSTER.registryUrl(),
            "foreign");
    Process node =
        Tools.start(
            out.resolve("node.log"),
            Tools.find("node"),
            Cli.EXAMPLES.resolve("node/commands.js"),
            cluster);
    try (Cli controller = Cli.start("controller", "--closed-loop", "--port", 0, on)) {
      controller.awaitOutput("Ready");
      await()
          .until(
              () ->
                  Files.readString(out.resolve("node.log")).contains("Waiting for commands")
                      || !node.isAlive());
      Process producer =
          Tools.start(
              out.resolve("python.log"),
              python,
              Cli.EXAMPLES.resolve("python/produce.py"),
              cluster);
      try {
        await()
            .untilAsserted(
                () ->
                    assertThat(out.resolve("node.log"))
                        .as(Files.readString(out.resolve("python.log")))
                        .content()
                        .containsPattern("five-bus gen-2: \\d+\\.\\d+ MW"));
      } finally {
        producer.destroy();
      }
    } finally {
      node.destroy();
    }
    assertThat(Cli.read(connection, "foreign.decisions", Decision.class).get(0).getInputs())
        .as("librdkafka chose another partition")
        .anyMatch(range -> range.getTopic().equals("foreign.rerouted"));
  }
}
