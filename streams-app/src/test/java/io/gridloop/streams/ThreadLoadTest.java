package io.gridloop.streams;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class ThreadLoadTest {
  private static final long SECOND_NS = 1_000_000_000;

  @Test
  void slowGridsAreHurriedOnlyWhileTheirThreadIsBusy() {
    ThreadLoad load = new ThreadLoad();
    long nowNs = System.nanoTime();
    assertThat(load.deadline(SECOND_NS, 4000, nowNs).remainingMs()).isPositive();
    for (int grid = 0; grid < 3; grid++) {
      nowNs += SECOND_NS;
      load.add(SECOND_NS, nowNs);
    }
    assertThat(load.deadline(SECOND_NS, 4000, nowNs).remainingMs()).isNotPositive();
    assertThat(load.deadline(SECOND_NS / 100, 4000, nowNs).remainingMs())
        .as("a quick grid")
        .isPositive();
    assertThat(load.deadline(SECOND_NS, 4000, nowNs + 3 * SECOND_NS).remainingMs()).isPositive();
  }
}
