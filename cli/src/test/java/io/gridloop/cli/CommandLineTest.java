package io.gridloop.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import io.gridloop.cli.common.ConfigFile;
import io.gridloop.grid.Grid;
import io.gridloop.grid.OperatingPoint;
import io.gridloop.grid.cases.Case;
import io.gridloop.job.CsvFile;
import io.gridloop.job.Stop;
import io.gridloop.job.Terminal;
import io.gridloop.lab.study.PaperCases;
import io.gridloop.testing.SharedData;
import io.gridloop.testing.TestGrids;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.Writer;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import picocli.CommandLine;

class CommandLineTest {
  @TempDir Path out;

  private static Stream<CommandLine> commands(CommandLine line) {
    return Stream.concat(
        Stream.of(line),
        line.getSubcommands().values().stream().flatMap(CommandLineTest::commands));
  }

  @Test
  void everyCommandsHelpHasAnExampleOfItselfThatParses() {
    Terminal terminal =
        new Terminal(
            new PrintWriter(Writer.nullWriter()),
            new PrintWriter(Writer.nullWriter()),
            Map.of(),
            new Stop(),
            false);
    assertThat(commands(Main.commandLine(terminal)))
        .hasSizeGreaterThan(20)
        .allSatisfy(
            command -> {
              String[] examples = command.getCommandSpec().usageMessage().footer();
              assertThat(examples[0]).startsWith("  " + command.getCommandSpec().qualifiedName());
              for (String example : examples) {
                assertThat(
                        Main.commandLine(terminal)
                            .parseArgs(
                                example
                                    .replaceAll("'[^']*'", "text")
                                    .replaceFirst(" *gridloop ", "")
                                    .split(" ", -1))
                            .errors())
                    .isEmpty();
              }
            });
  }

  @Test
  void powerflowWritesTheReferencesColumnsAndValues() throws IOException {
    Cli.ok("powerflow", SharedData.path("cases/case14.m"), "--no-q-limits", "--out", out);
    for (String table : List.of("buses", "branches")) {
      List<String> ours = Files.readAllLines(out.resolve(table + ".csv"));
      List<String> theirs =
          Files.readAllLines(SharedData.path("power-flow/case14." + table + ".csv"));
      assertThat(ours).hasSameSizeAs(theirs).startsWith(theirs.get(0));
      assertThat(Double.parseDouble(ours.get(9).split(",", -1)[2]))
          .isCloseTo(Double.parseDouble(theirs.get(9).split(",", -1)[2]), within(1e-4));
    }
  }

  @Test
  void badInputGetsOneLineAndExitCodeTwo() throws IOException {
    assertThat(Cli.refused(2, "powerflow", "missing.m")).contains("missing.m: no such file");
    assertThat(Cli.refused(2, "powerflow", Files.writeString(out.resolve("junk.raw"), "junk")))
        .contains("junk.raw: line 1: the file ends in its bus data");
    assertThat(
            Cli.refused(2, "simulate", Files.writeString(out.resolve("s.yaml"), "case: nowhere.m")))
        .contains("s.yaml: line 1, case:", "nowhere.m: no such file");
    assertThat(Cli.refused(2, "simulate", Cli.EXAMPLES.resolve("line-trip.yaml"), "--law", "papr"))
        .contains("did you mean 'paper'?");
    assertThat(Cli.refused(2, "simulat")).contains("did you mean 'simulate'?");
    assertThat(Cli.refused(2, "replay", Cli.EXAMPLES.resolve("recording.csv"))).contains("--case");
    assertThat(Cli.refused(2, "replay", "--from", "2026-01-01T00:00:00Z", "--overlay", "o.csv"))
        .contains("--overlay goes with files only");
    assertThat(Cli.refused(2, "replay", "x.csv", "--case", "ieee118", "--compare", "cycle_s=3"))
        .contains("replay them twice");
    assertThat(Cli.refused(2, "simulate", Cli.EXAMPLES.resolve("line-trip.yaml"), "--grid", ""))
        .contains("1 to 256 bytes");
  }

