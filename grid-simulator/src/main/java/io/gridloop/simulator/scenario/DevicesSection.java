package io.gridloop.simulator.scenario;

import io.gridloop.grid.Device;
import io.gridloop.grid.Grid;
import io.gridloop.grid.cases.DeviceKeys;
import io.gridloop.grid.internal.LoadedBuses;
import java.util.Map;
import java.util.Optional;

/** Reads a scenario's {@code devices}. */
final class DevicesSection {
  private static final double MAX = 1e9;

  private DevicesSection() {}

  private record Keys(Node node) implements DeviceKeys.Source {
    @Override
    public String text(String key) {
      return node.get(key).isGiven() ? node.get(key).text() : "";
    }

    @Override
    public double number(String key, double fallback) {
      return node.get(key).number(-MAX, MAX, fallback);
    }

    @Override
    public boolean flag(String key, boolean fallback) {
      return node.get(key).flag(fallback);
    }
  }

  /** A name that the case has offers that device, with any changes. */
  static Grid apply(Grid read, Node section, LoadedBuses loaded) {
    Grid grid = read;
    for (Map.Entry<String, Node> entry : section.entries().entrySet()) {
      Node node = entry.getValue().withKeys(DeviceKeys.ALL.toArray(new String[0]));
      Grid before = grid;
      Optional<Device> known =
          Optional.of(entry.getKey())
              .filter(id -> before.devices().indexOf(id) >= 0)
              .map(before.devices()::named);
      grid =
          node.check(
              () -> {
                Device device =
                    loaded.checked(DeviceKeys.read(entry.getKey(), known, new Keys(node), before));
                return before.with(device.withControllable(node.get("controllable").flag(true)));
              });
    }
    return grid;
  }
}
