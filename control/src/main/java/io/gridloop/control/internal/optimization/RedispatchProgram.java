package io.gridloop.control.internal.optimization;

import io.gridloop.control.Cycle;
import io.gridloop.control.internal.levers.Lever;
import io.gridloop.control.internal.limits.Limit;
import io.gridloop.lp.Cost;
import io.gridloop.lp.LpSolver;
import io.gridloop.lp.Solution;
import io.gridloop.lp.Work;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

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
public final class RedispatchProgram {
  /** A smaller gain is the solver's rounding. */
  private static final double SIGNIFICANT = 1e-7;

  private final LinearIsland island;
  private final List<Lever> levers;
  private final TangentRows rows;
  private final LpSolver solver;
  private final RowGenerator<TangentRows.Cut> generator;
  private final int balanceRow;
  private double cycles;

  public RedispatchProgram(LinearIsland island, Goal goal, double cycles, Work work) {
    this(island, goal, j -> travelCost(island, j, cycles), work);
    this.cycles = cycles;
    rows.planning = cycles > 2;
  }

  /** For one cycle, with other costs of the levers, each of two segments that meet at 0. */
  RedispatchProgram(LinearIsland island, Goal goal, IntFunction<Cost> costs, Work work) {
    this.island = island;
    cycles = 1;
    levers = island.levers();
    rows = new TangentRows(island, goal, costs, work);
    balanceRow =
        rows.problem()
            .addRow(
                rows.widened(island.balance(work)),
                goal.isBalanced() ? Cost.exactly(0) : Cost.atMost(Cost.INFINITY));
    solver = island.solvers().of(rows.problem(), work);
    generator = new RowGenerator<>(solver, rows, work, TangentRows.ROWS_PER_SOLVE);
  }

  private static Cost travelCost(LinearIsland island, int j, double cycles) {
    Lever lever = island.levers().get(j);
    double scale = island.scale(j);
    return Cost.distance(
        lever.price() * scale,
        lever.travel().reach(-1, cycles) / scale,
        lever.travel().reach(1, cycles) / scale);
  }

  public void setCycles(double value) {
    cycles = value;
    rows.planning = cycles > 2;
    rows.problem().setBreaks(rows.columns(j -> travelCost(island, j, value)));
  }

  public double cycles() {
    return cycles;
  }

  /** Takes up the rows and the basis of an earlier cycle's program, as far as they still apply. */
  public void startFrom(WarmStart start) {
    List<TangentRows.Cut> binding =
        start.rows().stream()
            .map(row -> new TangentRows.Cut(island.placeOf(row.limit()), row.face()))
            .filter(cut -> cut.place() >= 0)
            .toList();
    Stream<TangentRows.Cut> firsts =
        binding.stream()
            .filter(cut -> island.isAlarmed(cut.place()))
            .map(cut -> TangentRows.Cut.first(cut.place()));
    generator.add(Stream.concat(firsts, binding.stream()).distinct().toList());
    Map<Integer, Boolean> up =
        start.columns().stream()
            .collect(Collectors.toMap(WarmStart.Column::id, WarmStart.Column::up));
    int[] basic =
        IntStream.range(0, rows.problem().columns())
            .filter(column -> up.containsKey(rows.columnId(column)))
            .toArray();
    solver.startFrom(
        new LpSolver.Basis(
            IntStream.concat(IntStream.of(balanceRow), rows.variables(binding)).toArray(),
            basic,
            Arrays.stream(basic)
                .map(column -> up.getOrDefault(rows.columnId(column), true) ? 1 : 0)
                .toArray()));
  }

  /** Where a later cycle can take this one's work up. */
  public WarmStart warmStart() {
    LpSolver.Basis basis = generator.solution().basis();
    return new WarmStart(
        rows.cutsOf(basis.bindingRows())
            .map(cut -> new WarmStart.Row(island.limit(cut.place()).id(), cut.face()))
            .toList(),
        IntStream.range(0, basis.segments().length)
            .mapToObj(
                c ->
                    new WarmStart.Column(
                        rows.columnId(basis.basicColumns()[c]), basis.segments()[c] == 1))
            .toList());
  }

  public Solution.Status solve() {
    return solve(() -> {});
  }

  /**
   * Tells of every solution on the way. Each keeps the ramps, ranges and balance, but breaks a
   * limit.
   */
  public Solution.Status solve(Runnable onTheWay) {
    return generator.solve(onTheWay);
  }

  /** Of the last solution, in the levers' scales. */
  public double[] moves() {
    return rows.moves;
  }

  /** The change of state at their end. */
  public double[] endState() {
    return rows.endState;
  }

  /** Whether a violation is left at the end of the moves, beyond what a plan may be rough by. */
  public boolean leavesViolated(int place) {
    double after = island.excessAfter(place, endState());
    return after > 2 * TangentRows.ROUGHNESS * Math.max(0, island.excess(place) - after);
  }

  /** The share of a change of state that keeps every limit under its ceiling. */
  public double safeShare(double[] state) {
    return rows.safeShare(state);
  }

  /** In MW, with every lever at its price. */
  public double movementMw() {
    double sum = 0;
    for (int j = 0; j < levers.size(); j++) {
      sum += levers.get(j).price() * island.scale(j) * Math.abs(rows.moves[j]);
    }
    return sum;
  }

  /** How much cheaper the optimum would be with one more cycle. */
  public double valueOfTime() {
    double sum = 0;
    for (int j = 0; j < levers.size(); j++) {
      sum +=
          gain(j) > 0 && !isOutOfRange(j)
              ? gain(j) * levers.get(j).travel().stride(price(j)) / island.scale(j)
              : 0;
    }
    return sum;
  }

  /**
   * After an infeasible solve: whether the solver's proof of that would hold for so many cycles.
   */
  public boolean rulesOut(double otherCycles) {
    return generator
        .solution()
        .proof()
        .filter(
            proof -> {
              double shortfall = proof.shortfall();
              for (int j = 0; j < levers.size(); j++) {
                double relief = proof.relief()[j];
                Lever.Travel travel = levers.get(j).travel();
                shortfall -=
                    Math.abs(relief)
                        * (travel.reach(relief, otherCycles) - travel.reach(relief, cycles))
                        / island.scale(j);
              }
              return shortfall > 0;
            })
        .isPresent();
  }

  private double price(int j) {
    return generator.solution().price(j);
  }

  /** What going further would be worth to a lever. */
  private double gain(int j) {
    return Math.abs(price(j)) - levers.get(j).price() * island.scale(j);
  }

  private boolean isOutOfRange(int j) {
    Lever.Travel travel = levers.get(j).travel();
    return travel.room(price(j)) < travel.head() + cycles * travel.stride(price(j));
  }

  /** The limits without an alarm that bind. */
  public List<Limit> binding() {
    return rows.cutsOf(generator.solution().basis().bindingRows())
        .filter(cut -> !island.isAlarmed(cut.place()))
        .map(cut -> island.limit(cut.place()))
        .distinct()
        .toList();
  }

  /** The ramps and ranges that the solution would gain most by breaking. */
  public List<Cycle.Restraint> restraints(int most) {
    return IntStream.range(0, levers.size())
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
