package io.gridloop.grid.equations;

import static java.util.Objects.requireNonNull;

import com.powsybl.math.matrix.LUDecomposition;
import com.powsybl.math.matrix.MatrixException;
import com.powsybl.math.matrix.SparseMatrix;
import org.jspecify.annotations.Nullable;

/**
 * KLU on a square matrix in compressed columns. The pattern is analysed once. Pivots are chosen
 * anew in every factorization, so a result never depends on the matrices that came before it.
 */
final class SparseLu implements AutoCloseable {
  private final SparseMatrix matrix;
  private @Nullable LUDecomposition factors;

  SparseLu(int[] columnStarts, int[] rows) {
    int size = columnStarts.length - 1;
    matrix = new SparseMatrix(size, size, columnStarts, rows, new double[rows.length]);
  }

  void factorize(double[] values) {
    System.arraycopy(values, 0, matrix.getValues(), 0, values.length);
    try {
      if (factors == null) {
        factors = matrix.decomposeLU();
      } else {
        factors.update(false);
      }
    } catch (MatrixException e) {
      close();
      throw new SingularMatrixException();
    }
  }

  void solve(double[] rightHandSide) {
    requireNonNull(factors).solve(rightHandSide);
  }

  void solveTransposed(double[] rightHandSide) {
    requireNonNull(factors).solveTransposed(rightHandSide);
  }

  @Override
  public void close() {
    if (factors != null) {
      factors.close();
      factors = null;
    }
  }
}
