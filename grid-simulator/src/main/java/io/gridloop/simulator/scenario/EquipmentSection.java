package io.gridloop.simulator.scenario;

import io.gridloop.grid.Generator;
import io.gridloop.grid.Grid;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.Stream;

/**
 * Reads a scenario's {@code equipment}. A key changes the preset, and one under {@code only}
 * changes that for one element.
 */
final class EquipmentSection {
  private static final int MAX_SECONDS = 600;

  private EquipmentSection() {}

  static Equipment read(Node equipment, Grid grid) {
    equipment.withKeys("preset", "units", "meters", "load_wander");
    Equipment preset =
        equipment.get("preset").choice("ideal", "typical").equals("typical")
            ? Equipment.TYPICAL
            : Equipment.IDEAL;
    Equipment.Unit units = unit(equipment.get("units"), preset.units(), "only");
    Equipment.Meters meters = meters(equipment.get("meters"), preset.meters(), "only");
    Map<String, Equipment.Unit> byUnit = new HashMap<>();
    equipment
        .get("units")
        .get("only")
        .entries()
        .forEach(
            (id, node) ->
                byUnit.put(
                    node.check(() -> grid.element(id, Generator.class).id()), unit(node, units)));
    Map<String, Equipment.Meters> byElement = new HashMap<>();
    equipment
        .get("meters")
        .get("only")
        .entries()
        .forEach(
            (id, node) ->
                byElement.put(node.check(() -> grid.element(id).id()), meters(node, meters)));
    return new Equipment(
        units,
        byUnit,
        meters,
        byElement,
        equipment.get("load_wander").number(0, 0.02, preset.loadWander()));
  }

  private static Equipment.Unit unit(Node node, Equipment.Unit base, String... furtherKeys) {
    allow(node, furtherKeys, "delay_s", "lag_s", "deadband_mw", "follows");
    return new Equipment.Unit(
        node.get("delay_s").whole(0, MAX_SECONDS, base.delayS()),
        node.get("lag_s").number(0, MAX_SECONDS, base.lagS()),
        node.get("deadband_mw").number(0, 1000, base.deadbandMw()),
        node.get("follows").flag(base.follows()));
  }

  private static Equipment.Meters meters(Node node, Equipment.Meters base, String... furtherKeys) {
    allow(
        node,
        furtherKeys,
        "age_s",
        "resolution_mw",
        "resolution_pu",
        "bias",
        "bias_pu",
        "noise",
        "noise_pu",
        "sparse");
    return new Equipment.Meters(
        node.get("age_s").whole(0, MAX_SECONDS, base.ageS()),
        node.get("resolution_mw").number(0, 1000, base.resolutionMw()),
        node.get("resolution_pu").number(0, 0.1, base.resolutionPu()),
        node.get("bias").number(0, 0.2, base.bias()),
        node.get("bias_pu").number(0, 0.1, base.biasPu()),
        node.get("noise").number(0, 0.2, base.noise()),
        node.get("noise_pu").number(0, 0.1, base.noisePu()),
        node.get("sparse").flag(base.sparse()));
  }

  private static void allow(Node node, String[] furtherKeys, String... keys) {
    node.withKeys(
        Stream.concat(Arrays.stream(keys), Arrays.stream(furtherKeys)).toArray(String[]::new));
  }
}
