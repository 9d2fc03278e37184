package io.gridloop.simulator;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.gridloop.grid.Grid;
import io.gridloop.schemas.avro.AgcCommand;
import io.gridloop.schemas.avro.Measurement;
import io.gridloop.schemas.avro.Quantity;
import io.gridloop.schemas.avro.Reading;
import io.gridloop.schemas.avro.SetPoint;
import io.gridloop.simulator.plant.Plant;
import io.gridloop.simulator.scenario.Equipment;
import io.gridloop.simulator.scenario.Event;
import io.gridloop.simulator.scenario.Faults;
import io.gridloop.simulator.scenario.Scenario;
import io.gridloop.simulator.scenario.ScenarioFile;
import io.gridloop.simulator.scoring.CommandMonitor;
import io.gridloop.simulator.scoring.Result;
import io.gridloop.testing.TestGrids;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SimulationTest {
  private static final Instant START = Instant.parse("2026-03-02T10:00:00Z");

  private final Scenario quiet = Scenario.of("test", TestGrids.fourBus(), 120);

  private static Result run(Scenario scenario, Link link, Simulation.Observer observer) {
    return new Simulation(scenario, new Simulation.Defaults(4, 0.1, 0.0003, 0), START)
        .run(link, observer);
  }

  private static List<Double> series(Scenario scenario, Link link, ToDoubleFunction<Plant> value) {
    List<Double> series = new ArrayList<>();
    run(scenario, link, (second, plant, decisions) -> series.add(value.applyAsDouble(plant)));
    return series;
  }

  private static AgcCommand swap(long sequence, int issuedS, double mw) {
    return new AgcCommand(
        sequence,
        START.plusSeconds(issuedS),
        START.plusSeconds(issuedS + 8),
        List.of(new SetPoint("gen-2", 100 + mw, null), new SetPoint("gen-3", 100 - mw, null)),
        1);
  }

  private static Link sending(Map<Integer, AgcCommand> bySecond) {
    return (now, changes, measurements) ->
        new Link.Replies(
            Stream.ofNullable(bySecond.get((int) Duration.between(START, now).toSeconds()))
                .toList(),
            List.of());
  }

  private static List<Measurement> published(Scenario scenario) {
    List<Measurement> all = new ArrayList<>();
    run(
        scenario,
        (now, changes, measurements) -> {
          all.addAll(measurements);
          return Link.Replies.NONE;
        },
        Simulation.Observer.NONE);
    return all;
  }

  @Test
  void agcTakesALoadStepOffTheSlackWithinTheRamps() {
    Scenario scenario = quiet.withEvents(List.of(new Event.AddLoad(0, "bus-4", 10, 0)));
    List<Double> imbalance = series(scenario, Link.NONE, Plant::imbalanceMw);
    assertThat(imbalance.get(0)).isBetween(10.0, 11.0);
    assertThat(imbalance.get(20)).isGreaterThan(imbalance.get(0) - 20 * 0.2 - 0.01);
    assertThat(imbalance.get(120)).isCloseTo(0, within(0.01));
  }

  @Test
  void theFrequencyDipsAsTheLoopPredictsAndReturns() {
    Scenario scenario =
        Scenario.of("test", TestGrids.ieee118(), 90)
            .withPhysics(new Scenario.Physics(false, 3, Optional.of(Scenario.Dynamics.PAPER), 0))
            .withEvents(List.of(new Event.AddLoad(5, "bus-69", 4, 0)));
    List<Double> hz = series(scenario, Link.NONE, plant -> plant.frequencyHz().orElseThrow());
    // Δf″ + 1.1·Δf′ + 0.4·Δf = 0 with Δf′(0) = −0.005·4, at 2 s.
    double omega = Math.sqrt(0.4 - 0.55 * 0.55);
    assertThat(hz.get(7) - 50)
        .isCloseTo(-0.02 / omega * Math.exp(-1.1) * Math.sin(2 * omega), withinPercentage(6));
    assertThat(hz.get(90)).isCloseTo(50, within(1e-5));
  }

  @Test
  void aCommandIsFollowedAtTheRampAndOldOrExpiredOnesAreIgnored() {
    List<Double> output =
        series(
            quiet,
            sending(
                Map.of(
                    0,
                    swap(5, 0, 0.4),
                    12,
                    swap(5, 12, 9),
                    16,
                    swap(4, 16, 9),
                    40,
                    swap(6, 20, 9))),
            plant -> plant.outputMw(1));
    assertThat(output.get(2)).isCloseTo(100.2, within(0.01));
    assertThat(output.subList(4, 120))
        .allSatisfy(mw -> assertThat(mw).isCloseTo(100.4, within(0.02)));
  }

  @Test
  void theMonitorCatchesEachKindOfBreach() {
    assertThat(run(quiet, sending(Map.of(0, swap(1, 0, 0.4))), Simulation.Observer.NONE).breaches())
        .isEmpty();
    assertThat(run(quiet, sending(Map.of(0, swap(1, 0, 0.5))), Simulation.Observer.NONE).breaches())
        .contains("0 s: gen-2 was sent beyond its MW ramp");
    assertThat(run(quiet, sending(Map.of(0, swap(1, 0, 150))), Simulation.Observer.NONE).breaches())
        .contains("0 s: gen-3 was sent outside its MW range");
    try (Plant plant = new Plant(quiet.grid(), quiet.physics())) {
      plant.solve();
      CommandMonitor monitor = new CommandMonitor(4, 0);
      monitor.applied(swap(2, 0, 0), 0, START, plant);
      monitor.applied(swap(2, 0, 0), 9, START.plusSeconds(9), plant);
      assertThat(monitor.breaches())
          .containsExactly(
              "9 s: a command was applied twice or out of order",
              "9 s: a command was applied after its expiry");
    }
  }

  @Test
  void onlyAGridWithoutASolutionCollapses() {
    assertThat(
            run(
                    quiet.withEvents(List.of(new Event.AddLoad(3, "bus-4", 5000, 0))),
                    Link.NONE,
                    Simulation.Observer.NONE)
                .cause())
        .isEqualTo("at 3 s, the power flow diverged");
  }

  @Test
  void clearingCountsFromTheLastEventsViolations() {
    Grid rated = TestGrids.overloaded(TestGrids.fourBus(), "branch-3", -5);
    List<Event> twice =
        List.of(
            new Event.Switch(5, "branch-5", false),
            new Event.Switch(10, "branch-5", true),
            new Event.Switch(20, "branch-5", false),
            new Event.Switch(30, "branch-5", true));
    Result result =
        run(Scenario.of("test", rated, 60).withEvents(twice), Link.NONE, Simulation.Observer.NONE);
    assertThat(result.clearedAtS()).hasValue(30);
    assertThat(result.relapses()).isZero();
    assertThat(
            run(
                    Scenario.of("test", rated, 60).withEvents(twice.subList(0, 3)),
                    Link.NONE,
                    Simulation.Observer.NONE)
                .outcome())
        .isEqualTo(Result.Outcome.NOT_CLEARED);
    assertThat(run(Scenario.of("test", rated, 60), Link.NONE, Simulation.Observer.NONE).outcome())
        .isEqualTo(Result.Outcome.NO_VIOLATION);
  }

  @Test
  void aRecordPerScanHoldsTheSameReadingsAsARecordPerElement() {
    List<Measurement> perElement = published(quiet);
    List<Measurement> perScan =
        published(quiet.withTelemetry(new Scenario.Reporting(true, 0, 0, 0), Faults.NONE));
    assertThat(perElement).hasSize(31 * 12);
    assertThat(perScan)
        .hasSize(31)
        .flatExtracting(Measurement::getReadings)
        .isEqualTo(perElement.stream().flatMap(record -> record.getReadings().stream()).toList());
  }

  @Test
  void aQuietSourceThatReportsByExceptionSendsOnlyHeartbeats() {
    List<Measurement> records =
        published(quiet.withTelemetry(new Scenario.Reporting(false, 0.2, 0.0002, 8), Faults.NONE));
    assertThat(records.subList(12, records.size()))
        .hasSize(16 * 4)
        .allMatch(record -> record.getReadings().isEmpty() && record.getHeartbeat() != null);
  }

  @Test
  void faultsHaveTheirSharesAndRepeatWithTheirSeed() {
    Function<Long, List<Measurement>> with =
        seed ->
            published(
                quiet
                    .lasting(2000, Scenario.NEVER)
                    .withTelemetry(
                        quiet.reporting(),
                        new Faults(
                            seed,
                            new Faults.Link(0.3, 0.1, 6),
                            Faults.Link.PERFECT,
                            Faults.Link.PERFECT,
                            1,
                            0,
                            0.005,
                            0.001,
                            List.of())));
    List<Measurement> records = with.apply(1L);
    assertThat(records).isEqualTo(with.apply(1L)).isNotEqualTo(with.apply(2L));
    assertThat(records.stream().distinct().count() / (501.0 * 12)).isCloseTo(0.7, within(0.02));
    assertThat((double) records.size() / records.stream().distinct().count())
        .isCloseTo(1.1, within(0.02));
    double[] voltages =
        records.stream()
            .flatMap(record -> record.getReadings().stream())
            .filter(
                reading ->
                    reading.getElement().equals("bus-1") && reading.getQuantity() == Quantity.V_PU)
            .mapToDouble(reading -> reading.getValue() - 1.02)
            .toArray();
    assertThat(
            Math.sqrt(Arrays.stream(voltages).map(error -> error * error).average().orElseThrow()))
        .isCloseTo(0.001, withinPercentage(15));
  }

  @Test
  void scheduledFaultsLastFromTheirStartToTheirEnd() {
    List<Faults.Scheduled> schedule =
        List.of(
            new Faults.Scheduled(4, 8, new Faults.Blackout(Set.of("bus-4"))),
            new Faults.Scheduled(8, 12, new Faults.GrossError("bus-4", "p_mw", -1, 5)),
            new Faults.Scheduled(12, 16, new Faults.Skew(Set.of(), 100)),
            new Faults.Scheduled(16, 20, new Faults.Stuck("bus-4", "p_mw")));
    Scenario scenario =
        quiet
            .lasting(20, Scenario.NEVER)
            .withEvents(List.of(new Event.AddLoad(14, "bus-4", 1, 0)))
            .withTelemetry(
                quiet.reporting(),
                new Faults(
                    1,
                    Faults.Link.PERFECT,
                    Faults.Link.PERFECT,
                    Faults.Link.PERFECT,
                    0,
                    0,
                    0,
                    0,
                    schedule));
    assertThat(
            published(scenario).stream()
                .flatMap(record -> record.getReadings().stream())
                .filter(
                    reading ->
                        reading.getElement().equals("bus-4")
                            && reading.getQuantity() == Quantity.P_MW))
        .extracting(
            reading -> Duration.between(START, reading.getTime()).toSeconds(), Reading::getValue)
        .containsExactly(
            tuple(0L, 250.0),
            tuple(8L, -245.0),
            tuple(112L, 250.0),
            tuple(16L, 250.0),
            tuple(20L, 251.0));
  }

  @ParameterizedTest
  @CsvSource({
    "0,0,0,true,0.2",
    "3,0,0,true,0",
    "0,15,0,true,0.0499",
    "0,0,0.5,true,0",
    "0,0,0,false,0"
  })
  void aUnitAnswersAsItsHabitsSay(
      int delayS, double lagS, double deadbandMw, boolean follows, double afterTwoSecondsMw) {
    Equipment equipment =
        new Equipment(
            new Equipment.Unit(delayS, lagS, deadbandMw, follows),
            Map.of(),
            Equipment.Meters.EXACT,
            Map.of(),
            0);
    Grid grid =
        quiet
            .grid()
            .with(
                quiet.grid().generators().stream()
                    .map(unit -> unit.withDispatch(unit.dispatch().orRamps(0.1, 0.0003)))
                    .toList());
    try (Plant plant =
        new Plant(grid, new Scenario.Physics(false, 1000, Optional.empty(), 0), equipment)) {
      assertThat(plant.solve()).isEmpty();
      double before = plant.outputMw(1);
      plant.obey(
          new AgcCommand(
              1L,
              START,
              START.plusSeconds(8),
              List.of(new SetPoint("gen-2", before + 0.4, null)),
              1));
      plant.advance(0);
      plant.advance(1);
      assertThat(plant.solve()).isEmpty();
      assertThat(plant.outputMw(1) - before).isCloseTo(afterTwoSecondsMw, within(1e-3));
    }
  }

  @Test
  void aScenarioStatesItsEquipmentForAllOrForOne() {
    Equipment read =
        ScenarioFile.parse(
                "s",
                "{case: ieee118, equipment: {preset: typical, units: {lag_s: 1, only: {gen-5:"
                    + " {follows: false}}}, meters: {only: {bus-3: {sparse: true}}}}}",
                Path.of(""),
                (key, value) -> {})
            .equipment();
    assertThat(read.ofUnit("gen-4")).isEqualTo(new Equipment.Unit(4, 1, 0.3, true));
    assertThat(read.ofUnit("gen-5")).isEqualTo(new Equipment.Unit(4, 1, 0.3, false));
    assertThat(read.metersOf("bus-3").sparse()).isTrue();
    assertThat(read.metersOf("bus-4")).isEqualTo(Equipment.TYPICAL.meters());
  }
}
