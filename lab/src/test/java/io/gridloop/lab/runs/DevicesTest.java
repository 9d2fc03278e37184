package io.gridloop.lab.runs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.gridloop.schemas.avro.Decision;
import io.gridloop.schemas.avro.GridState;
import io.gridloop.schemas.avro.Purpose;
import io.gridloop.simulator.scoring.Result;
import io.gridloop.testing.SharedData;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Devices in the closed loop, judged by the plant's true state and by Open Load Flow. */
class DevicesTest {
  private static final String TRIP =
      "case: ieee118\nduration_s: 320\nq_limits: false\nevents: [{at_s: 8, trip: branch-31}]\n";

  /** One line is left for buses 78 and 79, which have no unit. */
  private static final String POCKET =
      "case: ieee118\nq_limits: false\nevents: [{at_s: 8, trip: branch-121}]\n";

  private static final String SHED =
      "devices: {d: {kind: sheddable_load, bus: bus-78, step_mw: 2, max_step: 30, step_s: 4}}\n";
  private static final String FIVE =
      """
      case: five-bus.m
      duration_s: 400
      q_limits: false
      ramps: {mw_per_s: 0.15}
      events: [{at_s: 8, trip: branch-2}]
      """;
  private static final String CITY =
      "devices: {d: {kind: sheddable_load, bus: bus-3, step_mw: 2, max_step: 60, step_s: 4}}\n";

  static Stream<Arguments> helpers() {
    return Stream.of(
        Arguments.of(TRIP, "battery, bus: bus-25, max_mw: 70, energy_mwh: 100, ramp_mw_per_s: 5"),
        Arguments.of(TRIP, "hvdc, from: bus-25, to: bus-23, max_mw: 80, ramp_mw_per_s: 2"),
        Arguments.of(
            FIVE,
            "phase_shifter, branch: branch-1, step_deg: 0.5, min_step: -10, max_step: 10, step_s:"
                + " 10"));
  }

  @ParameterizedTest
  @MethodSource("helpers")
  void aDeviceClearsSoonerAndOpenLoadFlowAgrees(String trip, String device) {
    Trial alone = new Trial(trip);
    Trial helped = new Trial(trip + "devices: {d: {kind: " + device + "}}");
    assertThat(helped.clearedAtS()).isLessThan(alone.clearedAtS());
    assertThat(helped.result.relapses()).isZero();
    assertThat(helped.furthest("d")).isPositive();
    assertThat(Trial.worstLoading(helped.last, false)).isLessThanOrEqualTo(100);
    assertThat(helped.commands)
        .allSatisfy(
            command ->
                assertThat(command.getSetPoints())
                    .noneMatch(unit -> unit.getGenerator().equals("d")));
    assertThat(helped.decisions).allMatch(decision -> decision.getFlags().isEmpty());
  }

  @ParameterizedTest
  @ValueSource(ints = {95, 109})
  void aShuntClearsWhatTheUnitsCannot(int bus) throws IOException {
    Path file = SharedData.path("scenarios/beyond-reach/ieee118-voltage-" + bus + ".json");
    String text =
        Files.readString(file)
            .replace("../..", file.getParent().getParent().getParent().toString())
            .replace("1500", "200")
            .replaceFirst(
                "\\{",
                "{\"devices\": {\"d\": {\"kind\": \"shunt\", \"bus\": \"bus-"
                    + bus
                    + "\", \"step_mvar\": 25, \"max_step\": 4, \"step_s\": 30}},");
    assertThat(new Trial(text).result.outcome()).isEqualTo(Result.Outcome.CLEARED);
  }

