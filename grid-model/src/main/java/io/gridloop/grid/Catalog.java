package io.gridloop.grid;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** What switching cannot change: every element's position, and which buses the model puts it on. */
final class Catalog {
  final Map<String, Integer> ordinals = new LinkedHashMap<>();

  /** Some formats pad their ids, and users' files lose the padding. */
  final Map<String, Integer> unpadded = new HashMap<>();

  final int busCount;
  final int[] busOfEnd;
  final int[] busOfGenerator;
  final int[] regulatedBus;

  Catalog(List<Bus> buses, List<Branch> branches, List<Generator> generators) {
    busCount = buses.size();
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
      busOfEnd[2 * b] = bus(branch.id(), branch.fromBus());
      busOfEnd[2 * b + 1] = bus(branch.id(), branch.toBus());
    }
    busOfGenerator = generators.stream().mapToInt(unit -> bus(unit.id(), unit.bus())).toArray();
    regulatedBus =
        generators.stream()
            .mapToInt(
                unit ->
                    bus(
                        unit.id(),
                        unit.regulation().bus().isEmpty() ? unit.bus() : unit.regulation().bus()))
            .toArray();
  }

  int bus(String user, String busId) {
    int ordinal = ordinals.getOrDefault(busId, busCount);
    if (ordinal >= busCount) {
      throw new InputException(user + ": there is no " + busId);
    }
    return ordinal;
  }
}
