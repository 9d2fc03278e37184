package io.gridloop.lp;

import java.util.Arrays;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;

/**
 * The dual simplex method with long steps, for many bounded columns and a few dense rows. It is
 * kept beside OR-Tools because it starts from a stored basis, and goes on from its last solve.
 *
 * <p>Each variable has a {@link Solution#price}. At the optimum every price is a slope of the
 * variable's cost at its value. A basic variable has the slope of one segment, but its value may
 * lie outside that segment. Any other stands on a break, with a price between the slopes on either
 * side. Each iteration takes one basic variable that lies outside, and moves its price until the
 * others have made room for it.
 *
 * <p>Prices stay consistent when rows are added and bounds move, so each solve goes on from the
 * last.
 */
final class DualSimplex implements LpSolver {

  /** Rows are scaled to a largest coefficient of 1, and columns should be of order 1. */
  private static final double FEASIBLE = 1e-7;

  /** A smaller entry of the pivot row is rounding. */
  private static final double MIN_RATE = 1e-8;

  /** How far the ratio test lets a price pass a slope, to find a larger pivot. */
  private static final double PRICE_TOLERANCE = 1e-9;

  /** The inverse is computed afresh this often, before its updates' rounding adds up. */
  private static final int PIVOTS_PER_REBUILD = 400;

  private final int columns;
  private final LinearProblem problem;
  private final ActiveSet basis;
  private final Work work;
  private final Breakpoints breakpoints = new Breakpoints();
  private final double[] rates;
  private final int[] moved;
  private final double[] movedBy;

  // By variable. A basic one is in segment at[v], and any other on break at[v].
  private Cost[] costs;
  private double[] values;
  private double[] prices;
  private int[] at;

  private double shortfall;
  private int pivots;

  /** Pivots in a row that have moved no price, and so may be going round in a cycle. */
  private int stalls;

  DualSimplex(LinearProblem problem, Work work) {
    this.problem = problem;
    this.work = work;
    columns = problem.columns();
    basis = new ActiveSet(columns);
    costs = new Cost[columns];
    values = new double[columns];
    prices = new double[columns];
    at = new int[columns];
    rates = new double[columns];
    moved = new int[columns];
    movedBy = new double[columns];
    catchUp();
    reprice();
  }

  /** Takes over the problem's present bounds, and its new rows. */
  private void catchUp() {
    if (problem.variables() > costs.length) {
      int room = 2 * problem.variables() - columns;
      costs = Arrays.copyOf(costs, room);
      values = Arrays.copyOf(values, room);
      prices = Arrays.copyOf(prices, room);
      at = Arrays.copyOf(at, room);
    }
    for (int j = 0; j < columns; j++) {
      costs[j] = problem.cost(j);
    }
    while (basis.variables() < problem.variables()) {
      LinearProblem.Row row = problem.row(basis.variables());
      int v = basis.addRow(row.coefficients());

      costs[v] = row.cost();
      values[v] = Vectors.dot(row.coefficients(), values);
      at[v] = row.firstSegment();
      prices[v] = costs[v].slope(at[v]);
      work.spend(3.0 * columns);
    }
  }

  /** As far as it fits this problem. */
  @Override
  public void startFrom(LpSolver.Basis start) {
    catchUp();
    for (int c = 0; c < start.basicColumns().length; c++) {
      at[start.basicColumns()[c]] = start.segments()[c];
    }
    for (int row = columns; row < basis.variables(); row++) {
      values[row] = Vectors.dot(basis.coefficients(row), values);
    }
    basis.rebuild(start.bindingRows(), start.basicColumns());
    work.spend(Math.pow(start.bindingRows().length, 3));
    reprice();
    pivots = 0;
  }

  private LpSolver.Basis present() {
    int[] basic = basis.basicColumns();
    return new LpSolver.Basis(
        basis.bindingRows(), basic, Arrays.stream(basic).map(column -> at[column]).toArray());
  }

  /**
   * Computes all prices from the basis, and puts each variable on the break that its price asks.
   */
  private void reprice() {
    for (int unsound = 0; unsound >= 0; ) {
      double[] gradient = problem.linear().clone();
      for (int row = columns; row < basis.variables(); row++) {
        if (basis.isBasic(row)) {
          at[row] = Math.min(at[row], costs[row].segments() - 1);
          prices[row] = costs[row].slope(at[row]);
          Vectors.addScaled(gradient, prices[row], basis.coefficients(row), columns);
        }
      }
      double[] wanted = gradient.clone();
      for (int c = 0; c < basis.size(); c++) {
        wanted[basis.column(c)] += costs[basis.column(c)].slope(at[basis.column(c)]);
      }
      double[] weights = basis.weightsFor(wanted);
      unsound = -1;
      double worst = FEASIBLE;
      for (int r = 0; r < weights.length; r++) {
        int row = basis.row(r);
        prices[row] = -weights[r];
        if (beyondItsSlopes(row) > worst) {
          worst = beyondItsSlopes(row);
          unsound = row;
        }
      }
      work.spend(2.0 * columns + weights.length * weights.length);
      if (unsound >= 0) {
        at[unsound] = prices[unsound] < costs[unsound].slope(0) ? 0 : costs[unsound].segments() - 1;
        basis.release(unsound);
      } else {
        basis.addRows(gradient, -1, weights);
        Arrays.setAll(prices, v -> v < columns ? -gradient[v] : prices[v]);
      }
    }
    for (int v = 0; v < basis.variables(); v++) {
      if (!basis.isBasic(v)) {
        place(v);
      }
    }
  }

