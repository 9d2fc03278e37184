package io.gridloop.lab.runs;

import static org.assertj.core.api.Assertions.assertThat;

import io.gridloop.control.Settings;
import io.gridloop.grid.Generator;
import io.gridloop.lab.loop.Runs;
import io.gridloop.schemas.Decisions;
import io.gridloop.schemas.avro.Decision;
import io.gridloop.schemas.avro.Purpose;
import io.gridloop.schemas.avro.SafeRange;
import io.gridloop.simulator.Link;
import io.gridloop.simulator.Simulation;
import io.gridloop.simulator.scenario.Scenario;
import io.gridloop.simulator.scenario.ScenarioFile;
import io.gridloop.simulator.scoring.Result;
import io.gridloop.testing.SharedData;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Giving the levers back, and following a schedule. */
class RestoringTest {
  private static final String RECLOSED =
      "case: ieee118\nduration_s: 900\nevents: [{at_s: 8, trip: %1$s}, {at_s: 400, close: %1$s}]\n";
  private static final String RESTORE = "controller: {restore: true}\n";

  @ParameterizedTest
  @CsvSource({
    "branch-31, true",
    "branch-31, false",
    "branch-52, true",
    "branch-21, false",
    "branch-98, true"
  })
  void onceTheCauseIsGoneEverythingReturnsAndTheCommandsStop(String line, boolean reactiveLimits) {
    Trial run = new Trial(RECLOSED.formatted(line) + RESTORE + "q_limits: " + reactiveLimits);
    assertThat(run.result.relapses()).isZero();
    assertThat(run.objective.subList(run.clearedAtS(), 900)).containsOnly(0.0);
    assertThat(run.driftMw()).isLessThan(0.5);
    assertThat(run.decisions.subList(200, run.decisions.size()))
        .allMatch(decision -> !Decisions.moves(decision) && decision.getOffScheduleCount() == 0);
  }

  @Test
  void withoutTheSettingTheUnitsStay() {
    Trial run = new Trial(RECLOSED.formatted("branch-31"));
    assertThat(run.driftMw()).isGreaterThan(20);
    assertThat(run.decisions)
        .allMatch(
            decision ->
                decision.getPurpose() == Purpose.CORRECT && decision.getSafeRanges().isEmpty());
  }

  @Test
  void whileALimitBindsItRestsAndAnyDispatchWithinTheRangesIsSafe() {
    Trial run =
        new Trial(
            "case: five-bus.m\n"
                + "duration_s: 300\n"
                + "q_limits: false\n"
                + "events: [{at_s: 8, trip: branch-2}]\n"
                + RESTORE);
    assertThat(run.decisions.subList(40, run.decisions.size())).noneMatch(Decisions::moves);
    Decision last = run.decisions.get(run.decisions.size() - 1);
    Map<String, SafeRange> ranges =
        last.getSafeRanges().stream()
            .collect(Collectors.toMap(SafeRange::getGenerator, range -> range));
    assertThat(last.getOffSchedule())
        .anyMatch(
            lever ->
                lever.getElement().equals("gen-2")
                    && lever.getSchedule() > ranges.get("gen-2").getMaxMw());
    Random random = new Random(1);
    for (int i = 0; i < 12; i++) {
      Generator up = run.last.generators().get(1 + i % 3);
      Generator down = run.last.generators().get(1 + (i + 1 + random.nextInt(2)) % 3);
      double mw =
          Math.min(
              20,
              Math.min(
                  (ranges.containsKey(up.id())
                          ? ranges.get(up.id()).getMaxMw()
                          : up.rangeMw().max())
                      - up.outputMw(),
                  down.outputMw()
                      - (ranges.containsKey(down.id())
                          ? ranges.get(down.id()).getMinMw()
                          : down.rangeMw().min())));
      assertThat(
              Trial.worstLoading(
                  run.last.with(
                      List.of(
                          up.withOutputMw(up.outputMw() + mw),
                          down.withOutputMw(down.outputMw() - mw))),
                  false))
          .isLessThan(100.1);
    }
  }

  @Test
  void theExamplesWindIsCurtailedAndGivenBack() {
    Scenario day = Runs.read(SharedData.ROOT.resolve("examples/windy-day/scenario.yaml"));
    List<Double> curtailedMw = new ArrayList<>();
    Result controlled =
        Runs.direct(
            day,
            Settings.DEFAULTS.with(day.controller()),
            (second, plant, decisions) -> curtailedMw.add(plant.scheduleMw(1) - plant.outputMw(1)));
    assertThat(controlled.totals().overloadMvah())
        .isLessThan(0.01 * alone(day).totals().overloadMvah());
    assertThat(Collections.max(curtailedMw)).isGreaterThan(30);
    assertThat(curtailedMw.subList(64_800, curtailedMw.size())).allMatch(mw -> mw < 0.2);
  }

  private static Result alone(Scenario scenario) {
    return Runs.unpaced(scenario, Settings.DEFAULTS).run(Link.NONE, Simulation.Observer.NONE);
  }

  @Test
  @Tag("integration")
  void theMarketsWorstNightLosesNineTenthsOfItsOverload() {
    Scenario night =
        ScenarioFile.parse(
            "night",
            """
            case: ../cases/case_RTS_GMLC.m
            overlay: overlay.csv
            schedule: schedule.csv
            start_time: 2020-07-15T19:00:00Z
            duration_s: 32400
            """,
            SharedData.path("fortnight"),
            Settings.DEFAULTS::with);
    Result controlled =
        Runs.direct(night, Settings.DEFAULTS.with("restore", "true"), Simulation.Observer.NONE);
    assertThat(controlled.endS()).isEqualTo(32_400);
    assertThat(controlled.breaches()).isEmpty();
    assertThat(controlled.totals().overloadMvah())
        .isLessThan(0.1 * alone(night).totals().overloadMvah());
  }

  @Test
  void slowUnitsWithNoisyMetersComeHomeWithoutChatterAndTheCommandsStop() {
    Trial run =
        new Trial(
            RECLOSED.formatted("branch-31").replace("900", "1100")
                + RESTORE
                + "equipment: {preset: typical}");
    assertThat(run.decisions.subList(240, run.decisions.size()))
        .allMatch(decision -> !Decisions.moves(decision) && decision.getOffScheduleCount() == 0);
    assertThat(run.driftMw()).isLessThan(6);
    assertThat(IntStream.range(0, run.first.generators().size()))
        .as("also the targets of regulators that were saturated")
        .allMatch(
            g ->
                Math.abs(
                        run.last.generators().get(g).voltageTargetPu()
                            - run.first.generators().get(g).voltageTargetPu())
                    < 0.003);
  }
}
