package io.gridloop.simulator.scenario;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.gridloop.grid.Device;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A sheddable load on bus 5 of the IEEE 118-bus system, which has no load of its own. */
class SheddableLoadTest {
  private static final String INLINE =
      "devices: {works: {kind: sheddable_load, bus: bus-5, step_mw: 2, max_step: 3, step_s: 4}}";
  private static final String OVERLAID = "overlay: devices.csv";
  private static final String CAUSE = "works has nothing to shed, since bus-5 has no load";

  @TempDir Path folder;

  @BeforeEach
  void writeFiles() throws IOException {
    Files.writeString(
        folder.resolve("devices.csv"),
        "element,kind,bus,step_mw,max_step,step_s\nworks,sheddable_load,bus-5,2,3,4\n");
    String start = "time,bus-5,bus-9\n2026-03-02T00:00:00Z,0,0\n2026-03-02T01:00:00Z,";
    Files.writeString(folder.resolve("here.csv"), start + "6,0\n");
    Files.writeString(folder.resolve("elsewhere.csv"), start + "0,6\n");
  }

  private Scenario read(String device, String more) {
    return ScenarioFile.parse(
        "s", "case: ieee118\n" + device + "\n" + more, folder, (key, value) -> {});
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        "schedule: elsewhere.csv",
        "events: [{at_s: 5, add_load: bus-5, mvar: 6}]",
        "events: [{at_s: 5, add_load: bus-9, mw: 6}]"
      })
  void isRefusedWhereItIsDefinedIfTheBusNeverDrawsMw(String more) {
    assertThatThrownBy(() -> read(INLINE, more))
        .hasMessageContaining("line 2, devices.works: " + CAUSE);
    assertThatThrownBy(() -> read(OVERLAID, more))
        .hasMessageContaining("devices.csv: line 2: " + CAUSE);
  }

  @ParameterizedTest
  @ValueSource(strings = {"schedule: here.csv", "events: [{at_s: 5, add_load: bus-5, mw: 6}]"})
  void isTakenIfTheRunGivesTheBusLoad(String more) {
    assertThat(read(INLINE, more).grid().devices().named("works").element()).isEqualTo("bus-5");
    assertThat(read(OVERLAID, more).grid().devices().named("works").element()).isEqualTo("bus-5");
  }

  @Test
  void anotherKindOfDeviceNeedsNoLoad() {
    String shunt =
        "devices: {cap: {kind: shunt, bus: bus-5, step_mvar: 2, max_step: 3, step_s: 4}}";
    assertThat(read(shunt, "").grid().devices().named("cap").kind()).isEqualTo(Device.Kind.SHUNT);
  }
}
