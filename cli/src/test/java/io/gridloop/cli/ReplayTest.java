package io.gridloop.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.gridloop.control.Settings;
import io.gridloop.lab.loop.ChildProcess;
import io.gridloop.lab.loop.Runs;
import io.gridloop.replay.workers.Job;
import io.gridloop.schemas.avro.AgcCommand;
import io.gridloop.simulator.Link;
import io.gridloop.simulator.scenario.Faults;
import io.gridloop.simulator.scenario.Scenario;
import io.gridloop.streams.client.Connection;
import io.gridloop.streams.client.TopicReader;
import io.gridloop.streams.client.TopicSetup;
import io.gridloop.streams.records.Publisher;
import io.gridloop.testing.SharedData;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@Tag("integration")
class ReplayTest {
  @TempDir Path out;

  private List<String> replay(String name, Object... arguments) throws IOException {
    Cli.ok("replay", Cli.flat(arguments), SharedCluster.on("history"), "--out", out.resolve(name));
    return Files.readAllLines(out.resolve(name).resolve("decisions.jsonl"));
  }

  /**
   * Noisy and by exception, so that decisions rest on held values and on the cycles before them.
   */
  private Path scenario(int durationS) throws IOException {
    return Files.writeString(
        out.resolve("long.yaml"),
        "{case: '"
            + Cli.EXAMPLES.resolve("five-bus.m")
            + "', duration_s: "
            + durationS
            + ", load_swing: 0.1, limits: {ratings_mva: {branch-2: 99}}, random_outages: {per_day:"
            + " 200, duration_s: 200}, reporting: {by_exception: {}}, faults: {flow_noise:"
            + " 0.005}}");
  }

  @Test
  void bothFormsOfTheHistoriansExportGiveTheSameCycles() throws IOException {
    Path grid = SharedData.path("cases/case39.m");
    replay("long", SharedData.path("historian/case39-long.csv"), "--case", grid);
    replay(
        "wide",
        SharedData.path("historian/case39-wide.csv"),
        "--case",
        grid,
        "--tags",
        SharedData.path("historian/case39-tags.csv"));
    List<List<String>> cycles = SharedData.rows(out.resolve("long/cycles.csv"));
    assertThat(cycles).hasSize(40).isEqualTo(SharedData.rows(out.resolve("wide/cycles.csv")));
    assertThat(IntStream.range(0, 40).filter(i -> !cycles.get(i).get(1).equals("0")))
        .containsExactlyElementsOf(IntStream.rangeClosed(5, 26).boxed().toList());
    assertThat(cycles.get(0).get(0)).isEqualTo("2026-03-02T09:59:00Z");
  }

  @Test
  void decisionsAreTheSameForAnySlicesThreadsAndOrderOfRows() throws IOException {
    Path scenario = scenario(2400);
    Path recording = out.resolve("long.csv");
    Cli.ok("simulate", scenario, "--no-control", "--record", recording, "--out", out);
    List<String> rows = new ArrayList<>(Files.readAllLines(recording));
    Collections.shuffle(rows.subList(1, rows.size()), new Random(1));
    Path shuffled = Files.write(out.resolve("shuffled.csv"), rows);
    List<String> whole =
        replay(
            "whole",
            recording,
            "--case",
            scenario,
            "--by-exception",
            "--slices",
            1,
            "--threads",
            1);
    assertThat(whole)
        .hasSize(601)
        .anyMatch(line -> line.contains("CORRECTING"))
        .anyMatch(line -> line.contains("SECURE"));
    assertThat(
            replay(
                "sliced",
                shuffled,
                "--case",
                scenario,
                "--by-exception",
                "--slices",
                7,
                "--threads",
                2,
                "--compare",
                "law=paper"))
        .isEqualTo(whole);
    assertThat(out.resolve("sliced/compare/decisions.jsonl"))
        .content()
        .contains("\"law\": \"paper\"")
        .hasLineCount(601);
  }

