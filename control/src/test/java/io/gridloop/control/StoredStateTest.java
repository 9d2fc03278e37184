package io.gridloop.control;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.gridloop.control.Telemetry.Sample;
import io.gridloop.control.internal.state.StateReader;
import io.gridloop.control.internal.state.StateWriter;
import io.gridloop.grid.Grid;
import io.gridloop.testing.TestGrids;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Base64;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.zip.GZIPInputStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class StoredStateTest {
  /** Noisy, lossy input in closed loop, so that every kind of memory is in use. */
  @Property(tries = 12, seed = "4")
  void aRestoredControllerGoesOnExactlyAsTheOriginal(@ForAll long seed) {
    Grid grid = TestGrids.overloaded(TestGrids.random(seed), "branch-2", 0.01);
    Random random = new Random(seed);
    try (Rig original = new Rig(grid);
        Rig restarted = new Rig(grid)) {
      original.delivery = Cycle.Delivery.CLOSED_LOOP;
      restarted.delivery = Cycle.Delivery.CLOSED_LOOP;
      for (Rig rig : List.of(original, restarted)) {
        rig.controller.accept(new TopologyEvent.Offer(Rig.ms(20), "gen-2", false));
        rig.controller.accept(TopologyEvent.Part.whole(Rig.ms(40), "second", grid));
      }
      byte[] models = restarted.controller.models();
      byte[] snapshot = restarted.controller.snapshot();
      List<byte[]> journal = new ArrayList<>();
      int cycles = 0;
      for (int second = 0; second < 80; second += 4) {
        for (Sample exact : Rig.scan(grid, second)) {
          if (random.nextInt(30) == 0) {
            continue;
          }
          Telemetry telemetry =
              new Telemetry(
                  exact.element(),
                  List.of(
                      new Sample(
                          exact.element(),
                          exact.signal(),
                          exact.value() * (1 + 0.001 * random.nextGaussian()),
                          exact.timeMs(),
                          true)),
                  Telemetry.NO_HEARTBEAT);
          long revision = restarted.controller.modelRevision();
          journal.add(restarted.controller.accept(telemetry, exact.timeMs()).journalEntry());
          List<Cycle> decided = restarted.drain();
          assertThat(decided).isEqualTo(original.send(telemetry, exact.timeMs()));
          cycles += decided.size();
          if (!decided.isEmpty() || revision != restarted.controller.modelRevision()) {
            models = restarted.controller.models();
            snapshot = restarted.controller.snapshot();
            journal.clear();
          }
          if (random.nextInt(40) == 0) {
            restarted.controller.close();
            restarted.controller = GridController.restore(Settings.DEFAULTS, models, snapshot);
            journal.forEach(restarted.controller::redo);
          }
        }
      }
      assertThat(cycles).isGreaterThanOrEqualTo(19);
    }
  }

  @Property(tries = 200, seed = "5")
  void numbersOfAnySizeAreReadBack(@ForAll long number) {
    assertThat(new StateReader(new StateWriter(0).putSmall(number).toBytes()).getSmall())
        .isEqualTo(number);
  }

  @Test
  void stateOfALaterFormatIsRefused() {
    assertThatThrownBy(
            () -> GridController.restore(Settings.DEFAULTS, new byte[] {0, 0, 0, 9}, new byte[0]))
        .hasMessageContaining("format version 9");
  }

  @Test
  void anotherCycleLengthKeepsTheModelAndGoesOn() {
    Grid grid = TestGrids.fourBus();
    try (Rig rig = new Rig(grid)) {
      rig.only(Rig.scan(grid, 0));
      rig.controller =
          GridController.restore(
              Settings.DEFAULTS.with("cycle_s", "10"),
              rig.controller.models(),
              rig.controller.snapshot());
      assertThat(rig.only(Rig.scan(grid, 10)).window().endMs()).isEqualTo(Rig.ms(20));
    }
  }

  /**
   * The models, a snapshot in mid-correction, and a journal entry with all but one reading of the
   * next scan.
   */
  @Test
  void stateOfFormatVersionTwoOpens() throws IOException {
    List<byte[]> stored =
        Files.readAllLines(Path.of("src/test/resources/state-v2.txt")).stream()
            .map(Base64.getDecoder()::decode)
            .toList();
    Grid grid = TestGrids.overloaded(TestGrids.fourBus(), "branch-3", 5);
    try (Rig rig = new Rig(grid)) {
      rig.controller = GridController.restore(Settings.DEFAULTS, stored.get(0), stored.get(1));
      rig.controller.redo(stored.get(2));
      List<Sample> scan = Rig.scan(grid, 4);
      Cycle cycle = rig.only(scan.subList(scan.size() - 1, scan.size()));
      assertThat(cycle.verdict().violations())
          .extracting(Cycle.Violation::element)
          .containsExactly("branch-3");
      assertThat(cycle.verdict().moves()).isNotEmpty();
      assertThat(cycle.data().coverage()).isEqualTo(1);
      List<Cycle> later = rig.send(Rig.scan(grid.switched("branch-5", false), 40));
      assertThat(later.get(later.size() - 1).window().topologyVersion())
          .as("the switching that was waiting")
          .isEqualTo(cycle.window().topologyVersion() + 1);
    }
  }

  /**
   * Each entry of the fixture has six lines: a name, the settings, the models, a snapshot with a
   * window half full, the journal of the rest, and what that release then remembered.
   */
  @ParameterizedTest
  @ValueSource(ints = {0, 1, 2, 3})
  void stateOfFormatVersionThreeOpensWhole(int entry) throws IOException {
    List<String> lines;
    try (InputStream in = new GZIPInputStream(getClass().getResourceAsStream("/state-v3.txt.gz"))) {
      lines = new String(in.readAllBytes(), UTF_8).lines().skip(6L * entry).toList();
    }
    Settings settings = Settings.DEFAULTS;
    for (String setting : lines.get(1).split(",", -1)) {
      settings = settings.with(setting.replaceFirst("=.*", ""), setting.replaceFirst(".*=", ""));
    }
    Base64.Decoder base64 = Base64.getDecoder();
    try (GridController old =
            GridController.restore(
                settings, base64.decode(lines.get(2)), base64.decode(lines.get(3)));
        GridController saved = GridController.restore(settings, old.models(), old.snapshot())) {
      for (GridController controller : List.of(old, saved)) {
        controller.redo(base64.decode(lines.get(4)));
        Cycle cycle = controller.poll(Cycle.Delivery.CLOSED_LOOP, Deadline.NONE).orElseThrow();
        assertThat(Remembered.in(cycle)).as(lines.get(0)).isEqualTo(lines.get(5));
      }
    }
  }

  @Test
  void aRestoredControllerTakesUpASearchThatWasCutShort() {
    Grid grid =
        TestGrids.chain(
            TestGrids.withoutReactiveLimits(TestGrids.ieee118()).switched("branch-21", false), 6);
    Settings scant = Settings.DEFAULTS.with("effort", "0.4");
    Set<Cycle.Planning> seen = new HashSet<>();
    try (Rig original = new Rig(grid, scant);
        Rig restarted = new Rig(grid, scant)) {
      for (int second = 0; second < 40; second += 4) {
        Cycle cycle = original.only(Rig.scan(grid, second));
        assertThat(restarted.only(Rig.scan(grid, second))).isEqualTo(cycle);
        GridController used = restarted.controller;
        restarted.controller = GridController.restore(scant, used.models(), used.snapshot());
        used.close();
        seen.add(cycle.verdict().planning());
        grid = Rig.moved(grid, cycle.verdict());
      }
    }
    assertThat(seen).containsExactlyInAnyOrder(Cycle.Planning.CUT_SHORT, Cycle.Planning.COMPLETE);
  }
}
