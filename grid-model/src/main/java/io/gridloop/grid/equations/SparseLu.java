package io.gridloop.grid.equations;

import java.util.List;

/**
 * The LU factors of a square matrix in compressed columns, whose pattern is analysed once. {@link
 * #factorize} chooses its pivots anew, so its result never depends on the matrices that came before
 * it.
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

  /** Tries the pivots of the last factorization on new values, and says whether they served. */
  default boolean refactorize(double[] values) {
    return false;
  }

  void solve(double[] rightHandSide);

  void solveTransposed(double[] rightHandSide);

  default void solveTransposed(List<double[]> rightHandSides) {
    rightHandSides.forEach(this::solveTransposed);
  }

  @Override
  void close();
}
