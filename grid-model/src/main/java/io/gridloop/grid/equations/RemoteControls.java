package io.gridloop.grid.equations;

import io.gridloop.grid.Generator;
import io.gridloop.grid.Grid;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;

/**
 * The buses whose voltage is held from elsewhere. Each adds an unknown to the Jacobian, the MVAr of
 * its regulators together, and an equation, that its voltage is the target.
 */
final class RemoteControls {
  /** Stands in for a reactive range that is unlimited. */
  private static final double MAX_WEIGHT_MVAR = 1e4;

  private final List<BusMatrix.Border> borders = new ArrayList<>();

  /** By regulated bus: the place of its unknown and its equation, or -1. */
  private final int[] place;

  /** Covers every way in which this wiring can be switched. */
  RemoteControls(Grid grid) {
    Map<Integer, SortedSet<Integer>> regulators = new TreeMap<>();
    for (int g = 0; g < grid.generators().size(); g++) {
      String remote = grid.generators().get(g).regulation().bus();
      int bus = remote.isEmpty() ? grid.busOfGenerator(g) : grid.hubOf(grid.ordinalOf(remote));
      if (bus != grid.busOfGenerator(g)) {
        regulators
            .computeIfAbsent(bus, own -> new TreeSet<>(Set.of(own)))
            .add(grid.busOfGenerator(g));
      }
    }
    place = new int[grid.buses().size()];
    Arrays.fill(place, -1);
    regulators.forEach(
        (bus, from) -> {
          place[bus] = 2 * place.length + borders.size();
          borders.add(new BusMatrix.Border(from.stream().mapToInt(at -> at).toArray(), bus));
        });
  }

  List<BusMatrix.Border> borders() {
    return borders;
  }

  /** -1 for a bus that only its own units can regulate. */
  int placeOf(int bus) {
    return bus < 0 ? -1 : place[bus];
  }

  /** What the regulators at a bus weigh among all that hold the same voltage. */
  static double weight(Grid grid, int bus) {
    boolean given =
        grid.unitsRegulating(grid.regulatedBus(bus))
            .allMatch(g -> grid.generators().get(g).regulation().share() > 0);
    double sum = 0;
    for (int g : grid.generatorsAt(bus)) {
      Generator unit = grid.generators().get(g);
      if (grid.isRegulating(g)) {
        sum +=
            given
                ? unit.regulation().share()
                : Math.min(MAX_WEIGHT_MVAR, unit.rangeMvar().max() - unit.rangeMvar().min());
      }
    }
    return sum > 0 ? sum : 1;
  }
}
