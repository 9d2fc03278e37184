package io.gridloop.schemas;

import io.gridloop.schemas.avro.Decision;
import java.util.Objects;

/** Reads what a decision record says in different ways, depending on the release that wrote it. */
public final class Decisions {
  private Decisions() {}

  /** All violations, also those that the record had no room to list. */
  public static int violationCount(Decision decision) {
    return Objects.requireNonNullElse(
        decision.getViolationCount(), decision.getViolations().size());
  }

  /** Whether any unit or device is sent a set-point. */
  public static boolean moves(Decision decision) {
    return !decision.getMoves().isEmpty() || !decision.getDeviceMoves().isEmpty();
  }

  /** What it means that a grid's readings are stamped so far from the wall clock. */
  public static String describeClock(long offsetMs) {
    return "its clock is "
        + Math.abs(offsetMs) / 1000
        + (offsetMs < 0
            ? " s behind, or its data are that old; receivers on true time drop every command as"
                + " expired"
            : " s ahead; receivers on true time keep commands for too long");
  }
}