  @Test
  @Tag("integration")
  void anUnreachableBrokerOrRegistryGetsOneLineAndExitCodeOne() throws IOException {
    int closedPort;
    try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      closedPort = socket.getLocalPort();
    }
    assertThat(Cli.refused(1, "controller", "--bootstrap-server", "127.0.0.1:" + closedPort))
        .contains("broker at 127.0.0.1:" + closedPort + " cannot be reached");
    assertThat(
            Cli.refused(
                1,
                "grid",
                "show",
                "--bootstrap-server",
                SharedCluster.CLUSTER.bootstrapServers(),
                "--registry",
                "http://127.0.0.1:" + closedPort))
        .contains("schema registry at http://127.0.0.1:" + closedPort + " cannot be reached");
  }

  @Test
  void aFlagOverridesTheEnvironmentWhichOverridesTheFile() throws IOException {
    Path file =
        Files.writeString(
            out.resolve("c.yaml"),
            """
            topic-prefix: file
            threads: 2
            host: file
            control: {mu: 1, xi: 0.2}
            kafka: {client.rack: file}
            """);
    ConfigFile config =
        new ConfigFile(
            file,
            Map.of(
                "GRIDLOOP_TOPIC_PREFIX",
                "env",
                "GRIDLOOP_HOST",
                "env",
                "GRIDLOOP_CONTROL_MU",
                "2",
                "GRIDLOOP_KAFKA_CLIENT_RACK",
                "env"));
    assertThat(
            List.of(
                config.text("host", "flag"),
                config.text("topic-prefix", null),
                config.text("threads", null)))
        .extracting(Optional::get)
        .containsExactly("flag", "env", "2");
    assertThat(config.control().changes()).isEqualTo(Map.of("mu", "2", "xi", "0.2"));
    assertThat(config.kafka()).isEqualTo(Map.of("client.rack", "env"));
  }

  @Test
  void namesThatLookLikeFormulasStayTextInCsv() throws IOException {
    CsvFile.write(
        out.resolve("t.csv"), List.of("a", "b", "c"), List.of(List.of("=1+1", "-0.5", "x,\"y\"")));
    assertThat(Files.readAllLines(out.resolve("t.csv"))).endsWith("'=1+1,-0.5,\"x,\"\"y\"\"\"");
  }

  @Test
  void gridCheckReportsViolationsGapsAndCoverage() throws IOException {
    Path tags =
        Files.write(
            out.resolve("tags.csv"),
            Files.readAllLines(Cli.EXAMPLES.resolve("tags.csv")).stream()
                .filter(line -> !line.startsWith("L7"))
                .toList());
    Path overlay =
        Files.writeString(out.resolve("o.csv"), "element,rating_mva\nbranch-1,0\nbranch-2,50");
    assertThat(
            Cli.ok(
                "grid",
                "check",
                Cli.EXAMPLES.resolve("five-bus.m"),
                "--tags",
                tags,
                "--overlay",
                overlay))
        .contains(
            "5 buses, 7 branches",
            "not protected: 1 of 7 (branch-1)",
            "at one end: 1 of 7 (branch-7)",
            "Coverage: 93.8 %")
        .containsPattern("branch-2: \\d{3}\\.\\d % of its rating");
  }

  @Test
  @Tag("integration")
  void theStudiesWriteTheirTablesAndRankOutages() throws IOException {
    Cli.ok("study", "--only", "errors,dynamic", "--runs", 2, "--law", "paper", "--out", out);
    assertThat(SharedData.rows(out.resolve("errors-summary.csv")))
        .hasSize(6)
        .allMatch(row -> row.get(3).equals("2"));
    assertThat(new PaperCases().lines(0.1)).hasSize(63);
    Cli.ok("study", "n-1", Cli.EXAMPLES.resolve("five-bus.m"), "--out", out);
    List<List<String>> outages = SharedData.rows(out.resolve("n-1.csv"));
    assertThat(outages).hasSize(11);
    assertThat(
            outages.stream()
                .filter(row -> row.get(2).equals("cleared"))
                .map(row -> Integer.valueOf(row.get(3)))
                .toList())
        .isNotEmpty()
        .isSortedAccordingTo(Comparator.reverseOrder());
    assertThat(outages)
        .as("the slack's trip is an outage like any other")
        .anyMatch(row -> row.get(0).equals("gen-1") && !row.get(2).equals("collapsed"));
  }

  @Test
  @Tag("integration")
  void benchWritesItsFigures() throws IOException {
    Cli.ok("bench", "ieee118", "--seconds", 0.01, "--also", "heap", "--scans", 20, "--out", out);
    JsonNode figures = Cli.json(out.resolve("bench.json"));
    assertThat(
            List.of(
                "decision_ms", "plant_step_ms", "open_load_flow_ms", "long_replay_heap_per_replay"))
        .allMatch(key -> figures.path(key).asDouble() > 0);
  }

  @Test
  void theOutageStudyRanksThoseThatIslandLikeAnyOther() throws IOException {
    Cli.ok("study", "n-1", Cli.EXAMPLES.resolve("five-bus.m"), "--out", out);
    assertThat(SharedData.rows(out.resolve("n-1.csv")))
        .anyMatch(row -> row.get(0).equals("gen-1"))
        .noneMatch(row -> row.contains("collapsed"));
  }

  @Test
  void gridCheckSaysHowFarTheStoredSolutionIs() {
    assertThat(Cli.ok("grid", "check", SharedData.path("cases/ACTIVSg2000.RAW")))
        .contains("0 of 2000 buses differ", "switched shunts");
    assertThat(Cli.ok("grid", "check", SharedData.path("cases/RTS-GMLC.RAW")))
        .containsPattern("0\\.08\\d* pu away, at B307");
  }

  @Test
  void screenWritesWhatTheOutageItselfWouldDo() throws IOException {
    Path grid = Cli.EXAMPLES.resolve("five-bus.m");
    assertThat(Cli.ok("screen", grid, "--out", out))
        .containsPattern("branch-2 +branch-3 1\\d\\d %")
        .contains("Of 11 outages", "--set permitted_s=");
    assertThat(Cli.refused(2, "simulate", grid)).contains("a scenario names its case");
    List<String> row =
        SharedData.rows(out.resolve("contingencies.csv")).stream()
            .filter(cells -> cells.get(0).equals("branch-2"))
            .findFirst()
            .orElseThrow();
    Grid after = Case.load(grid.toString(), out).grid().switched("branch-2", false);
    OperatingPoint truth = TestGrids.solve(after);
    assertThat(row.get(1)).isEqualTo("branch-3");
    assertThat(Double.parseDouble(row.get(2)))
        .isCloseTo(100 * truth.flowMva(truth.moreLoadedEnd(after, 2)) / 150, within(0.3));
    assertThat(out.resolve("report.html")).content().contains("branch-3");
  }

  @Test
  void screenTakesAScenarioAsItIsScheduledAndTellsOfOutagesThatItLeavesOut() throws IOException {
    Files.writeString(out.resolve("s.csv"), "time,gen-2,gen-3\n2026-03-02T00:00:00Z,100,140");
    Files.writeString(out.resolve("c.m"), "chgtab = [1 0 3 2 11 1 0; 2 0 1 3 3 1 0];");
    Path scenario =
        Files.writeString(
            out.resolve("s.yaml"),
            "{case: '"
                + Cli.EXAMPLES.resolve("five-bus.m")
                + "', schedule: s.csv, contingencies: c.m}");
    try (Cli screen = Cli.start("screen", scenario, "--out", out)) {
      assertThat(screen.exitCode()).isZero();
      assertThat(screen.err()).contains("outage-2 is not screened");
    }
    assertThat(SharedData.rows(out.resolve("contingencies.csv")))
        .as("North is too low to overload its line")
        .isEmpty();
  }
}
