package io.gridloop.control.internal.security;

import io.gridloop.grid.Grid;
import java.util.Arrays;
import java.util.stream.IntStream;

/** Finds the branches whose loss would cut a part off its island, by one depth-first search. */
final class Bridges {
  /** The hubs in the order in which they were reached. Those beyond a bridge follow each other. */
  private final int[] order;

  private final int[] first;
  private final int[] after;

  /** By branch: its end on the far side from the reference if it is a bridge, and otherwise -1. */
  private final int[] farEnd;

  private final Grid grid;

  Bridges(Grid grid) {
    this.grid = grid;
    int buses = grid.buses().size();
    order = new int[buses];
    first = new int[buses];
    after = new int[buses];
    farEnd = new int[grid.branches().size()];
    Arrays.fill(first, -1);
    Arrays.fill(farEnd, -1);
    int[] lowest = new int[buses];
    int[] cameBy = new int[buses];
    int[] tried = new int[buses];
    int count = 0;
    for (int reference : grid.references()) {
      cameBy[reference] = -1;
      for (int bus = reference; bus >= 0; ) {
        if (first[bus] < 0) {
          order[count] = bus;
          first[bus] = count++;
          lowest[bus] = first[bus];
        }
        if (tried[bus] < grid.endsAt(bus).length) {
          int end = grid.endsAt(bus)[tried[bus]++];
          int next = grid.busOfEnd(end ^ 1);
          if (grid.isLive(end / 2) && end != cameBy[bus]) {
            if (first[next] < 0) {
              cameBy[next] = end ^ 1;
              bus = next;
            } else {
              lowest[bus] = Math.min(lowest[bus], first[next]);
            }
          }
        } else {
          after[bus] = count;
          int parent = cameBy[bus] < 0 ? -1 : grid.busOfEnd(cameBy[bus] ^ 1);
          if (parent >= 0) {
            lowest[parent] = Math.min(lowest[parent], lowest[bus]);
            farEnd[cameBy[bus] / 2] = lowest[bus] > first[parent] ? cameBy[bus] : -1;
          }
          bus = parent;
        }
      }
    }
  }

  /** The end that would be cut off from the reference; -1 if the branch is no bridge. */
  int farEnd(int branch) {
    return farEnd[branch];
  }

  /** The hubs that would be; none if it is no bridge. */
  IntStream beyond(int branch) {
    int far = farEnd[branch] < 0 ? -1 : grid.busOfEnd(farEnd[branch]);
    return far < 0 ? IntStream.empty() : Arrays.stream(order, first[far], after[far]);
  }

  boolean isBeyond(int branch, int bus) {
    int far = farEnd[branch] < 0 ? -1 : grid.busOfEnd(farEnd[branch]);
    return far >= 0 && first[bus] >= first[far] && first[bus] < after[far];
  }

  /** Whether the part that would be cut off is the larger one. */
  boolean cutsOffMost(int branch) {
    int reference = grid.references()[grid.islandOf(grid.busOfEnd(2 * branch))];
    return 2 * beyond(branch).count() > after[reference] - first[reference];
  }
}
