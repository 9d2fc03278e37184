package io.gridloop.grid.equations;

import io.gridloop.grid.Grid;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A sparse matrix with a square block for each bus and for each pair of buses that a branch joins,
 * and its LU factors. Open branches keep their place, so switching needs no new analysis.
 *
 * <p>With blocks of size k, bus i owns the rows and columns k·i to k·i + k − 1. After them come the
 * borders, with a row and a column each. Holds native memory.
 */
public final class BusMatrix implements AutoCloseable {
  /**
   * One more unknown, which enters the last equation of some buses, and one more equation, on the
   * last unknown of one bus.
   */
  @SuppressWarnings("ArrayRecordComponent") // It is never compared.
  record Border(int[] equationsOf, int unknownOf) {}

  private final Grid grid;
  private final int[] rows;
  private final int blockSize;
  private final int[] columnStarts;
  private final int[] diagonalOffset;
  private final int[] mutualOffset;
  private final double[] values;
  private final SparseLu lu;
  private boolean hasPivots;

  public BusMatrix(Grid grid, int blockSize) {
    this(grid, blockSize, List.of());
  }

  BusMatrix(Grid grid, int blockSize, List<Border> borders) {
    this.grid = grid;
    this.blockSize = blockSize;
    int busCount = grid.buses().size();
    int firstBorder = blockSize * busCount;
    columnStarts = new int[firstBorder + borders.size() + 1];
    diagonalOffset = new int[busCount];
    mutualOffset = new int[2 * grid.branches().size()];
    int[] borderOn = new int[busCount];
    Arrays.fill(borderOn, -1);
    int room = blockSize * blockSize * (busCount + mutualOffset.length);
    for (int k = 0; k < borders.size(); k++) {
      borderOn[borders.get(k).unknownOf()] = firstBorder + k;
      room += borders.get(k).equationsOf().length + 2;
    }
    int[] found = new int[room];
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
            found[size++] = blockSize * neighbour + row;
          }
        }
        if (column == blockSize - 1 && borderOn[bus] >= 0) {
          found[size++] = borderOn[bus];
        }
        columnStarts[blockSize * bus + column + 1] = size;
      }
    }
    for (int k = 0; k < borders.size(); k++) {
      for (int bus : borders.get(k).equationsOf()) {
        found[size++] = blockSize * bus + blockSize - 1;
      }
      found[size++] = firstBorder + k;
      columnStarts[firstBorder + k + 1] = size;
    }
    rows = Arrays.copyOf(found, size);
    values = new double[size];
    lu = SparseLu.of(columnStarts, rows);
  }

  private static int[] neighboursAndSelf(Grid grid, int bus) {
    return IntStream.concat(
            IntStream.of(bus), Arrays.stream(grid.endsAt(bus)).map(end -> grid.busOfEnd(end ^ 1)))
        .sorted()
        .distinct()
        .toArray();
  }

  /** Loads the native code now, if there is any, so that the first matrix does not wait for it. */
  public static void loadSolver() {
    SparseLu.of(new int[] {0, 1}, new int[] {0}).close();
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

  /** Adds to any entry of the pattern. */
  void add(int row, int column, double value) {
    values[Arrays.binarySearch(rows, columnStarts[column], columnStarts[column + 1], row)] += value;
  }

  /** Throws {@link SingularMatrixException} if there are no factors. */
  public void factorize() {
    hasPivots = false;
    lu.factorize(values);
    hasPivots = true;
  }

  /** The same, with the last pivots where those still serve. */
  void refactorize() {
    if (!hasPivots || !lu.refactorize(values)) {
      factorize();
    }
  }

  void forgetPivots() {
    hasPivots = false;
  }

  /** Overwrites b with the x of A·x = b. */
  public void solve(double[] b) {
    lu.solve(b);
  }

  /** Overwrites b with the x of Aᵀ·x = b. */
  public void solveTransposed(double[] b) {
    lu.solveTransposed(b);
  }

  void solveTransposed(List<double[]> bs) {
    lu.solveTransposed(bs);
  }

  @Override
  public void close() {
    lu.close();
  }
}
