package io.gridloop.grid.equations;

import java.util.Arrays;
import org.ejml.data.DMatrixSparseCSC;
import org.ejml.sparse.csc.decomposition.lu.LuUpLooking_DSCC;

/**
 * EJML's sparse LU, in pure Java, for platforms that KLU has no build for.
 *
 * <p>It factorizes B = Q·D·A·Qᵀ as P·B = L·U. Q is a minimum-degree ordering. D scales each row to
 * a largest entry of 1, which keeps most pivots on the diagonal, where that ordering expects them.
 */
final class EjmlLu implements SparseLu {
  private final int[] columnStarts;
  private final int[] rows;
  private final int[] order;
  private final int[] position;
  private final double[] rowScale;
  private final double[] work;
  private final DMatrixSparseCSC permuted;
  private final LuUpLooking_DSCC factors = new LuUpLooking_DSCC(null);

  EjmlLu(int[] columnStarts, int[] rows) {
    this.columnStarts = columnStarts;
    this.rows = rows;
    order = MinimumDegree.order(columnStarts, rows);
    position = new int[order.length];
    for (int i = 0; i < order.length; i++) {
      position[order[i]] = i;
    }
    rowScale = new double[order.length];
    work = new double[order.length];
    permuted = new DMatrixSparseCSC(order.length, order.length, rows.length);
  }

  @Override
  public void factorize(double[] values) {
    Arrays.fill(rowScale, Double.MIN_NORMAL);
    for (int k = 0; k < rows.length; k++) {
      rowScale[rows[k]] = Math.max(rowScale[rows[k]], Math.abs(values[k]));
    }
    int size = 0;
    for (int column = 0; column < order.length; column++) {
      for (int k = columnStarts[order[column]]; k < columnStarts[order[column] + 1]; k++) {
        if (values[k] != 0) {
          permuted.nz_rows[size] = position[rows[k]];
          permuted.nz_values[size++] = values[k] / rowScale[rows[k]];
        }
      }
      permuted.col_idx[column + 1] = size;
    }
    permuted.nz_length = size;
    permuted.indicesSorted = false;
    if (!factors.decompose(permuted)) {
      throw new SingularMatrixException();
    }
  }

  @Override
  public void solve(double[] b) {
    int[] pivot = factors.getPinv();
    for (int i = 0; i < b.length; i++) {
      work[pivot[position[i]]] = b[i] / rowScale[i];
    }
    // In each column, L has its unit diagonal first, and U has its diagonal last.
    DMatrixSparseCSC lower = factors.getL();
    for (int column = 0; column < b.length; column++) {
      spread(lower, lower.col_idx[column] + 1, lower.col_idx[column + 1], work[column]);
    }
    DMatrixSparseCSC upper = factors.getU();
    for (int column = b.length - 1; column >= 0; column--) {
      int diagonal = upper.col_idx[column + 1] - 1;
      work[column] /= upper.nz_values[diagonal];
      spread(upper, upper.col_idx[column], diagonal, work[column]);
    }
    Arrays.setAll(b, i -> work[position[i]]);
  }

  @Override
  public void solveTransposed(double[] b) {
    DMatrixSparseCSC upper = factors.getU();
    for (int column = 0; column < b.length; column++) {
      int diagonal = upper.col_idx[column + 1] - 1;
      work[column] =
          (b[order[column]] - gather(upper, upper.col_idx[column], diagonal))
              / upper.nz_values[diagonal];
    }
    DMatrixSparseCSC lower = factors.getL();
    for (int column = b.length - 1; column >= 0; column--) {
      work[column] -= gather(lower, lower.col_idx[column] + 1, lower.col_idx[column + 1]);
    }
    int[] pivot = factors.getPinv();
    Arrays.setAll(b, i -> work[pivot[position[i]]] / rowScale[i]);
  }

  private void spread(DMatrixSparseCSC factor, int from, int to, double value) {
    for (int k = from; k < to; k++) {
      work[factor.nz_rows[k]] -= factor.nz_values[k] * value;
    }
  }

  private double gather(DMatrixSparseCSC factor, int from, int to) {
    double sum = 0;
    for (int k = from; k < to; k++) {
      sum += factor.nz_values[k] * work[factor.nz_rows[k]];
    }
    return sum;
  }

  @Override
  public void close() {}
}
