package io.gridloop.grid.internal;

import io.gridloop.grid.Grid;
import io.gridloop.grid.InputException;

/**
 * Limits that several file readers share. The model does not hold to them: a stored one must open.
 */
public final class InputLimits {
  /** Of a contingency list: enough to name each element of the largest grid. */
  public static final int MAX_OUTAGE_ENTRIES = Grid.MAX_ELEMENTS;

  /** Of one branch. The topology topic takes no more. */
  public static final int MAX_TEMPORARY_RATINGS = 16;

  private InputLimits() {}

  /** Throws {@link InputException} if a branch is given too many. */
  public static void requireTemporaryRatings(String branch, int count) {
    if (count > MAX_TEMPORARY_RATINGS) {
      throw new InputException(
          branch + " has more than the limit of " + MAX_TEMPORARY_RATINGS + " temporary ratings");
    }
  }
}
