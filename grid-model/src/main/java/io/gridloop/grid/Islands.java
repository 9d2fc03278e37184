package io.gridloop.grid;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * The parts of a grid that closed branches join, and the reference bus of each that is alive.
 *
 * <p>The reference is the slack, or else a bus that the model marks as one, or else the bus with
 * the most capacity under voltage regulators. A part with none of these is dead. The slack and the
 * marked buses lose their claim when their regulating units stop. If they have no units at all,
 * they stand for a source outside the model.
 */
final class Islands {
  static final int DEAD = -1;

  /** For each bus, the first of its part, dead or alive. */
  final int[] partOf;

  final int[] islandOf;

  /** By island, the largest first. */
  final int[] references;

  private record Claim(int hub, int rank, double capacityMw) {
    static final Comparator<Claim> STRENGTH =
        Comparator.comparingInt(Claim::rank).thenComparingDouble(Claim::capacityMw);
  }

  Islands(
      Catalog catalog,
      Wiring wiring,
      int slack,
      List<Bus> buses,
      List<Branch> branches,
      List<Generator> generators) {
    partOf = Wiring.firstJoined(catalog, buses, branches, Branch::inService);
    // What a bus is fitted with does not depend on how its station's breakers stand.
    int[] station = Wiring.firstJoined(catalog, buses, branches, Branch::isBreaker);
    int[][] fitted =
        Wiring.invert(
            Arrays.stream(catalog.busOfGenerator).map(bus -> station[bus]).toArray(),
            station.length);
    int[] sizes = new int[partOf.length];
    Map<Integer, Claim> strongest = new TreeMap<>();
    for (int bus = 0; bus < partOf.length; bus++) {
      sizes[partOf[bus]]++;
      int hub = wiring.hubOf[bus];
      int rank = bus == slack ? 2 : buses.get(bus).reference() ? 1 : 0;
      if ((buses.get(bus).inService() || bus == slack)
          && (rank > 0 || wiring.generatorsAtBus[bus].length > 0)) {
        List<Generator> running =
            Arrays.stream(wiring.generatorsAtBus[hub])
                .mapToObj(generators::get)
                .filter(Generator::inService)
                .toList();
        double capacityMw =
            running.stream()
                .filter(Generator::hasRegulator)
                .mapToDouble(unit -> Math.max(0, unit.rangeMw().max()))
                .sum();
        if (capacityMw > 0
            || (rank > 0
                && keepsItsClaim(
                    Arrays.stream(fitted[station[bus]]).mapToObj(generators::get).toList(),
                    running))) {
          strongest.merge(
              partOf[bus],
              new Claim(hub, rank, capacityMw),
              (old, next) -> Claim.STRENGTH.compare(next, old) > 0 ? next : old);
        }
      }
    }
    references =
        strongest.values().stream()
            .map(Claim::hub)
            .sorted(Comparator.comparingInt(bus -> -sizes[partOf[bus]]))
            .mapToInt(bus -> bus)
            .toArray();
    int[] islandOfPart = new int[partOf.length];
    Arrays.fill(islandOfPart, DEAD);
    for (int island = 0; island < references.length; island++) {
      islandOfPart[partOf[references[island]]] = island;
    }
    islandOf = Arrays.stream(partOf).map(part -> islandOfPart[part]).toArray();
  }

  /** A model may leave out its regulators; then any running unit will do. */
  private static boolean keepsItsClaim(List<Generator> fitted, List<Generator> running) {
    boolean regulatorsKnown = fitted.stream().anyMatch(Generator::hasRegulator);
    return fitted.isEmpty()
        || running.stream().anyMatch(unit -> unit.hasRegulator() || !regulatorsKnown);
  }
}