  /** How far a price is past the slope of a segment that has no end. */
  private double beyondItsSlopes(int row) {
    Cost cost = costs[row];
    return Math.max(
        Double.isInfinite(cost.breakAt(0)) ? cost.slope(0) - prices[row] : 0,
        Double.isInfinite(cost.breakAt(cost.segments()))
            ? prices[row] - cost.slope(cost.segments() - 1)
            : 0);
  }

  private void place(int v) {
    Cost cost = costs[v];
    int last = cost.segments() - (Double.isInfinite(cost.breakAt(cost.segments())) ? 1 : 0);
    at[v] = Double.isInfinite(cost.breakAt(0)) ? 1 : 0;
    // Where it makes no difference, nothing moves.
    while (at[v] < last
        && (prices[v] > cost.slope(at[v])
            || (prices[v] == cost.slope(at[v]) && cost.breakAt(at[v] + 1) <= 0))) {
      at[v]++;
    }
  }

  @Override
  public Solution solve() {
    catchUp();
    Solution.Status status = pivot();
    return new Solution(
        problem,
        status,
        Arrays.copyOf(values, basis.variables()),
        Arrays.copyOf(prices, basis.variables()),
        present(),
        status == Solution.Status.INFEASIBLE
            ? Optional.of(new Solution.Proof(shortfall, rates.clone()))
            : Optional.empty());
  }

  /**
   * Guards against cycling. Once more pivots have stalled than there are binding rows, the
   * variables leave in Bland's order. If every variable's worth of pivots then stalls too, it gives
   * up.
   */
  private Solution.Status pivot() {
    stalls = 0;
    while (true) {
      settle();
      int leaving = leaving(stalls > basis.size());
      if (leaving < 0) {
        return Solution.Status.OPTIMAL;
      }
      if (work.isSpent()) {
        return Solution.Status.OUT_OF_WORK;
      }
      if (stalls > basis.size() + basis.variables()) {
        return Solution.Status.UNSOUND;
      }
      if (!iterate(leaving)) {
        return Double.isNaN(shortfall) ? Solution.Status.UNSOUND : Solution.Status.INFEASIBLE;
      }
      if (++pivots > PIVOTS_PER_REBUILD + basis.size()) {
        startFrom(present());
      }
    }
  }

  /** Puts every variable that is not basic on its break, and lets the basic ones follow. */
  private void settle() {
    int count = 0;
    for (int j = 0; j < columns; j++) {
      if (!basis.isBasic(j) && values[j] != costs[j].breakAt(at[j])) {
        moved[count] = j;
        movedBy[count++] = costs[j].breakAt(at[j]) - values[j];
        values[j] = costs[j].breakAt(at[j]);
      }
    }
    carryIntoRows(count, true);
    double[] residuals = new double[basis.size()];
    for (int r = 0; r < residuals.length; r++) {
      int row = basis.row(r);
      residuals[r] = costs[row].breakAt(at[row]) - values[row];
      values[row] = costs[row].breakAt(at[row]);
    }
    double[] changes = basis.solve(residuals);
    for (int c = 0; c < changes.length; c++) {
      moved[c] = basis.column(c);
      movedBy[c] = changes[c];
      values[moved[c]] += changes[c];
    }
    // Those changes put the binding rows on their breaks, but for rounding, which the residual
    // check watches.
    carryIntoRows(changes.length, false);
  }

  private void carryIntoRows(int count, boolean bindingToo) {
    for (int row = columns; row < basis.variables() && count > 0; row++) {
      if (!bindingToo && !basis.isBasic(row)) {
        continue;
      }
      double[] coefficients = basis.coefficients(row);
      double change = 0;
      for (int i = 0; i < count; i++) {
        change += coefficients[moved[i]] * movedBy[i];
      }
      values[row] += change;
    }
    work.spend(1.5 * count * (basis.variables() - columns));
  }

