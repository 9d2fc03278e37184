package io.gridloop.control.internal.optimization;

import static java.util.Objects.requireNonNull;

import io.gridloop.lp.Cost;
import io.gridloop.lp.LinearProblem;
import io.gridloop.lp.Solution;
import io.gridloop.lp.Vectors;
import io.gridloop.lp.Work;
import java.util.ArrayList;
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
 * The rows that a {@link RedispatchProgram}'s limits have been given, each a tangent of an excess.
 *
 * <p>An alarm's first row is its tangent at the estimate, and carries its cost. Until that row is
 * added, the cost is linear, so all alarms together are one term of the objective. An excess is the
 * largest of its tangents. So each of the worst alarms that may stay has a column of its own, its
 * <em>bend</em>, which adds to the first row whatever the other tangents exceed it by.
 */
final class TangentRows implements RowGenerator.Rows<TangentRows.Cut> {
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

  /** KLU solves a few right-hand sides together faster than one by one. */
  static final int ROWS_PER_SOLVE = 12;

  /** Faces closer than this are one, which ends the search for tangents. */
  private static final double FACE_STEP = 1.0 / 1024;

  /**
   * The end of a plan may be this rough, as a share of the change; it is planned again in the next
   * cycle.
   */
  static final double ROUGHNESS = 0.01;

  /** Each is a dense column. Without any, a large overload swings between its tangents. */
  private static final int MAX_BENDS = 48;

  /**
   * A bend's column counts in this many MVA, which is of the size of what a lever's stride does.
   */
  private static final double BEND_MVA = 0.01;

  private static final Cost BEND_COST = Cost.distance(1e-7, 0, 1e7);

  /** A lever at the rate r leads the straight line by r·(1 − r) strides at most. */
  private static final double BULGE = 0.25;

  private final LinearIsland island;
  private final Goal goal;
  private final Work work;
  private final int levers;
  private final List<Integer> bent;
  private final Map<Cut, Row> rows = new LinkedHashMap<>();
  private final BitSet hasFirst = new BitSet();
  private final double[] ceilings;
  private final LinearProblem problem;

  /** Whether the moves are those of several cycles. */
  boolean planning;

  /** Of the last solution: its moves, and the change of state at their end. */
  double[] moves;

  double[] endState;

  TangentRows(LinearIsland island, Goal goal, IntFunction<Cost> ofLever, Work work) {
    this.island = island;
    this.goal = goal;
    this.work = work;
    levers = island.levers().size();
    bent =
        island
            .alarms()
            .filter(place -> goal.aim(place) < goal.ceiling(place))
            .boxed()
            .sorted(
                Comparator.comparingDouble(place -> -island.weight(place) * island.excess(place)))
            .limit(MAX_BENDS)
            .toList();
    ceilings = new double[island.size()];
    Arrays.setAll(ceilings, goal::ceiling);
    problem = new LinearProblem(columns(ofLever), linearCost());
    moves = new double[levers];
    endState = island.emptyGradient();
  }

