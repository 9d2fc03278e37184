package io.gridloop.lab.runs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.gridloop.control.Cycle;
import io.gridloop.control.Security;
import io.gridloop.control.Settings;
import io.gridloop.grid.Branch;
import io.gridloop.grid.Bus;
import io.gridloop.grid.Contingency;
import io.gridloop.grid.Grid;
import io.gridloop.grid.OperatingPoint;
import io.gridloop.grid.PiSection;
import io.gridloop.grid.Range;
import io.gridloop.grid.Rating;
import io.gridloop.lab.bench.OpenLoadFlow;
import io.gridloop.lab.loop.SolvedCase;
import io.gridloop.schemas.Decisions;
import io.gridloop.schemas.avro.Purpose;
import io.gridloop.schemas.avro.Remedy;
import io.gridloop.schemas.avro.Threat;
import io.gridloop.simulator.scoring.Result;
import io.gridloop.testing.SharedData;
import io.gridloop.testing.TestGrids;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Watching and securing the next outage, against Open Load Flow. */
class NextOutageTest {
  private static final String FIVE =
      "case: five-bus.m\nduration_s: 200\nq_limits: false\ncontingencies: [branch-2]\n";

  private static Map<String, Security.Threat> screen(Grid grid, boolean reactiveLimits) {
    Map<String, Security.Threat> threats = new LinkedHashMap<>();
    try (SolvedCase solved = new SolvedCase(grid, reactiveLimits, Settings.DEFAULTS)) {
      solved.screen(false, threat -> threats.put(threat.outage().id(), threat));
    }
    return threats;
  }

  @Test
  void aClosedTieThatCarriesNothingIsNotTakenForOpen() {
    // Two like loads hang on like lines, so the tie between them is idle until one of those trips.
    Grid four = TestGrids.fourBus();
    Branch line = four.branches().get(0);

    Grid grid =
        Grid.of(
            100,
            "bus-1",
            List.of(
                four.buses().get(0),
                new Bus("left", "", 138, 50, 10, 0, 0, new Range(0.8, 1.2), 1, 0, true),
                new Bus("right", "", 138, 50, 10, 0, 0, new Range(0.8, 1.2), 1, 0, true)),
            List.of(
                new Branch("to-left", "bus-1", "left", line.section(), Rating.mva(80), true),
                new Branch("to-right", "bus-1", "right", line.section(), Rating.mva(80), true),
                new Branch(
                    "tie",
                    "left",
                    "right",
                    PiSection.of(0.005, 0.05, 0, 1, 0),
                    Rating.mva(80),
                    true)),
            four.generators().subList(0, 1));
    Security.Threat threat = screen(grid, false).get("to-left");
    assertThat(threat.lostLoadMw()).isZero();
    assertThat(threat.breaches()).extracting(Security.Breach::element).containsExactly("to-right");
  }

  @ParameterizedTest
  @CsvSource({"ieee118, false", "ieee118, true", "case39, false", "case_RTS_GMLC, false"})
  void itFindsWhatFullSolvesFindAndLittleElse(String name, boolean reactiveLimits) {
    Grid grid = name.equals("ieee118") ? TestGrids.ieee118() : SharedData.grid(name);
    Map<String, Security.Threat> threats = screen(grid, reactiveLimits);
    int[] counts = new int[4];
    threats.forEach(
        (id, threat) -> {
          Grid after = grid.switched(id, false);
          if (!threat.solved()
              || !after.islandedBuses().isEmpty()
              || !after.isReference(grid.slack())) {
            return;
          }
          OpenLoadFlow judge = new OpenLoadFlow(after, reactiveLimits);
          judge.solve();
          for (Branch branch : after.branches().stream().filter(Branch::inService).toList()) {
            double percent = 100 * judge.mva(branch.id()) / branch.rating().limit();
            boolean reported =
                threat.breaches().stream().anyMatch(breach -> breach.element().equals(branch.id()));
            counts[0] += percent > 105 ? 1 : 0;
            counts[1] += percent > 105 && reported ? 1 : 0;
            counts[2] += reported ? 1 : 0;
            counts[3] += reported && percent < 95 ? 1 : 0;
          }
        });
    assertThat(counts[0]).isGreaterThan(10);
    assertThat((double) counts[1]).isGreaterThanOrEqualTo(0.99 * counts[0]);
    assertThat((double) counts[3]).isLessThanOrEqualTo(0.05 * counts[2]);
  }

  @Test
  void itTellsOfLostLoadVoltagesAndNoSolution() {
    Grid grid = TestGrids.ieee118();
    Map<String, Security.Threat> threats =
        screen(
            grid.withContingencies(
                List.of(
                    Contingency.of("branch-184"),
                    Contingency.of("branch-16"),
                    new Contingency(
                        "corridor", List.of("branch-8", "branch-37", "branch-51", "branch-36")),
                    new Contingency("pocket", List.of("branch-121", "branch-125")))),
            true);
    assertThat(threats.get("branch-184").lostLoadMw()).isCloseTo(20, within(1e-6));
    assertThat(threats.get("pocket").lostLoadMw()).isCloseTo(110, within(1e-6));
    assertThat(threats.get("branch-16").breaches())
        .anyMatch(breach -> breach.element().equals("bus-13") && breach.value() < 0.94);
    Grid weak = TestGrids.fourBus();
    weak = weak.with(weak.element("bus-4", Bus.class).withLoad(700, 200));
    assertThat(screen(weak, false).values()).anyMatch(threat -> !threat.solved());
  }

