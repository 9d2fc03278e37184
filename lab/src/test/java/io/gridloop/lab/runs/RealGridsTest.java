package io.gridloop.lab.runs;

import static org.assertj.core.api.Assertions.assertThat;

import io.gridloop.control.Settings;
import io.gridloop.grid.Element;
import io.gridloop.grid.Grid;
import io.gridloop.grid.cases.Case;
import io.gridloop.job.Stop;
import io.gridloop.lab.loop.LockStepCluster;
import io.gridloop.lab.loop.LockStepLink;
import io.gridloop.lab.loop.Runs;
import io.gridloop.lab.loop.ScratchCluster;
import io.gridloop.schemas.Topics;
import io.gridloop.schemas.avro.Decision;
import io.gridloop.schemas.avro.Planning;
import io.gridloop.simulator.Simulation;
import io.gridloop.simulator.scenario.Event;
import io.gridloop.simulator.scenario.Scenario;
import io.gridloop.simulator.scoring.Result;
import io.gridloop.streams.Audit;
import io.gridloop.testing.SharedData;
import io.gridloop.testing.TestGrids;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Closed loops on grids that are large, split, or only partly metered. */
class RealGridsTest {
  @TempDir Path out;

  private static Result run(Grid grid, String... trips) {
    return Runs.direct(
        Scenario.of("test", grid, 900)
            .withEvents(
                Arrays.stream(trips).<Event>map(id -> new Event.Switch(0, id, false)).toList())
            .lasting(900, 60),
        Settings.DEFAULTS,
        Simulation.Observer.NONE);
  }

  /** The spurs are a load, a unit with its load, and the same with more than a unit. */
  @ParameterizedTest
  @ValueSource(strings = {"branch-113", "branch-134", "branch-133"})
  void anUnrelatedSpurThatIsCutOffCostsNoTime(String spur) {
    Result result = run(TestGrids.ieee118(), "branch-21", spur);
    assertThat(result.clearedAtS().orElseThrow())
        .isLessThan((int) (1.1 * run(TestGrids.ieee118(), "branch-21").clearedAtS().orElseThrow()));
    assertThat(result.breaches()).isEmpty();
  }

  @Test
  void aZoneOfAQuarterOfTheGridIsControlledWithDefaultSettings() throws IOException {
    Grid whole = TestGrids.ieee118();
    Predicate<String> outside = bus -> Integer.parseInt(bus.substring(4)) > 32;
    Files.writeString(
        out.resolve("zone.csv"),
        Stream.<Stream<? extends Element>>of(
                whole.buses().stream().filter(bus -> outside.test(bus.id())),
                whole.branches().stream()
                    .filter(
                        branch -> outside.test(branch.fromBus()) && outside.test(branch.toBus())),
                whole.generators().stream().filter(unit -> outside.test(unit.bus())))
            .flatMap(elements -> elements.map(element -> element.id() + ",false\n"))
            .collect(Collectors.joining("", "element,metered\n", "")));
    Grid zoned = new Case(whole, List.of()).overlaid(out.resolve("zone.csv")).grid();
    List<Decision> decisions = new ArrayList<>();
    Result result =
        Runs.direct(
            Scenario.of("zone", zoned, 400)
                .withEvents(List.of(new Event.Switch(0, "branch-21", false))),
            Settings.DEFAULTS,
            (second, plant, decided) -> decisions.addAll(decided));

    assertThat(result.outcome()).isEqualTo(Result.Outcome.CLEARED);
    assertThat(result.relapses()).isZero();
    assertThat(decisions)
        .hasSize(101)
        .allSatisfy(
            decision -> {
              assertThat(decision.getCoverage()).isEqualTo(1);
              assertThat(decision.getOutsideZoneCount()).isGreaterThan(150);
              assertThat(decision.getUnprotected()).noneMatch(id -> zoned.element(id).metered());
              assertThat(decision.getMoves())
                  .allMatch(move -> zoned.element(move.getGenerator()).metered());
            });
  }

  /**
   * The figures are what a search without any limit of work reaches, following its plan in a
   * straight line.
   */
  @ParameterizedTest
  @CsvSource({
    "case1354pegase,0.6593",
    "case1888rte,0",
    "case3120sp,0.7244",
    "case6515rte,18.99",
    "case9241pegase,0"
  })
  @Tag("integration")
  void aStockCaseIsRelievedInEveryCycle(String name, double unlimitedL) {
    List<Double> objectives = new ArrayList<>();
    Result result =
        Runs.direct(
            Scenario.of(name, SharedData.grid(name), 120)
                .withPhysics(new Scenario.Physics(true, 3, Optional.empty(), 0))
                .lasting(120, 1),
            Settings.DEFAULTS,
            (second, plant, decided) -> {
              objectives.add(plant.objective());
              assertThat(decided)
                  .allMatch(
                      decision ->
                          decision.getViolations().isEmpty() || !decision.getMoves().isEmpty());
            });
    assertThat(objectives.get(objectives.size() - 1)).isLessThanOrEqualTo(1.02 * unlimitedL);
    assertThat(result.breaches()).isEmpty();
  }

  @Test
  @Tag("integration")
  void searchesThatAreCutShortAreTheSameOverKafkaAndInTheAudit() {
    Grid grid = TestGrids.chain(TestGrids.ieee118().switched("branch-21", false), 6);
    Scenario scenario = Scenario.of("cut", grid, 40);
    Settings scant = Settings.DEFAULTS.with("effort", "0.6");
    List<Planning> planning = new ArrayList<>();
    try (ScratchCluster scratchCluster = new ScratchCluster(Topics.DEFAULT);
        LockStepCluster cluster =
            new LockStepCluster(scratchCluster, scratchCluster.connection(), new Stop());
        LockStepLink link = cluster.link("cut", scant)) {
      assertThat(
              Runs.unpaced(scenario, scant)
                  .run(
                      link,
                      (second, plant, decided) ->
                          decided.forEach(decision -> planning.add(decision.getPlanning()))))
          .isEqualTo(Runs.direct(scenario, scant, Simulation.Observer.NONE));
      assertThat(planning).contains(Planning.CUT_SHORT, Planning.COMPLETE);
      assertThat(Audit.run(scratchCluster.connection(), "cut"))
          .isEqualTo(new Audit.Report(11, 0, 0, List.of()));
    }
  }
}
