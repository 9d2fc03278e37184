package io.gridloop.control.internal.levers;

import static io.gridloop.control.Rig.ms;
import static io.gridloop.control.Rig.scan;
import static io.gridloop.control.Scans.plus;
import static io.gridloop.control.SmallGrids.battery;
import static io.gridloop.control.SmallGrids.bus;
import static io.gridloop.control.SmallGrids.raised;
import static io.gridloop.control.SmallGrids.stepped;
import static io.gridloop.testing.TestGrids.fourBus;
import static io.gridloop.testing.TestGrids.solve;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.gridloop.control.Cycle.Move;
import io.gridloop.control.OpenStages;
import io.gridloop.control.Settings;
import io.gridloop.control.Telemetry.Sample;
import io.gridloop.control.Telemetry.Signal;
import io.gridloop.control.internal.estimation.Estimate;
import io.gridloop.control.internal.estimation.Estimates;
import io.gridloop.grid.Device;
import io.gridloop.grid.Grid;
import io.gridloop.grid.Range;
import io.gridloop.grid.equations.AcJacobian;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DeviceLeversTest {
  @AutoClose private final OpenStages open = new OpenStages();

  private final Grid grid = fourBus();
  private final Device link =
      new Device(
          "link",
          Device.Kind.HVDC,
          "bus-3",
          "bus-4",
          new Range(-10, 30),
          0,
          1,
          0,
          50,
          0,
          0,
          new Device.Terms(true, 3, 0));

  private Estimate estimate(Device device, double position, double storedMwh) {
    List<Sample> scan = plus(scan(grid, 0), device.id(), Signal.POSITION, position);
    return Estimates.of(
        open.frame(
            grid.with(device),
            Double.isNaN(storedMwh) ? scan : plus(scan, device.id(), Signal.STORED_MWH, storedMwh)),
        Estimates.noise(0, 0, 0, 0));
  }

  private Optional<Lever> lever(Device device, double position, double storedMwh) {
    Estimate estimate = estimate(device, position, storedMwh);
    return Levers.all(estimate, open.jacobian(estimate), Settings.DEFAULTS).stream()
        .filter(lever -> lever.kind() == Move.Kind.DEVICE)
        .findFirst();
  }

  /** Of a move of 1 on the MW of {@code branch-3}. */
  private void assertActsLike(Device device, Grid moved) {
    AcJacobian jacobian = open.jacobian(estimate(device, 0, 5));
    Lever lever = lever(device, 0, 5).orElseThrow();
    double expected = solve(moved).flowMw[4] - solve(grid).flowMw[4];
    double[] gradient = new double[jacobian.size()];
    jacobian.addFlowGradient(4, 1, 0, gradient);
    jacobian.solveTransposed(gradient);
    assertThat(lever.effect(gradient)).isCloseTo(expected, withinPercentage(1));
    double[] state = new double[jacobian.size()];
    lever.addTo(state, 2);
    jacobian.solve(state);
    assertThat(jacobian.flowChangeMw(4, state)).isCloseTo(2 * expected, withinPercentage(1));
  }

  @ParameterizedTest
  @CsvSource({
    "5, 0, 40, 40, 0",
    "1.5, 0, 40, 12, 0",
    "8.5, 0, 12, 40, 0",
    "0.53, 0, 40, 0, 0",
    "0.54, 0, 40, 0.48, 0",
    "9.47, 0, 0, 40, 0",
    "0.6, 10, 50, 0, -4",
    "0.5, 30, 70, 0, -8",
    "9.4, -10, 0, 50, 4"
  })
  void aBatteryOffersWhatLastsFiveMinutesAndFadesInItsLastMinute(
      double storedMwh, double mw, double down, double up, double forced) {
    Lever lever = lever(battery(), mw, storedMwh).orElseThrow();
    assertThat(lever.travel().roomDown()).isCloseTo(down, within(1e-9));
    assertThat(lever.travel().roomUp()).isCloseTo(up, within(1e-9));
    assertThat(lever.forced()).isCloseTo(forced, within(1e-9));
  }

  @Test
  void aBatteryIsAStoreThatOthersMustBalance() {
    assertThat(lever(battery(), 0, 5).orElseThrow())
        .extracting(Lever::id, Lever::price, Lever::rank, Lever::isPower, Lever::isStepped)
        .containsExactly(7, 2.0, Lever.Rank.STORE, true, false);
    assertActsLike(battery(), grid.with(bus(grid, "bus-4").withLoad(249, 40)));
  }

  @Test
  void aLinkBalancesItselfAndStridesNoFurtherThanItsRange() {
    Lever lever = lever(link, 5, Double.NaN).orElseThrow();
    assertThat(lever.travel()).isEqualTo(new Lever.Travel(40, 40, 15, 25, 0));
    assertThat(lever.price()).isEqualTo(1.5);
    assertThat(lever.isPower()).isFalse();
    assertActsLike(link, raised(grid, "gen-3", -1).with(bus(grid, "bus-4").withLoad(249, 40)));
  }

  @Test
  void aDeviceThatIsNotOfferedOrNotKnownIsNoLever() {
    Device tap = stepped(Device.Kind.TAP_CHANGER, "branch-5", 0.01, -2, 5);
    assertThat(lever(battery().withControllable(false), 0, 5)).isEmpty();
    assertThat(lever(battery(), 0, Double.NaN)).isEmpty();
    assertThat(lever(tap, 6, 0)).isEmpty();
    assertThat(lever(tap, 1.26, 0)).isEmpty();
    assertThat(lever(tap, 4.75, 0).orElseThrow().position().value()).isEqualTo(5);
  }

  @Test
  void aSteppedDeviceMakesItsFirstStepAtOnceAndThenKeepsItsPace() {
    Lever lever =
        lever(
                stepped(Device.Kind.PHASE_SHIFTER, "branch-5", 1, -2, 5)
                    .withTerms(new Device.Terms(true, 3, 20)),
                -2,
                0)
            .orElseThrow();
    assertThat(lever.travel().reach(1, 1)).isCloseTo(1, within(1e-9));
    assertThat(lever.travel().reach(1, 4)).isCloseTo(2, within(1e-9));
    assertThat(lever.travel().reach(1, 99)).isEqualTo(7);
    assertThat(lever.travel().allowsStep(1)).isTrue();
    assertThat(lever.travel().allowsStep(-1)).isFalse();
    assertThat(lever.price()).isEqualTo(6);
    assertThat(lever.stepping()).contains(new Lever.Stepping(10, 20, 0, ms(0), ms(0)));
  }

  @ParameterizedTest
  @CsvSource({"100, 3", "124, 2", "20, 5"})
  void loadIsDearAndNoMoreCanBeShedThanThereIs(double stepMw, double steps) {
    Lever lever =
        lever(stepped(Device.Kind.SHEDDABLE_LOAD, "bus-4", stepMw, 0, 5), 0, 0).orElseThrow();
    assertThat(lever.travel().roomUp()).isEqualTo(steps);
    assertThat(lever.price()).isEqualTo(1000 * stepMw);
    assertThat(lever.rank()).isEqualTo(Lever.Rank.LOAD);
    assertThat(lever.stepping())
        .contains(new Lever.Stepping(10, Double.POSITIVE_INFINITY, stepMw, ms(0), ms(0)));
  }

  @Test
  void sheddingIncludesTheAnswerOfAgc() {
    assertActsLike(
        stepped(Device.Kind.SHEDDABLE_LOAD, "bus-4", 2, 0, 5),
        raised(raised(grid, "gen-2", -1), "gen-3", -1)
            .with(bus(grid, "bus-4").withLoad(248, 40 * 248 / 250.0)));
  }
}
