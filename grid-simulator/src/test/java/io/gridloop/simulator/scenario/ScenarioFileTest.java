package io.gridloop.simulator.scenario;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.gridloop.grid.Branch;
import io.gridloop.grid.Dispatch;
import io.gridloop.grid.Grid;
import io.gridloop.grid.InputException;
import io.gridloop.grid.Range;
import io.gridloop.grid.Rating;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ScenarioFileTest {
  @TempDir Path folder;

  private Scenario read(String text) throws IOException {
    return ScenarioFile.read(
        Files.writeString(folder.resolve("my.test.yaml"), text), (key, value) -> {});
  }

  /** Format version 1, with every key. It must read like this in every later release. */
  @Test
  void everyKeyIsRead() throws IOException {
    Files.writeString(folder.resolve("over.csv"), "element,rating_mva\nbranch-9,777\n");
    Scenario scenario =
        read(
            """
            version: 1
            case: ieee118
            overlay: over.csv
            duration_s: 300
            simulation: dynamic
            q_limits: false
            agc_period_s: 2
            dynamics: {damping_mw_per_hz: 30}
            load_swing: 0.1
            start_time: 2026-03-02T11:00:00+01:00
            stop_after_clear_s: 12
            limits:
              voltage_band_pu: 0.05
              ratings_mva: {branch-6: 25.86, branch-7: 0, branch-8: none}
              ratings_a: {branch-1: 400}
              temporary_ratings: {branch-6: [{limit: 30, for_s: 60}]}
            ramps: {mw_per_s: 0.2, pu_per_s: 0.001}
            units: {gen-2: {exclude: true, cost: 3, ramp_down_mw_per_s: 0.5}}
            events:
              - {at_s: 20, trip: branch-31}
              - {at_s: 0, add_load: bus-63, mw: 0, mvar: 300}
            reporting: {records: per_scan, by_exception: {deadband_mva: 1}}
            controller: {law: paper}
            faults:
              seed: 7
              drop_measurements: 0.3
              duplicate_measurements: 0.1
              delay_s: 6
              drop_commands: 0.15
              drop_topology: 1.0
              stale_branches: 1
              susceptance_error: 0.2
              flow_noise: 0.005
              voltage_noise_pu: 0.001
              schedule: [{at_s: 5, until_s: 9, blackout: [bus-1]}]
            """);
    Grid grid = scenario.grid();
    assertThat(scenario.name()).isEqualTo("my.test");
    assertThat(scenario.physics())
        .isEqualTo(
            new Scenario.Physics(
                false, 2, Optional.of(new Scenario.Dynamics(0.05, 10, 30, 0.005, 80)), 0.1));
    assertThat(scenario.startTime()).contains(Instant.parse("2026-03-02T10:00:00Z"));
    assertThat(grid.branches().subList(5, 9))
        .extracting(Branch::rating)
        .containsExactly(
            new Rating(25.86, Rating.Unit.MVA, List.of(new Rating.Temporary(30, 60))),
            Rating.NONE,
            Rating.NONE,
            Rating.mva(777));
    assertThat(grid.branches().get(0).rating().unit()).isEqualTo(Rating.Unit.AMPERE);
    assertThat(grid.buses().get(0).voltageLimitsPu()).isEqualTo(new Range(0.95, 1.05));
    assertThat(grid.generators().get(1).dispatch())
        .isEqualTo(new Dispatch(false, 3, 0.2, 0.5, 0.001));
    assertThat(scenario.events())
        .containsExactly(
            new Event.AddLoad(0, "bus-63", 0, 300), new Event.Switch(20, "branch-31", false));
    assertThat(scenario.reporting()).isEqualTo(new Scenario.Reporting(true, 1, 0.0002, 4));
    assertThat(scenario.controller()).isEqualTo(Map.of("law", "paper"));
    assertThat(scenario.faults())
        .isEqualTo(
            new Faults(
                7,
                new Faults.Link(0.3, 0.1, 6),
                new Faults.Link(0.15, 0, 0),
                new Faults.Link(1, 0, 0),
                1,
                0.2,
                0.005,
                0.001,
                List.of(new Faults.Scheduled(5, 9, new Faults.Blackout(Set.of("bus-1"))))));
  }

  @Test
  void jsonFromWindowsWithTabsIsRead() throws IOException {
    assertThat(
            read("\uFEFF{\r\n\t\"case\": \"ieee118\",\r\n\t\"duration_s\": 6e1\r\n}\r\n")
                .durationS())
        .isEqualTo(60);
  }

  @Test
  void ratingsCanBeTakenAsCurrents() throws IOException {
    Grid grid = read("{case: ieee118, limits: {rating_basis: current}}").grid();
    assertThat(grid.branches().get(0).rating().unit()).isEqualTo(Rating.Unit.AMPERE);
    assertThat(grid.ratingMva(0)).isCloseTo(43, within(1e-9));
  }

  @Test
  void randomOutagesComeOneAtATimeAndIslandNothing() throws IOException {
    Scenario scenario =
        read("{case: ieee118, duration_s: 86400, random_outages: {per_day: 100, duration_s: 60}}");
    Grid grid = scenario.grid();
    assertThat(scenario.events().size()).isBetween(120, 240);
    for (Event event : scenario.events()) {
      grid = grid.switched(((Event.Switch) event).element(), ((Event.Switch) event).inService());
      assertThat(grid.islandedBuses()).isEmpty();
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          duraton_s: 5                          | line 2: unknown key 'duraton_s'; did you mean 'duration_s'?
          faults: {drop_measurement: 0.1}       | line 2, faults: unknown key 'drop_measurement'; did you mean 'drop_measurements'?
          events: [{at_s: 1, trip: branch31}]   | line 2, events.trip: unknown element 'branch31'; did you mean 'branch-31'?
          events: [{at_s: 1, trip: bus-1}]      | line 2, events.trip: only a branch or a generator can be switched
          events: [{at_s: 900, trip: gen-1}]    | line 2, events.at_s: this is after the end of the run
          events: [{trip: gen-1}]               | line 2, events.at_s: a value is missing
          limits: {ratings_mva: {gen-1: 5}}     | line 2, limits.ratings_mva.gen-1: gen-1: it is not a branch
          faults: {drop_commands: 30}           | line 2, faults.drop_commands: expected a number from 0 to 1, not 30
          load_swing: 0,1                       | line 2, load_swing: expected a number, not '0,1'; write decimals with a point
          duration_s: 1e999999999               | line 2, duration_s: expected a number from 0 to
          case: ieee118                         | line 2: 'case' is given twice
          events: [                             | line 3: not valid YAML or JSON
          version: 2                            | line 2, version: this file needs a later release
          """)
  void aFaultIsNamedWithItsLineAndKey(String line, String message) {
    assertThatThrownBy(() -> read("case: ieee118\n" + line + "\n"))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("my.test.yaml: " + message);
  }

  @Test
  void inputPastItsLimitsIsRefused() {
    assertThatThrownBy(() -> read("[".repeat(100_000)))
        .hasMessageContaining("nested more than 16 deep");
    assertThatThrownBy(() -> read("# ".repeat(3_000_000)))
        .hasMessageContaining("larger than the limit of 4 MiB");
    assertThatThrownBy(() -> read("")).hasMessageContaining("the file is empty");
  }

  @Test
  void aBranchTakesSixteenTemporaryRatingsAndNoMore() throws IOException {
    String start = "case: ieee118\nlimits:\n  temporary_ratings:\n    branch-6: [";
    String step = "{limit: 900, for_s: 60},";
    assertThat(read(start + step.repeat(16) + "]").grid().branches().get(5).rating().temporary())
        .hasSize(16);
    assertThatThrownBy(() -> read(start + step.repeat(17) + "]"))
        .hasMessageContainingAll(
            "line 4", "branch-6 has more than the limit of 16 temporary ratings");
  }
}
