package io.gridloop.control.internal.levers;

import static io.gridloop.control.Rig.scan;
import static io.gridloop.control.Rig.without;
import static io.gridloop.control.Scans.plus;
import static io.gridloop.control.Scans.reading;
import static io.gridloop.control.SmallGrids.unit;
import static io.gridloop.control.SmallGrids.withMvarRange;
import static io.gridloop.testing.TestGrids.fourBus;
import static io.gridloop.testing.TestGrids.withRemoteRegulation;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.entry;
import static org.assertj.core.api.Assertions.tuple;
import static org.assertj.core.api.Assertions.within;

import io.gridloop.control.Cycle.Move;
import io.gridloop.control.Cycle.Restraint;
import io.gridloop.control.OpenStages;
import io.gridloop.control.Settings;
import io.gridloop.control.Telemetry.Sample;
import io.gridloop.control.Telemetry.Signal;
import io.gridloop.control.internal.estimation.Estimate;
import io.gridloop.control.internal.estimation.Estimates;
import io.gridloop.control.internal.sensitivity.Step;
import io.gridloop.grid.Dispatch;
import io.gridloop.grid.Grid;
import io.gridloop.grid.Range;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

/** The MW and the voltage targets of units. */
class UnitLeversTest {
  @AutoClose private final OpenStages open = new OpenStages();

  private final Grid grid = fourBus();

  private List<Lever> levers(Estimate estimate, Settings settings) {
    return Levers.all(estimate, open.jacobian(estimate), settings);
  }

  private List<Lever> levers(Grid model, List<Sample> scan) {
    return levers(open.estimate(model, scan), Settings.DEFAULTS);
  }

  private Grid dispatched(Dispatch dispatch) {
    return grid.with(unit(grid, "gen-2").withDispatch(dispatch).withRangeMw(new Range(30, 150)));
  }

  @Test
  void eachUnitButTheSlackHasItsMwAndItsTarget() {
    assertThat(levers(grid, scan(grid, 0)))
        .extracting(Lever::id, Lever::kind, Lever::bus, Lever::isPower)
        .containsExactly(
            tuple(1, Move.Kind.ACTIVE_POWER, 1, true),
            tuple(2, Move.Kind.ACTIVE_POWER, 2, true),
            tuple(4, Move.Kind.VOLTAGE, 1, false),
            tuple(5, Move.Kind.VOLTAGE, 2, false));
  }

  @Test
  void aUnitTravelsByItsOwnRampsOrElseByTheDefault() {
    List<Lever> levers =
        levers(
            dispatched(
                new Dispatch(true, 3, 0.5, 0.25, 0.001, new Dispatch.Response(7, 0.2), false)),
            plus(scan(grid, 0), "gen-2", Signal.SCHEDULE, 90));
    assertThat(levers.get(0).travel()).isEqualTo(new Lever.Travel(1, 2, 70, 50, 0));
    assertThat(levers.get(0).price()).isEqualTo(3);
    assertThat(levers.get(0).position()).isEqualTo(new Lever.Position(100, 0, 7, 0.2, 90));
    assertThat(levers.get(1).travel()).isEqualTo(new Lever.Travel(0.4, 0.4, 100, 100, 0));
    Lever target = levers.get(2);
    assertThat(target.travel().scale()).isEqualTo(0.004);
    assertThat(target.travel().roomDown()).isCloseTo(0.08, within(1e-9));
    assertThat(target.travel().roomUp()).isCloseTo(0.04, within(1e-9));
    assertThat(target.price()).isEqualTo(20);
    assertThat(target.position().delayS()).isEqualTo(7);
  }

  @Test
  void windCostsDoubleAndCannotExceedWhatIsAvailable() {
    Grid wind = dispatched(new Dispatch(true, 3, 0, 0, 0, Dispatch.Response.UNKNOWN, true));
    Lever lever = levers(wind, plus(scan(grid, 0), "gen-2", Signal.SCHEDULE, 110)).get(0);
    assertThat(lever.travel().roomUp()).isEqualTo(10);
    assertThat(lever.price()).isEqualTo(6);
    assertThat(lever.rank()).isEqualTo(Lever.Rank.WIND);
    assertThat(levers(wind, scan(grid, 0)).get(0).travel().roomUp()).isZero();
  }

