package io.gridloop.control.internal.commit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.assertj.core.api.Assertions.within;

import io.gridloop.control.Cycle;
import io.gridloop.control.FourBus;
import io.gridloop.control.Rig;
import io.gridloop.control.Settings;
import io.gridloop.grid.Grid;
import io.gridloop.testing.TestGrids;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** How units follow their set-points. */
class FollowingTest {
  private final Grid grid = TestGrids.fourBus();
  private final Desk desk = new Desk(grid, Settings.DEFAULTS);

  @AfterEach
  void close() {
    desk.close();
  }

  /** Asks {@code gen-2} for a full stride in each cycle, and returns the leads. */
  private List<Double> raise(int cycles, IntToDoubleFunction madeMw) {
    List<Double> leads = new ArrayList<>();
    for (int cycle = 1; cycle <= cycles; cycle++) {
      leads.add(Math.rint(1e6 * desk.send("gen-2", 0.4).lead()) / 1e6);
      desk.next(Desk.traded(grid, madeMw.applyAsDouble(cycle)), 0);
    }
    return leads;
  }

  @Test
  void aPromptUnitGetsNoLeadAndOwesNothing() {
    assertThat(raise(10, cycle -> 0.4 * cycle)).containsOnly(0.0);
    assertThat(desk.onItsWay.isEmpty()).isTrue();
    assertThat(desk.commitments.unresponsive(desk.assessment.estimate(), 9)).isEmpty();
  }

  @Test
  void aLateUnitIsLedByWhatItOwesAndIsNotBlamed() {
    assertThat(raise(10, cycle -> 0.4 * Math.max(0, cycle - 2)))
        .startsWith(0.0, 0.4, 0.8)
        .endsWith(0.8, 0.8);
    assertThat(desk.onItsWay.mw().get(1)).isCloseTo(0.8, within(1e-9));
    assertThat(desk.commitments.unresponsive(desk.assessment.estimate(), 9)).isEmpty();
  }

  @Test
  void aHoldTakesTheLeadBackAtOnce() {
    raise(3, cycle -> 0);
    assertThat(desk.commitments.withdrawals(desk.assessment.estimate(), true))
        .extracting(Cycle.Move::generator, Cycle.Move::step, Cycle.Move::setPoint)
        .containsExactly(tuple("gen-2", 0.0, 100.0));
  }

  @Test
  void atTheEndOfACorrectionAUnitHasAFewCyclesToArriveAndIsThenLeftWhereItIs() {
    raise(3, cycle -> 0);
    for (int cycle = 0; cycle < 4; cycle++) {
      assertThat(desk.next(grid, 0)).isEmpty();
    }
    assertThat(desk.next(grid, 0)).extracting(Cycle.Move::setPoint).containsExactly(100.0);
    assertThat(desk.next(grid, 0)).isEmpty();
  }

  @Test
  void aStuckUnitIsNamedRestsForTwoMinutesAndThenForFour() {
    raise(5, cycle -> 0);
    assertThat(desk.commitments.unresponsive(desk.assessment.estimate(), 9)).isEmpty();
    raise(1, cycle -> 0);
    assertThat(desk.commitments.unresponsive(desk.assessment.estimate(), 9))
        .containsExactly("gen-2");
    assertThat(desk.commitments.awaitsUnit(desk.nowMs())).isTrue();
    assertThat(secondsOfRest()).isEqualTo(120);
    raise(6, cycle -> 0);
    assertThat(secondsOfRest()).isEqualTo(240);
    raise(6, cycle -> 0.4 * cycle);
    assertThat(desk.commitments.unresponsive(desk.assessment.estimate(), 9))
        .as("once it follows")
        .isEmpty();
  }

  private int secondsOfRest() {
    int from = desk.second();
    while (desk.reach("gen-2", 1) == 0 && desk.second() < 2000) {
      desk.next(grid, 0);
    }
    return desk.second() - from;
  }

  @Test
  void aUnitIsNotJudgedWhileAgcMovesTheFleet() {
    for (int cycle = 1; cycle < 12; cycle++) {
      desk.send("gen-2", 0.4);
      desk.next(grid.with(grid.generators().get(2).withOutputMw(100 + cycle)), 0);
    }
    assertThat(desk.commitments.unresponsive(desk.assessment.estimate(), 9)).isEmpty();
    assertThat(desk.reach("gen-2", 1)).isEqualTo(0.4);
  }

  @Test
  void aUnitWithoutAReadingIsAwaitedForSixMinutes() {
    Grid shedding = grid.withDevices(List.of(FourBus.sheddable()));
    try (Desk blind = new Desk(shedding, Settings.DEFAULTS.with("max_age_s", "1"))) {
      List<Integer> awaited = new ArrayList<>();
      while (blind.second() < 1000) {
        blind.next(Rig.without(FourBus.scan(shedding, 0, blind.second() + 4), "gen-2"));
        if (blind.commitments.awaitsUnit(blind.assessment.estimate().nowMs())) {
          awaited.add(blind.second());
        }
      }
      assertThat(awaited).startsWith(4).endsWith(360).hasSize(90);
    }
  }
}