  /**
   * Of the basic variables outside their segments: the furthest, or else the lowest; −1 if there is
   * none.
   */
  private int leaving(boolean lowest) {
    int chosen = -1;
    double most = 0;
    for (int i = 0; i < basis.size() + basis.variables() - columns; i++) {
      int v = i < basis.size() ? basis.column(i) : columns + i - basis.size();
      double distance = basis.isBasic(v) ? Math.abs(outside(v)) : 0;
      if (distance > FEASIBLE && (lowest ? chosen < 0 || v < chosen : distance > most)) {
        most = distance;
        chosen = v;
      }
    }
    return chosen;
  }

  /** How far a basic variable is above its segment, or, if negative, below it. */
  private double outside(int v) {
    return values[v]
        - Math.max(costs[v].breakAt(at[v]), Math.min(costs[v].breakAt(at[v] + 1), values[v]));
  }

  /** Returns false, and changes nothing, if the others cannot make room for the variable. */
  private boolean iterate(int leaving) {
    int sign = outside(leaving) > 0 ? 1 : -1;
    double[] dependence = basis.dependence(leaving);
    // The rates at which the prices move, as the leaving one's does at the rate of its sign.
    Arrays.fill(rates, 0);
    if (leaving >= columns) {
      Vectors.addScaled(rates, -sign, basis.coefficients(leaving), columns);
    }
    basis.addRows(rates, sign, dependence);
    double[] rowRates = new double[basis.variables() - columns];
    for (int r = 0; r < dependence.length; r++) {
      rates[basis.column(r)] = 0;
      rowRates[basis.row(r) - columns] = -sign * dependence[r];
    }
    (leaving < columns ? rates : rowRates)[leaving < columns ? leaving : leaving - columns] = sign;
    work.spend(
        columns * (0.25 * dependence.length + 15) + 1.5 * dependence.length * dependence.length);

    int[] next = at.clone();
    next[leaving] += sign > 0 ? 1 : 0;
    shortfall = Math.abs(outside(leaving));
    Optional<Entering> found = ratioTest(next, v -> v < columns ? rates[v] : rowRates[v - columns]);
    if (found.isEmpty()) {
      return false;
    }
    Entering entering = found.get();
    at = next;
    at[entering.variable()] = entering.segment();
    Vectors.addScaled(prices, entering.step(), rates, columns);
    for (int i = 0; i < rowRates.length; i++) {
      prices[columns + i] += entering.step() * rowRates[i];
    }
    prices[entering.variable()] = costs[entering.variable()].slope(entering.segment());
    if (entering.variable() != leaving) {
      basis.exchange(leaving, dependence, entering.variable());
    }
    stalls = entering.step() > 0 ? 0 : stalls + 1;
    return true;
  }

  /** The variable that becomes basic, in which segment, and how far the prices move until then. */
  private record Entering(int variable, int segment, double step) {}

  /**
   * Lets variables pass whole segments, in the order in which their prices get there, until the
   * shortfall is made up. A small pivot would magnify rounding, so of those that get there at about
   * that step, the one with the largest enters (Harris's rule).
   *
   * @param next by variable, its break; moved on for those that pass
   */
  private Optional<Entering> ratioTest(int[] next, IntToDoubleFunction rateOf) {
    breakpoints.clear();
    for (int v = 0; v < basis.variables(); v++) {
      double step = crossing(v, next[v], rateOf.applyAsDouble(v));
      if (step < Cost.INFINITY) {
        breakpoints.add(v, step);
      }
    }
    Entering best = null;
    double pivot = 0;
    double longest = Cost.INFINITY;
    while (!breakpoints.isEmpty()) {
      int v = breakpoints.nearest();
      double step = breakpoints.step();
      if (step > longest) {
        break;
      }
      double rate = rateOf.applyAsDouble(v);
      int segment = rate > 0 ? next[v] : next[v] - 1;
      double room = Math.abs(rate) * costs[v].width(segment);
      if (best == null && !(shortfall - room < FEASIBLE / 2)) {
        shortfall -= room;
        next[v] += rate > 0 ? 1 : -1;
        breakpoints.postpone(crossing(v, next[v], rate));
        work.spend(60);
      } else {
        if (Math.abs(rate) > pivot && (best == null || room > 0)) {
          pivot = Math.abs(rate);
          best = new Entering(v, segment, step);
        }
        longest = Math.min(longest, step + PRICE_TOLERANCE / Math.abs(rate));
        breakpoints.postpone(Cost.INFINITY);
      }
    }
    return Optional.ofNullable(best);
  }

  /** The step at which a variable on a break would start to move along the next segment. */
  private double crossing(int v, int onBreak, double rate) {
    if (Math.abs(rate) < MIN_RATE) {
      return Cost.INFINITY;
    }
    double step = (costs[v].slope(rate > 0 ? onBreak : onBreak - 1) - prices[v]) / rate;
    return step > 0 ? step : 0;
  }
}
