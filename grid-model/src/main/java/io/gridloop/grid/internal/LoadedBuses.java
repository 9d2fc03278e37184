package io.gridloop.grid.internal;

import io.gridloop.grid.Branch;
import io.gridloop.grid.Bus;
import io.gridloop.grid.Device;
import io.gridloop.grid.Grid;
import io.gridloop.grid.InputException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * The buses at which there can be load to shed: those that draw MW, and those that breakers join to
 * them. An open breaker counts too, since it can be closed with no new model.
 */
public final class LoadedBuses {
  private final Set<String> ids = new HashSet<>();

  /** Beside the grid's own loads, it counts the buses that will be given load as a run goes. */
  public LoadedBuses(Grid grid, Set<String> loadedLater) {
    Map<String, List<String>> coupled = new HashMap<>();
    for (Branch branch : grid.branches()) {
      if (branch.isBreaker()) {
        String from = grid.element(branch.fromBus()).id();
        String to = grid.element(branch.toBus()).id();
        coupled.computeIfAbsent(from, bus -> new ArrayList<>()).add(to);
        coupled.computeIfAbsent(to, bus -> new ArrayList<>()).add(from);
      }
    }
    Deque<String> reached = new ArrayDeque<>(loadedLater);
    grid.buses().stream().filter(bus -> bus.loadMw() > 0).map(Bus::id).forEach(reached::add);
    while (!reached.isEmpty()) {
      String bus = reached.pop();
      if (ids.add(bus)) {
        reached.addAll(coupled.getOrDefault(bus, List.of()));
      }
    }
  }

  /** Returns the device, or throws {@link InputException} if it could never shed anything. */
  public Device checked(Device device) {
    if (device.kind() == Device.Kind.SHEDDABLE_LOAD && !ids.contains(device.element())) {
      throw new InputException(
          device.id()
              + " has nothing to shed, since "
              + device.element()
              + " has no load; put it on a bus that draws MW");
    }
    return device;
  }
}
