package io.gridloop.control;

import static io.gridloop.control.Rig.changed;
import static io.gridloop.control.Rig.ms;
import static io.gridloop.control.Rig.scan;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.gridloop.control.Cycle.Flag;
import io.gridloop.control.Cycle.Hold;
import io.gridloop.control.Cycle.State;
import io.gridloop.control.Telemetry.Signal;
import io.gridloop.grid.Branch;
import io.gridloop.grid.Grid;
import io.gridloop.grid.PiSection;
import io.gridloop.testing.TestGrids;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What the controller does with data, topology and solves that it cannot trust. */
class DoubtTest {
  private final Grid secure = TestGrids.withoutReactiveLimits(TestGrids.ieee118());
  private final Grid tripped = secure.switched("branch-21", false);

  @ParameterizedTest
  @CsvSource({
    "branch-33,P_FROM_MW,3,0",
    "branch-33,P_TO_MW,-2,0",
    "branch-33,Q_FROM_MVAR,1,200",
    "branch-8,P_TO_MW,-1,0",
    "bus-38,V_PU,0.9,0",
    "bus-117,V_PU,1.12,0",
    "gen-5,P_MW,1,60"
  })
  void oneWrongReadingIsFlaggedAndMovesNothing(
      String element, Signal signal, double factor, double offset) {
    try (Rig rig = new Rig(secure)) {
      Cycle cycle =
          rig.only(changed(scan(secure, 0), element, signal, value -> value * factor + offset));
      assertThat(cycle.data().flags())
          .extracting(Flag::element, Flag::kind)
          .containsExactly(tuple(element, Flag.Kind.BAD_READING));
      assertThat(cycle.verdict().state()).isEqualTo(State.SECURE);
    }
  }

  @Test
  void withoutLoadReadingsTheQuieterEndIsBelieved() {
    try (Rig rig = new Rig(secure)) {
      List<Telemetry.Sample> scan =
          scan(secure, 0).stream()
              .filter(
                  sample -> !sample.element().startsWith("bus") || sample.signal() == Signal.V_PU)
              .toList();
      Cycle cycle = rig.only(changed(scan, "branch-43", Signal.P_TO_MW, value -> 10 * value));
      assertThat(cycle.data().flags()).extracting(Flag::element).containsExactly("branch-43");
      assertThat(cycle.verdict().state()).isEqualTo(State.SECURE);
    }
  }

  @Test
  void aReadingFrozenLowHidesNoOverload() {
    try (Rig rig = new Rig(tripped)) {
      double before = TestGrids.solve(secure).flowMw[2 * 25];
      Cycle cycle =
          rig.only(changed(scan(tripped, 0), "branch-26", Signal.P_FROM_MW, value -> before));
      assertThat(cycle.verdict().objective())
          .isCloseTo(Rig.verdict(tripped, Settings.DEFAULTS).objective(), within(1e-6));
    }
  }

  @Test
  void aUnitWhoseOutputIsInDoubtIsNotMoved() {
    String busiest = Rig.verdict(tripped, Settings.DEFAULTS).moves().get(0).generator();
    try (Rig rig = new Rig(tripped)) {
      Cycle cycle = rig.only(changed(scan(tripped, 0), busiest, Signal.P_MW, value -> value + 50));
      assertThat(cycle.verdict().moves())
          .isNotEmpty()
          .noneMatch(
              move ->
                  move.generator().equals(busiest) && move.kind() == Cycle.Move.Kind.ACTIVE_POWER);
    }
  }

  @Test
  void aTripWithNoRecordIsRecognizedAndGivesTheSameMoves() {
    try (Rig rig = new Rig(secure)) {
      Cycle cycle = rig.only(scan(tripped, 0));
      assertThat(cycle.data().flags())
          .extracting(Flag::element, Flag::kind)
          .containsExactly(tuple("branch-21", Flag.Kind.SUSPECTED_OPEN));
      assertThat(cycle.verdict()).isEqualTo(Rig.verdict(tripped, Settings.DEFAULTS));
      rig.controller.accept(new TopologyEvent.Switch(ms(0), "branch-21", false));
      assertThat(rig.only(scan(tripped, 4)).data().flags()).isEmpty();
    }
  }

  @Test
  void aReclosingWithNoRecordIsRecognized() {
    try (Rig rig = new Rig(tripped)) {
      assertThat(rig.only(scan(secure, 0)).data().flags())
          .extracting(Flag::element, Flag::kind)
          .containsExactly(tuple("branch-21", Flag.Kind.SUSPECTED_CLOSED));
    }
  }

  @Test
  void aModelWithNoSolutionToItsEquationsIsAStatedHold() {
    Grid truth = TestGrids.overloaded(TestGrids.fourBus(), "branch-3", 5);
    // Bus 3's two reactances cancel, and so do those of the others at bus 2.
    Grid singular =
        truth.with(
            List.of(
                    reactance(truth, 0, 0.1),
                    reactance(truth, 1, 0.1),
                    reactance(truth, 2, 0.1),
                    reactance(truth, 3, -0.1),
                    reactance(truth, 4, 1e30))
                .stream()
                .map(
                    branch ->
                        branch.id().equals("branch-3")
                            ? branch.withSection(PiSection.of(0, -0.1, 0, 1, 0))
                            : branch)
                .toList());
    try (Rig rig = new Rig(singular, Rig.PAPER)) {
      assertThat(rig.only(scan(truth, 0)).verdict().hold().orElseThrow().reason())
          .isEqualTo(Hold.Reason.SOLVER_FAILURE);
    }
  }

  private static Branch reactance(Grid grid, int branch, double x) {
    return grid.branches().get(branch).withSection(PiSection.of(0, x, 0, 1, 0));
  }

  @Test
  void oldValuesAreMovedOnByWhatWasCommanded() {
    try (Rig rig = new Rig(tripped)) {
      rig.delivery = Cycle.Delivery.CLOSED_LOOP;
      Cycle.Verdict first = rig.only(scan(tripped, 0)).verdict();
      Cycle.Move move =
          first.moves().stream()
              .max(Comparator.comparingDouble(each -> Math.abs(each.step())))
              .orElseThrow();
      rig.send(Rig.without(scan(Rig.moved(tripped, first), 4), move.generator()));
      rig.controller.closeByWatchdog();
      assertThat(rig.drain().get(0).verdict().moves())
          .filteredOn(
              next -> next.generator().equals(move.generator()) && next.kind() == move.kind())
          .singleElement()
          .satisfies(
              next ->
                  assertThat(next.setPoint() - next.step())
                      .isCloseTo(move.setPoint(), within(1e-9)));
    }
  }

  @Test
  void wrongReactancesAreCorrectedFromTheReadingsAndRaiseNoFlag() {
    Random random = new Random(5);
    Grid wrong =
        tripped.with(
            tripped.branches().stream()
                .map(
                    branch ->
                        branch.withSection(
                            branch
                                .section()
                                .withReactance(
                                    branch.section().reactance() * random.nextDouble(0.6, 1.6))))
                .toList());
    try (Rig rig = new Rig(wrong)) {
      Cycle cycle = rig.only(scan(tripped, 0));
      assertThat(cycle.data().flags()).isEmpty();
      assertThat(cycle.verdict().estimatedClearS().orElseThrow())
          .isCloseTo(
              Rig.verdict(tripped, Settings.DEFAULTS).estimatedClearS().orElseThrow(),
              withinPercentage(4));
    }
  }
}
