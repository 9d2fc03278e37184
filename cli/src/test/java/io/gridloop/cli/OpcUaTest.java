package io.gridloop.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import io.gridloop.schemas.avro.AgcCommand;
import io.gridloop.schemas.avro.Measurement;
import io.gridloop.schemas.avro.Quality;
import io.gridloop.schemas.avro.SetPoint;
import io.gridloop.streams.client.Connection;
import io.gridloop.streams.records.Publisher;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The bridge against the example's plant, whose server is node-opcua. */
@Tag("integration")
class OpcUaTest {
  private static final Path EXAMPLE = Cli.EXAMPLES.resolve("opcua");
  private static final Map<String, String> SECRET =
      Map.of("GRIDLOOP_OPCUA_PASSWORD", "open sesame");

  @TempDir Path folder;
  private Process plant;
  private List<Object> opcua;

  @BeforeEach
  void startPlant() throws IOException {
    Tools.require(Files.isDirectory(EXAMPLE.resolve("node_modules")), "node-opcua");
    int port;
    try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      port = free.getLocalPort();
    }
    ProcessBuilder builder =
        new ProcessBuilder(
            Cli.flat(
                Tools.find("node"),
                EXAMPLE.resolve("plant.js"),
                folder,
                port,
                "--",
                Path.of(System.getProperty("java.home"), "bin", "java"),
                "-XX:TieredStopAtLevel=1",
                "-cp",
                System.getProperty("java.class.path"),
                Main.class.getName(),
                "simulate",
                EXAMPLE.resolve("trip.yaml"),
                "--pipe",
                "--out",
                folder));
    builder.environment().putAll(SECRET);
    plant =
        builder
            .redirectErrorStream(true)
            .redirectOutput(folder.resolve("plant.log").toFile())
            .start();
    opcua = List.of("opcua", "opc.tcp://127.0.0.1:" + port, "--pki", folder.resolve("pki"));
    await().until(() -> log().contains("Listening") || !plant.isAlive());
    assertThat(log()).contains("Listening");
  }

  @AfterEach
  void stopPlant() {
    if (plant != null) {
      plant.descendants().forEach(ProcessHandle::destroyForcibly);
      plant.destroyForcibly().onExit().join();
    }
  }

  private String log() throws IOException {
    return Files.readString(folder.resolve("plant.log"));
  }

  private void order(String line) throws IOException {
    plant.getOutputStream().write((line + "\n").getBytes(UTF_8));
    plant.getOutputStream().flush();
  }

  private String browse(Map<String, String> environment, Object... arguments) {
    Cli run =
        new Cli(environment, opcua, "--browse", folder.resolve("draft.csv"), Cli.flat(arguments));
    return run.exitCode() + " " + run.out() + run.err();
  }

  private void getsInOnlyWithTrustAndALoginAndBrowses() throws IOException {
    assertThat(browse(SECRET, "--user", "gridloop", "--insecure")).contains("no open endpoint");
    assertThat(browse(SECRET)).contains("asks for a login");
    String untrusted = browse(SECRET, "--user", "gridloop");
    assertThat(untrusted).startsWith("1 ").contains("not trusted");
    Files.move(
        Path.of(untrusted.replaceFirst("(?s).* move (\\S+) to .*", "$1")),
        folder.resolve("pki/trusted/plant.der"));
    assertThat(browse(Map.of("GRIDLOOP_OPCUA_PASSWORD", "hunter2"), "--user", "gridloop"))
        .contains("refused the login")
        .doesNotContain("hunter2");
    assertThat(browse(SECRET, "--user", "gridloop", "--case", EXAMPLE.resolve("trip.yaml")))
        .startsWith("0 ")
        .contains("63 tags");
    assertThat(
            Cli.ok(
                "grid",
                "check",
                EXAMPLE.resolve("trip.yaml"),
                "--tags",
                folder.resolve("draft.csv")))
        .contains("Coverage: 100.0 %", "10 rows without an element");
  }

  /** With no controller, and a map that sends one unit's MW to a node that cannot be written. */
  private void writesOnlyWhatIsNewAndReportsARefusal() throws Exception {
    List<String> on = SharedCluster.on("rules");
    Connection connection = SharedCluster.connect("rules");
    Cli.ok("grid", "publish", EXAMPLE.resolve("trip.yaml"), on);
    Path tags =
        Files.writeString(
            folder.resolve("tags.csv"),
            Files.readString(EXAMPLE.resolve("tags.csv"))
                .replace("s=gen-2.set_p_mw", "s=gen-2.p_mw"));
    try (Publisher publisher = new Publisher(connection)) {
      BiConsumer<Long, Integer> command =
          (sequence, liveS) -> {
            String topic = connection.topics().commands();
            AgcCommand record =
                new AgcCommand(
                    sequence,
                    Instant.now(),
                    Instant.now().plusSeconds(liveS),
                    List.of(new SetPoint(sequence == 9 ? "gen-2" : "gen-3", 50.0, null)),
                    1);
            publisher.send(
                new ProducerRecord<>(
                    topic, "trip", connection.serde(AgcCommand.class).encode(topic, record)));
            publisher.flush();
          };
      command.accept(1L, 600);
      try (Cli bridge =
          new Cli(
              SECRET, opcua, "--user", "gridloop", "--tags", tags, "--write", "--port", 0, on)) {
        bridge.awaitOutput("Ready");
        command.accept(5L, 600);
        command.accept(4L, 600);
        command.accept(6L, -5);
        command.accept(9L, 600);
        await()
            .untilAsserted(
                () ->
                    assertThat(Cli.ok("rejected", on))
                        .contains("gen-2.set_p_mw was refused with Bad_NotWritable"));
        assertThat(
                log()
                    .lines()
                    .filter(line -> line.startsWith("command"))
                    .map(line -> line.split("[ ,]", 3)[1]))
            .containsExactly("5", "9");
        assertThat(Cli.get(bridge.awaitOutput("(http://\\S+)")).body())
            .contains(
                "{result=\"dropped\"} 2.0",
                "{result=\"refused\"} 1.0",
                "gridloop_opcua_connected 1.0");
      }
    }
    assertThat(
            Cli.read(connection, connection.topics().measurements(), Measurement.class)
                .get(0)
                .getReadings())
        .hasSize(53)
        .allMatch(reading -> reading.getQuality() == Quality.BAD);
  }

  /** The steps share one server, which takes seconds to start. */
  @Test
  void aTripIsClearedThroughOpcUaAndKafkaWithTheServerRestartedMidway() throws Exception {
    getsInOnlyWithTrustAndALoginAndBrowses();
    writesOnlyWhatIsNewAndReportsARefusal();
    List<String> on = SharedCluster.on("plant");
    Cli.ok("grid", "publish", EXAMPLE.resolve("trip.yaml"), on);
    try (Cli controller =
            Cli.start("controller", "--closed-loop", "--set", "cycle_s=2", "--port", 0, on);
        Cli bridge =
            new Cli(
                SECRET,
                opcua,
                "--user",
                "gridloop",
                "--tags",
                EXAMPLE.resolve("tags.csv"),
                "--write",
                "--port",
                0,
                on)) {
      controller.awaitOutput("Ready");
      bridge.awaitOutput("Ready");
      order("start");
      await().until(() -> log().matches("(?s).*trips.*command.*"));
      order("restart");
      assertThat(plant.waitFor()).isZero();
    }
    assertThat(log())
        .containsPattern("(?s)command.*server is down.*command")
        .doesNotContain("with -");
    JsonNode summary = Cli.json(folder.resolve("trip/summary.json"));
    assertThat(summary.get("outcome").asText()).isEqualTo("cleared");
    assertThat(summary.get("breaches")).isEmpty();
    assertThat(summary.get("device_steps").asInt()).as("the phase shifter's").isEqualTo(1);
  }
}
