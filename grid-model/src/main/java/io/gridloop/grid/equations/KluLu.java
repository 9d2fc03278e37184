package io.gridloop.grid.equations;

import static java.util.Objects.requireNonNull;

import com.powsybl.math.matrix.LUDecomposition;
import com.powsybl.math.matrix.MatrixException;
import com.powsybl.math.matrix.SparseMatrix;
import org.jspecify.annotations.Nullable;

/** SuiteSparse's KLU, as PowSyBl packages it. Holds native memory. */
final class KluLu implements SparseLu {
  private static final boolean AVAILABLE = loads();

  private final SparseMatrix matrix;
  private @Nullable LUDecomposition factors;

  KluLu(int[] columnStarts, int[] rows) {
    int size = columnStarts.length - 1;
    matrix = new SparseMatrix(size, size, columnStarts, rows, new double[rows.length]);
  }

  static boolean isAvailable() {
    return AVAILABLE;
  }

  private static boolean loads() {
    try (KluLu probe = new KluLu(new int[] {0, 1}, new int[] {0})) {
      probe.factorize(new double[] {1});
      return true;
    } catch (LinkageError noBuildForThisPlatform) {
      return false;
    }
  }

  @Override
  public void factorize(double[] values) {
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

  @Override
  public void solve(double[] rightHandSide) {
    requireNonNull(factors).solve(rightHandSide);
  }

  @Override
  public void solveTransposed(double[] rightHandSide) {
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
