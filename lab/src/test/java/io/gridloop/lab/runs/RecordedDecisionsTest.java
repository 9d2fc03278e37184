package io.gridloop.lab.runs;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.gridloop.schemas.avro.Decision;
import io.gridloop.testing.SharedData;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.zip.CRC32;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/**
 * Tells whether a change to the core has changed any decision. Each run is a line of {@code
 * recorded-decisions.txt}. Where a difference is meant, replace that file with the one in {@code
 * target}, and say why in the commit.
 */
@Tag("integration")
class RecordedDecisionsTest {
  private static final String FILE = "recorded-decisions.txt";
  private static final String FIVE = "case: five-bus.m, ramps: {mw_per_s: 0.15}, ";
  private static final String TYPICAL = ", equipment: {preset: typical}, faults: {seed: 7}";
  private static final String RESTORE = ", controller: {restore: true}";
  private static final String SHED =
      "s: {kind: sheddable_load, bus: bus-78, step_mw: 2, max_step: 30, step_s: 4}";

  private static String trip(String element, int durationS) {
    return "case: ieee118, duration_s: %d, events: [{at_s: 8, trip: %s}]"
        .formatted(durationS, element);
  }

  private static Map<String, String> scenarios() {
    Map<String, String> all = new LinkedHashMap<>();
    for (String element : List.of("branch-21", "branch-31", "branch-52", "branch-97", "gen-5")) {
      all.put("ideal " + element, trip(element, 400));
      all.put("typical " + element, trip(element, 400) + TYPICAL);
    }
    for (String line : List.of("branch-21", "branch-52")) {
      all.put("paper " + line, trip(line, 200) + ", controller: {law: paper}");
      all.put(
          "lossy " + line,
          trip(line, 300)
              + ", faults: {seed: 3, drop_measurements: 0.3, delay_s: 6, drop_commands: 0.1,"
              + " susceptance_error: 0.2}");
    }
    all.put(
        "stuck unit",
        trip("branch-21", 400) + ", equipment: {units: {only: {gen-7: {follows: false}}}}");
    all.put(
        "stuck meter",
        trip("branch-21", 200)
            + ", faults: {schedule: [{at_s: 20, stuck: branch-26, quantity: p_from_mw}]}");
    all.put("beyond reach", trip("branch-121", 200));
    addDevices(all);
    addSecuring(all);
    addRestoring(all);
    return all;
  }

  private static void addDevices(Map<String, String> all) {
    String five = FIVE + "duration_s: 400, events: [{at_s: 8, trip: branch-2}], devices: {d: {%s}}";
    all.put(
        "battery",
        five.formatted("kind: battery, bus: bus-2, max_mw: 40, energy_mwh: 2, ramp_mw_per_s: 5"));
    all.put(
        "link", five.formatted("kind: hvdc, from: bus-2, to: bus-4, max_mw: 30, ramp_mw_per_s: 2"));
    all.put(
        "shifter",
        five.formatted(
            "kind: phase_shifter, branch: branch-1, step_deg: 0.5, min_step: -10, max_step: 10,"
                + " step_s: 10"));
    all.put("shedding", trip("branch-121", 300) + ", devices: {" + SHED + "}");
    all.put(
        "deadline",
        five.formatted("kind: sheddable_load, bus: bus-3, step_mw: 2, max_step: 60, step_s: 4")
            + ", limits: {temporary_ratings: {branch-3: [{limit: 200, for_s: 60}]}}");
    for (String line : List.of("branch-16", "branch-29", "branch-74")) {
      all.put("devices " + line, trip(line, 300) + ", overlay: ieee118-devices.csv");
    }
  }

  private static void addSecuring(Map<String, String> all) {
    String secure =
        "case: ieee118, duration_s: 400, controller: {security: secure}, contingencies: [%s]";
    for (String outages : List.of("branch-31", "branch-98", "branch-52, branch-21, gen-6")) {
      all.put("securing " + outages, secure.formatted(outages));
    }
    all.put("securing typical", secure.formatted("branch-31") + TYPICAL);
  }

  private static void addRestoring(Map<String, String> all) {
    String reclosed =
        "case: ieee118, duration_s: 700, events: [{at_s: 8, trip: %1$s}, {at_s: 300, close: %1$s}]";
    for (String line : List.of("branch-21", "branch-52", "branch-98")) {
      all.put("restoring " + line, reclosed.formatted(line) + RESTORE);
    }
    all.put("restoring typical", reclosed.formatted("branch-52") + RESTORE + TYPICAL);
    all.put(
        "restoring load", reclosed.formatted("branch-121") + RESTORE + ", devices: {" + SHED + "}");
  }

  /** The totals tell how large a difference is, and the checksum whether there is any. */
  private static String describe(String name, Trial run) {
    CRC32 checksum = new CRC32();
    for (Decision decision : run.decisions) {
      StringBuilder text = new StringBuilder(decision.getState() + " " + decision.getPurpose());
      decision
          .getMoves()
          .forEach(move -> text.append(rounded(move.getGenerator(), move.getSetPoint())));
      decision
          .getDeviceMoves()
          .forEach(move -> text.append(rounded(move.getDevice(), move.getSetPoint())));
      decision.getFlags().forEach(flag -> text.append(flag.getElement()));
      checksum.update(text.append(decision.getUnresponsiveUnits()).toString().getBytes(UTF_8));
    }
    return String.format(
        Locale.ROOT,
        "%-38s %-12s at %3d s, %6.1f MW, %d relapses, %3d commands, %08x",
        name,
        run.result.outcome().key(),
        run.result.clearedAtS().orElse(run.result.endS()),
        run.result.mwMoved() + run.result.mwMovedAfter(),
        run.result.relapses(),
        run.commands.size(),
        checksum.getValue());
  }

  private static String rounded(String element, double setPoint) {
    return element + " " + Math.round(1000 * setPoint);
  }

  @Test
  void everyDecisionIsAsRecorded() throws IOException {
    assumeTrue(
        System.getProperty("os.name").equals("Linux")
            && System.getProperty("os.arch").equals("amd64"),
        "other platforms' native solvers round differently");
    List<String> today =
        scenarios().entrySet().stream()
            .map(run -> describe(run.getKey(), new Trial("{" + run.getValue() + "}")))
            .toList();
    Path module = SharedData.ROOT.resolve("lab");
    Files.write(module.resolve("target").resolve(FILE), today);
    assertThat(today)
        .isEqualTo(Files.readAllLines(module.resolve("src/test/resources").resolve(FILE)));
  }
}
