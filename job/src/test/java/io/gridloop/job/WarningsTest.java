package io.gridloop.job;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;

class WarningsTest {
  @Test
  void eachKindIsPassedOnOnceAMinuteWithTheCountOfTheRest() {
    List<String> log = new ArrayList<>();
    AtomicLong nowNs = new AtomicLong();
    Warnings warnings = new Warnings(log::add, nowNs::get);
    for (int second = 0; second <= 60; second++) {
      nowNs.set(Duration.ofSeconds(second).toNanos());
      warnings.warn("a", "at " + second);
    }
    warnings.warn("b", "two\nlines");
    assertThat(log).containsExactly("at 0", "at 60 (and 59 like it since the last)", "two?lines");
  }
}
