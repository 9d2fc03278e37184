package io.gridloop.control.internal.simplex;

import java.util.Arrays;

/**
 * Minimizes c·x + Σ f_j(x_j) + Σ g_i(a_i·x), where every f and g is a {@link Cost}: the dual
 * simplex method with long steps, for many bounded columns and a few dense rows.
 *
 * <p>Each variable, column or row, has a <em>price</em>: y_i for a row, and −c_j − Σ y_i·a_ij for a
 * column. At the optimum every price is a slope of the variable's cost at its value. A basic
 * variable has the slope of one segment, but its value may lie outside that segment. Any other
 * stands on a break, with a price between the slopes on either side. Each iteration takes one basic
 * variable that lies outside, and moves its price until the others have made room for it.
 *
 * <p>Prices stay consistent when rows are added and bounds move, so each solve goes on from the
 * last.
 */
public final class DualSimplex {
  public enum Status {
    OPTIMAL,
    INFEASIBLE,
    OUT_OF_WORK
  }

  /** Rows are scaled to a largest coefficient of 1, and columns should be of order 1. */
  private static final double FEASIBLE = 1e-7;

  private static final double MIN_RATE = 1e-9;
  private static final double MIN_ROW_SCALE = 1e-6;
  private static final int PIVOTS_PER_REBUILD = 400;

  private final int columns;
  private final double[] linear;
  private final Basis basis;
  private final Work work;
  private final Crossings crossings = new Crossings();
  private final double[] rates;
  private final int[] moved;
  private final double[] movedBy;

  // By variable. A basic one is in segment at[v], and any other on break at[v].
  private Cost[] costs;
  private double[] values;
  private double[] prices;
  private int[] at;
  private double[] scales;

  private double shortfall;
  private int pivots;

  /** Every column must be bounded. The linear cost is taken over, and changed. */
  public DualSimplex(Cost[] columnCosts, double[] linear, Work work) {
    columns = columnCosts.length;
    this.linear = linear;
    this.work = work;
    basis = new Basis(columns);
    costs = columnCosts.clone();
    values = new double[columns];
    prices = new double[columns];
    at = new int[columns];
    scales = new double[columns];
    rates = new double[columns];
    moved = new int[columns];
    movedBy = new double[columns];
    reprice();
  }

  /**
   * Adds a row, whose coefficients are taken over, and returns its variable.
   *
   * @param segment the one whose slope the linear cost has so far stood in for
   */
  public int addRow(double[] coefficients, Cost cost, int segment) {
    double largest = MIN_ROW_SCALE;
    for (double coefficient : coefficients) {
      largest = Math.abs(coefficient) > largest ? Math.abs(coefficient) : largest;
    }
    double scale = 1 / largest;
    double value = 0;
    for (int j = 0; j < columns; j++) {
      coefficients[j] *= scale;
      value += coefficients[j] * values[j];
    }
    int row = basis.addRow(coefficients);
    if (row == costs.length) {
      int room = row + Math.max(32, row - columns);
      costs = Arrays.copyOf(costs, room);
      values = Arrays.copyOf(values, room);
      prices = Arrays.copyOf(prices, room);
      at = Arrays.copyOf(at, room);
      scales = Arrays.copyOf(scales, room);
    }
    costs[row] = cost.scaled(scale);
    scales[row] = scale;
    values[row] = value;
    at[row] = segment;
    prices[row] = costs[row].slope(segment);
    Kernel.addScaled(linear, -prices[row], coefficients, columns);
    work.spend(3.0 * columns);
    return row;
  }

  /** Gives the columns other breaks. Their slopes must stay. */
  public void setBreaks(Cost[] columnCosts) {
    System.arraycopy(columnCosts, 0, costs, 0, columns);
  }

  /**
   * Starts from the basis of a similar program, as far as it fits this one.
   *
   * @param segments for each of the basic columns
   */
  public void start(int[] bindingRows, int[] basicColumns, int[] segments) {
    for (int row : bindingRows) {
      // A row that loses its place goes on in the segment that it is priced at.
      at[row] = Math.min(at[row], costs[row].segments() - 1);
    }
    for (int c = 0; c < basicColumns.length; c++) {
      at[basicColumns[c]] = segments[c];
    }
    basis.rebuild(bindingRows, basicColumns);
    work.spend(Math.pow(bindingRows.length, 3));
    reprice();
    pivots = 0;
  }

