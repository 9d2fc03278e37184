package io.gridloop.control.internal.topology;

import static org.assertj.core.api.Assertions.assertThat;

import io.gridloop.control.Refusal;
import org.junit.jupiter.api.Test;

class RefusalsTest {

  @Test
  void eachCauseKeepsTheStartOfItsFirstFaultAndACount() {
    Refusals refusals = new Refusals();
    refusals.add(Refusal.Cause.INVALID_VALUE, () -> "first");
    refusals.add(Refusal.Cause.UNKNOWN_ELEMENT, () -> "x".repeat(401));
    refusals.add(Refusal.Cause.INVALID_VALUE, () -> "second");
    assertThat(refusals.toList())
        .containsExactly(
            new Refusal(Refusal.Cause.UNKNOWN_ELEMENT, "x".repeat(400), 1),
            new Refusal(Refusal.Cause.INVALID_VALUE, "first", 2));
  }
}
