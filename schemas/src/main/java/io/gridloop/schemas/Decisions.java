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
}
