package io.gridloop.control;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import io.gridloop.grid.Bus;
import io.gridloop.grid.Device;
import io.gridloop.grid.Dispatch;
import io.gridloop.grid.Grid;
import io.gridloop.grid.Range;
import io.gridloop.grid.Rating;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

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

  private static List<Telemetry.Sample> withBattery(
      List<Telemetry.Sample> scan, double mw, boolean energy) {
    List<Telemetry.Sample> all =
        new ArrayList<>(Rig.changed(scan, "store", Telemetry.Signal.POSITION, any -> mw));
    all.add(
        new Telemetry.Sample(
            "store", Telemetry.Signal.STORED_MWH, 5, scan.get(0).timeMs(), energy));
    return all;
  }

  /**
   * The battery is too small to matter to the meters, so it is used in full, and load is shed too.
   */
  private Rig withBatteryInUse(Grid grid) {
    Rig rig = new Rig(grid);
    rig.delivery = Cycle.Delivery.CLOSED_LOOP;
    assertThat(rig.only(withBattery(FourBus.scan(grid, 0, 0), 0, true)).verdict().moves())
        .extracting(Cycle.Move::generator)
        .contains("load");
    return rig;
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aBatteryThatIsHomeIsTheOperatorsAgainThoughLoadStaysShed(boolean readsEnergy) {
    Device battery =
        new Device(
            "store",
            Device.Kind.BATTERY,
            "bus-4",
            "",
            new Range(-0.1, 0.1),
            0,
            1,
            0,
            1,
            10,
            5,
            Device.Terms.OFFERED);
    Grid grid =
        FourBus.withFixedTargets(FourBus.overloadedBy(60))
            .withDevices(List.of(FourBus.sheddable(), battery));
    grid =
        grid.with(grid.generators().get(1).withDispatch(Dispatch.DEFAULT.withControllable(false)));
    try (Rig rig = withBatteryInUse(grid)) {
      rig.controller.accept(new TopologyEvent.Rerate(Rig.ms(4), "branch-3", Rating.NONE));
      run(rig, 60, scan -> withBattery(scan, 0, readsEnergy));
      Cycle later = run(rig, 8, scan -> withBattery(scan, 0.1, readsEnergy));
      assertThat(later.verdict().moves()).isEmpty();
      assertListed(later);
    }
  }
}
