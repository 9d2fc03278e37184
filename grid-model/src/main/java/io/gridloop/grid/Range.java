package io.gridloop.grid;

/** A closed interval. Either end may be infinite. */
public record Range(double min, double max) {
  public static final Range UNLIMITED =
      new Range(Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);

  public Range {
    if (!(min <= max)) {
      throw new InputException("the minimum " + min + " is not at or below the maximum " + max);
    }
  }

  public double clamp(double value) {
    return Math.max(min, Math.min(max, value));
  }

  /** How far the value lies outside; negative inside. */
  public double excess(double value) {
    return Math.max(min - value, value - max);
  }

  /**
   * The least range that also holds the value: what is found outside may stay, but go no further.
   */
  public Range including(double value) {
    return new Range(Math.min(min, value), Math.max(max, value));
  }
}
