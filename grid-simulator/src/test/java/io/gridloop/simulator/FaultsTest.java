package io.gridloop.simulator;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.gridloop.schemas.avro.Measurement;
import io.gridloop.schemas.avro.Mode;
import io.gridloop.schemas.avro.Quality;
import io.gridloop.schemas.avro.Quantity;
import io.gridloop.schemas.avro.Reading;
import io.gridloop.schemas.avro.TopologyChange;
import io.gridloop.simulator.scenario.Scenario;
import io.gridloop.simulator.scenario.ScenarioFile;
import io.gridloop.testing.SharedData;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The faults and events that a scenario can schedule, as the controller sees them. */
class FaultsTest {
  private static final Instant START = Instant.parse("2026-03-02T10:00:00Z");

  private final Map<Integer, List<Reading>> scans = new TreeMap<>();
  private final List<String> calls = new ArrayList<>();

  private static Scenario read(String more) {
    return ScenarioFile.parse(
        "s",
        "case: five-bus.m\nduration_s: 24\n" + more,
        SharedData.ROOT.resolve("examples"),
        (key, value) -> {});
  }

  private void run(String more) {
    scans.clear();
    new Simulation(read(more), new Simulation.Defaults(4, 0.1, 0.0003, 0), START)
        .run(
            new Link() {
              @Override
              public Replies exchange(
                  Instant now, List<TopologyChange> changes, List<Measurement> measurements) {
                measurements.forEach(
                    record ->
                        scans
                            .computeIfAbsent(second(now), unused -> new ArrayList<>())
                            .addAll(record.getReadings()));
                return Replies.NONE;
              }

              @Override
              public void setMode(Mode mode, Instant now) {
                calls.add(mode + " at " + second(now));
              }

              @Override
              public void setLateness(int seconds) {
                calls.add(seconds + " late");
              }
            },
            Simulation.Observer.NONE);
  }

  private static int second(Instant now) {
    return (int) Duration.between(START, now).toSeconds();
  }

  private void runWithTrip(String fault) {
    run(
        "events: [{at_s: 10, trip: branch-2}]\nfaults: {schedule: [{at_s: 6, until_s: 18, "
            + fault
            + "}]}");
  }

  private Reading flow(int second, String branch) {
    return scans.get(second).stream()
        .filter(
            reading ->
                reading.getElement().equals(branch) && reading.getQuantity() == Quantity.P_FROM_MW)
        .findFirst()
        .orElseThrow();
  }

  @ParameterizedTest
  @ValueSource(strings = {"stuck: branch-3", "frozen: bus-2"})
  void frozenMetersKeepTheirValuesWithFreshTimes(String fault) {
    runWithTrip(fault);
    assertThat(flow(16, "branch-3").getValue()).isEqualTo(flow(4, "branch-3").getValue());
    assertThat(flow(16, "branch-3").getTime()).isEqualTo(START.plusSeconds(16));
    assertThat(flow(16, "branch-4").getValue())
        .isNotCloseTo(flow(4, "branch-4").getValue(), within(1.0));
    assertThat(flow(20, "branch-3").getValue()).isGreaterThan(flow(4, "branch-3").getValue() + 50);
  }

  @Test
  void swappedBranchesShowEachOthersValues() {
    runWithTrip("swapped: [branch-1, branch-4]");
    assertThat(flow(8, "branch-1").getValue())
        .isCloseTo(flow(4, "branch-4").getValue(), within(1e-3));
    assertThat(flow(8, "branch-4").getValue())
        .isCloseTo(flow(4, "branch-1").getValue(), within(1e-3));
  }

  @Test
  void badQualityLastsAsLongAsItsFault() {
    runWithTrip("bad_quality: branch-3");
    assertThat(Stream.of(4, 8, 16, 20).map(second -> flow(second, "branch-3").getQuality()))
        .containsExactly(Quality.GOOD, Quality.BAD, Quality.BAD, Quality.GOOD);
  }

  @Test
  void aLateControllerGetsEverythingInItsOrder() {
    runWithTrip("controller_late_s: 5");
    assertThat(scans).containsOnlyKeys(0, 4, 8, 12, 16, 20, 24);
    assertThat(calls)
        .startsWith("0 late")
        .contains("5 late")
        .doesNotContain("6 late")
        .endsWith("0 late");
  }

  @Test
  void theModeIsSetAtTheStartAndByEvents() {
    run("mode: advisory\nevents: [{at_s: 9, mode: closed-loop}, {at_s: 13, mode: off}]");
    assertThat(calls)
        .filteredOn(call -> call.contains(" at "))
        .containsExactly("ADVISORY at 0", "CLOSED_LOOP at 9", "OFF at 13");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "faults: {schedule: [{at_s: 1, swapped: [branch-1, branch-1]}]} | two different branches",
        "faults: {schedule: [{at_s: 1, frozen: bus-77}]} | bus-77",
        "faults: {schedule: [{at_s: 1, controller_late_s: 0}]} | controller_late_s",
        "events: [{at_s: 1, mode: of}] | closed-loop"
      })
  void aMistakeIsRefusedByItsLine(String text, String cause) {
    assertThatThrownBy(() -> read(text)).hasMessageContaining("line 3").hasMessageContaining(cause);
  }
}
