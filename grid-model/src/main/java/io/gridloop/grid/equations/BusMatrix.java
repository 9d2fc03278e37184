package io.gridloop.grid.equations;

import io.gridloop.grid.Grid;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * A sparse matrix with a square block for each bus and for each pair of buses that a branch joins,
 * and its LU factors. Open branches keep their place, so switching needs no new analysis.
 *
 * <p>With blocks of size k, bus i owns the rows and columns k·i to k·i + k − 1. Holds native
 * memory.
 */
public final class BusMatrix implements AutoCloseable {
  private final Grid grid;
  private final int blockSize;
  private final int[] columnStarts;
  private final int[] diagonalOffset;
  private final int[] mutualOffset;
  private final double[] values;
  private final SparseLu lu;

  public BusMatrix(Grid grid, int blockSize) {
    this.grid = grid;
    this.blockSize = blockSize;
    int busCount = grid.buses().size();
    columnStarts = new int[blockSize * busCount + 1];
    diagonalOffset = new int[busCount];
    mutualOffset = new int[2 * grid.branches().size()];
    int[] rows = new int[blockSize * blockSize * (busCount + mutualOffset.length)];
    int size = 0;
    for (int bus = 0; bus < busCount; bus++) {
      int[] neighbours = neighboursAndSelf(grid, bus);
      diagonalOffset[bus] = blockSize * Arrays.binarySearch(neighbours, bus);
      for (int end : grid.endsAt(bus)) {
        mutualOffset[end ^ 1] = blockSize * Arrays.binarySearch(neighbours, grid.busOfEnd(end ^ 1));
      }
      for (int column = 0; column < blockSize; column++) {
        for (int neighbour : neighbours) {
          for (int row = 0; row < blockSize; row++) {
            rows[size++] = blockSize * neighbour + row;
          }
        }
        columnStarts[blockSize * bus + column + 1] = size;
      }
    }
    values = new double[size];
    lu = SparseLu.of(columnStarts, Arrays.copyOf(rows, size));
  }

  private static int[] neighboursAndSelf(Grid grid, int bus) {
    return IntStream.concat(
            IntStream.of(bus), Arrays.stream(grid.endsAt(bus)).map(end -> grid.busOfEnd(end ^ 1)))
        .sorted()
        .distinct()
        .toArray();
  }

  public void clear() {
    Arrays.fill(values, 0);
  }

  /** Adds to a bus's own block. */
  public void addDiagonal(int bus, int row, int column, double value) {
    values[columnStarts[blockSize * bus + column] + diagonalOffset[bus] + row] += value;
  }

  /** Adds to the block in the rows of an end's bus and the columns of its far bus. */
  public void addMutual(int end, int row, int column, double value) {
    values[columnStarts[blockSize * grid.busOfEnd(end ^ 1) + column] + mutualOffset[end] + row] +=
        value;
  }

  /** Throws {@link SingularMatrixException} if there are no factors. */
  public void factorize() {
    lu.factorize(values);
  }

  /** Overwrites b with the x of A·x = b. */
  public void solve(double[] b) {
    lu.solve(b);
  }

  /** Overwrites b with the x of Aᵀ·x = b. */
  public void solveTransposed(double[] b) {
    lu.solveTransposed(b);
  }

  @Override
  public void close() {
    lu.close();
  }
}
