package io.gridloop.control.internal.topology;

import io.gridloop.control.internal.state.StateReader;
import io.gridloop.control.internal.state.StateWriter;
import io.gridloop.grid.Device;
import io.gridloop.grid.Range;

/** The stored form of a device. */
final class DeviceCodec {
  private DeviceCodec() {}

  static void write(StateWriter out, Device device) {
    out.putString(device.id())
        .putString(device.kind().name())
        .putString(device.element())
        .putString(device.toBus())
        .putEach(
            device.range().min(),
            device.range().max(),
            device.startMw(),
            device.stepSize(),
            device.stepS(),
            device.rampMwPerS(),
            device.energyMwh(),
            device.storedMwh())
        .putBoolean(device.terms().controllable())
        .putEach(device.terms().costWeight())
        .putInt(device.terms().dailySteps());
  }

  static Device read(StateReader in) {
    return new Device(
        in.getString(),
        Device.Kind.valueOf(in.getString()),
        in.getString(),
        in.getString(),
        new Range(in.getDouble(), in.getDouble()),
        in.getDouble(),
        in.getDouble(),
        in.getDouble(),
        in.getDouble(),
        in.getDouble(),
        in.getDouble(),
        new Device.Terms(in.getBoolean(), in.getDouble(), in.getInt()));
  }
}
