package io.gridloop.grid;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** What else changes when an element is switched. */
final class Switchgear {
  private Switchgear() {}

  static List<Element> changes(Grid grid, String id, boolean inService) {
    Element element = grid.element(id);
    List<Element> changed = new ArrayList<>();
    IntStream terminals;
    if (element instanceof Branch branch) {
      changed.add(branch.withInService(inService));
      int end = 2 * grid.positionOf(branch);
      terminals =
          branch.isBreaker()
              ? IntStream.empty()
              : IntStream.of(grid.busOfEnd(end), grid.busOfEnd(end + 1));
    } else if (element instanceof Generator unit) {
      changed.add(unit.withInService(inService));
      terminals = IntStream.of(grid.busOfGenerator(grid.positionOf(unit)));
    } else {
      throw new InputException(id + ": only a branch or a generator can be switched");
    }
    terminals
        .filter(bus -> inService)
        .forEach(
            bus ->
                bayBreaker(grid, bus)
                    .ifPresent(breaker -> changed.add(breaker.withInService(true))));
    return changed;
  }

  /** The one open breaker of a bus that has one line or unit, and nothing else. */
  private static Optional<Branch> bayBreaker(Grid grid, int bus) {
    Map<Boolean, List<Branch>> ends =
        Arrays.stream(grid.endsAt(bus))
            .mapToObj(end -> grid.branches().get(end / 2))
            .filter(branch -> !(branch.isBreaker() && branch.inService()))
            .collect(Collectors.partitioningBy(Branch::isBreaker));
    List<Branch> open = requireNonNull(ends.get(true));
    boolean alone = requireNonNull(ends.get(false)).size() + grid.generatorsAt(bus).length == 1;
    return alone && open.size() == 1 && !grid.buses().get(bus).hasLoad()
        ? Optional.of(open.get(0))
        : Optional.empty();
  }
}
