package io.gridloop.control.internal.levers;

import io.gridloop.control.Setting;
import io.gridloop.control.Settings;
import io.gridloop.control.internal.estimation.Estimate;
import io.gridloop.control.internal.windows.Frame;
import io.gridloop.grid.Device;
import io.gridloop.grid.Grid;
import io.gridloop.grid.equations.AcJacobian;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** A phase shifter, a tap changer, a shunt or a sheddable load. */
final class SteppedDevice {
  /** The wear of one operation, in MW of redispatch. */
  private static final double PRICE_OF_STEP = 2;

  private SteppedDevice() {}

  /**
   * Ready to step. Empty if its reading is no step that it has.
   *
   * @param perMwIn for an island: by bus, what AGC changes for each MW that is shed
   */
  static Optional<Lever> of(
      int d,
      int input,
      Estimate estimate,
      Settings settings,
      IntFunction<Map<Integer, Double>> perMwIn) {
    Grid grid = estimate.grid();
    Device device = grid.devices().get(d);
    Frame frame = estimate.frame();
    double step = Math.rint(estimate.position(d));
    if (device.range().excess(step) > 0 || Math.abs(step - estimate.position(d)) > 0.25) {
      return Optional.empty();
    }
    Lever.Control control = Levers.control(grid, d, false);
    boolean sheds = device.kind() == Device.Kind.SHEDDABLE_LOAD;
    double roomUp = device.range().max() - step;
    double loadMw = frame.value(frame.points().loadMw(control.bus()));
    if (sheds && !Double.isNaN(loadMw)) {
      roomUp = Math.min(roomUp, Math.max(0, Math.ceil(loadMw / device.stepSize() - 0.05)));
    }
    Map<Integer, Double> agc = sheds ? perMwIn.apply(grid.islandOf(control.bus())) : Map.of();
    double stride =
        1 / Math.max(1, Math.ceil(device.stepS() / settings.get(Setting.CYCLE_S) - 1e-9));
    int dailySteps = device.terms().dailySteps();
    return Optional.of(
        new Lever(
            control,
            new Lever.Inputs(
                IntStream.concat(
                        IntStream.of(input), agc.keySet().stream().mapToInt(AcJacobian::angle))
                    .toArray(),
                DoubleStream.concat(
                        DoubleStream.of(1),
                        agc.values().stream().mapToDouble(mw -> mw * device.stepSize()))
                    .toArray()),
            new Lever.Position(
                step, 0, 0, 0, Math.rint(frame.value(frame.points().scheduledPosition(d)))),
            new Lever.Travel(stride, stride, step - device.range().min(), roomUp, 1 - stride),
            device.terms().costWeight()
                * (sheds ? Lever.PRICE_OF_LOAD * device.stepSize() : PRICE_OF_STEP),
            sheds ? Lever.Rank.LOAD : Lever.Rank.ORDINARY,
            0,
            Optional.of(
                new Lever.Stepping(
                    device.stepS(),
                    dailySteps == 0 ? Double.POSITIVE_INFINITY : dailySteps,
                    sheds ? device.stepSize() : 0,
                    frame.currentMs(frame.points().position(d)),
                    frame.measuredMs(frame.points().position(d)))),
            Optional.empty()));
  }
}
