package io.gridloop.control;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.gridloop.control.Telemetry.Signal;
import io.gridloop.grid.Branch;
import io.gridloop.grid.Bus;
import io.gridloop.grid.Grid;
import io.gridloop.grid.Range;
import io.gridloop.grid.Rating;
import io.gridloop.testing.TestGrids;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Dead buses, live islands, breakers and zones, as the controller sees them. */
class IslandsTest {
  private final Grid tripped =
      TestGrids.withoutReactiveLimits(TestGrids.ieee118()).switched("branch-21", false);

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aDeadSpurIsReportedWithItsMeasuredLoadAndTheRestIsControlled(boolean recorded) {
    Grid loaded = tripped.with(tripped.element("bus-117", Bus.class).withLoad(23, 8));
    try (Rig rig = new Rig(tripped)) {
      rig.only(Rig.scan(loaded, 0));
      if (recorded) {
        rig.controller.accept(new TopologyEvent.Switch(Rig.ms(3), "branch-184", false));
      }
      for (int second = 4; second <= 8; second += 4) {
        Cycle cycle = rig.only(Rig.scan(loaded.switched("branch-184", false), second));
        assertThat(cycle.data().supply()).isEqualTo(new Cycle.Supply(1, List.of("bus-117"), 1, 23));
        assertThat(cycle.verdict().state()).isEqualTo(Cycle.State.CORRECTING);
      }
      rig.controller.accept(new TopologyEvent.Switch(Rig.ms(11), "branch-184", true));
      assertThat(rig.only(Rig.scan(loaded, 12)).data().supply().deadBuses()).isEmpty();
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"paper", "coupled"})
  void eachIslandIsBalancedAndRelievedByItself(String law) {
    Grid split = TestGrids.chain(TestGrids.fourBus(), 2).switched("tie/1", false);
    split = split.with(split.element("bus-1/1", Bus.class).withReference(true));
    Grid grid = TestGrids.overloaded(TestGrids.overloaded(split, "branch-3", 5), "branch-5/1", 3);
    Settings settings = Settings.DEFAULTS.with("law", law);
    Cycle.Verdict verdict = Rig.verdict(grid, settings);
    Grid after = Rig.moved(grid, verdict);
    assertThat(grid.references()).hasSize(2);
    for (int reference : grid.references()) {
      assertThat(TestGrids.solve(after).injectionMw(after, reference))
          .isCloseTo(TestGrids.solve(grid).injectionMw(grid, reference), within(0.02));
    }
    List<Cycle.Violation> left = Rig.verdict(after, settings).violations();
    assertThat(left).hasSize(2);
    for (int i = 0; i < 2; i++) {
      assertThat(left.get(i).value()).isLessThan(verdict.violations().get(i).value() - 0.05);
    }
  }

  @Test
  void aBusThatShouldBeDeadButHasAVoltageIsStillWatched() {
    Grid truth =
        tripped.with(tripped.element("bus-117", Bus.class).withVoltageLimits(new Range(1.0, 1.06)));
    try (Rig rig = new Rig(truth.switched("branch-184", false))) {
      Cycle cycle = rig.only(Rig.without(Rig.scan(truth, 0), "branch-184"));
      assertThat(cycle.data().flags()).extracting(Cycle.Flag::element).contains("bus-117");
      assertThat(cycle.data().supply().deadBuses()).isEmpty();
    }
  }

  @Test
  void aGridWithoutAnySourceHolds() {
    Grid truth = TestGrids.fourBus();
    Grid stopped =
        truth.with(truth.generators().stream().map(unit -> unit.withInService(false)).toList());
    try (Rig rig = new Rig(stopped)) {
      assertThat(rig.only(Rig.scan(stopped, 0)).verdict().hold().orElseThrow().reason())
          .isEqualTo(Cycle.Hold.Reason.ISLAND);
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aBreakerSplitsABusByARecordOrByATag(boolean byTag) {
    Grid closed = TestGrids.withCoupler();
    Grid model = closed.with(closed.element("branch-5", Branch.class).withRating(Rating.mva(20)));
    Grid open = model.switched("coupler", false);
    try (Rig rig = new Rig(model)) {
      Cycle merged = rig.only(Rig.scan(model, 0));
      assertThat(merged.data().flags()).isEmpty();
      List<Telemetry.Sample> scan = new ArrayList<>(Rig.scan(open, 4));
      if (byTag) {
        scan.add(new Telemetry.Sample("coupler", Signal.IN_SERVICE, 0, Rig.ms(4), true));
      } else {
        rig.controller.accept(new TopologyEvent.Switch(Rig.ms(3), "coupler", false));
      }
      Cycle split = rig.only(scan);
      assertThat(split.data().flags()).isEmpty();
      assertThat(split.verdict())
          .isEqualTo(Rig.verdict(open, Settings.DEFAULTS))
          .isNotEqualTo(merged.verdict());
    }
  }

  @Test
  void aTargetThatIsHeldFromElsewhereIsALever() {
    Grid remote = TestGrids.withRemoteRegulation(1, 1);
    double terminalPu = TestGrids.solve(remote).voltagePu[2];
    Grid grid =
        remote.with(remote.buses().get(2).withVoltageLimits(new Range(0.9, terminalPu - 0.005)));
    Cycle.Verdict verdict = Rig.verdict(grid, Settings.DEFAULTS);
    assertThat(verdict.violations()).extracting(Cycle.Violation::element).containsExactly("bus-3");
    assertThat(verdict.moves())
        .filteredOn(move -> move.kind() == Cycle.Move.Kind.VOLTAGE)
        .hasSize(2)
        .allSatisfy(move -> assertThat(move.setPoint()).isCloseTo(0.99 - 0.0012, within(2e-4)));
    assertThat(TestGrids.solve(Rig.moved(grid, verdict)).voltagePu[2])
        .isLessThan(terminalPu - 0.001);
  }
}
