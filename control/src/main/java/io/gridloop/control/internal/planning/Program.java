package io.gridloop.control.internal.planning;

import io.gridloop.control.Cycle.Restraint;
import io.gridloop.control.internal.levers.Lever;
import io.gridloop.control.internal.limits.Limit;
import io.gridloop.control.internal.planning.Cuts.Cut;
import io.gridloop.control.internal.simplex.Cost;
import io.gridloop.control.internal.simplex.DualSimplex;
import io.gridloop.control.internal.simplex.DualSimplex.Status;
import io.gridloop.control.internal.simplex.Work;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The linear program behind the coupled law: the least costly moves that reach a {@link Goal}
 * within a number of cycles.
 *
 * <pre>
 *   minimize   Σ price_j·|x_j| + Σ cost_i(excess_i + a_i·x)
 *   subject to |x_j| ≤ min(room_j, cycles·stride_j),   the reference's MW does not change
 * </pre>
 *
 * A limit gets a row only when a solution would break it, which one forward solve finds out. |S| is
 * convex in P and Q, so a rating gets a tangent at each point where it would be broken.
 */
final class Program {
  private static final int MIN_ROWS_PER_ROUND = 12;

  private static final double SIGNIFICANT = 1e-7;

  /** The end of a long plan may be this rough, as a share of the change; it is planned again. */
  static final double ROUGHNESS = 0.01;

  /** A plan that only sets a pace may break limits by this share of what it mends. */
  private static final double ROUGH_SHARE = 0.2;

  /** Levers that are alike get slightly different prices, so that the optimum is unique. */
  private static final double TIE_BREAK = 1e-5;

  /** In radians, for a flow. */
  private static final double MAX_SWING = 0.1;

  /** Faces closer than this are one, which ends the search for tangents. */
  private static final double FACE_STEP = 1.0 / 1024;

  private record Breach(int place, double severity) {}

  private final Island island;
  private final Goal goal;
  private final Work work;
  private final List<Lever> levers;
  private final double[] prices;
  private final DualSimplex simplex;
  private final int balanceRow;
  private final Cuts cuts;

  private final double[] ceilings;
  private final @Nullable IntFunction<Cost> givenCosts;
  private BitSet pinned = new BitSet();
  private double cycles;
  private double roughCycles = Double.POSITIVE_INFINITY;
  private boolean exact;
  private double[] moves;
  private double[] endState;

  Program(Island island, Goal goal, double cycles, Work work) {
    this(island, goal, cycles, null, work);
  }

  /**
   * With other costs of the levers than their prices and travels, each of two segments that meet at
   * 0.
   */
  Program(
      Island island, Goal goal, double cycles, @Nullable IntFunction<Cost> givenCosts, Work work) {
    this.givenCosts = givenCosts;
    this.island = island;
    this.goal = goal;
    this.work = work;
    this.cycles = cycles;
    levers = island.levers();
    prices = new double[levers.size()];
    Arrays.setAll(
        prices,
        j ->
            levers.get(j).price()
                * island.scale(j)
                * (1 + TIE_BREAK * (levers.get(j).id() * 0.6180339887 % 1)));
    ceilings = new double[island.size()];
    Arrays.setAll(ceilings, goal::ceiling);
    cuts = new Cuts(island, goal, work);
    simplex = new DualSimplex(bounds(), cuts.linearCost(), work);
    balanceRow =
        simplex.addRow(
            cuts.widened(island.balance(work)),
            goal.isBalanced() ? Cost.exactly(0) : Cost.atMost(Cost.INFINITY),
            0);
    moves = new double[levers.size()];
    endState = island.emptyGradient();
  }

  private Lever.Travel travel(int j) {
    return pinned.get(j) ? Lever.Travel.NONE : levers.get(j).travel();
  }

  /** Keeps these levers, and no others, where they are. */
  void pin(BitSet those) {
    pinned = (BitSet) those.clone();
    simplex.setBreaks(bounds());
  }

  Island island() {
    return island;
  }

  private Cost[] bounds() {
    return cuts.columns(
        givenCosts != null
            ? givenCosts
            : j -> {
              Lever.Travel travel = travel(j);
              return Cost.distance(
                  prices[j],
                  travel.reach(-1, cycles) / island.scale(j),
                  travel.reach(1, cycles) / island.scale(j));
            });
  }

