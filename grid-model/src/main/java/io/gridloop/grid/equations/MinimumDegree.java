package io.gridloop.grid.equations;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;

/**
 * Orders a matrix of symmetric pattern so that its factors stay sparse: least-connected node first.
 */
final class MinimumDegree {
  private MinimumDegree() {}

  /** Returns the columns in the order in which to eliminate them. */
  static int[] order(int[] columnStarts, int[] rows) {
    int size = columnStarts.length - 1;
    List<Set<Integer>> neighbours = new ArrayList<>();
    TreeSet<Long> queue = new TreeSet<>();
    for (int node = 0; node < size; node++) {
      neighbours.add(
          Arrays.stream(rows, columnStarts[node], columnStarts[node + 1])
              .boxed()
              .collect(Collectors.toCollection(HashSet::new)));
      neighbours.get(node).remove(node);
      queue.add(rank(node, neighbours));
    }
    int[] order = new int[size];
    for (int position = 0; position < size; position++) {
      int node = requireNonNull(queue.pollFirst()).intValue();
      order[position] = node;
      // Eliminating a node joins all its neighbours to each other.
      Set<Integer> clique = neighbours.set(node, Set.of());
      for (int other : clique) {
        queue.remove(rank(other, neighbours));
        neighbours.get(other).addAll(clique);
        neighbours.get(other).removeAll(List.of(node, other));
        queue.add(rank(other, neighbours));
      }
    }
    return order;
  }

  /** By degree, and then by number, so that the order repeats. */
  private static long rank(int node, List<Set<Integer>> neighbours) {
    return ((long) neighbours.get(node).size() << 32) | node;
  }
}
