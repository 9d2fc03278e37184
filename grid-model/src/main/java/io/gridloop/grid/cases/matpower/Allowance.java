package io.gridloop.grid.cases.matpower;

import io.gridloop.grid.cases.matpower.MatlabLexer.Token;

/**
 * Bounds the memory and the time that a script may take, by counting the values that it writes out
 * or computes.
 */
final class Allowance {
  /** A row takes at least the memory of so many values, however short it is. */
  private static final int LEAST_ROW_WIDTH = 8;

  private final int maxRows;
  private final long maxValues;
  private long values;

  Allowance(int maxRows, long maxValues) {
    this.maxRows = maxRows;
    this.maxValues = maxValues;
  }

  static Allowance unlimited() {
    return new Allowance(Integer.MAX_VALUE, Long.MAX_VALUE);
  }

  /** Refuses a table that has grown past the limit of rows. */
  void requireRows(Token at, int rows) {
    if (rows > maxRows) {
      throw at.fault("the table has more than the limit of " + maxRows + " rows");
    }
  }

  /** Counts a matrix that is about to be made. */
  void take(Token at, int height, int width) {
    values += (long) height * Math.max(width, LEAST_ROW_WIDTH);
    requireRoom(at, 0);
  }

  /** Refuses values that would not fit, without counting them. */
  void requireRoom(Token at, int more) {
    if (values + more > maxValues) {
      throw at.fault("the file writes or computes more than the limit of " + maxValues + " values");
    }
  }
}
