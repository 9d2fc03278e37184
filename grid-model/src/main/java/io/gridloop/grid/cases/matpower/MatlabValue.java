package io.gridloop.grid.cases.matpower;

import io.gridloop.grid.InputException;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleUnaryOperator;

/** What a variable of a case file can hold. */
sealed interface MatlabValue {
  /** A string, or the strings of a cell array. */
  record Texts(List<String> texts) implements MatlabValue {}

  /** An immutable matrix that knows the line on which each of its rows was written. */
  final class Matrix implements MatlabValue {
    private static final long MAX_ENTRIES = 20_000_000;

    private final double[][] rows;
    private final int[] lines;

    Matrix(double[][] rows, int[] lines) {
      this.rows = rows;
      this.lines = lines;
    }

    static Matrix scalar(double value, int line) {
      return new Matrix(new double[][] {{value}}, new int[] {line});
    }

    int height() {
      return rows.length;
    }

    int width() {
      return rows.length == 0 ? 0 : rows[0].length;
    }

    boolean isScalar() {
      return height() == 1 && width() == 1;
    }

    double get(int row, int column) {
      return rows[row][column];
    }

    int line(int row) {
      return lines[row];
    }

    double[] flat() {
      return Arrays.stream(rows).flatMapToDouble(Arrays::stream).toArray();
    }

    Matrix map(DoubleUnaryOperator function) {
      return combine(this, (value, same) -> function.applyAsDouble(value));
    }

    /** Element by element; a scalar on either side applies to every element of the other. */
    Matrix combine(Matrix other, DoubleBinaryOperator function) {
      Matrix shape = isScalar() ? other : this;
      shape.requireFit(other);
      double[][] result = new double[shape.height()][shape.width()];
      for (int r = 0; r < shape.height(); r++) {
        for (int c = 0; c < shape.width(); c++) {
          result[r][c] = function.applyAsDouble(spread(r, c), other.spread(r, c));
        }
      }
      return new Matrix(result, shape.lines);
    }

    Matrix select(int[] rowIndices, int[] columnIndices) {
      if ((long) rowIndices.length * columnIndices.length > MAX_ENTRIES) {
        throw new InputException("the selection has more than " + MAX_ENTRIES + " entries");
      }
      double[][] result = new double[rowIndices.length][];
      Arrays.setAll(
          result,
          r -> Arrays.stream(columnIndices).mapToDouble(c -> rows[rowIndices[r]][c]).toArray());
      return new Matrix(result, Arrays.stream(rowIndices).map(r -> lines[r]).toArray());
    }

    Matrix assign(int[] rowIndices, int[] columnIndices, Matrix values) {
      select(rowIndices, columnIndices).requireFit(values);
      double[][] result = Arrays.stream(rows).map(double[]::clone).toArray(double[][]::new);
      for (int r = 0; r < rowIndices.length; r++) {
        for (int c = 0; c < columnIndices.length; c++) {
          result[rowIndices[r]][columnIndices[c]] = values.spread(r, c);
        }
      }
      return new Matrix(result, lines);
    }

    private double spread(int row, int column) {
      return isScalar() ? rows[0][0] : rows[row][column];
    }

    private void requireFit(Matrix other) {
      if (!other.isScalar() && (other.height() != height() || other.width() != width())) {
        throw new InputException("the sizes of the two sides differ");
      }
    }
  }
}
