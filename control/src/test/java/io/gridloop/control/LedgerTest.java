package io.gridloop.control;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import io.gridloop.grid.Bus;
import io.gridloop.grid.Grid;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** What the controller owes back survives silence, modes, new models and restarts. */
class LedgerTest {
  private static final Settings RESTORING =
      Settings.DEFAULTS.with("restore", "true").with("min_coverage", "0.5");

  private final Grid troubled =
      FourBus.withoutUnits(FourBus.overloadedBy(1)).withDevices(List.of(FourBus.sheddable()));
  private int second;

  /**
   * The last cycle of so many seconds with one step shed, after which the flows are well inside
   * their ratings.
   */
  private Cycle run(Rig rig, int seconds, UnaryOperator<List<Telemetry.Sample>> meters) {
    Grid relieved = troubled.with(troubled.element("bus-4", Bus.class).withLoad(200, 30));
    List<Cycle> cycles = new ArrayList<>();
    for (int end = second + seconds; second < end; ) {
      second += 4;
      cycles.addAll(rig.send(meters.apply(FourBus.scan(relieved, 1, second))));
    }
    return cycles.get(cycles.size() - 1);
  }

  private Rig shedding(Settings settings) {
    Rig rig = new Rig(troubled, settings);
    rig.delivery = Cycle.Delivery.CLOSED_LOOP;
    assertThat(rig.only(FourBus.scan(troubled, 0, 0)).verdict().moves())
        .extracting(Cycle.Move::setPoint)
        .containsExactly(1.0);
    assertListed(run(rig, 4, scan -> scan));
    return rig;
  }

  private static void assertListed(Cycle cycle) {
    assertThat(cycle.redispatch().offSchedule())
        .containsExactly(
            new Redispatch.Offset("load", Telemetry.Signal.POSITION, 1, 0, "branch-3"));
    assertThat(cycle.redispatch().shedLoadMw()).isEqualTo(5);
  }

  private static void assertGivenBack(Cycle cycle) {
    assertThat(cycle.verdict().moves())
        .extracting(Cycle.Move::generator, Cycle.Move::setPoint)
        .containsExactly(tuple("load", 0.0));
  }

  @Test
  void loadThatCannotBeSeenStaysListedAndReturnsOnceItCan() {
    try (Rig rig = shedding(RESTORING)) {
      Cycle blind = run(rig, 400, scan -> Rig.without(scan, "load"));
      assertListed(blind);
      assertThat(blind.verdict().moves()).isEmpty();
      assertGivenBack(run(rig, 8, scan -> scan));
    }
  }

  @ParameterizedTest
  @EnumSource(names = {"OFF", "ADVISORY"})
  void anOpenLoopForgetsNothing(Cycle.Delivery delivery) {
    try (Rig rig = shedding(RESTORING)) {
      rig.delivery = delivery;
      Cycle open = run(rig, 100, scan -> scan);
      assertListed(open);
      assertThat(open.isCommand()).isFalse();
      rig.delivery = Cycle.Delivery.CLOSED_LOOP;
      assertGivenBack(run(rig, 4, scan -> scan));
    }
  }

  @Test
  void norDoANewModelAndARestart() {
    try (Rig rig = shedding(RESTORING)) {
      // The load's lever gets another number in this model.
      Grid next =
          troubled.withDevices(
              List.of(FourBus.shifter(1, 4).withControllable(false), FourBus.sheddable()));
      assertThat(rig.controller.accept(TopologyEvent.Part.whole(Rig.ms(8), "second", next)))
          .isEmpty();
      rig.send(FourBus.scan(troubled, 1, 8).subList(0, 1));
      try (GridController stopped = rig.controller) {
        rig.controller = GridController.restore(RESTORING, stopped.models(), stopped.snapshot());
      }
      Cycle cycle = run(rig, 24, scan -> scan);
      assertThat(cycle.window().modelId()).isEqualTo("second");
      assertListed(cycle);
      assertGivenBack(cycle);
    }
  }

  @Test
  void withoutRestoringShedLoadIsListedUntilSomebodyElseHasPutItBack() {
    try (Rig rig = shedding(Settings.DEFAULTS)) {
      Cycle later = run(rig, 400, scan -> scan);
      assertListed(later);
      assertThat(later.verdict().moves()).isEmpty();
      assertThat(
              run(rig, 4, scan -> Rig.changed(scan, "load", Telemetry.Signal.POSITION, step -> 0))
                  .redispatch())
          .isEqualTo(Redispatch.NONE);
    }
  }

  @Test
  void anOperatorReleasesALeverByWithdrawingIt() {
    try (Rig rig = shedding(RESTORING)) {
      assertThat(rig.controller.accept(new TopologyEvent.Offer(Rig.ms(8), "load", false)))
          .isEmpty();
      assertThat(run(rig, 8, scan -> scan).redispatch()).isEqualTo(Redispatch.NONE);
    }
  }

  @Test
  void openingTheLoopTellsLedUnitsOnceToStayWhereTheyAre() {
    Grid grid = FourBus.withFixedTargets(FourBus.overloadedBy(5));
    try (Rig rig = new Rig(grid)) {
      rig.delivery = Cycle.Delivery.CLOSED_LOOP;
      for (int time = 0; time < 12; time += 4) {
        rig.only(Rig.scan(grid, time));
      }
      rig.delivery = Cycle.Delivery.ADVISORY;
      Cycle last = rig.only(Rig.scan(grid, 12));
      assertThat(last.isCommand()).isTrue();
      assertThat(last.verdict().moves())
          .filteredOn(move -> move.kind() == Cycle.Move.Kind.ACTIVE_POWER)
          .extracting(Cycle.Move::generator, Cycle.Move::setPoint)
          .containsExactly(tuple("gen-2", 100.0), tuple("gen-3", 100.0));
      Cycle advice = rig.only(Rig.scan(grid, 16));
      assertThat(advice.verdict().moves()).isNotEmpty();
      assertThat(advice.isCommand()).isFalse();
    }
  }
}
