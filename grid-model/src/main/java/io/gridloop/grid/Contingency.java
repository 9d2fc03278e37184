package io.gridloop.grid;

import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/** An outage to be ready for: lines, transformers and units that are lost together. */
public record Contingency(String id, List<String> elements) {
  private static final int MAX_ELEMENTS = 100;

  public Contingency {
    Checks.id(id);
    elements = List.copyOf(new LinkedHashSet<>(elements));
    Checks.require(
        !elements.isEmpty() && elements.size() <= MAX_ELEMENTS,
        id,
        "an outage has 1 to " + MAX_ELEMENTS + " elements");
  }

  /** Of one element, and named after it. */
  public static Contingency of(String element) {
    return new Contingency(element, List.of(element));
  }

  /** Whether an outage can hold such an element. */
  public static boolean canHold(Element element) {
    return element instanceof Generator
        || (element instanceof Branch branch && !branch.isBreaker());
  }

  /** The grid's own list, or else each of its lines, transformers and units. */
  public static List<Contingency> allOf(Grid grid) {
    return !grid.contingencies().isEmpty()
        ? grid.contingencies()
        : Stream.<Element>concat(grid.branches().stream(), grid.generators().stream())
            .filter(Contingency::canHold)
            .map(element -> of(element.id()))
            .toList();
  }

  static List<Contingency> checked(Grid grid, List<Contingency> list) {
    Set<String> ids = new HashSet<>();
    for (Contingency outage : list) {
      Checks.require(ids.add(outage.id()), outage.id(), "this outage is listed twice");
      outage
          .elements()
          .forEach(
              id ->
                  Checks.require(
                      canHold(grid.element(id)),
                      id,
                      "an outage holds lines, transformers and units only"));
    }
    return List.copyOf(list);
  }
}
