package io.gridloop.lp;

/**
 * A budget of arithmetic. It counts operations, not time, so that where a search stops depends on
 * its input alone. A unit takes about a nanosecond.
 */
public final class Work {

  private double left;

  public Work(double units) {
    left = units;
  }

  public void spend(double units) {
    left -= units;
  }

  public boolean isSpent() {
    return left <= 0;
  }
}