  @Test
  void aUnitThatIsWithheldUnreadOrStoppingIsNotMoved() {
    assertThat(levers(dispatched(Dispatch.DEFAULT.withControllable(false)), scan(grid, 0)))
        .extracting(Lever::id)
        .containsExactly(2, 5);
    assertThat(levers(grid, without(scan(grid, 0), "gen-2")))
        .extracting(Lever::id)
        .containsExactly(2, 4, 5);
    assertThat(
            levers(
                dispatched(Dispatch.DEFAULT), plus(scan(grid, 0), "gen-2", Signal.SCHEDULE, 29.98)))
        .extracting(Lever::id)
        .containsExactly(2, 4, 5);
    assertThat(
            levers(
                dispatched(Dispatch.DEFAULT),
                plus(scan(grid, 0), "gen-2", Signal.SCHEDULE, 29.995)))
        .hasSize(4);
  }

  @Test
  void unitsThatHoldOneBusShareOneTarget() {
    Grid remote = withRemoteRegulation(1, 1);
    List<Lever> levers = levers(remote, scan(remote, 0));
    assertThat(levers).extracting(Lever::id).containsExactly(1, 2, 6);
    assertThat(levers.get(2).moves(0.01, 0.02, List.of()))
        .extracting(Move::generator)
        .containsExactly("gen-2", "gen-3");
    assertThat(levers.get(2).moves(0.01, 0.02, List.of()).get(0).setPoint())
        .isCloseTo(1.02, within(1e-9));
  }

  @Test
  void aTargetThatMaySaturateLeavesRoomForNoise() {
    Grid limited = withMvarRange(grid, "gen-2", -100, 100);
    List<Lever> levers =
        levers(
            Estimates.of(open.frame(limited, scan(grid, 0)), Estimates.noise(0, 0.002, 0, 0.001)),
            Settings.DEFAULTS);
    assertThat(levers.get(2).travel().roomUp()).isCloseTo(0.035, within(1e-9));
    assertThat(levers.get(2).travel().roomDown()).isCloseTo(0.075, within(1e-9));
    assertThat(levers.get(2).position().sigma()).isEqualTo(0.002);
    assertThat(levers.get(3).travel().roomUp()).isCloseTo(0.04, within(1e-9));
  }

  @Test
  void aSaturatedTargetIsALeverOnlyToBeTakenHome() {
    Estimate estimate =
        open.estimate(
            withMvarRange(grid, "gen-2", -100, reading(scan(grid, 0), "gen-2", Signal.Q_MVAR)),
            plus(scan(grid, 0), "gen-2", Signal.V_TARGET_PU, 1.03));
    assertThat(levers(estimate, Settings.DEFAULTS)).extracting(Lever::id).containsExactly(1, 2, 5);
    Lever lever = levers(estimate, Settings.DEFAULTS.with("restore", "true")).get(2);
    assertThat(lever.saturation().orElseThrow().gapPu()).isCloseTo(-0.01, within(1e-9));
    assertThat(lever.inputs().places()).isEmpty();
    assertThat(Shift.toStep(List.of(new Shift(lever, -0.001, 0))).isEmpty()).isTrue();
  }

  @Test
  void shiftsAreCutToOneCycleAndRoundingIsDropped() {
    Step step =
        Shift.toStep(Shift.of(levers(grid, scan(grid, 0)), new double[] {-5, 3e-7, 2e-9, 0}));
    assertThat(step.mw()).containsExactly(entry(1, -0.4));
    assertThat(step.targetPu()).containsExactly(entry(1, 2e-9));
  }

  @Test
  void aLeverIsHeldBackByItsRangeOrItsRamp() {
    List<Lever> levers = levers(grid, scan(grid, 0));
    assertThat(
            Stream.of(levers.get(0), levers.get(2))
                .flatMap(lever -> Stream.concat(lever.restraints(true), lever.restraints(false)))
                .map(Restraint::kind))
        .containsExactly(
            Restraint.Kind.MW_RANGE,
            Restraint.Kind.RAMP,
            Restraint.Kind.VOLTAGE_RANGE,
            Restraint.Kind.VOLTAGE_RAMP);
  }
}
