package io.gridloop.lab.chaos;

import static org.assertj.core.api.Assertions.assertThat;

import io.gridloop.control.Settings;
import io.gridloop.grid.Dispatch;
import io.gridloop.grid.Generator;
import io.gridloop.grid.Grid;
import io.gridloop.lab.loop.Runs;
import io.gridloop.lab.study.PaperCases;
import io.gridloop.schemas.avro.Decision;
import io.gridloop.schemas.avro.GridState;
import io.gridloop.schemas.avro.MoveKind;
import io.gridloop.simulator.Simulation;
import io.gridloop.simulator.scenario.Faults;
import io.gridloop.simulator.scenario.Scenario;
import io.gridloop.simulator.scenario.ScenarioFile;
import io.gridloop.simulator.scoring.Result;
import io.gridloop.testing.SharedData;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * The coupled law, with default settings, on plants of which it is told nothing. Times are
 * simulated seconds.
 */
class RealPlantsTest {
  private static final PaperCases PAPER = new PaperCases();
  private static final List<Scenario> SCENARIOS =
      Stream.of(PAPER.overload(67, 10), PAPER.overload(160, 10), PAPER.trip(20))
          .map(scenario -> scenario.lasting(500, 100))
          .toList();
  private static final List<WeakSpots> SPOTS =
      SCENARIOS.stream().map(scenario -> WeakSpots.of(scenario, Settings.DEFAULTS)).toList();
  private static final List<Result> IDEAL = run(ChaosCase.NONE, Settings.DEFAULTS);

  private static List<Result> run(ChaosCase plant, Settings settings) {
    return IntStream.range(0, SCENARIOS.size())
        .mapToObj(
            i ->
                Runs.direct(
                    plant.over(SCENARIOS.get(i), i, SPOTS.get(i)),
                    settings,
                    Simulation.Observer.NONE))
        .toList();
  }

  private static double seconds(List<Result> results) {
    return results.stream().mapToInt(result -> result.clearedAtS().orElse(500)).sum();
  }

  private static double mw(List<Result> results) {
    return results.stream().mapToDouble(Result::mwMoved).sum();
  }

  @ParameterizedTest
  @EnumSource(
      names = {
        "LATE_UNITS",
        "LAGGING_UNITS",
        "UNIT_DEADBAND",
        "OLD_VALUES",
        "COARSE_METERS",
        "BIASED_METERS",
        "SPARSE_METERS",
        "WANDERING_LOADS",
        "TYPICAL_PLANT"
      })
  void anImperfectionCostsLittleTimeAndMovement(ChaosCase plant) {
    List<Result> results = run(plant, Settings.DEFAULTS);
    assertThat(seconds(results)).isLessThan(1.32 * seconds(IDEAL));
    assertThat(mw(results)).isLessThan(1.5 * mw(IDEAL));
    assertThat(results.stream().mapToInt(Result::relapses).sum()).isLessThanOrEqualTo(3);
    assertThat(results).allSatisfy(result -> assertThat(result.breaches()).isEmpty());
  }

  @Test
  void withoutALeadLateUnitsAreSlowAndEverySetPointIsWithinOneStride() {
    List<Result> results = run(ChaosCase.LATE_UNITS, Settings.DEFAULTS.with("unit_lead_s", "0"));
    assertThat(seconds(results)).isGreaterThan(2 * seconds(IDEAL));
    assertThat(results).allSatisfy(result -> assertThat(result.breaches()).isEmpty());
  }

