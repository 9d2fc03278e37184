package io.gridloop.control.internal.levers;

import io.gridloop.control.Setting;
import io.gridloop.control.Settings;
import io.gridloop.control.internal.estimation.Estimate;
import io.gridloop.control.internal.topology.Points;
import io.gridloop.grid.Device;
import io.gridloop.grid.Grid;
import io.gridloop.grid.Range;
import java.util.Optional;

/** The MW of a battery or of an HVDC link. */
final class PowerDevice {

  /** A plan may ask a battery for what its energy would keep up for so long. */
  private static final double ENDURANCE_S = 300;

  /** With less than this left it is turned down, so that it fades and does not drop out. */
  private static final double RESERVE_S = 60;

  /** The share of its capacity that is never used, at either end. */
  private static final double UNUSED = 0.05;

  /** Below this share of its power, a fading battery stops. */
  private static final double TRICKLE = 0.01;

  /**
   * Against 1 for a unit's MW: stored energy must be bought back, and a link only moves power
   * about.
   */
  private static final double PRICE_OF_BATTERY = 2;

  private static final double PRICE_OF_LINK = 0.5;

  private PowerDevice() {}

  /** Empty for a battery whose energy is not known, and for a link between two islands. */
  static Optional<Lever> of(int d, int input, Estimate estimate, Settings settings) {
    Grid grid = estimate.grid();
    Device device = grid.devices().get(d);
    Points points = estimate.frame().points();
    double mw = estimate.position(d);
    double storedMwh = estimate.frame().value(points.storedMwh(d));
    boolean battery = device.kind() == Device.Kind.BATTERY;
    if (device.range().min() == device.range().max()) {
      return Optional.empty();
    }
    if (battery
        ? Double.isNaN(storedMwh)
        : grid.islandOf(grid.devices().busOf(d)) != grid.islandOf(grid.devices().toBusOf(d))) {
      return Optional.empty();
    }
    double stride =
        Math.min(
            device.rampMwPerS() * settings.get(Setting.CYCLE_S),
            device.range().max() - device.range().min());
    double forced = battery ? lasting(device, storedMwh, RESERVE_S).clamp(mw) - mw : 0;
    return Optional.of(
        new Lever(
            // A link takes from one bus what it gives to the other.
            Levers.control(grid, d, battery),
            Lever.Inputs.of(input),
            new Lever.Position(
                mw,
                estimate.precision().noise().sigmaMw(mw),
                0,
                0,
                estimate.frame().value(points.scheduledPosition(d))),
            Lever.Travel.of(
                mw,
                battery ? lasting(device, storedMwh, ENDURANCE_S) : device.range(),
                stride,
                stride),
            device.terms().costWeight() * (battery ? PRICE_OF_BATTERY : PRICE_OF_LINK),
            battery ? Lever.Rank.STORE : Lever.Rank.ORDINARY,
            Math.abs(forced) < 0.01 ? 0 : new Range(-stride, stride).clamp(forced),
            Optional.empty(),
            Optional.empty()));
  }

  /** The MW that a battery could give, or take, for so long. */
  private static Range lasting(Device battery, double storedMwh, double seconds) {
    double least = TRICKLE * (battery.range().max() - battery.range().min()) / 2;
    double gives = (storedMwh - UNUSED * battery.energyMwh()) * 3600 / seconds;
    double takes = ((1 - UNUSED) * battery.energyMwh() - storedMwh) * 3600 / seconds;
    return new Range(
        battery.range().clamp(takes < least ? 0 : -takes),
        battery.range().clamp(gives < least ? 0 : gives));
  }
}