  /** Takes up the rows and the basis of an earlier cycle's program, as far as they still apply. */
  void startFrom(WarmStart start) {
    List<Cut> binding =
        start.rows().stream()
            .map(row -> new Cut(island.placeOf(row.limit()), row.face()))
            .filter(cut -> cut.place() >= 0)
            .toList();
    Stream<Cut> firsts =
        binding.stream()
            .filter(cut -> island.isAlarmed(cut.place()))
            .map(cut -> Cut.first(cut.place()));
    cuts.add(Stream.concat(firsts, binding.stream()).distinct().toList(), simplex);
    Map<Integer, Boolean> up =
        start.columns().stream()
            .collect(Collectors.toMap(WarmStart.Column::id, WarmStart.Column::up));
    int[] basic =
        IntStream.range(0, simplex.columns())
            .filter(column -> up.containsKey(cuts.columnId(column)))
            .toArray();
    simplex.start(
        IntStream.concat(IntStream.of(balanceRow), cuts.variables(binding)).toArray(),
        basic,
        Arrays.stream(basic)
            .map(column -> up.getOrDefault(cuts.columnId(column), true) ? 1 : 0)
            .toArray());
  }

  /** Where a later cycle can take this one's work up. */
  WarmStart warmStart() {
    return new WarmStart(
        cuts.binding(simplex)
            .map(cut -> new WarmStart.Row(island.limit(cut.place()).id(), cut.face()))
            .toList(),
        Arrays.stream(simplex.basicColumns())
            .mapToObj(j -> new WarmStart.Column(cuts.columnId(j), simplex.segment(j) == 1))
            .toList());
  }

  /** Lets a solution of more cycles than these pass with limits slightly broken. */
  void allowRoughPast(double value) {
    roughCycles = value;
  }

  /** Whether the last solution breaks no limit, so that it can be followed. */
  boolean isExact() {
    return exact;
  }

  void setCycles(double value) {
    cycles = value;
    simplex.setBreaks(bounds());
  }

  double cycles() {
    return cycles;
  }

  /** Solves, and adds the rows that the solution breaks, until there are none. */
  Status solve() {
    return solve(() -> {});
  }

  /** The same, telling of every solution on the way. Each keeps the ramps, ranges and balance. */
  Status solve(Runnable onSolution) {
    while (true) {
      Status status = simplex.solve();
      if (status != Status.OPTIMAL) {
        return status;
      }
      moves = new double[moves.length];
      Arrays.setAll(moves, simplex::value);
      endState = island.response(moves, work);
      List<Breach> breaches = breaches();
      exact = breaches.isEmpty();
      if (exact
          || (cycles > roughCycles
              && breaches.stream().mapToDouble(Breach::severity).sum()
                  < ROUGH_SHARE * island.totalExcess())) {
        return status;
      }
      onSolution.run();
      if (work.isSpent()) {
        return Status.OUT_OF_WORK;
      }
      if (!addCuts(breaches)) {
        // The rows are all there, and what they miss is the curvature of a rating in amperes.
        exact = true;
        return status;
      }
    }
  }

  private List<Breach> breaches() {
    // What the rows of an alarm make of the moves. Where its true excess is more, they are too few.
    Map<Integer, Double> foreseen = cuts.foreseen(simplex);
    List<Breach> breaches = new ArrayList<>();
    for (int place = 0; place < ceilings.length; place++) {
      double after = island.excessAfter(place, endState);
      double miss = after - ceilings[place];
      if (island.isAlarmed(place)) {
        miss =
            cuts.hasFirst(place)
                ? after - Math.max(goal.aim(place), foreseen.getOrDefault(place, after))
                : outsideAssumption(place, after);
      }
      if (miss > 0 && miss > tolerance(place, after)) {
        breaches.add(new Breach(place, island.weight(place) * miss));
      }
    }
    return breaches;
  }

  /** How far an alarm without a row ends from the segment that the objective assumes. */
  private double outsideAssumption(int place, double after) {
    Cost cost = goal.cost(place, 0);
    int segment = cuts.assumedSegment(place);
    double outside =
        Math.max(
            after - cost.breakAt(segment + 1),
            cost.slope(segment) == 0 ? 0 : cost.breakAt(segment) - after);
    // A value that has swung round is no longer where the linear term has it.
    boolean swung = Math.abs(island.face(place, endState) - island.presentFace(place)) > MAX_SWING;
    return swung && cost.slope(segment) != 0
        ? Math.max(outside, island.excess(place) - goal.aim(place))
        : outside;
  }

