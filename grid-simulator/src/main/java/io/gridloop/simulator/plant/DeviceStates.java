package io.gridloop.simulator.plant;

import io.gridloop.grid.Device;
import io.gridloop.grid.Devices;
import io.gridloop.grid.Grid;
import io.gridloop.grid.Range;
import io.gridloop.schemas.avro.DeviceSetPoint;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** Where the devices truly are, and where they have been sent. Only those that are offered obey. */
public final class DeviceStates {
  private final Devices devices;
  private final double[] position;
  private final double[] setPoint;
  private final double[] storedMwh;
  private final double[] readyS;
  private int steps;

  DeviceStates(Devices devices) {
    this.devices = devices;
    position = devices.all().stream().mapToDouble(Device::startMw).toArray();
    setPoint = position.clone();
    storedMwh = devices.all().stream().mapToDouble(Device::storedMwh).toArray();
    readyS = new double[position.length];
  }

  DeviceStates(DeviceStates other) {
    devices = other.devices;
    position = other.position.clone();
    setPoint = other.setPoint.clone();
    storedMwh = other.storedMwh.clone();
    readyS = other.readyS.clone();
    steps = other.steps;
  }

  /**
   * One without steps stays where it is unless it is named. One with steps finishes those that it
   * has been sent.
   */
  void obey(List<DeviceSetPoint> setPoints) {
    Arrays.setAll(setPoint, d -> devices.get(d).kind().isStepped() ? setPoint[d] : position[d]);
    for (DeviceSetPoint order : setPoints) {
      int d = devices.indexOf(order.getDevice());
      if (d >= 0 && devices.get(d).terms().controllable() && Double.isFinite(order.getPosition())) {
        setPoint[d] =
            devices
                .get(d)
                .range()
                .clamp(
                    devices.get(d).kind().isStepped()
                        ? Math.rint(order.getPosition())
                        : order.getPosition());
      }
    }
  }

  /**
   * Runs on to the next second, and returns whether a tap, a phase shifter or a shunt has moved.
   */
  boolean advance(int second, Grid grid) {
    boolean changesNetwork = false;
    for (int d = 0; d < position.length; d++) {
      Device device = devices.get(d);
      if (!device.kind().isStepped()) {
        ramp(d, devices.isLive(grid, d));
      } else if (setPoint[d] != position[d] && second >= readyS[d]) {
        position[d] += Math.signum(setPoint[d] - position[d]);
        readyS[d] = second + device.stepS();
        steps += device.kind() == Device.Kind.SHEDDABLE_LOAD ? 0 : 1;
        changesNetwork |= device.kind() != Device.Kind.SHEDDABLE_LOAD;
      }
    }
    return changesNetwork;
  }

  /** A battery that is empty, or full, stops at once. */
  private void ramp(int d, boolean live) {
    Device device = devices.get(d);
    position[d] +=
        new Range(-device.rampMwPerS(), device.rampMwPerS()).clamp(setPoint[d] - position[d]);
    if (device.kind() == Device.Kind.BATTERY && device.terms().controllable()) {
      position[d] =
          live
              ? new Range((storedMwh[d] - device.energyMwh()) * 3600, storedMwh[d] * 3600)
                  .clamp(position[d])
              : 0;
      storedMwh[d] = new Range(0, device.energyMwh()).clamp(storedMwh[d] - position[d] / 3600);
    }
  }

  Grid positioned(Grid grid) {
    return devices.positioned(grid, position);
  }

  /**
   * Sets the load that is shed, and adds what batteries and links feed in beyond the model's own.
   */
  void apply(Grid grid, double[] shedMw, double[] injectionMw) {
    IntStream.range(0, position.length).forEach(d -> shedMw[devices.busOf(d)] = 0);
    for (int d = 0; d < position.length; d++) {
      Device device = devices.get(d);
      if (device.kind() == Device.Kind.SHEDDABLE_LOAD) {
        shedMw[devices.busOf(d)] += position[d] * device.stepSize();
      } else if (!device.kind().isStepped() && devices.isLive(grid, d)) {
        injectionMw[grid.hubOf(devices.toBusOf(d))] += position[d] - device.startMw();
        injectionMw[grid.hubOf(devices.busOf(d))] -=
            device.kind() == Device.Kind.HVDC ? position[d] - device.startMw() : 0;
      }
    }
  }

  /** MW, or the step. */
  public double position(int device) {
    return position[device];
  }

  public double storedMwh(int device) {
    return storedMwh[device];
  }

  /** How far batteries and links are from where they started. */
  public double offScheduleMw() {
    double sum = 0;
    for (int d = 0; d < position.length; d++) {
      sum +=
          devices.get(d).kind().isStepped() ? 0 : Math.abs(position[d] - devices.get(d).startMw());
    }
    return sum;
  }

  /** The operations of taps, phase shifters and shunts so far. */
  public int steps() {
    return steps;
  }
}
