package io.gridloop.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.gridloop.control.Settings;
import io.gridloop.grid.Branch;
import io.gridloop.grid.Grid;
import io.gridloop.job.Stop;
import io.gridloop.job.Terminal;
import io.gridloop.lab.bench.BenchGrids;
import io.gridloop.lab.bench.OpenLoadFlow;
import io.gridloop.lab.chaos.ChaosCase;
import io.gridloop.lab.chaos.Invariants;
import io.gridloop.lab.loop.LockStepCluster;
import io.gridloop.lab.loop.LockStepLink;
import io.gridloop.lab.loop.Runs;
import io.gridloop.lab.loop.ScratchCluster;
import io.gridloop.lab.study.PaperCases;
import io.gridloop.lab.study.Trials;
import io.gridloop.schemas.avro.AgcCommand;
import io.gridloop.schemas.avro.SetPoint;
import io.gridloop.schemas.avro.TopologyChange;
import io.gridloop.simulator.Link;
import io.gridloop.simulator.Simulation;
import io.gridloop.simulator.scenario.Scenario;
import io.gridloop.simulator.scoring.Result;
import io.gridloop.testing.SharedData;
import io.gridloop.testing.TestGrids;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Whole runs on the built-in grid, which need no outside data. */
class ClosedLoopTest {
  @TempDir Path out;

  /**
   * Open Load Flow is given the trajectory from the output file, and must agree on when it cleared.
   */
  @ParameterizedTest
  @ValueSource(strings = {"paper", "coupled"})
  void anIndependentModelConfirmsTheClearing(String law) throws IOException {
    Path file =
        Files.writeString(
            out.resolve("s.yaml"),
            "{case: ieee118, duration_s: 150, q_limits: false, events: [{at_s: 0, trip:"
                + " branch-52}]}");
    Cli.ok("simulate", file, "--law", law, "--out", out);
    int clearedAtS = Cli.json(out.resolve("s/summary.json")).get("cleared_at_s").asInt();
    Grid grid = TestGrids.ieee118().switched("branch-52", false);
    OpenLoadFlow theirs = new OpenLoadFlow(grid, false).precisely();
    List<List<String>> rows = SharedData.rows(out.resolve("s/generators.csv"));
    assertThat(rows).hasSize(151 * 54);
    for (int second : List.of(clearedAtS - 1, clearedAtS, 150)) {
      rows.subList(54 * second, 54 * second + 54)
          .forEach(
              row ->
                  theirs.dispatch(
                      row.get(1), Double.parseDouble(row.get(2)), Double.parseDouble(row.get(3))));
      theirs.solve();
      boolean overloaded =
          grid.branches().stream()
              .filter(Branch::inService)
              .anyMatch(branch -> theirs.mva(branch.id()) > branch.rating().limit());
      assertThat(overloaded).as("overloaded at %d s", second).isEqualTo(second < clearedAtS);
    }
  }

  @Test
  void noOtherElementIsPushedOverItsLimitAndTheSlackIsLeftAlone() {
    Set<String> violated = new HashSet<>();
    List<Double> imbalances = new ArrayList<>();
    Result result =
        Runs.direct(
            new PaperCases().trip(20),
            Settings.DEFAULTS,
            (second, plant, decisions) -> {
              violated.addAll(plant.violations());
              imbalances.add(Math.abs(plant.imbalanceMw()));
            });
    assertThat(result.outcome()).isEqualTo(Result.Outcome.CLEARED);
    assertThat(violated).containsExactlyInAnyOrder("branch-23", "branch-24", "branch-26");
    assertThat(imbalances.subList(10, imbalances.size())).allMatch(mw -> mw < 0.5);
  }

  @Test
  @Tag("integration")
  void theDemoClearsOverKafkaAndBarelyMovesTheFrequency() throws IOException {
    assertThat(Cli.ok("demo", "--exit", "--port", 0, "--out", out))
        .contains(
            "branch-31 trips",
            "correcting",
            "branch-31 closes",
            "returning to schedule",
            "Console: http://127.0.0.1:");
    assertThat(Cli.json(out.resolve("demo/summary.json")).get("outcome").asText())
        .isEqualTo("cleared");
    List<Double> deviations =
        SharedData.rows(out.resolve("demo/timeline.csv")).stream()
            .map(row -> Math.abs(Double.parseDouble(row.get(4)) - 50))
            .toList();
    assertThat(Collections.max(deviations)).isGreaterThan(0.01);
    assertThat(deviations.subList(60, 400)).as("its loads wander").allMatch(hz -> hz < 0.01);
  }

