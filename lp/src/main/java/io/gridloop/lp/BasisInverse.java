package io.gridloop.lp;

import java.util.Arrays;

/**
 * The inverse of the square matrix K in which the binding rows meet the basic columns. Every change
 * of basis is one update of rank one. The inverse's rows go with K's columns, and the other way
 * round.
 */
final class BasisInverse {
  private double[][] inverse = new double[16][16];
  private int size;

  int size() {
    return size;
  }

  void clear() {
    size = 0;
  }

  /** Row c of the inverse. Shared, and it may be longer than the size. */
  double[] row(int c) {
    return inverse[c];
  }

  /** K⁻¹·v, for a vector along the binding rows. */
  double[] solve(double[] byRow) {
    double[] result = new double[size];
    for (int c = 0; c < size; c++) {
      double[] row = inverse[c];
      double even = 0;
      double odd = size % 2 == 0 ? 0 : row[size - 1] * byRow[size - 1];
      for (int r = 0; r + 1 < size; r += 2) {
        even += row[r] * byRow[r];
        odd += row[r + 1] * byRow[r + 1];
      }
      result[c] = even + odd;
    }
    return result;
  }

  /** vᵀ·K⁻¹, for a vector along the basic columns. */
  double[] solveTransposed(double[] byColumn) {
    double[] result = new double[size];
    for (int c = 0; c < size; c++) {
      Vectors.addScaled(result, byColumn[c], inverse[c], size);
    }
    return result;
  }

  /**
   * Adds a last row and a last column.
   *
   * @param column {@link #solve} of the new column
   * @param row {@link #solveTransposed} of the new row
   * @param pivot the new corner, less the new row times {@code column}
   */
  void grow(double[] column, double[] row, double pivot) {
    if (size == inverse.length) {
      double[][] old = inverse;
      inverse = new double[2 * size][];
      Arrays.setAll(
          inverse, c -> c < size ? Arrays.copyOf(old[c], 2 * size) : new double[2 * size]);
    }
    for (int c = 0; c < size; c++) {
      Vectors.addScaled(inverse[c], column[c] / pivot, row, size);
      inverse[c][size] = -column[c] / pivot;
      inverse[size][c] = -row[c] / pivot;
    }
    inverse[size][size] = 1 / pivot;
    size++;
  }

  /** Puts another row in place r, given {@link #solveTransposed} of it. */
  void replaceRow(int r, double[] row) {
    for (int c = 0; c < size; c++) {
      double factor = inverse[c][r] / row[r];
      Vectors.addScaled(inverse[c], -factor, row, size);
      inverse[c][r] = factor;
    }
  }

  /** Puts another column in place c, given {@link #solve} of it. */
  void replaceColumn(int c, double[] column) {
    for (int r = 0; r < size; r++) {
      inverse[c][r] /= column[c];
    }
    for (int other = 0; other < size; other++) {
      if (other != c) {
        Vectors.addScaled(inverse[other], -column[other], inverse[c], size);
      }
    }
  }

  /** Takes out row r and column c. The last row and column move into their places. */
  void shrink(int r, int c) {
    double[] removed = inverse[c];
    inverse[c] = inverse[size - 1];
    inverse[size - 1] = removed;
    for (int other = 0; other < size - 1; other++) {
      Vectors.addScaled(inverse[other], -inverse[other][r] / removed[r], removed, size);
      inverse[other][r] = inverse[other][size - 1];
    }
    size--;
  }
}
