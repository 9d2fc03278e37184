package io.gridloop.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.gridloop.lab.loop.ChildProcess;
import io.gridloop.schemas.avro.AgcCommand;
import io.gridloop.schemas.avro.Decision;
import io.gridloop.schemas.avro.Delivery;
import io.gridloop.schemas.avro.RejectedRecord;
import io.gridloop.schemas.avro.RejectionCause;
import io.gridloop.schemas.avro.Violation;
import io.gridloop.streams.client.Connection;
import io.gridloop.testing.SharedData;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The commands that an operator runs side by side. */
@Tag("integration")
class OperationsTest {
  @TempDir Path out;

  @Test
  void aPacedPlantIsClearedByAControllerInAnotherProcessOnceTheLoopIsClosed() throws Exception {
    List<String> on = SharedCluster.on("ops");
    Connection connection = SharedCluster.connect("ops");
    try (ChildProcess controller =
        new ChildProcess(
            Main.class, out.resolve("c.log"), List.of(), Cli.flat("controller", "--port", 0, on))) {
      await().until(() -> controller.hasSaid("Ready: law coupled, advisory"));
      String status = controller.output().replaceFirst("(?s).*(http://\\S+)/metrics.*", "$1");
      assertThat(Cli.get(status + "/health/ready").statusCode()).isEqualTo(200);
      Path scenario =
          Files.writeString(
              out.resolve("five.yaml"),
              "{case: '"
                  + Cli.EXAMPLES.resolve("five-bus.m")
                  + "', duration_s: 3000, stop_after_clear_s: 8, events: [{at_s: 0, trip:"
                  + " branch-2}]}");
      Cli plant = Cli.start("simulate", scenario, "--paced", "--speed", 10, on, "--out", out);
      plant.awaitOutput("correcting");
      assertThat(Cli.read(connection, connection.topics().commands(), AgcCommand.class)).isEmpty();
      Cli.ok("grid", "mode", "closed-loop", "--reason", "a test", on);
      assertThat(plant.exitCode()).isZero();
      assertThat(Cli.json(out.resolve("five/summary.json")).get("outcome").asText())
          .isEqualTo("cleared");
      assertThat(Cli.get(status + "/metrics").body())
          .contains(
              "gridloop_violations{grid=\"five\"} 0.0",
              "gridloop_lag_seconds",
              "gridloop_data_age_seconds");

      controller.signal("TERM");
      assertThat(controller.exitCode()).isZero();
      assertThat(controller.output().lines()).hasSizeLessThan(12).endsWith("Stopped.");
    }
    assertThat(Cli.ok("grid", "show", on))
        .contains("mode: closed loop", "a test", "out of service: branch-2");
    assertThat(Cli.ok("audit", on)).contains(", 0 differ");
  }

  @Test
  void theGridCommandsWorkTheChangelog() {
    List<String> on = SharedCluster.on("log");
    Cli.ok("grid", "publish", "ieee118", on);
    Cli.ok("grid", "open", "branch-31", on);
    Cli.ok("grid", "open", "gen-2", on);
    Cli.ok("grid", "close", "branch-31", on);
    Cli.ok("grid", "rate", "branch-6", 25.5, on);
    Cli.ok("grid", "withdraw", "gen-5", on);
    assertThat(Cli.ok("grid", "show", on))
        .contains(
            "118 buses",
            "out of service: gen-2",
            "branch-31 closed",
            "branch-6 rated 25.5 MVA",
            "gen-5 withdrawn");
    List<String> noRegistry =
        on.stream().map(word -> word.startsWith("http") ? "http://127.0.0.1:1" : word).toList();
    assertThat(Cli.refused(1, "grid", "mode", "closed-loop", noRegistry))
        .contains("cannot be reached");
    assertThat(Cli.ok("grid", "mode", "off", noRegistry)).contains("ieee118: the mode is off");
    assertThat(Cli.ok("grid", "show", on)).contains("mode: off");
    assertThat(Cli.ok("schemas", "register", on))
        .contains("log.agc-commands-value", "log.modes-value");
    assertThat(Cli.refused(2, "grid", "open", "branch-311", on))
        .contains("did you mean 'branch-11'?");
    Cli.ok("grid", "publish", Cli.EXAMPLES.resolve("five-bus.m"), on);
    assertThat(Cli.refused(2, "grid", "open", "branch-1", on))
        .contains("name one with --grid: five-bus, ieee118");
  }

