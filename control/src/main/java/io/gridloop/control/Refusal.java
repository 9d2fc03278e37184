package io.gridloop.control;

/** Input that was not used: {@code count} readings with one cause, or a whole event. */
public record Refusal(Cause cause, String detail, int count) {
  /** Why input was not used. */
  public enum Cause {
    UNKNOWN_GRID,
    UNKNOWN_ELEMENT,
    INVALID_VALUE,
    IMPLAUSIBLE_TIME,
    INVALID_MODEL,
    OVER_LIMIT
  }
}
