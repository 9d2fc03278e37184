package io.gridloop.streams.processing;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class HurryTest {
  private static final long SECOND_NS = 1_000_000_000;

  private final Hurry.ThreadLoad load = new Hurry.ThreadLoad();
  private final Hurry slow = new Hurry(load, 4000);
  private final Hurry quick = new Hurry(load, 4000);

  private static boolean isHurried(Hurry grid, boolean backlog, long atS) {
    return grid.deadline(backlog, atS * SECOND_NS).remainingMs() <= 0;
  }

  @Test
  void onlySlowGridsAreHurriedAndOnlyWhileTheirThreadIsBusy() {
    quick.decided(0, SECOND_NS / 100, false);
    slow.decided(SECOND_NS, SECOND_NS, false);
    assertThat(isHurried(slow, false, 2)).isFalse();
    slow.decided(2 * SECOND_NS, 2 * SECOND_NS, false);
    assertThat(isHurried(slow, false, 4)).isTrue();
    assertThat(isHurried(quick, true, 4)).isFalse();
    assertThat(isHurried(slow, false, 7)).isFalse();
    assertThat(isHurried(slow, true, 7)).as("in a backlog").isTrue();
  }

  @Test
  void aLargeGridsFirstDecisionIsHurried() {
    slow.read(60_000);
    quick.read(1200);
    assertThat(isHurried(slow, false, 0)).isTrue();
    assertThat(isHurried(quick, false, 0)).isFalse();
    slow.decided(0, SECOND_NS, true);
    assertThat(isHurried(slow, false, 4)).isFalse();
  }
}