  LinearProblem problem() {
    return problem;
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

  /** The sum of the alarms' gradients, each times the price that it has until it gets a row. */
  private double[] linearCost() {
    if (bent.isEmpty()) {
      return new double[levers];
    }
    double[] sum = island.emptyGradient();
    island
        .alarms()
        .filter(this::isPriced)
        .forEach(
            place ->
                island.addTangent(
                    place,
                    island.presentFace(place),
                    island.excess(place),
                    goal.price(place),
                    sum));
    double[] linear = widened(island.coefficients(List.of(sum), work).get(0));
    for (int i = 0; i < bent.size(); i++) {
      linear[levers + i] = goal.price(bent.get(i)) * BEND_MVA / island.weight(bent.get(i));
    }
    return linear;
  }

  private boolean isPriced(int place) {
    return goal.aim(place) < ceilings[place];
  }

  /** An alarm's other faces must come after its first. */
  @Override
  public List<Cut> add(List<Cut> wanted) {
    int done = 0;
    while (done < wanted.size() && !work.isSpent()) {
      List<Cut> batch = wanted.subList(done, Math.min(wanted.size(), done + ROWS_PER_SOLVE));
      List<double[]> gradients =
          Stream.generate(island::emptyGradient).limit(batch.size()).toList();
      double[] offsets = new double[batch.size()];
      Arrays.setAll(offsets, i -> addTangent(batch.get(i), gradients.get(i)));
      List<double[]> coefficients = island.coefficients(gradients, work);
      for (int i = 0; i < offsets.length; i++) {
        add(batch.get(i), offsets[i], widened(coefficients.get(i)));
      }
      done += batch.size();
    }
    return wanted.subList(0, done);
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

  private void add(Cut cut, double offset, double[] coefficients) {
    int place = cut.place();
    int bend = bent.indexOf(place);
    boolean first = cut.isFirst() && island.isAlarmed(place);
    Cost cost = goal.cost(place, offset);
    if (bend >= 0 && first) {
      coefficients[levers + bend] = BEND_MVA / island.weight(place);
    } else if (bend >= 0) {
      Row under = requireNonNull(rows.get(Cut.first(place)));
      Vectors.addScaled(coefficients, -1, under.coefficients(), coefficients.length);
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
            problem.addRow(coefficients, cost, first && isPriced(place) ? 1 : 0), offset, kept));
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

  /** The solver's variables for those of these cuts that have been added. */
  IntStream variables(List<Cut> cuts) {
    return cuts.stream().map(rows::get).filter(Objects::nonNull).mapToInt(Row::variable);
  }

  /** Those whose variables are among the given ones. */
  Stream<Cut> cutsOf(int[] variables) {
    BitSet wanted = new BitSet();
    Arrays.stream(variables).forEach(wanted::set);
    return rows.entrySet().stream()
        .filter(entry -> wanted.get(entry.getValue().variable()))
        .map(Map.Entry::getKey);
  }

  @Override
  public List<RowGenerator.Breach<Cut>> brokenBy(Solution solution) {
    moves = new double[levers];
    Arrays.setAll(moves, solution::value);
    endState = island.response(moves, work);
    // What the rows of an alarm make of the moves. Where its true excess is more, they are too few.
    Map<Integer, Double> foreseen = new HashMap<>();
    rows.forEach(
        (cut, row) -> {
          if (island.isAlarmed(cut.place()) && (cut.isFirst() || !bent.contains(cut.place()))) {
            foreseen.merge(cut.place(), row.offset() + solution.value(row.variable()), Math::max);
          }
        });
    List<RowGenerator.Breach<Cut>> breaches = new ArrayList<>();
    for (int place = 0; place < ceilings.length; place++) {
      double after = island.excessAfter(place, endState);
      double miss = after - ceilings[place];
      boolean rowless = island.isAlarmed(place) && !hasFirst.get(place);
      if (rowless) {
        // Its linear cost holds only between the aim and the ceiling.
        miss = isPriced(place) ? Math.max(miss, goal.aim(place) - after) : miss;
      } else if (island.isAlarmed(place)) {
        miss = after - Math.max(goal.aim(place), foreseen.getOrDefault(place, after));
      }
      if (miss > 0
          && miss
              > island.limit(place).tolerance(island.settings())
                  + (rowless ? 0 : leeway(place, after))) {
        Cut cut =
            rowless
                ? Cut.first(place)
                : new Cut(place, Math.rint(island.face(place, endState) / FACE_STEP) * FACE_STEP);
        breaches.add(new RowGenerator.Breach<>(cut, island.weight(place) * miss));
      }
    }
    return breaches;
  }

  private double leeway(int place, double after) {
    double room = island.isAlarmed(place) ? Double.MAX_VALUE : Math.max(0, -island.excess(place));
    return goal.leeway() * Math.min(island.margin(place), room)
        + (planning ? ROUGHNESS * Math.abs(after - island.excess(place)) : 0);
  }

  /**
   * The share of some moves that breaks no limit. Every excess is convex along them, so it stays
   * under the chord to their end.
   */
  double safeShare(double[] state) {
    double share = 1;
    for (int place = 0; place < ceilings.length; place++) {
      double rise = island.excessAfter(place, state) - island.excess(place);
      if (rise > 0) {
        double room =
            ceilings[place]
                + island.limit(place).tolerance(island.settings())
                - island.excess(place);
        share = Math.min(share, Math.max(0, room) / rise);
      }
    }
    return share;
  }
}