  @Test
  void aRemoteRegulatorIsFollowedThroughAnOutage() {
    Grid bare = TestGrids.withRemoteRegulation(1, 3);
    Grid grid =
        bare.with(
            bare.branches().stream().map(branch -> branch.withRating(Rating.mva(1))).toList());
    screen(grid, false)
        .forEach(
            (id, threat) -> {
              if (!id.equals("gen-1")) {
                OperatingPoint truth = TestGrids.solve(grid.switched(id, false));
                assertThat(threat.breaches())
                    .filteredOn(breach -> breach.kind() == Cycle.Violation.Kind.OVERLOAD)
                    .isNotEmpty()
                    .allSatisfy(
                        breach ->
                            assertThat(breach.value() / 100)
                                .isCloseTo(
                                    truth.flowMva(
                                        truth.moreLoadedEnd(
                                            grid, grid.positionOf(grid.element(breach.element())))),
                                    within(0.3)));
              }
            });
  }

  @ParameterizedTest
  @CsvSource({"300, IN_TIME", "20, TOO_LATE"})
  void theTimeToClearIsThatOfTheRealThingAndIsHeldAgainstTheRating(int permittedS, Remedy remedy) {
    String rated =
        FIVE
            + "limits: {temporary_ratings: {branch-3: [{limit: 200, for_s: "
            + permittedS
            + "}]}}\n";
    Trial watched = new Trial(rated + "controller: {security: watch}");
    Threat threat = watched.decisions.get(0).getSecurity().getThreats().get(0);
    assertThat(watched.commands).isEmpty();
    assertThat(threat.getRemedy()).isEqualTo(remedy);
    assertThat(threat.getLevers()).contains("gen-2");
    assertThat(threat.getClearS())
        .isCloseTo(
            new Trial(rated + "events: [{at_s: 0, trip: branch-2}]").clearedAtS(),
            withinPercentage(15));
    assertThat(new Trial(rated + "controller: {security: secure}").commands)
        .as("it is within the temporary rating")
        .isEmpty();
    assertThat(
            new Trial(rated + "controller: {security: secure, secure_outages: uncorrectable}")
                .commands.isEmpty())
        .isEqualTo(remedy == Remedy.IN_TIME);
  }

  @Test
  void watchingChangesNoCommandAndALargeGridIsSpreadOverCycles() {
    String trip =
        """
        case: ieee118
        duration_s: 120
        events: [{at_s: 8, trip: branch-52}]
        controller: {effort: 0.01, security: %s}
        """;
    Trial watched = new Trial(trip.formatted("watch"));
    assertThat(watched.commands).isNotEmpty().isEqualTo(new Trial(trip.formatted("off")).commands);
    assertThat(watched.decisions.get(0).getSecurity().getScreened()).isBetween(1, 60);
    assertThat(watched.decisions.get(2).getSecurity().getScreened())
        .as("as the correction starts")
        .isZero();
    assertThat(watched.decisions.get(2).getSecurity().getThreats())
        .isNotEmpty()
        .allMatch(threat -> threat.getOutdated() && threat.getAgeS() > 0);
    assertThat(watched.decisions.get(30).getSecurity())
        .matches(report -> report.getScreened() == report.getListed() && report.getAgeS() > 0);
  }

  @ParameterizedTest
  @CsvSource({
    "branch-31, true",
    "branch-98, false",
    "branch-52 branch-21 gen-6, true",
    "branch-52+branch-21, false"
  })
  void afterSecuringTheOutageLeavesAtMost101Percent(String outages, boolean reactiveLimits) {
    List<List<String>> groups =
        Stream.of(outages.split(" ", -1)).map(group -> List.of(group.split("\\+", -1))).toList();
    Trial run =
        new Trial(
            "case: ieee118\nduration_s: 600\ncontroller: {security: secure}\nq_limits: "
                + reactiveLimits
                + "\ncontingencies: "
                + groups.stream()
                    .map(group -> "{name: " + group.get(0) + ", trip: " + group + "}")
                    .toList()
                + "\n"
                + "devices: {d: {kind: sheddable_load, bus: bus-27, step_mw: 5, max_step: 9,"
                + " step_s: 4}}");
    ToDoubleFunction<Grid> worst =
        grid ->
            groups.stream()
                .mapToDouble(
                    group ->
                        Trial.worstLoading(
                            group.stream()
                                .reduce(
                                    grid,
                                    (before, id) -> before.switched(id, false),
                                    (one, other) -> one),
                            reactiveLimits))
                .max()
                .orElseThrow();
    assertThat(worst.applyAsDouble(run.first)).isGreaterThan(105);
    assertThat(worst.applyAsDouble(run.last)).isLessThanOrEqualTo(101);
    assertThat(run.result.outcome()).isEqualTo(Result.Outcome.NO_VIOLATION);
    assertThat(run.furthest("d")).isZero();
    assertThat(run.decisions.subList(140, run.decisions.size())).noneMatch(Decisions::moves);
  }

  @Test
  void presentViolationsComeFirstAndNoLoadIsShedForWhatHasNotHappened() {
    String trip =
        "case: ieee118\n"
            + "duration_s: 100\n"
            + "events: [{at_s: 0, trip: branch-52}]\n"
            + "contingencies: [branch-31, branch-121]\n"
            + "devices: {d: {kind: sheddable_load, bus: bus-78, step_mw: 2, max_step: 30, step_s:"
            + " 4}}\n";
    Trial secured = new Trial(trip + "controller: {security: secure}");
    assertThat(secured.clearedAtS()).isEqualTo(new Trial(trip).clearedAtS());
    assertThat(secured.decisions.get(25).getPurpose()).isEqualTo(Purpose.SECURE);
    assertThat(secured.furthest("d")).isZero();
  }
}