  @Test
  void twoWorkersShareAReplayAndOneMayBeKilled() throws Exception {
    Path scenario = scenario(12_000);
    Path recording = out.resolve("long.csv.gz");
    Cli.ok("simulate", scenario, "--no-control", "--record", recording, "--out", out);
    List<String> alone =
        replay("alone", recording, "--case", scenario, "--by-exception", "--slices", 1);
    List<String> worker =
        Cli.flat("replay", "--worker", "--threads", 1, SharedCluster.on("shared"));
    try (ChildProcess doomed =
            new ChildProcess(
                Main.class, out.resolve("a.log"), List.of("-XX:TieredStopAtLevel=1"), worker);
        Cli leader =
            Cli.start(
                "replay",
                recording,
                "--case",
                scenario,
                "--by-exception",
                "--slices",
                8,
                "--threads",
                0,
                "--job",
                "j",
                SharedCluster.on("shared"),
                "--out",
                out.resolve("shared"))) {
      leader.awaitOutput("open to workers");
      // Frozen once it has been given a slice, so that however fast it is, it dies with work left.
      try (TopicReader tasks =
          new TopicReader(SharedCluster.connect("shared"), List.of("shared-replay-j.tasks"))) {
        await()
            .pollInterval(Duration.ofMillis(1))
            .pollInSameThread()
            .until(() -> tasks.poll(Duration.ofMillis(20)).iterator().hasNext());
      }
      doomed.signal("STOP");
      try (ChildProcess survivor =
          new ChildProcess(Main.class, out.resolve("b.log"), List.of(), worker)) {
        await().until(() -> survivor.hasSaid("Working on"));
        doomed.kill();
        assertThat(leader.exitCode()).as(leader::err).isZero();
        assertThat(survivor.exitCode()).as(survivor::output).isZero();
        assertThat(survivor.output()).containsPattern("Made [1-9]\\d* decisions");
      }
    }
    assertThat(Files.readAllLines(out.resolve("shared/decisions.jsonl"))).isEqualTo(alone);
    Connection cluster = SharedCluster.connect("shared");
    assertThat(
            String.valueOf(
                    cluster.<Object>withAdmin(
                        admin ->
                            List.of(
                                admin.listTopics().names().get(), admin.listGroups().all().get())))
                + Cli.get(SharedCluster.CLUSTER.registryUrl() + "/subjects").body())
        .doesNotContain("shared-replay");
  }

  @Test
  void aRangeOfTheLiveTopicsIsReplayedWithoutTouchingThem() throws IOException {
    Connection live = SharedCluster.connect("live");
    TopicSetup.ensure(live, 2);
    Scenario scenario =
        Runs.read(Cli.EXAMPLES.resolve("five-bus-trip.yaml"))
            .withTelemetry(new Scenario.Reporting(false, 0.2, 0.0002, 4), Faults.NONE);
    List<Instant> halfway = new ArrayList<>();
    try (Publisher publisher = new Publisher(live)) {
      Runs.unpaced(scenario, Settings.DEFAULTS)
          .run(
              (now, changes, measurements) -> {
                for (String grid : List.of("a", "b")) {
                  Stream.concat(changes.stream(), measurements.stream())
                      .forEach(record -> publisher.send(grid, record, now));
                }
                publisher.flush();
                return Link.Replies.NONE;
              },
              (second, plant, decisions) -> {
                if (second == 58) {
                  halfway.add(Instant.now().plusMillis(2));
                  await().until(() -> Instant.now().isAfter(halfway.get(0).plusMillis(2)));
                }
              });
    }
    String printed =
        Cli.ok(
            "replay",
            "--from",
            halfway.get(0),
            "--to",
            Instant.now().plusSeconds(1),
            SharedCluster.on("live"),
            "--out",
            out);
    assertThat(printed).contains("branch-3");
    for (String grid : List.of("1-a", "2-b")) {
      assertThat(SharedData.rows(out.resolve(grid).resolve("cycles.csv")))
          .as("the trip and the held values are from before the range")
          .hasSize(11)
          .allMatch(row -> row.get(1).equals("1"));
    }
    assertThat(Cli.read(live, live.topics().commands(), AgcCommand.class)).isEmpty();
    assertThat(Job.all(live)).isEmpty();
    assertThat(
            live.<Map<TopicPartition, OffsetAndMetadata>>withAdmin(
                admin ->
                    admin
                        .listConsumerGroupOffsets("live.controller")
                        .partitionsToOffsetAndMetadata()
                        .get()))
        .isEmpty();
  }

