package io.gridloop.grid;

import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * A grid's devices, and where they are. Numerical code addresses them by their position in {@link
 * #all}. Buses are the model's own, not their hubs.
 */
public final class Devices {
  static final Devices NONE = new Devices(List.of());

  private final List<Device> all;
  private final Map<String, Integer> indices = new LinkedHashMap<>();
  private final int[] bus;
  private final int[] toBus;
  private final int[] branch;

  private Devices(List<Device> all) {
    this.all = List.copyOf(all);
    bus = new int[all.size()];
    toBus = new int[all.size()];
    branch = new int[all.size()];
  }

  /** Throws {@link InputException} unless they fit the grid. */
  Devices(Grid grid, List<Device> all) {
    this(all);
    Set<Map.Entry<Device.Kind, Integer>> fitted = new HashSet<>();
    for (int d = 0; d < all.size(); d++) {
      Device device = all.get(d);
      Checks.require(
          grid.ordinalOf(device.id()) < 0 && indices.put(device.id(), d) == null,
          device.id(),
          "this id is used twice");
      if (device.kind().isOnBranch()) {
        Branch host = grid.element(device.element(), Branch.class);
        branch[d] = grid.positionOf(host);
        bus[d] = grid.ordinalOf(host.fromBus());
        Checks.require(
            !host.isBreaker() && fitted.add(Map.entry(device.kind(), branch[d])),
            device.id(),
            host.id() + " is a breaker, or has such a device already");
        double lowest =
            Math.min(
                device.range().min() * device.stepSize(), device.range().max() * device.stepSize());
        Checks.require(
            device.kind() != Device.Kind.TAP_CHANGER || host.section().tapRatio() + lowest > 0,
            device.id(),
            "its steps would take the ratio to zero");
      } else {
        branch[d] = -1;
        bus[d] = grid.positionOf(grid.element(device.element(), Bus.class));
      }
      toBus[d] =
          device.kind() == Device.Kind.HVDC
              ? grid.positionOf(grid.element(device.toBus(), Bus.class))
              : bus[d];
    }
  }

  public List<Device> all() {
    return all;
  }

  public int size() {
    return all.size();
  }

  public Device get(int device) {
    return all.get(device);
  }

  /** -1 if there is none. */
  public int indexOf(String id) {
    return indices.getOrDefault(id, -1);
  }

  /** Throws {@link InputException}, naming the nearest id, if there is no such device. */
  public Device named(String id) {
    if (indexOf(id) < 0) {
      throw Spelling.unknown("device", id, indices.keySet());
    }
    return get(indexOf(id));
  }

  /** For a device on a branch, that branch's from bus. */
  public int busOf(int device) {
    return bus[device];
  }

  /** The receiving bus of a link; for any other device, its own. */
  public int toBusOf(int device) {
    return toBus[device];
  }

  /** -1 for a device at a bus. */
  public int branchOf(int device) {
    return branch[device];
  }

  /** Whether it has any effect on this version of the grid. */
  public boolean isLive(Grid grid, int device) {
    return branch[device] >= 0
        ? grid.isLive(branch[device])
        : grid.isEnergized(bus[device]) && grid.isEnergized(toBus[device]);
  }

  /** The model's grid with its taps, phase shifters and shunts at these positions. */
  public Grid positioned(Grid grid, double[] positions) {
    Map<String, Element> changed = new LinkedHashMap<>();
    for (int d = 0; d < all.size(); d++) {
      Device.Kind kind = all.get(d).kind();
      double by = positions[d] * all.get(d).stepSize();
      if (by != 0 && (kind.isOnBranch() || kind == Device.Kind.SHUNT)) {
        Element host = grid.element(all.get(d).element());
        host = changed.getOrDefault(host.id(), host);
        changed.put(
            host.id(),
            host instanceof Branch line
                ? line.withSection(
                    line.section()
                        .stepped(
                            kind == Device.Kind.TAP_CHANGER ? by : 0,
                            kind == Device.Kind.PHASE_SHIFTER ? by : 0))
                : ((Bus) host).withMoreShuntMvar(by));
      }
    }
    return changed.isEmpty() ? grid : grid.with(changed.values());
  }
}
