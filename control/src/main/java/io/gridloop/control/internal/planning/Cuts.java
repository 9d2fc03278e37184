package io.gridloop.control.internal.planning;

import static java.util.Objects.requireNonNull;

import io.gridloop.control.internal.simplex.Cost;
import io.gridloop.control.internal.simplex.DualSimplex;
import io.gridloop.control.internal.simplex.Kernel;
import io.gridloop.control.internal.simplex.Work;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The rows that a {@link Program}'s limits have been given, each a tangent of an excess.
 *
 * <p>An alarm's first row is its tangent at the estimate, and carries its cost. Until that row is
 * added, the cost is linear, so all alarms together are one term of the objective. An excess is the
 * largest of its tangents. So each of the worst alarms that may stay has a column of its own, its
 * <em>bend</em>, which adds to the first row whatever the other tangents exceed it by.
 */
final class Cuts {
  /** A limit's row. An alarm's first one is on its present face, which is marked by NaN. */
  record Cut(int place, double face) {
    static Cut first(int place) {
      return new Cut(place, Double.NaN);
    }

    boolean isFirst() {
      return Double.isNaN(face);
    }
  }

  /** A row as it was given to the solver. Its value plus its offset is the tangent's excess. */
  @SuppressWarnings("ArrayRecordComponent") // It is never compared.
  private record Row(int variable, double offset, double[] coefficients) {}

  private static final int ROWS_PER_SOLVE = 12;
  private static final int MAX_BENDS = 48;

  /**
   * A bend's column counts in this many MVA, which is of the size of what a lever's stride does.
   */
  private static final double BEND_MVA = 0.01;

  private static final Cost BEND_COST = Cost.distance(1e-7, 0, 1e7);

  /** A lever at the rate r leads the straight line by r·(1 − r) strides at most. */
  private static final double BULGE = 0.25;

  private final Island island;
  private final Goal goal;
  private final Work work;
  private final int levers;
  private final List<Integer> bent;
  private final Map<Cut, Row> rows = new LinkedHashMap<>();
  private final BitSet hasFirst = new BitSet();

  Cuts(Island island, Goal goal, Work work) {
    this.island = island;
    this.goal = goal;
    this.work = work;
    levers = island.levers().size();
    bent =
        Arrays.stream(island.alarms())
            .filter(place -> goal.aim(place) < goal.ceiling(place))
            .boxed()
            .sorted(
                Comparator.comparingDouble(place -> -island.weight(place) * island.excess(place)))
            .limit(MAX_BENDS)
            .toList();
  }

  /** The levers' costs, and after them those of the bends. */
  Cost[] columns(IntFunction<Cost> ofLever) {
    Cost[] costs = new Cost[levers + bent.size()];
    Arrays.setAll(costs, j -> j < levers ? ofLever.apply(j) : BEND_COST);
    return costs;
  }

  /**
   * What identifies a column from cycle to cycle: a lever's id, or for a bend a negative number.
   */
  int columnId(int column) {
    return column < levers
        ? island.levers().get(column).id()
        : -1 - island.limit(bent.get(column - levers)).id();
  }

  /** A row's coefficients for the levers, with room for the bends. */
  double[] widened(double[] coefficients) {
    return bent.isEmpty() ? coefficients : Arrays.copyOf(coefficients, levers + bent.size());
  }

  /**
   * The sum of the alarms' gradients, each times the slope that its cost has until it gets a row.
   */
  double[] linearCost() {
    double[] sum = island.emptyGradient();
    for (int place : island.alarms()) {
      if (assumedSlope(place) != 0) {
        island.addTangent(
            place, island.presentFace(place), island.excess(place), assumedSlope(place), sum);
      }
    }
    double[] linear = widened(bent.isEmpty() ? new double[levers] : island.coefficients(sum, work));
    for (int i = 0; i < bent.size(); i++) {
      linear[levers + i] = assumedSlope(bent.get(i)) * BEND_MVA / island.weight(bent.get(i));
    }
    return linear;
  }

  /**
   * The segment of its cost that an alarm is expected to end in: the lowest with a price, if any.
   */
  int assumedSegment(int place) {
    return goal.aim(place) < goal.ceiling(place) ? 1 : 0;
  }