  @Test
  void unitsThatDoNotFollowAreNamedPlannedAroundAndTriedAgain() {
    List<String> stuck = SPOTS.get(2).usefulUnits().subList(0, 2);
    List<Decision> decisions = new ArrayList<>();
    Result result =
        Runs.direct(
            ChaosCase.STUCK_UNITS.over(SCENARIOS.get(2), 1, SPOTS.get(2)),
            Settings.DEFAULTS,
            (second, plant, decided) -> decisions.addAll(decided));
    assertThat(result.outcome()).isEqualTo(Result.Outcome.CLEARED);
    assertThat(decisions.get(12).getUnresponsiveUnits()).containsExactlyInAnyOrderElementsOf(stuck);
    Predicate<Decision> movesIt =
        decision ->
            decision.getMoves().stream()
                .anyMatch(
                    move ->
                        move.getGenerator().equals(stuck.get(0))
                            && move.getKind() == MoveKind.ACTIVE_POWER
                            && move.getStep() != 0);
    assertThat(decisions.subList(12, 30)).noneMatch(movesIt);
    assertThat(decisions.subList(30, 45)).anyMatch(movesIt);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void noLeadIsLeftStandingAtTheEndOrOnAHold(boolean blackout) {
    Scenario lagging = ChaosCase.LAGGING_UNITS.over(SCENARIOS.get(0), 1, SPOTS.get(0));
    Faults faults = ChaosCase.BLACKOUT.over(lagging, 1, SPOTS.get(0)).faults();
    Scenario scenario =
        !blackout
            ? lagging
            : lagging
                .lasting(75, Scenario.NEVER)
                .withTelemetry(
                    lagging.reporting(),
                    new Faults(
                        1,
                        faults.measurements(),
                        faults.commands(),
                        faults.switchings(),
                        0,
                        0,
                        0,
                        0,
                        List.of(new Faults.Scheduled(40, 72, new Faults.Blackout(Set.of())))));
    Map<String, Double> leadsMw = new HashMap<>();
    List<Double> largestMw = new ArrayList<>();
    Runs.direct(
        scenario,
        Settings.DEFAULTS,
        (second, plant, decided) ->
            decided.stream()
                .filter(
                    decision ->
                        !blackout || decision.getState() != GridState.CORRECTING || second < 60)
                .forEach(
                    decision -> {
                      decision.getMoves().stream()
                          .filter(move -> move.getKind() == MoveKind.ACTIVE_POWER)
                          .forEach(
                              move ->
                                  leadsMw.put(
                                      move.getGenerator(),
                                      Math.abs(
                                          move.getSetPoint()
                                              - plant.outputMw(
                                                  plant
                                                      .grid()
                                                      .positionOf(
                                                          plant
                                                              .grid()
                                                              .element(move.getGenerator()))))));
                      largestMw.add(
                          leadsMw.values().stream()
                              .mapToDouble(Double::doubleValue)
                              .max()
                              .orElse(0));
                    }));
    assertThat(Collections.max(largestMw)).as("a stride is 0.4 MW").isGreaterThan(1.2);
    assertThat(largestMw.get(largestMw.size() - 1)).isLessThan(0.8);
  }

  @Test
  void aDeadbandThatTheModelGivesIsCrossedByTheFirstSetPoint() {
    Grid grid = SCENARIOS.get(0).grid();
    Grid told =
        grid.with(
            grid.generators().stream()
                .map(
                    unit ->
                        unit.withDispatch(
                            new Dispatch(true, 1, 0, 0, 0, new Dispatch.Response(0, 1), false)))
                .toList());
    List<Double> gapsMw = new ArrayList<>();
    Runs.direct(
        Scenario.of("told", told, 0),
        Settings.DEFAULTS,
        (second, plant, decided) ->
            decided.get(0).getMoves().stream()
                .filter(move -> move.getKind() == MoveKind.ACTIVE_POWER && move.getStep() > 0)
                .forEach(
                    move ->
                        gapsMw.add(
                            move.getSetPoint()
                                - grid.element(move.getGenerator(), Generator.class).outputMw())));
    assertThat(gapsMw).isNotEmpty().allMatch(gap -> gap > 1);
  }

  @Test
  void aUnitIsNotBlamedForWhatAgcDoesAfterATrip() {
    Scenario scenario =
        ScenarioFile.parse(
            "trip",
            "{case: five-bus.m, duration_s: 200, events: [{at_s: 8, trip: branch-2}, {at_s: 30,"
                + " trip: gen-4}]}",
            SharedData.ROOT.resolve("examples"),
            Settings.DEFAULTS::with);
    List<Decision> all = new ArrayList<>();
    Result result =
        Runs.direct(
            scenario, Settings.DEFAULTS, (second, plant, decisions) -> all.addAll(decisions));
    assertThat(result.outcome()).isEqualTo(Result.Outcome.CLEARED);
    assertThat(all).isNotEmpty().allMatch(decision -> decision.getUnresponsiveUnits().isEmpty());
  }
}
