package io.gridloop.control.internal.levers;

import io.gridloop.control.Setting;
import io.gridloop.control.Settings;
import io.gridloop.control.internal.estimation.Estimate;
import io.gridloop.control.internal.meters.Noise;
import io.gridloop.control.internal.topology.Points;
import io.gridloop.grid.Device;
import io.gridloop.grid.Grid;
import io.gridloop.grid.Range;
import java.util.Optional;

/** The MW of a battery or of an HVDC link. */
public record PowerDevice(
    DeviceLever.Seat seat, Lever.Position position, Lever.Travel travel, double forced)
    implements DeviceLever {

  /** A plan may ask a battery for what its energy would keep up for so long. */
  private static final double ENDURANCE_S = 300;

  /** With less than this left it is turned down, so that it fades and does not drop out. */
  private static final double RESERVE_S = 60;

  /** The share of its capacity that is never used, at either end. */
  private static final double UNUSED = 0.05;

  /** Below this share of its power, a fading battery stops. */
  private static final double TRICKLE = 0.01;

  private static final double PRICE_OF_BATTERY = 2;
  private static final double PRICE_OF_LINK = 0.5;

  /** Empty for a battery whose energy is not known, and for a link between two islands. */
  static Optional<Lever> of(Seat seat, Estimate estimate, Settings settings) {
    Device device = seat.device();
    Grid grid = seat.grid();
    Points points = estimate.frame().points();
    double mw = estimate.position(seat.index());
    double storedMwh = estimate.frame().value(points.storedMwh(seat.index()));
    boolean battery = device.kind() == Device.Kind.BATTERY;
    if (device.range().min() == device.range().max()) {
      return Optional.empty();
    }
    if (battery
        ? Double.isNaN(storedMwh)
        : grid.islandOf(grid.devices().busOf(seat.index()))
            != grid.islandOf(grid.devices().toBusOf(seat.index()))) {
      return Optional.empty();
    }
    double stride =
        Math.min(
            device.rampMwPerS() * settings.get(Setting.CYCLE_S),
            device.range().max() - device.range().min());
    double forced = battery ? lasting(device, storedMwh, RESERVE_S).clamp(mw) - mw : 0;
    Noise noise = estimate.precision().noise();
    return Optional.of(
        new PowerDevice(
            seat,
            new Position(
                mw,
                noise.flow() * Math.abs(mw) + noise.resolution().mva() / 4,
                0,
                0,
                estimate.frame().value(points.scheduledPosition(seat.index()))),
            Travel.of(
                mw,
                battery ? lasting(device, storedMwh, ENDURANCE_S) : device.range(),
                stride,
                stride),
            Math.abs(forced) < 0.01 ? 0 : new Range(-stride, stride).clamp(forced)));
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

  /** A link takes from one bus what it gives to the other. */
  @Override
  public boolean isPower() {
    return seat.device().kind() == Device.Kind.BATTERY;
  }

  @Override
  public Rank rank() {
    return isPower() ? Rank.STORE : Rank.ORDINARY;
  }

  @Override
  public double price() {
    return seat.device().terms().costWeight() * (isPower() ? PRICE_OF_BATTERY : PRICE_OF_LINK);
  }
}
