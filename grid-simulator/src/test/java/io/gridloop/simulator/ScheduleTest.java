package io.gridloop.simulator;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.gridloop.grid.Element;
import io.gridloop.grid.Generator;
import io.gridloop.grid.Grid;
import io.gridloop.grid.InputException;
import io.gridloop.grid.Range;
import io.gridloop.schemas.avro.AgcCommand;
import io.gridloop.schemas.avro.DeviceSetPoint;
import io.gridloop.schemas.avro.SetPoint;
import io.gridloop.simulator.scenario.Scenario;
import io.gridloop.simulator.scenario.ScenarioFile;
import io.gridloop.simulator.scenario.ScheduleFile;
import io.gridloop.simulator.scoring.Result;
import io.gridloop.testing.SharedData;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The plant alone, along a schedule and with devices. */
class ScheduleTest {
  private static final Path EXAMPLES = SharedData.ROOT.resolve("examples");

  @TempDir Path folder;

  private Scenario scenario(String schedule, String more) throws IOException {
    Files.copy(
        EXAMPLES.resolve("five-bus.m"),
        folder.resolve("case.m"),
        StandardCopyOption.REPLACE_EXISTING);
    Files.writeString(folder.resolve("schedule.csv"), schedule);
    return ScenarioFile.parse(
        "s", "case: case.m\nschedule: schedule.csv\n" + more, folder, (key, value) -> {});
  }

  private static Result run(Scenario scenario, Link link, Simulation.Observer observer) {
    return new Simulation(
            scenario,
            new Simulation.Defaults(4, 0.1, 0.0003, 0),
            Instant.parse("2026-01-01T00:00:00Z"))
        .run(link, observer);
  }

  @Test
  void unitsAndLoadsFollowItFromTheStartTimeAndOneAtZeroIsOff() throws IOException {
    Scenario scenario =
        scenario(
            """
            time,gen-4,bus-5
            2026-03-02T00:00:00Z,40,40
            2026-03-02T00:10:00Z,40,40
            2026-03-02T00:15:00Z,0,0
            2026-03-02T00:20:00Z,0,0
            2026-03-02T00:25:00Z,60,60
            """,
            "start_time: 2026-03-02T00:10:00Z\nduration_s: 1000");
    Map<Integer, List<Double>> seen = new HashMap<>();
    run(
        scenario,
        Link.NONE,
        (second, plant, decisions) ->
            seen.put(
                second,
                List.of(
                    plant.grid().isRunning(3) ? plant.outputMw(3) : Double.NaN,
                    plant.loadMw(4),
                    plant.loadMvar(4))));
    assertThat(seen.get(150).get(0)).isCloseTo(20, within(0.5));

    assertThat(seen.get(150).get(1)).isCloseTo(20, within(1e-6));
    assertThat(seen.get(150).get(2)).as("at the case's power factor").isCloseTo(5, within(1e-6));
    assertThat(seen.get(400).get(0)).isNaN();
    assertThat(seen.get(1000).get(0)).as("level after the last row").isCloseTo(60, within(1.0));
  }

  @Test
  void windMakesNoMoreThanIsAvailableAndWithoutAReactiveRangeHoldsNoVoltage() throws IOException {
    Scenario read =
        scenario(
            "time,gen-2\n2026-03-02T00:00:00Z,190\n2026-03-02T00:01:00Z,170\n",
            "duration_s: 60\nq_limits: false\nunits: {gen-2: {variable: true}}");
    Grid grid =
        read.grid()
            .with(read.grid().element("gen-2", Generator.class).withRangeMvar(new Range(0, 0)));
    Link greedy =
        (now, changes, measurements) ->
            new Link.Replies(
                List.of(
                    new AgcCommand(
                        now.toEpochMilli(),
                        now,
                        now.plusSeconds(8),
                        List.of(new SetPoint("gen-2", 250.0, null)),
                        1)),
                List.of());
    run(
        read.withGrid(grid),
        greedy,
        (second, plant, decisions) -> {
          assertThat(plant.outputMw(1))
              .isCloseTo(190 - second / 3.0, within(0.4))
              .isLessThanOrEqualTo(190 - second / 3.0 + 1e-9);
          assertThat(plant.targetPu(1)).isNaN();
          assertThat(plant.outputMvar(1)).isZero();
        });
  }

