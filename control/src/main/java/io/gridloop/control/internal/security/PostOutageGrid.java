package io.gridloop.control.internal.security;

import io.gridloop.grid.Branch;
import io.gridloop.grid.Contingency;
import io.gridloop.grid.Element;
import io.gridloop.grid.Generator;
import io.gridloop.grid.Grid;
import io.gridloop.grid.equations.Admittances;
import java.util.BitSet;
import java.util.HashSet;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * What an outage takes out of a grid. Whatever it cuts off from the largest part of an island is
 * taken to be lost.
 *
 * @param grid the grid afterwards. If only branches go, and no bus, it is the grid before
 * @param branches those that were live, and no longer carry anything
 */
record PostOutageGrid(Grid grid, BitSet branches) {

  /** Of a branch that is no bridge. */
  static PostOutageGrid ofBranch(Grid grid, int branch) {
    BitSet branches = new BitSet();
    branches.set(branch);
    return new PostOutageGrid(grid, branches);
  }

  static PostOutageGrid of(Grid before, Contingency outage) {
    Grid opened =
        before.with(
            outage.elements().stream()
                .map(before::element)
                .map(
                    element ->
                        element instanceof Branch branch
                            ? branch.withInService(false)
                            : (Element) ((Generator) element).withInService(false))
                .toList());
    // Islands come in the order of their sizes, so the first of each former island is its largest
    // part.
    Set<Integer> seen = new HashSet<>();
    BitSet cutOff = new BitSet();
    for (int reference : opened.references()) {
      cutOff.set(opened.islandOf(reference), !seen.add(before.islandOf(reference)));
    }
    Grid after =
        cutOff.isEmpty()
            ? opened
            : opened.with(
                IntStream.range(0, opened.generators().size())
                    .filter(
                        g ->
                            opened.isRunning(g)
                                && cutOff.get(opened.islandOf(opened.busOfGenerator(g))))
                    .mapToObj(g -> opened.generators().get(g).withInService(false))
                    .toList());
    BitSet branches = new BitSet();
    IntStream.range(0, before.branches().size())
        .filter(b -> before.isLive(b) && !after.isLive(b))
        .forEach(branches::set);
    return new PostOutageGrid(after, branches);
  }

  /** A copy in which these branches are open. */
  Admittances without(Admittances before) {
    Admittances after = before.copy();
    branches.stream().forEach(after::clear);
    return after;
  }
}
