package io.gridloop.grid;

import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** What switching cannot change: every element's position, and which buses it touches. */
final class Wiring {
  final Map<String, Integer> ordinals = new LinkedHashMap<>();

  /** Some formats pad their ids, and users' files lose the padding. */
  final Map<String, Integer> unpadded = new HashMap<>();

  final int[] busOfEnd;
  final int[] busOfGenerator;
  final int[][] endsAtBus;
  final int[][] generatorsAtBus;

  Wiring(List<Bus> buses, List<Branch> branches, List<Generator> generators) {
    for (List<? extends Element> kind : List.of(buses, branches, generators)) {
      for (Element element : kind) {
        Checks.require(
            ordinals.put(element.id(), ordinals.size()) == null,
            element.id(),
            "this id is used twice");
        if (!element.id().equals(element.id().strip())) {
          unpadded.put(element.id().strip(), ordinals.size() - 1);
        }
      }
    }
    busOfEnd = new int[2 * branches.size()];
    for (int b = 0; b < branches.size(); b++) {
      Branch branch = branches.get(b);
      busOfEnd[2 * b] = bus(branch.id(), branch.fromBus(), buses.size());
      busOfEnd[2 * b + 1] = bus(branch.id(), branch.toBus(), buses.size());
    }
    busOfGenerator =
        generators.stream().mapToInt(unit -> bus(unit.id(), unit.bus(), buses.size())).toArray();
    endsAtBus = invert(busOfEnd, buses.size());
    generatorsAtBus = invert(busOfGenerator, buses.size());
  }

  int bus(String user, String busId, int busCount) {
    int ordinal = ordinals.getOrDefault(busId, busCount);
    if (ordinal >= busCount) {
      throw new InputException(user + ": there is no " + busId);
    }
    return ordinal;
  }

  private static int[][] invert(int[] busOf, int busCount) {
    int[] counts = new int[busCount];
    for (int bus : busOf) {
      counts[bus]++;
    }
    int[][] members = new int[busCount][];
    Arrays.setAll(members, bus -> new int[counts[bus]]);
    for (int i = busOf.length - 1; i >= 0; i--) {
      members[busOf[i]][--counts[busOf[i]]] = i;
    }
    return members;
  }
}