  /**
   * Computes all prices from the basis, and puts each variable on the break that its price asks.
   */
  private void reprice() {
    for (int unsound = 0; unsound >= 0; ) {
      double[] gradient = linear.clone();
      for (int row = columns; row < basis.variables(); row++) {
        if (basis.isBasic(row)) {
          at[row] = Math.min(at[row], costs[row].segments() - 1);
          prices[row] = costs[row].slope(at[row]);
          Kernel.addScaled(gradient, prices[row], basis.coefficients(row), columns);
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

  public Status solve() {
    settle();
    while (true) {
      int leaving = furthestOutside();
      if (leaving < 0) {
        return Status.OPTIMAL;
      }
      if (work.isSpent()) {
        return Status.OUT_OF_WORK;
      }
      if (!iterate(leaving)) {
        return Status.INFEASIBLE;
      }
      if (++pivots > PIVOTS_PER_REBUILD + basis.size()) {
        int[] basic = basis.basicColumns();
        start(basis.bindingRows(), basic, Arrays.stream(basic).map(column -> at[column]).toArray());
      }
      settle();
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
    carryIntoRows(count);
    double[] residuals = new double[basis.size()];
    for (int r = 0; r < residuals.length; r++) {
      int row = basis.row(r);
      residuals[r] = costs[row].breakAt(at[row]) - values[row];
    }
    double[] changes = basis.solve(residuals);
    for (int c = 0; c < changes.length; c++) {
      moved[c] = basis.column(c);
      movedBy[c] = changes[c];
      values[moved[c]] += changes[c];
    }
    carryIntoRows(changes.length);
  }

  private void carryIntoRows(int count) {
    for (int row = columns; row < basis.variables() && count > 0; row++) {
      double[] coefficients = basis.coefficients(row);
      double change = 0;
      for (int i = 0; i < count; i++) {
        change += coefficients[moved[i]] * movedBy[i];
      }
      values[row] += change;
    }
    work.spend(1.5 * count * (basis.variables() - columns));
  }

  private int furthestOutside() {
    int furthest = -1;
    double most = FEASIBLE;
    for (int i = 0; i < basis.size() + basis.variables() - columns; i++) {
      int v = i < basis.size() ? basis.column(i) : columns + i - basis.size();
      if (basis.isBasic(v) && Math.abs(outside(v)) > most) {
        most = Math.abs(outside(v));
        furthest = v;
      }
    }
    return furthest;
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
      Kernel.addScaled(rates, -sign, basis.coefficients(leaving), columns);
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
    crossings.clear();
    for (int v = 0; v < basis.variables(); v++) {
      double step = crossing(v, next[v], v < columns ? rates[v] : rowRates[v - columns]);
      if (step < Cost.INFINITY) {
        crossings.add(v, step);
      }
    }
    shortfall = Math.abs(outside(leaving));
    while (!crossings.isEmpty()) {
      int v = crossings.nearest();
      double rate = v < columns ? rates[v] : rowRates[v - columns];
      int segment = rate > 0 ? next[v] : next[v] - 1;
      shortfall -= Math.abs(rate) * costs[v].width(segment);
      if (shortfall < FEASIBLE / 2) {
        at = next;
        at[v] = segment;
        Kernel.addScaled(prices, crossings.step(), rates, columns);
        for (int i = 0; i < rowRates.length; i++) {
          prices[columns + i] += crossings.step() * rowRates[i];
        }
        prices[v] = costs[v].slope(segment);
        if (v != leaving) {
          basis.exchange(leaving, dependence, v);
        }
        return true;
      }
      next[v] += rate > 0 ? 1 : -1;
      crossings.postpone(crossing(v, next[v], rate));
      work.spend(60);
    }
    return false;
  }

  /** The step at which a variable on a break would start to move along the next segment. */
  private double crossing(int v, int onBreak, double rate) {
    if (Math.abs(rate) < MIN_RATE) {
      return Cost.INFINITY;
    }
    double step = (costs[v].slope(rate > 0 ? onBreak : onBreak - 1) - prices[v]) / rate;
    return step > 0 ? step : 0;
  }

  public double value(int variable) {
    return variable < columns ? values[variable] : values[variable] / scales[variable];
  }

  /** What one more unit of a variable would be worth. */
  public double price(int variable) {
    return variable < columns ? prices[variable] : prices[variable] * scales[variable];
  }

  public int columns() {
    return columns;
  }

  public boolean binds(int row) {
    return !basis.isBasic(row);
  }

  int[] bindingRows() {
    return basis.bindingRows();
  }

  public int[] basicColumns() {
    return basis.basicColumns();
  }

  public int segment(int basicColumn) {
    return at[basicColumn];
  }

  /** After {@link Status#INFEASIBLE}: by how much a combination of the rows is missed at best. */
  public double shortfall() {
    return shortfall;
  }

  /**
   * And how much that would fall if a column's upper bound, or if negative its lower, gave way by
   * 1.
   */
  public double relief(int column) {
    return rates[column];
  }
}
