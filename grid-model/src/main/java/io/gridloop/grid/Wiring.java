package io.gridloop.grid;

import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;

/**
 * What is connected where, as the breakers stand. Of buses that closed breakers join, the first in
 * the model is the <em>hub</em>, and takes the branch ends and units of them all.
 */
final class Wiring {
  final int[] hubOf;
  final int[] busOfEnd;
  final int[] busOfGenerator;
  final int[] regulatedBus;
  final int[][] endsAtBus;
  final int[][] generatorsAtBus;

  Wiring(Catalog catalog, int[] hubOf) {
    this.hubOf = hubOf;
    busOfEnd = atHubs(catalog.busOfEnd);
    busOfGenerator = atHubs(catalog.busOfGenerator);
    regulatedBus = atHubs(catalog.regulatedBus);
    endsAtBus = invert(busOfEnd, hubOf.length);
    generatorsAtBus = invert(busOfGenerator, hubOf.length);
  }

  private int[] atHubs(int[] buses) {
    return Arrays.stream(buses).map(bus -> hubOf[bus]).toArray();
  }

  /** For each bus, the first one that the chosen branches join it to. */
  static int[] firstJoined(
      Catalog catalog, List<Bus> buses, List<Branch> branches, Predicate<Branch> chosen) {
    int[] first = new int[buses.size()];
    Arrays.setAll(first, bus -> bus);
    for (int b = 0; b < branches.size(); b++) {
      int from = catalog.busOfEnd[2 * b];
      int to = catalog.busOfEnd[2 * b + 1];
      if (chosen.test(branches.get(b))
          && buses.get(from).inService()
          && buses.get(to).inService()) {
        int one = root(first, from);
        int other = root(first, to);
        first[Math.max(one, other)] = Math.min(one, other);
      }
    }
    Arrays.setAll(first, bus -> root(first, bus));
    return first;
  }

  private static int root(int[] parent, int start) {
    int bus = start;
    while (parent[bus] != bus) {
      parent[bus] = parent[parent[bus]];
      bus = parent[bus];
    }
    return bus;
  }

  /** The members at each bus. A member at bus -1 is nowhere. */
  static int[][] invert(int[] busOf, int busCount) {
    int[] counts = new int[busCount];
    Arrays.stream(busOf).filter(bus -> bus >= 0).forEach(bus -> counts[bus]++);
    int[] none = {};
    int[][] members = new int[busCount][];
    Arrays.setAll(members, bus -> counts[bus] == 0 ? none : new int[counts[bus]]);
    for (int i = busOf.length - 1; i >= 0; i--) {
      if (busOf[i] >= 0) {
        members[busOf[i]][--counts[busOf[i]]] = i;
      }
    }
    return members;
  }
}
