package io.gridloop.lp;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Which rows of a linear program bind, which columns are free to make them do so, and the inverse
 * that links the two. Variables are numbered columns first, then rows.
 */
final class ActiveSet {
  /** When a basis is rebuilt, a row without a pivot of this size is taken to repeat the others. */
  private static final double MIN_PIVOT = 1e-7;

  private final int columns;
  private final List<double[]> rows = new ArrayList<>();
  private final BasisInverse kernel = new BasisInverse();
  private final int[] basicColumns;
  private final int[] bindingRows;

  /** By variable: its place among the basic columns or the binding rows, or -1. */
  private int[] places;

  ActiveSet(int columns) {
    this.columns = columns;
    basicColumns = new int[columns];
    bindingRows = new int[columns];
    places = new int[columns];
    Arrays.fill(places, -1);
  }

  /** Returns the row's variable. It does not bind. */
  int addRow(double[] coefficients) {
    int variable = columns + rows.size();
    if (variable == places.length) {
      places = Arrays.copyOf(places, variable + Math.max(32, rows.size()));
    }
    places[variable] = -1;
    rows.add(coefficients);
    return variable;
  }

  int variables() {
    return columns + rows.size();
  }

  int size() {
    return kernel.size();
  }

  int column(int place) {
    return basicColumns[place];
  }

  int row(int place) {
    return bindingRows[place];
  }

  double[] coefficients(int row) {
    return rows.get(row - columns);
  }

  /** A basic variable follows from the others: a column in the kernel, or a row outside it. */
  boolean isBasic(int variable) {
    return (places[variable] >= 0) == (variable < columns);
  }

  /** The changes of the basic columns that change the binding rows by these amounts. */
  double[] solve(double[] byRow) {
    return kernel.solve(byRow);
  }

  /** The weights of the binding rows whose sum equals these values on the basic columns. */
  double[] weightsFor(double[] byColumn) {
    double[] basic = new double[size()];
    for (int c = 0; c < basic.length; c++) {
      basic[c] = byColumn[basicColumns[c]];
    }
    return kernel.solveTransposed(basic);
  }

  /** How a basic variable changes with each binding row. */
  double[] dependence(int variable) {
    return variable < columns
        ? Arrays.copyOf(kernel.row(places[variable]), size())
        : weightsFor(coefficients(variable));
  }

  /** Adds the binding rows, weighted and times a factor, to a vector along the columns. */
  void addRows(double[] sum, double factor, double[] weights) {
    int r = 0;
    // Four at a time, since the loop is bound by memory.
    for (; r + 3 < weights.length; r += 4) {
      addFour(sum, factor, weights, r);
    }
    for (; r < weights.length; r++) {
      Vectors.addScaled(sum, factor * weights[r], coefficients(bindingRows[r]), columns);
    }
  }

  private void addFour(double[] sum, double factor, double[] weights, int first) {
    double[] a = coefficients(bindingRows[first]);
    double[] b = coefficients(bindingRows[first + 1]);
    double[] c = coefficients(bindingRows[first + 2]);
    double[] d = coefficients(bindingRows[first + 3]);
    double wa = factor * weights[first];
    double wb = factor * weights[first + 1];
    double wc = factor * weights[first + 2];
    double wd = factor * weights[first + 3];
    for (int j = 0; j < a.length; j++) {
      sum[j] += wa * a[j] + wb * b[j] + wc * c[j] + wd * d[j];
    }
  }

  /** Makes one variable basic in place of another, whose {@link #dependence} is given. */
  void exchange(int leaving, double[] dependence, int entering) {
    if (entering >= columns && leaving >= columns) {
      kernel.replaceRow(places[entering], dependence);
      put(leaving, places[entering]);
      places[entering] = -1;
    } else if (entering >= columns) {
      shrink(entering, leaving);
    } else if (leaving < columns) {
      kernel.replaceColumn(places[leaving], kernel.solve(inBindingRows(entering)));
      put(entering, places[leaving]);
      places[leaving] = -1;
    } else {
      double[] column = inBindingRows(entering);
      double pivot = coefficients(leaving)[entering];
      for (int r = 0; r < column.length; r++) {
        pivot -= dependence[r] * column[r];
      }
      put(leaving, size());
      put(entering, size());
      kernel.grow(kernel.solve(column), dependence, pivot);
    }
  }

  /** Lets a row go, with the column that depends on it most. */
  void release(int row) {
    int best = 0;
    for (int c = 1; c < size(); c++) {
      best =
          Math.abs(kernel.row(c)[places[row]]) > Math.abs(kernel.row(best)[places[row]]) ? c : best;
    }
    shrink(row, basicColumns[best]);
  }

  private void shrink(int row, int column) {
    kernel.shrink(places[row], places[column]);
    put(bindingRows[size()], places[row]);
    put(basicColumns[size()], places[column]);
    places[row] = -1;
    places[column] = -1;
  }

  /** Starts afresh with as many of these rows and columns as make a sound kernel. */
  void rebuild(int[] wantedRows, int[] wantedColumns) {
    kernel.clear();
    Arrays.fill(places, -1);
    // Elimination on a compact copy picks each row's pivot, and the kernel then grows in that
    // order.
    double[][] rest = new double[wantedRows.length][wantedColumns.length];
    for (int r = 0; r < rest.length; r++) {
      double[] row = coefficients(wantedRows[r]);
      for (int c = 0; c < wantedColumns.length; c++) {
        rest[r][c] = row[wantedColumns[c]];
      }
    }
    for (int r = 0; r < rest.length; r++) {
      int best = -1;
      double largest = MIN_PIVOT;
      for (int c = 0; c < wantedColumns.length; c++) {
        if (Math.abs(rest[r][c]) > largest && places[wantedColumns[c]] < 0) {
          best = c;
          largest = Math.abs(rest[r][c]);
        }
      }
      if (best >= 0) {
        for (int later = r + 1; later < rest.length; later++) {
          Vectors.addScaled(
              rest[later], -rest[later][best] / rest[r][best], rest[r], wantedColumns.length);
        }
        exchange(wantedRows[r], dependence(wantedRows[r]), wantedColumns[best]);
      }
    }
  }

  int[] bindingRows() {
    return Arrays.copyOf(bindingRows, size());
  }

  int[] basicColumns() {
    return Arrays.copyOf(basicColumns, size());
  }

  private double[] inBindingRows(int column) {
    double[] entries = new double[size()];
    for (int r = 0; r < entries.length; r++) {
      entries[r] = coefficients(bindingRows[r])[column];
    }
    return entries;
  }

  private void put(int variable, int place) {
    (variable < columns ? basicColumns : bindingRows)[place] = variable;
    places[variable] = place;
  }
}