  @Test
  void aDeviceKeepsItsPaceAndABatteryItsEnergyWhateverTheyAreSent() throws IOException {
    Scenario scenario =
        scenario(
            "time,bus-5\n2026-03-02T00:00:00Z,40\n",
            """
            duration_s: 100
            devices:
              cap: {kind: shunt, bus: bus-3, step_mvar: 5, max_step: 3, step_s: 30}
              store: {kind: battery, bus: bus-3, max_mw: 36, energy_mwh: 1, stored_mwh: 0.5, ramp_mw_per_s: 36}
            """);
    Link greedy =
        (now, changes, measurements) ->
            new Link.Replies(
                List.of(
                    new AgcCommand(
                        now.toEpochMilli(),
                        now,
                        now.plusSeconds(8),
                        List.of(),
                        1,
                        List.of(
                            new DeviceSetPoint("cap", 9.0), new DeviceSetPoint("store", 36.0)))),
                List.of());
    Result result =
        run(
            scenario,
            greedy,
            (second, plant, decisions) -> {
              assertThat(plant.devices().position(0)).isEqualTo(Math.min(3, (second + 29) / 30));
              assertThat(plant.devices().position(1))
                  .isCloseTo(second >= 1 && second <= 50 ? 36 : 0, within(1e-6));
            });
    assertThat(result.breaches())
        .anyMatch(breach -> breach.contains("cap was not sent one whole step"));
    assertThat(result.totals().deviceSteps()).isEqualTo(3);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          time,gen-9/2026-03-02T00:00:00Z,1                         | duration_s: 1                                       | unknown element 'gen-9'
          time,branch-1/2026-03-02T00:00:00Z,1                      | duration_s: 1                                       | neither a generator nor a bus
          time,gen-2/2026-03-02T01:00:00Z,1/2026-03-02T00:00:00Z,1  | duration_s: 1                                       | line 3
          time,gen-2,gen-3/2026-03-02T00:00:00Z,,1                  | duration_s: 1                                       | write 0 for a unit that is off
          time,gen-2/2026-03-02T00:00:00Z,1                         | start_time: 2025-03-02T00:00:00Z                    | but start_time is 2025
          time,gen-2/2026-03-02T00:00:00Z,1                         | devices: {a: {kind: batery}}                        | battery
          time,gen-2/2026-03-02T00:00:00Z,1                         | devices: {a: {kind: shunt, bus: bus-1}}             | a shunt needs max_step
          time,gen-2/2026-03-02T00:00:00Z,1                         | devices: {a: {kind: shunt, step_deg: 1}}            | step_deg does not apply
          time,gen-2/2026-03-02T00:00:00Z,1                         | contingencies: [bus-1]                              | lines, transformers and units only
          """)
  void aFaultIsNamed(String schedule, String more, String message) {
    assertThatThrownBy(() -> scenario(schedule.replace('/', '\n'), more))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(message)
        .hasMessageStartingWith("line ");
  }

  @Test
  void aHeaderAsPeopleTypeItGivesTheSameSchedule() throws IOException {
    Scenario typed = scenario("Time,GEN 2,Remarks\n2026-03-02T00:00:00Z,120,windy", "");
    try (ScheduleFile.Cursor cursor = typed.schedule().orElseThrow().open(typed.grid())) {
      assertThat(cursor.elements()).extracting(Element::id).containsExactly("gen-2");
      assertThat(cursor.mwAt(0)).containsExactly(120);
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "time,gen-2,bus-3\nUTC,MW,MW\n2026-03-02T00:00:00Z,\"1,200\",\"1,034.5\"",
        "time;gen-2;bus-3\n;[MW];[MW]\n2026-03-02T00:00:00Z;1.200;1.034,5",
        "time;gen-2;bus-3\nyyyy-mm-dd hh:mm (UTC);mw;\n2026-03-02T00:00:00Z;1 200;1 034,5"
      })
  void aRowOfUnitsAndGroupedThousandsAreRead(String text) throws IOException {
    Scenario read = scenario(text, "");
    try (ScheduleFile.Cursor cursor = read.schedule().orElseThrow().open(read.grid())) {
      assertThat(cursor.mwAt(0)).containsExactly(1200, 1034.5);
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          time,gen-2/,kW/2026-03-02T00:00:00Z,1       | line 2, column 'gen-2': the row of units says 'kW', but this column is read in MW
          time,gen-2/CET,MW/2026-03-02 00:00:00,1     | line 2, column 'time': the row of units says 'CET'
          time,gen-2/2026-03-02T00:00:00Z,1/UTC,MW    | line 3: expected a time
          time;gen-2/;MW/2026-03-02T00:00:00Z;1.200   | '1.200' could have a decimal mark
          time,gen-2/UTC,MW                           | it has no rows
          """)
  void whatCouldBeMisreadIsRefused(String schedule, String message) {
    assertThatThrownBy(() -> scenario(schedule.replace('/', '\n'), ""))
        .hasMessageContaining(message);
  }
}