  private double tolerance(int place, double after) {
    double least = island.limit(place).tolerance(island.settings());
    if (island.isAlarmed(place) && !cuts.hasFirst(place)) {
      return least;
    }
    double room = island.isAlarmed(place) ? Double.MAX_VALUE : Math.max(0, -island.excess(place));
    return least
        + goal.leeway() * Math.min(island.margin(place), room)
        + (cycles > 2 ? ROUGHNESS * Math.abs(after - island.excess(place)) : 0);
  }

  /** The worst first, and only a few, since a row often mends its neighbours too. */
  private boolean addCuts(List<Breach> breaches) {
    breaches.sort(Comparator.comparingDouble(breach -> -breach.severity()));
    List<Cut> wanted =
        breaches.stream()
            .map(Breach::place)
            .map(
                place ->
                    island.isAlarmed(place) && !cuts.hasFirst(place)
                        ? Cut.first(place)
                        : new Cut(
                            place, Math.rint(island.face(place, endState) / FACE_STEP) * FACE_STEP))
            .filter(cut -> !cuts.contains(cut))
            .limit(Math.max(MIN_ROWS_PER_ROUND, cuts.size() / 16 * 4))
            .toList();
    cuts.add(wanted, simplex);
    return !wanted.isEmpty();
  }

  /**
   * The share of some moves that breaks no limit. Every excess is convex along them, so it stays
   * under the chord to their end.
   */
  double safeShare(double[] state) {
    double share = 1;
    for (int place = 0; place < island.size(); place++) {
      double rise = island.excessAfter(place, state) - island.excess(place);
      if (rise > 0) {
        share =
            Math.min(
                share,
                Math.max(
                        0,
                        ceilings[place]
                            + island.limit(place).tolerance(island.settings())
                            - island.excess(place))
                    / rise);
      }
    }
    return share;
  }

  /** Of the last solution, in the levers' scales. */
  double[] moves() {
    return moves;
  }

  /** The change of state at its end. */
  double[] endState() {
    return endState;
  }

  /** In MW, with every lever at its price. */
  double movementMw() {
    double sum = 0;
    for (int j = 0; j < moves.length; j++) {
      sum += prices[j] * Math.abs(moves[j]);
    }
    return sum;
  }

  /** How much cheaper the optimum would be with one more cycle. */
  double valueOfTime() {
    double sum = 0;
    for (int j = 0; j < moves.length; j++) {
      double price = simplex.price(j);
      sum +=
          gain(j) > 0 && !isOutOfRange(j) ? gain(j) * travel(j).stride(price) / island.scale(j) : 0;
    }
    return sum;
  }

  /** After {@link Status#INFEASIBLE}: whether the same proof would hold for so many cycles. */
  boolean rulesOut(double otherCycles) {
    double shortfall = simplex.shortfall();
    for (int j = 0; j < moves.length; j++) {
      double relief = simplex.relief(j);
      Lever.Travel travel = travel(j);
      shortfall -=
          Math.abs(relief)
              * (travel.reach(relief, otherCycles) - travel.reach(relief, cycles))
              / island.scale(j);
    }
    return shortfall > 0;
  }

  /** What going further would be worth to a lever. */
  private double gain(int j) {
    return Math.abs(simplex.price(j)) - prices[j];
  }

  private boolean isOutOfRange(int j) {
    Lever.Travel travel = travel(j);
    return travel.room(simplex.price(j)) < travel.head() + cycles * travel.stride(simplex.price(j));
  }

  /** The limits without an alarm that bind. */
  List<Limit> binding() {
    return cuts.binding(simplex)
        .filter(cut -> !island.isAlarmed(cut.place()))
        .map(cut -> island.limit(cut.place()))
        .distinct()
        .toList();
  }

  /** The ramps and ranges that the solution would gain most by breaking. */
  List<Restraint> restraints(int most) {
    return IntStream.range(0, moves.length)
        .filter(j -> gain(j) > SIGNIFICANT)
        .boxed()
        .sorted(
            Comparator.<Integer, Boolean>comparing(j -> !isOutOfRange(j))
                .thenComparingDouble(j -> -gain(j)))
        .limit(most)
        .flatMap(j -> levers.get(j).restraints(isOutOfRange(j)))
        .toList();
  }
}
