package io.gridloop.control.internal.levers;

import io.gridloop.control.Setting;
import io.gridloop.control.Settings;
import io.gridloop.control.internal.estimation.Estimate;
import io.gridloop.control.internal.topology.Points;
import io.gridloop.grid.Device;
import io.gridloop.grid.Grid;
import io.gridloop.grid.equations.AcJacobian;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntFunction;

/**
 * A phase shifter, a tap changer, a shunt or a sheddable load.
 *
 * @param balancing by bus, what AGC changes for each MW, if it is a load
 */
public record SteppedDevice(
    DeviceLever.Seat seat,
    Lever.Position position,
    Lever.Travel travel,
    Map<Integer, Double> balancing)
    implements DeviceLever {

  /** The wear of one operation, in MW of redispatch. */
  private static final double PRICE_OF_STEP = 2;

  /** Of a MW of load. */
  public static final double PRICE_OF_LOAD = 1000;

  /**
   * Ready to step. Empty if its reading is no step that it has.
   *
   * @param perMwIn the balancing of a load in an island
   */
  static Optional<Lever> of(
      Seat seat, Estimate estimate, Settings settings, IntFunction<Map<Integer, Double>> perMwIn) {
    Device device = seat.device();
    Grid grid = seat.grid();
    Points points = estimate.frame().points();
    double step = Math.rint(estimate.position(seat.index()));
    if (device.range().excess(step) > 0
        || Math.abs(step - estimate.position(seat.index())) > 0.25) {
      return Optional.empty();
    }
    double roomUp = device.range().max() - step;
    Map<Integer, Double> balancing = Map.of();
    if (device.kind() == Device.Kind.SHEDDABLE_LOAD) {
      int hub = grid.hubOf(grid.devices().busOf(seat.index()));
      double loadMw = estimate.frame().value(points.loadMw(hub));
      roomUp =
          Double.isNaN(loadMw)
              ? roomUp
              : Math.min(roomUp, Math.max(0, Math.ceil(loadMw / device.stepSize() - 0.05)));
      balancing = perMwIn.apply(grid.islandOf(hub));
    }
    double stride =
        1 / Math.max(1, Math.ceil(device.stepS() / settings.get(Setting.CYCLE_S) - 1e-9));
    return Optional.of(
        new SteppedDevice(
            seat,
            new Position(
                step,
                0,
                0,
                0,
                Math.rint(estimate.frame().value(points.scheduledPosition(seat.index())))),
            new Travel(stride, stride, step - device.range().min(), roomUp, 1 - stride),
            balancing));
  }

  /** With no more room than this, and whether it may step in this cycle. */
  public SteppedDevice within(double stepsDown, double stepsUp, boolean ready) {
    double stride = travel.scale();
    // One that must wait falls just short of a whole step in this cycle, however quick it is.
    return new SteppedDevice(
        seat,
        position,
        new Travel(
            stride,
            stride,
            Math.min(travel.roomDown(), stepsDown),
            Math.min(travel.roomUp(), stepsUp),
            ready ? travel.head() : -0.01 * stride),
        balancing);
  }

  @Override
  public boolean isStepped() {
    return true;
  }

  @Override
  public boolean isPower() {
    return false;
  }

  @Override
  public Rank rank() {
    return seat.device().kind() == Device.Kind.SHEDDABLE_LOAD ? Rank.LOAD : Rank.ORDINARY;
  }

  @Override
  public double price() {
    return seat.device().terms().costWeight()
        * (rank() == Rank.LOAD ? PRICE_OF_LOAD * seat.device().stepSize() : PRICE_OF_STEP);
  }

  @Override
  public double effect(double[] gradient) {
    double sum = gradient[seat.input()];
    for (Map.Entry<Integer, Double> part : balancing.entrySet()) {
      sum += seat.device().stepSize() * part.getValue() * gradient[AcJacobian.angle(part.getKey())];
    }
    return sum;
  }

  @Override
  public void addTo(double[] inputs, double change) {
    if (change != 0) {
      inputs[seat.input()] += change;
      balancing.forEach(
          (bus, mw) -> inputs[AcJacobian.angle(bus)] += mw * seat.device().stepSize() * change);
    }
  }
}
