package io.gridloop.lp;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * Minimize c·x + Σ f_j(x_j) + Σ g_i(a_i·x), where every f and g is a {@link Cost}, whose outer
 * breaks are bounds.
 *
 * <p>Each column x_j and each row a_i·x is a <em>variable</em>. They are numbered columns first. A
 * problem may grow between two solves: by rows, and by other bounds of its columns.
 */
public final class LinearProblem {
  /** A row whose coefficients are all smaller is rounding, and is not scaled up any further. */
  private static final double MIN_ROW_SCALE = 1e-6;

  /** A row, multiplied by its scale so that its largest coefficient is 1. */
  @SuppressWarnings("ArrayRecordComponent") // It is never compared.
  record Row(double[] coefficients, double scale, Cost cost, int firstSegment) {}

  private final Cost[] columnCosts;
  private final double[] linear;
  private final List<Row> rows = new ArrayList<>();
  private final Map<Integer, Double> wholeSteps = new TreeMap<>();

  /** Every column must be bounded, and should be of order 1. The linear cost c is taken over. */
  public LinearProblem(Cost[] columnCosts, double[] linear) {
    largest(linear);
    this.columnCosts = columnCosts.clone();
    this.linear = linear;
  }

  /** Adds a row, whose coefficients are taken over, and returns its variable. */
  public int addRow(double[] coefficients, Cost cost) {
    return addRow(coefficients, cost, 0);
  }

  /**
   * The same, for a row whose cost has so far been part of c, which it now leaves.
   *
   * @param segment the one whose slope c has held
   */
  public int addRow(double[] coefficients, Cost cost, int segment) {
    double scale = 1 / Math.max(MIN_ROW_SCALE, largest(coefficients));
    Vectors.addScaled(linear, -cost.slope(segment), coefficients, linear.length);
    for (int j = 0; j < coefficients.length; j++) {
      coefficients[j] *= scale;
    }
    rows.add(new Row(coefficients, scale, cost.scaled(scale), segment));
    return variables() - 1;
  }

  private static double largest(double[] coefficients) {
    double largest = 0;
    for (double coefficient : coefficients) {
      if (!(Math.abs(coefficient) <= largest)) {
        if (!Double.isFinite(coefficient)) {
          throw new IllegalArgumentException("a linear program has the coefficient " + coefficient);
        }
        largest = Math.abs(coefficient);
      }
    }
    return largest;
  }

  /** Gives the columns other breaks. Their slopes must stay. */
  public void setBreaks(Cost[] costs) {
    System.arraycopy(costs, 0, columnCosts, 0, columnCosts.length);
  }

  /** Makes an integer column: its value must be a whole multiple of the step. */
  public void requireWhole(int column, double step) {
    wholeSteps.put(column, step);
  }

  public int columns() {
    return columnCosts.length;
  }

  int variables() {
    return columnCosts.length + rows.size();
  }

  Row row(int variable) {
    return rows.get(variable - columnCosts.length);
  }

  /** For a row, as it is scaled. */
  Cost cost(int variable) {
    return variable < columnCosts.length ? columnCosts[variable] : row(variable).cost();
  }

  double scale(int variable) {
    return variable < columnCosts.length ? 1 : row(variable).scale();
  }

  double[] linear() {
    return linear;
  }

  /** By integer column. */
  Map<Integer, Double> wholeSteps() {
    return wholeSteps;
  }
}