  private double assumedSlope(int place) {
    return goal.cost(place, 0).slope(assumedSegment(place));
  }

  int size() {
    return rows.size();
  }

  boolean hasFirst(int place) {
    return hasFirst.get(place);
  }

  /** Adds as many as the work allows. An alarm's other faces must come after its first. */
  void add(List<Cut> wanted, DualSimplex simplex) {
    for (int start = 0; start < wanted.size() && !work.isSpent(); start += ROWS_PER_SOLVE) {
      List<Cut> batch = wanted.subList(start, Math.min(wanted.size(), start + ROWS_PER_SOLVE));
      List<double[]> gradients =
          Stream.generate(island::emptyGradient).limit(batch.size()).toList();
      double[] offsets = new double[batch.size()];
      Arrays.setAll(offsets, i -> addTangent(batch.get(i), gradients.get(i)));
      List<double[]> coefficients = island.coefficients(gradients, work);
      for (int i = 0; i < offsets.length; i++) {
        add(batch.get(i), offsets[i], widened(coefficients.get(i)), simplex);
      }
    }
  }

  private double addTangent(Cut cut, double[] gradient) {
    int place = cut.place();
    return island.addTangent(
        place,
        cut.isFirst() ? island.presentFace(place) : cut.face(),
        cut.isFirst() ? goal.ceiling(place) : goal.aim(place),
        1,
        gradient);
  }

  private void add(Cut cut, double offset, double[] coefficients, DualSimplex simplex) {
    int place = cut.place();
    int bend = bent.indexOf(place);
    boolean first = cut.isFirst() && island.isAlarmed(place);
    Cost cost = goal.cost(place, offset);
    if (bend >= 0 && first) {
      coefficients[levers + bend] = BEND_MVA / island.weight(place);
    } else if (bend >= 0) {
      Row under = requireNonNull(rows.get(Cut.first(place)));
      Kernel.addScaled(coefficients, -1, under.coefficients(), coefficients.length);
      cost = Cost.atMost(under.offset() - offset);
    } else if (!island.isAlarmed(place) && island.margin(place) > 0) {
      // Units reach their set-points at full ramp, not together, so within a cycle the value
      // bulges.
      double headroom = goal.ceiling(place) - offset;
      cost =
          Cost.atMost(
              headroom - Math.max(0, Math.min(BULGE * largestStride(coefficients), headroom)));
    }
    double[] kept = bend >= 0 && first ? coefficients.clone() : coefficients;
    rows.put(
        cut,
        new Row(
            simplex.addRow(coefficients, cost, first ? assumedSegment(place) : 0), offset, kept));
    hasFirst.set(place, first || hasFirst.get(place));
  }

  private double largestStride(double[] coefficients) {
    double largest = 0;
    for (int j = 0; j < levers; j++) {
      double size = Math.abs(coefficients[j]);
      if (size > largest) {
        largest =
            Math.max(
                largest,
                size * island.levers().get(j).travel().stride(coefficients[j]) / island.scale(j));
      }
    }
    return largest;
  }

  boolean contains(Cut cut) {
    return rows.containsKey(cut);
  }

  /** The solver's variables for those of these cuts that have been added. */
  IntStream variables(List<Cut> cuts) {
    return cuts.stream().map(rows::get).filter(Objects::nonNull).mapToInt(Row::variable);
  }

  /** By alarm: the excess that its rows make of the solution. */
  Map<Integer, Double> foreseen(DualSimplex solved) {
    Map<Integer, Double> foreseen = new HashMap<>();
    rows.forEach(
        (cut, row) -> {
          if (island.isAlarmed(cut.place()) && (cut.isFirst() || !bent.contains(cut.place()))) {
            foreseen.merge(cut.place(), row.offset() + solved.value(row.variable()), Math::max);
          }
        });
    return foreseen;
  }

  Stream<Cut> binding(DualSimplex solved) {
    return rows.entrySet().stream()
        .filter(entry -> solved.binds(entry.getValue().variable()))
        .map(Map.Entry::getKey);
  }
}
