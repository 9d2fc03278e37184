package io.gridloop.simulator;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.assertj.core.api.Assertions.within;

import io.gridloop.grid.Branch;
import io.gridloop.grid.Generator;
import io.gridloop.grid.Grid;
import io.gridloop.grid.Range;
import io.gridloop.simulator.plant.Plant;
import io.gridloop.simulator.scenario.Event;
import io.gridloop.simulator.scenario.Scenario;
import io.gridloop.testing.TestGrids;
import java.util.Arrays;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The plant through dead buses, islands, breakers and remote regulation. */
class IslandsTest {
  private static Plant solved(Grid read, Optional<Scenario.Dynamics> dynamics, Event... events) {
    Grid grid =
        read.with(
            read.generators().stream()
                .map(unit -> unit.withDispatch(unit.dispatch().orRamps(1, 0.001)))
                .toList());
    Plant plant = new Plant(grid, new Scenario.Physics(true, 3, dynamics, 0));
    assertThat(plant.solve()).isEmpty();
    Arrays.stream(events).forEach(event -> after(plant, event));
    return plant;
  }

  private static Plant solved(Grid grid, Event... events) {
    return solved(grid, Optional.empty(), events);
  }

  private static void after(Plant plant, Event event) {
    plant.apply(event);
    assertThat(plant.solve()).isEmpty();
  }

  private static Event trip(String element) {
    return new Event.Switch(0, element, false);
  }

  private static void run(Plant plant, int seconds) {
    for (int second = 0; second < seconds; second++) {
      plant.holdPresentValues();
      plant.advance(3 * second);
      assertThat(plant.solve()).isEmpty();
    }
  }

  @Test
  void aDeadSpurLosesItsLoadAndGetsItBack() {
    try (Plant plant = solved(TestGrids.ieee118(), trip("branch-184"))) {
      assertThat(plant.lostLoadMw()).isEqualTo(20);
      assertThat(plant.imbalanceMw()).isCloseTo(-21, within(2.0));
      after(plant, new Event.Switch(0, "branch-184", true));
      assertThat(plant.lostLoadMw()).isZero();
      assertThat(plant.imbalanceMw()).isCloseTo(0, within(1e-4));
    }
  }

  @Test
  void whenTheSlackUnitTripsTheLargestOtherTakesOverAndAgcRelievesIt() {
    try (Plant plant = solved(TestGrids.fourBus(), trip("gen-1"))) {
      assertThat(plant.grid().references()).containsExactly(1);
      assertThat(plant.imbalanceMw()).isCloseTo(55, within(3.0));
      run(plant, 90);
      assertThat(plant.outputMw(1)).isCloseTo(100, within(0.01));
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void eachIslandHasItsOwnBalanceUntilTheyAreJoined(boolean dynamic) {
    try (Plant plant =
        solved(
            TestGrids.chain(TestGrids.fourBus(), 2),
            Optional.of(Scenario.Dynamics.PAPER).filter(unused -> dynamic),
            trip("tie/1"))) {
      after(plant, new Event.AddLoad(0, "bus-4/1", 10, 0));
      run(plant, 200);
      assertThat(plant.grid().references()).hasSize(2);
      assertThat(plant.outputMw(1) + plant.outputMw(2))
          .as("the other island")
          .isCloseTo(200, within(0.05));
      assertThat(plant.outputMw(4) + plant.outputMw(5)).isCloseTo(210.4, within(0.3));
      after(plant, new Event.Switch(0, "tie/1", true));
      assertThat(plant.grid().references()).containsExactly(0);
      assertThat(plant.imbalanceMw()).isCloseTo(0, within(0.1));
    }
  }

  @Test
  void anIslandWithMoreLoadThanItsUnitsCanMakeGoesDead() {
    try (Plant plant = solved(TestGrids.ieee118())) {
      assertThat(plant.apply(trip("branch-183")))
          .extracting(Generator::id, Generator::inService)
          .containsExactly(tuple("gen-54", false));
      assertThat(plant.solve()).isEmpty();
      assertThat(plant.lostLoadMw()).isEqualTo(184);
    }
  }

  @Test
  void aClosedBreakerMakesOneBusAndAnOpenOneTwo() {
    try (Plant whole = solved(TestGrids.fourBus());
        Plant plant = solved(TestGrids.withCoupler())) {
      assertThat(plant.point().flowMw[4]).isCloseTo(whole.point().flowMw[4], within(1e-5));
      after(plant, trip("coupler"));
      assertThat(plant.point().flowMw[5]).as("all of bus-5's load").isCloseTo(-125, within(1e-5));
      after(plant, new Event.Switch(0, "coupler", true));
      assertThat(plant.point().voltagePu[4]).isCloseTo(whole.point().voltagePu[3], within(1e-7));
    }
  }

  @Test
  void remoteRegulatorsShareTheirMvarUntilOneReachesItsLimit() {
    Grid grid = TestGrids.withRemoteRegulation(3, 1);
    try (Plant plant = solved(grid)) {
      assertThat(plant.point().voltagePu[3]).isCloseTo(0.99, within(1e-8));
      assertThat(plant.outputMvar(1))
          .isCloseTo(3 * plant.outputMvar(2), within(1e-4))
          .isGreaterThan(10);
    }
    try (Plant plant =
        solved(grid.with(grid.generators().get(1).withRangeMvar(new Range(-5, 5))))) {
      assertThat(plant.point().voltagePu[3]).isCloseTo(0.99, within(1e-8));
      assertThat(plant.outputMvar(1)).isEqualTo(5);
    }
  }

  @Test
  void aLineThatIsOpenAtOneEndIsChargedOnceWhenItCloses() {
    Grid grid = TestGrids.fourBus();
    Branch line = grid.branches().get(4);
    Grid hanging =
        grid.with(
            new Branch(
                line.id(),
                line.fromBus(),
                line.toBus(),
                line.section(),
                line.rating(),
                false,
                Branch.Kind.OPEN_AT_TO_END,
                true));
    assertThat(hanging.shuntMvar(1)).isCloseTo(2, within(0.01));
    try (Plant whole = solved(grid);
        Plant plant = solved(hanging, new Event.Switch(0, line.id(), true))) {
      assertThat(plant.outputMvar(1)).isCloseTo(whole.outputMvar(1), within(1e-4));
    }
  }
}
