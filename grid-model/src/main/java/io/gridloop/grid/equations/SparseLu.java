package io.gridloop.grid.equations;

import java.util.List;

/**
 * The LU factors of a square matrix in compressed columns, whose pattern is analysed once. Pivots
 * are chosen anew in every factorization, so a result never depends on the matrices that came
 * before it.
 */
interface SparseLu extends AutoCloseable {
  /**
   * KLU where its native code loads, unless the system property {@code gridloop.lu} is {@code
   * java}.
   */
  static SparseLu of(int[] columnStarts, int[] rows) {
    return !"java".equals(System.getProperty("gridloop.lu")) && KluLu.isAvailable()
        ? new KluLu(columnStarts, rows)
        : new EjmlLu(columnStarts, rows);
  }

  /** Throws {@link SingularMatrixException} if there are no factors. */
  void factorize(double[] values);

  void solve(double[] rightHandSide);

  void solveTransposed(double[] rightHandSide);

  default void solveTransposed(List<double[]> rightHandSides) {
    rightHandSides.forEach(this::solveTransposed);
  }

  @Override
  void close();
}