  private static String sagging(String device) {
    return "case: five-bus.m\n"
        + "duration_s: 400\n"
        + "ramps: {pu_per_s: 1e-9, mw_per_s: 1e-6}\n"
        + "events: [{at_s: 4, add_load: bus-3, mvar: 330}]\n"
        + "limits: {ratings_mva: {branch-2: 0, branch-3: 0, branch-4: 0}}\n"
        + "q_limits: false\n"
        + "devices: {d: {"
        + device
        + "}}";
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "kind: shunt, bus: bus-3, step_mvar: 20, max_step: 9, step_s: 30",
        "kind: tap_changer, branch: branch-2, step_pu: 0.02, min_step: -9, max_step: 9, step_s: 30"
      })
  void stepsAreWholeAtTheDevicesPaceAndNeverToAndFro(String device) {
    Trial run = new Trial(sagging(device) + "\ncontroller: {restore: true}");
    List<Integer> steps = run.steps("d");
    assertThat(run.result.outcome()).isEqualTo(Result.Outcome.CLEARED);
    assertThat(steps).hasSizeGreaterThan(1).hasSize((int) run.furthest("d"));
    assertThat(IntStream.range(1, steps.size()).map(i -> steps.get(i) - steps.get(i - 1)))
        .allMatch(gap -> gap >= 30);
    assertThat(run.objective.get(steps.get(steps.size() - 1) - 1))
        .as("the last step was needed")
        .isPositive();
  }

  @Test
  void aDailyCountIsKeptAndWhatIsNotOfferedStays() {
    String shunt = "kind: shunt, bus: bus-3, step_mvar: 5, max_step: 20, step_s: 4, ";
    Trial counted = new Trial(sagging(shunt + "daily_steps: 2"));
    assertThat(counted.steps("d")).hasSize(2);
    assertThat(counted.result.outcome()).isEqualTo(Result.Outcome.BEYOND_REACH);
    assertThat(new Trial(sagging(shunt + "controllable: false")).steps("d")).isEmpty();
  }

  @Test
  void aSmallBatteryHandsOverBeforeItIsEmpty() {
    Trial run =
        new Trial(
            FIVE
                + "devices: {d: {kind: battery, bus: bus-2, max_mw: 40, energy_mwh: 2, stored_mwh:"
                + " 0, ramp_mw_per_s: 5}}");
    assertThat(run.furthest("d")).isGreaterThan(10);
    assertThat(run.storedMwh).allMatch(mwh -> mwh < 1.9);
    assertThat(run.positions("d").get(400)).isCloseTo(0, within(0.1));
    assertThat(run.result.relapses()).isZero();
  }

  @Test
  void loadIsShedOnlyIfNothingElseClearsAndThenNoMoreThanIsNeeded() {
    assertThat(new Trial(FIVE + CITY).furthest("d")).isZero();
    assertThat(new Trial(POCKET + "duration_s: 60").result.outcome())
        .isEqualTo(Result.Outcome.BEYOND_REACH);
    Trial shed = new Trial(POCKET + "duration_s: 400\n" + SHED);
    assertThat(shed.result.outcome()).isEqualTo(Result.Outcome.CLEARED);
    assertThat(Trial.worstLoading(shed.last, false)).isLessThanOrEqualTo(100);
    String oneLess =
        SHED.replace("max_step: 30", "max_step: " + Math.round(shed.furthest("d") - 1));
    assertThat(new Trial(POCKET + "duration_s: 900\n" + oneLess).result.outcome())
        .isEqualTo(Result.Outcome.BEYOND_REACH);
  }

  @Test
  void loadIsShedToClearInTheTimeThatARatingPermitsAndIsGivenBackFirst() {
    String rated =
        """
        case: five-bus.m
        duration_s: 1000
        events: [{at_s: 8, trip: branch-2}]
        controller: {restore: true}
        units: {gen-3: {ramp_up_mw_per_s: 0.05}, gen-4: {ramp_up_mw_per_s: 0.05}}
        limits: {temporary_ratings: {branch-3: [{limit: 200, for_s: %d}]}}
        """
            + CITY;
    assertThat(new Trial(rated.formatted(1800)).furthest("d")).isZero();
    Trial urgent = new Trial(rated.formatted(120));
    assertThat(urgent.furthest("d")).isPositive();
    assertThat(urgent.clearedAtS()).isLessThanOrEqualTo(8 + 120);
    assertThat(urgent.positions("d").get(1000)).isZero();
    assertThat(urgent.result.relapses()).isZero();
  }

  @Test
  void aControllerThatIsRestoredInEveryCycleDecidesTheSame() throws IOException {
    String text =
        Files.readString(SharedData.ROOT.resolve("examples/devices.yaml"))
            .replace("restore: true", "restore: true, security: secure");
    Trial unbroken = new Trial(text);
    assertThat(unbroken.decisions)
        .extracting(Decision::getPurpose)
        .contains(Purpose.CORRECT, Purpose.SECURE, Purpose.RESTORE);
    assertThat(new Trial(text, true).decisions).isEqualTo(unbroken.decisions);
  }

  @Test
  void noLoadIsShedForWantOfAUnitThatWillBeBack() {
    String blind =
        FIVE.replace("0.15", "0.5")
            + CITY
            + "faults: {schedule: [{at_s: 12, until_s: 72, blackout: [bus-2]}]}\n"
            + "controller: {min_coverage: 0.5}";
    Trial run = new Trial(blind);
    assertThat(run.decisions).extracting(Decision::getState).contains(GridState.BEYOND_REACH);
    assertThat(run.result.outcome()).isEqualTo(Result.Outcome.CLEARED);
    assertThat(run.furthest("d")).isZero();
  }

  @Test
  void loadTakesOverFromABatteryBeforeThatIsEmpty() {
    Trial run =
        new Trial(
            POCKET
                + "duration_s: 600\n"
                + SHED.replace(
                    "{d:",
                    "{b: {kind: battery, bus: bus-78, max_mw: 70, energy_mwh: 3, stored_mwh: 2.5,"
                        + " ramp_mw_per_s: 5}, d:"));
    assertThat(run.furthest("b")).isGreaterThan(15);
    assertThat(run.positions("b").get(600)).isCloseTo(0, within(1.0));
    assertThat(run.storedMwh).allMatch(mwh -> mwh > 0.1);
    assertThat(run.result.outcome()).isEqualTo(Result.Outcome.CLEARED);
    assertThat(run.result.relapses()).isZero();
  }

  @Test
  void aSaturatedRegulatorsVoltageLimitDoesNotBlockACapacitor() {
    Trial run =
        new Trial(
            "{case: '"
                + SharedData.path("cases/case_RTS_GMLC.m")
                + "', overlay: rts-gmlc-devices.csv, duration_s: 200, events: [{at_s: 0, trip:"
                + " gen-55}]}");
    assertThat(run.result.outcome()).isEqualTo(Result.Outcome.CLEARED);
    assertThat(run.furthest("capacitor-308")).isPositive();
  }

  private static final String BATTERY =
      "b: {kind: battery, bus: bus-3, max_mw: 35, energy_mwh: 30, ramp_mw_per_s: 5}";

  @ParameterizedTest
  @ValueSource(doubles = {0.1, 1.5, 100})
  void aBatteryMeetsADeadlineWhateverThePatienceAndNoLoadIsShed(double patience) {
    Trial run =
        new Trial(
            "case: five-bus.m\nduration_s: 150\nevents: [{at_s: 8, trip: branch-2}]\n"
                + "limits: {temporary_ratings: {branch-3: [{limit: 190, for_s: 76}]}}\n"
                + CITY.replace("{d:", "{" + BATTERY + ", d:")
                + "controller: {patience: "
                + patience
                + "}");
    assertThat(run.clearedAtS()).isLessThanOrEqualTo(8 + 76);
    assertThat(run.furthest("d")).isZero();
  }

  @Test
  void aBatteryDoesNotChargeWhileAgcMakesUpForALostUnit() {
    String cascade =
        """
        case: five-bus.m
        duration_s: 200
        events: [{at_s: 8, trip: branch-2}, {at_s: 32, trip: gen-2}]
        """;
    Trial run = new Trial(cascade + "devices: {" + BATTERY + "}");
    assertThat(run.positions("b")).allMatch(mw -> mw > -0.5);
    assertThat(run.clearedAtS()).isLessThanOrEqualTo(new Trial(cascade).clearedAtS() + 1);
  }

  @Test
  void aBatteryThatGoesSilentIsSentHomeAndStaysListedUntilItIsSeenThere() {
    Trial run =
        new Trial(
            FIVE
                + "devices: {"
                + BATTERY.replace("bus-3", "bus-2")
                + "}\n"
                + "faults: {schedule: [{at_s: 30, until_s: 200, blackout: [bus-2]}]}");
    assertThat(run.positions("b").get(30)).isLessThan(-3);
    assertThat(run.positions("b").subList(70, 200)).containsOnly(0.0);
    assertThat(run.decisions)
        .filteredOn(decision -> decision.getWindowStart().getEpochSecond() % 3600 == 160)
        .singleElement()
        .matches(decision -> decision.getOffScheduleCount() == 1);
  }
}