  @Test
  @Tag("integration")
  void kafkaGivesTheSameTrajectoryAsDirectEvenWithFaultsAndTheAuditAgrees() throws IOException {
    Path chaos =
        Files.writeString(
            out.resolve("chaos.yaml"),
            Files.readString(Cli.EXAMPLES.resolve("chaos.yaml"))
                .replace("duration_s: 400", "duration_s: 100")
                .replace("drop_topology: 1.0", "delay_topology_s: 20"));
    List<Path> scenarios = List.of(Cli.EXAMPLES.resolve("five-bus-trip.yaml"), chaos);
    Cli.ok("simulate", scenarios, "--out", out.resolve("direct"));
    String printed =
        Cli.ok(
            "simulate",
            scenarios,
            "--via",
            "kafka",
            SharedCluster.on("same"),
            "--out",
            out.resolve("kafka"));
    for (String file :
        List.of(
            "five-bus-trip/generators.csv",
            "five-bus-trip/summary.json",
            "chaos/generators.csv",
            "chaos/summary.json")) {
      assertThat(out.resolve("kafka").resolve(file))
          .hasSameTextualContentAs(out.resolve("direct").resolve(file));
    }
    assertThat(
            Cli.ok(
                "audit",
                SharedCluster.on(printed.replaceFirst("(?s).*--topic-prefix (\\S+).*", "$1"))))
        .contains("five-bus-trip: 26 decisions are the same, 0 differ")
        .containsPattern("chaos: 2\\d decisions are the same, 0 differ");
  }

  @Test
  @Tag("integration")
  void aSeededSliceOfTheChaosStudyClearsWithNoBreach() throws IOException {
    Path scenario =
        Files.writeString(
            out.resolve("s.yaml"),
            "{case: ieee118, duration_s: 100, events: [{at_s: 0, trip: branch-52}]}");
    Cli.ok("study", "chaos", scenario, "--seeds", 1, "--out", out);
    assertThat(SharedData.rows(out.resolve("chaos.csv")))
        .hasSize(ChaosCase.values().length)
        .allSatisfy(
            row ->
                assertThat(List.of(row.get(3), row.get(6)))
                    .as(row.get(0))
                    .containsExactly("100.0", "0"));
  }

  @Test
  void theInvariantsCatchAControllerThatDoesHarm() {
    Trials trials =
        new Trials(
            new Terminal(
                new PrintWriter(Writer.nullWriter()),
                new PrintWriter(Writer.nullWriter()),
                Map.of(),
                new Stop(),
                false),
            1);
    Trials.Trial trial =
        new Trials.Trial(new PaperCases().overload(30, 10).lasting(60, 0), Settings.DEFAULTS);
    Function<IntStream, List<String>> raising =
        units -> {
          List<SetPoint> setPoints =
              units.mapToObj(g -> new SetPoint("gen-" + g, 1000.0, null)).toList();
          Link reckless =
              (now, changes, measurements) ->
                  new Link.Replies(
                      List.of(
                          new AgcCommand(
                              now.toEpochMilli(), now, now.plusSeconds(8), setPoints, 1)),
                      List.of());
          return Invariants.breaches(trials.run(trial, reckless), trials.run(trial, Link.NONE));
        };
    assertThat(raising.apply(IntStream.of(11, 12)))
        .anyMatch(breach -> breach.contains("worse than"));
    assertThat(raising.apply(IntStream.rangeClosed(1, 54)))
        .anyMatch(breach -> breach.contains("out of balance"));
  }

  @Test
  @Tag("integration")
  void aTenThousandBusGridIsClearedOverABrokerWithDefaultLimits() throws IOException {
    Grid grid = BenchGrids.violated(BenchGrids.secure(SharedData.grid("case_ACTIVSg10k")));
    try (ScratchCluster scratchCluster = new ScratchCluster(SharedCluster.connect("large"));
        LockStepCluster cluster =
            new LockStepCluster(scratchCluster, scratchCluster.connection(), new Stop());
        LockStepLink link = cluster.link("large", Settings.DEFAULTS)) {
      Result result =
          Runs.unpaced(Scenario.of("large", grid, 200).lasting(200, 1), Settings.DEFAULTS)
              .run(link, Simulation.Observer.NONE);
      assertThat(result.outcome()).isEqualTo(Result.Outcome.CLEARED);
      assertThat(Cli.read(scratchCluster.connection(), "large.topology", TopologyChange.class))
          .hasSizeGreaterThan(1);
    }
  }
}