  @Test
  void tagSamplesBecomeDecisionsAndUnmappedTagsAreListed() throws Exception {
    List<String> on = SharedCluster.on("tags");
    Connection connection = SharedCluster.connect("tags");
    Cli.ok("grid", "publish", Cli.EXAMPLES.resolve("five-bus.m"), on);
    List<Object> ingestion = List.of("ingest", "--tags", Cli.EXAMPLES.resolve("tags.csv"));
    assertThat(Cli.refused(2, ingestion, "--grid", "fivebus", on))
        .contains("did you mean 'five-bus'?");
    assertThat(Cli.refused(1, ingestion, "--topic", "nowhere", on)).contains("check --topic,");
    try (Cli controller = Cli.start("controller", "--closed-loop", "--port", 0, on);
        Cli ingest =
            Cli.start("ingest", "--tags", Cli.EXAMPLES.resolve("tags.csv"), "--port", 0, on);
        KafkaProducer<String, byte[]> gateway = connection.producer(Map.of())) {
      controller.awaitOutput("Ready");
      ingest.awaitOutput("Ready");
      List<List<String>> scan =
          SharedData.rows(Cli.EXAMPLES.resolve("recording.csv")).stream()
              .filter(row -> row.get(0).endsWith("00:00:12Z"))
              .toList();
      List<String> samples =
          new ArrayList<>(List.of("{\"tag\": \"WEATHER\", \"time\": 0, \"value\": 3}", "not json"));
      for (List<String> tag : SharedData.rows(Cli.EXAMPLES.resolve("tags.csv"))) {
        List<String> row =
            scan.stream()
                .filter(each -> each.subList(1, 3).equals(tag.subList(1, 3)))
                .findAny()
                .orElseThrow();
        samples.add(
            "{\"tag\": \"%s\", \"time\": \"%s\", \"value\": %s, \"quality\": 0}"
                .formatted(
                    tag.get(0),
                    row.get(0),
                    Double.parseDouble(row.get(3)) / Double.parseDouble(tag.get(3))));
      }
      for (String sample : samples) {
        gateway.send(new ProducerRecord<>("tags.tags", 0, null, sample.getBytes(UTF_8))).get();
      }
      await().until(() -> !Cli.read(connection, "tags.decisions", Decision.class).isEmpty());
      assertThat(Cli.read(connection, "tags.decisions", Decision.class).get(0).getViolations())
          .extracting(Violation::getElement)
          .containsExactly("branch-3");
      assertThat(Cli.read(connection, "tags.rejected", RejectedRecord.class))
          .extracting(RejectedRecord::getCause)
          .containsExactly(RejectionCause.NOT_JSON);
      assertThat(Cli.ok("rejected", on))
          .contains("five-bus  NOT_JSON: ", "tags.tags, partition 0, offset 1: not json");
      assertThat(Cli.read(connection, "tags.decisions", Decision.class).get(0).getDelivery())
          .as("the samples are months old")
          .isEqualTo(Delivery.BACKLOG);
      assertThat(Cli.get(ingest.awaitOutput("(http://\\S+)/metrics") + "/unmapped").body())
          .isEqualTo("1\tWEATHER\n");
    }
  }

  @Test
  void ctrlCLeavesNothingOfTheDemoBehind() throws IOException {
    try (ChildProcess demo =
        new ChildProcess(
            Main.class,
            out.resolve("demo.log"),
            List.of(),
            Cli.flat("demo", "--speed", 10, "--port", 0, "--out", out.resolve("out")))) {
      await().until(() -> demo.hasSaid("correcting"));
      // A shell's background job ignores SIGINT, and so would this child; both signals take the
      // same path.
      demo.signal("TERM");
      assertThat(demo.exitCode()).as(demo::output).isZero();
    }
    try (Stream<Path> left = Files.list(out)) {
      assertThat(left.map(path -> path.getFileName().toString()))
          .contains("out")
          .noneMatch(name -> name.startsWith("gridloop-"));
    }
    assertThat(out.resolve("out/report.html")).exists();
  }
}
