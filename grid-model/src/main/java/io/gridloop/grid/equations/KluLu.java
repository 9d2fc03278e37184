package io.gridloop.grid.equations;

import static java.util.Objects.requireNonNull;

import com.powsybl.math.matrix.DenseMatrix;
import com.powsybl.math.matrix.LUDecomposition;
import com.powsybl.math.matrix.MatrixException;
import com.powsybl.math.matrix.SparseMatrix;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.DoubleBuffer;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** SuiteSparse's KLU, as PowSyBl packages it. Holds native memory. */
final class KluLu implements SparseLu {
  private static final boolean AVAILABLE = loads();

  /** KLU solves for so many at once in about twice the time of one. */
  private static final int BLOCK = 4;

  private final SparseMatrix matrix;
  private final DoubleBuffer blockValues;
  private final DenseMatrix block;
  private @Nullable LUDecomposition factors;

  KluLu(int[] columnStarts, int[] rows) {
    int size = columnStarts.length - 1;
    matrix = new SparseMatrix(size, size, columnStarts, rows, new double[rows.length]);
    ByteBuffer bytes =
        ByteBuffer.allocateDirect(size * BLOCK * Double.BYTES).order(ByteOrder.LITTLE_ENDIAN);
    blockValues = bytes.asDoubleBuffer();
    block = new DenseMatrix(size, BLOCK, () -> bytes);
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
  public boolean refactorize(double[] values) {
    System.arraycopy(values, 0, matrix.getValues(), 0, values.length);
    try {
      requireNonNull(factors).update(true);
      return true;
    } catch (MatrixException aKeptPivotIsZero) {
      close();
      return false;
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
  public void solveTransposed(List<double[]> rightHandSides) {
    int size = block.getRowCount();
    int done = 0;
    for (; done + BLOCK <= rightHandSides.size(); done += BLOCK) {
      for (int i = 0; i < BLOCK; i++) {
        blockValues.put(i * size, rightHandSides.get(done + i));
      }
      requireNonNull(factors).solveTransposed(block);
      for (int i = 0; i < BLOCK; i++) {
        blockValues.get(i * size, rightHandSides.get(done + i));
      }
    }
    rightHandSides.subList(done, rightHandSides.size()).forEach(this::solveTransposed);
  }

  @Override
  public void close() {
    if (factors != null) {
      factors.close();
      factors = null;
    }
  }
}