  @Test
  void everyIncidentIsInItsFileThoughOnlyTheFirstAreKeptForTheReport() throws IOException {
    Path flapping =
        Files.writeString(
            out.resolve("flapping.csv"),
            IntStream.range(0, 700)
                .mapToObj(
                    cycle ->
                        Instant.parse("2026-03-02T10:00:00Z").plusSeconds(4L * cycle)
                            + ",bus-3,V_PU,"
                            + (cycle % 2 == 0 ? 1 : 0.5))
                .collect(Collectors.joining("\n", "time,element,quantity,value\n", "\n")));
    String printed =
        Cli.ok(
            "replay",
            flapping,
            "--case",
            Cli.EXAMPLES.resolve("five-bus.m"),
            "--set",
            "min_coverage=0",
            SharedCluster.on("flapping"),
            "--out",
            out);
    assertThat(SharedData.rows(out.resolve("incidents.csv"))).hasSize(350);
    assertThat(printed).contains("and 320 more in incidents.csv");
    assertThat(out.resolve("report.html"))
        .content()
        .contains("350 incidents", "and 50 more in incidents.csv");
  }

  @ParameterizedTest
  @CsvSource({
    "double-point/in.csv,--slices=1",
    "time-value-pairs/in.csv,--by-exception",
    "excel-serial/in.csv,--time-zone=UTC",
    "dst-autumn/in.csv,--time-zone=Europe/Berlin",
    "opc-da-quality/in.csv,--slices=1",
    "parquet/in.parquet,--time-zone=UTC"
  })
  void theFieldsExportsGiveThePlainCycles(String name, String flag) throws IOException {
    Path export = SharedData.path("field/scada/" + name);
    replay(
        "field",
        export,
        "--tags",
        export.resolveSibling("tags.csv"),
        "--case",
        Cli.EXAMPLES.resolve("five-bus.m"),
        flag);
    assertThat(SharedData.rows(out.resolve("field/cycles.csv")))
        .extracting(row -> row.get(1))
        .containsExactly("0", "0", "0", "1", "1", "1");
    assertThat(out.resolve("field/incidents.csv"))
        .content()
        .contains("branch-3 121.9 %", "lower gen-2; raise gen-3");
  }

  @ParameterizedTest
  @CsvSource({
    "to-end-sign,L3.TO.MW,wrong sign",
    "frozen-restamped,L3.FROM.MW,frozen",
    "one-end-sign,L3.FROM.MW,wrong sign",
    "line-reversed,L3.TO.MW,wrong sign",
    "one-end-kw,L4.FROM.MW,wrong scale",
    "negative-generation,NORTH.G.MW,wrong sign",
    "one-end-trip-missed,branch-2,missed switching"
  })
  void miswiredExportsGiveTheRightAdviceAndNameTheirFaults(
      String folder, String suspect, String cause) throws IOException {
    Path field = SharedData.path("field/scada/" + folder);
    String printed =
        Cli.ok(
            "replay",
            field.resolve("in.csv"),
            "--tags",
            field.resolve("tags.csv"),
            "--case",
            Cli.EXAMPLES.resolve("five-bus.m"),
            "--slices",
            1,
            SharedCluster.on(folder),
            "--out",
            out);
    assertThat(printed).containsPattern(suspect + " +" + cause).contains("branch-3 121.9 %");
    assertThat(SharedData.rows(out.resolve("cycles.csv")))
        .extracting(row -> row.get(1))
        .containsExactly("0", "0", "0", "1", "1", "1");
    assertThat(Files.readAllLines(out.resolve("decisions.jsonl")).get(3))
        .contains(
            "\"gen-2\", \"kind\": \"ACTIVE_POWER\", \"step\": -",
            "\"gen-3\", \"kind\": \"ACTIVE_POWER\", \"step\": 1.");
  }

  @Test
  void theNextOutagesOfHistoryAreTheSameForAnySlices() throws IOException {
    Path scenario = scenario(600);
    Path recording = out.resolve("long.csv");
    Cli.ok("simulate", scenario, "--no-control", "--record", recording, "--out", out);
    List<String> watch =
        Cli.flat(recording, "--case", scenario, "--by-exception", "--set", "security=watch");
    assertThat(replay("sliced", watch, "--slices", 4))
        .isEqualTo(replay("whole", watch, "--slices", 1));
    assertThat(out.resolve("sliced/threats.csv"))
        .hasSameTextualContentAs(out.resolve("whole/threats.csv"))
        .content()
        .contains("branch-3");
  }
}
