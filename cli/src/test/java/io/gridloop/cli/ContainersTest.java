package io.gridloop.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.testcontainers.DockerClientFactory;
import org.testcontainers.containers.GenericContainer;
import org.testcontainers.containers.Network;
import org.testcontainers.containers.wait.strategy.Wait;
import org.testcontainers.kafka.KafkaContainer;

/** The loop, the audit and a replay, against Apache's Kafka image and Confluent's own registry. */
@Tag("integration")
class ContainersTest {
  @TempDir Path out;

  @Test
  void theLoopRunsOnKafkaAndConfluentsRegistry() {
    boolean docker =
        (System.getenv("DOCKER_HOST") != null || Files.exists(Path.of("/var/run/docker.sock")))
            && DockerClientFactory.instance().isDockerAvailable();
    if (!docker) {
      System.out.println("Skipped: no Docker engine, so Confluent's own registry is not tested");
    }
    assumeTrue(docker, "no Docker engine");
    try (Network network = Network.newNetwork();
        KafkaContainer kafka =
            new KafkaContainer("apache/kafka:4.1.0")
                .withNetwork(network)
                .withListener("kafka:19092");
        GenericContainer<?> registry =
            new GenericContainer<>("confluentinc/cp-schema-registry:8.1.0")
                .withNetwork(network)
                .withExposedPorts(8081)
                .withEnv(
                    Map.of(
                        "SCHEMA_REGISTRY_HOST_NAME",
                        "registry",
                        "SCHEMA_REGISTRY_KAFKASTORE_BOOTSTRAP_SERVERS",
                        "kafka:19092"))
                .waitingFor(Wait.forHttp("/subjects"))) {
      kafka.start();
      registry.start();
      List<String> on =
          List.of(
              "--bootstrap-server",
              kafka.getBootstrapServers(),
              "--registry",
              "http://" + registry.getHost() + ":" + registry.getMappedPort(8081));
      String printed =
          Cli.ok(
              "simulate",
              Cli.EXAMPLES.resolve("line-trip.yaml"),
              "--via",
              "kafka",
              on,
              "--out",
              out);
      assertThat(printed).containsPattern("line-trip +coupled +cleared +\\d+");
      assertThat(
              Cli.ok(
                  "audit",
                  on,
                  "--topic-prefix",
                  printed.replaceFirst("(?s).*--topic-prefix (\\S+).*", "$1")))
          .contains(", 0 differ");
      assertThat(
              Cli.ok(
                  "replay",
                  Cli.EXAMPLES.resolve("recording.csv"),
                  "--case",
                  Cli.EXAMPLES.resolve("five-bus.m"),
                  on,
                  "--out",
                  out))
          .contains("branch-3");
    }
  }
}
