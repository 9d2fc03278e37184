package io.gridloop.streams.records;

import io.gridloop.control.Telemetry;
import io.gridloop.schemas.avro.Measurement;
import io.gridloop.schemas.avro.Mode;
import io.gridloop.schemas.avro.ModeChange;
import io.gridloop.schemas.avro.TopologyChange;
import org.apache.avro.specific.SpecificRecord;

/** What one input record tells a grid's controller. */
public sealed interface Input {
  record Readings(Telemetry telemetry) implements Input {
    /** The latest time in it, on its grid's clock. */
    public long latestMs() {
      long latestMs = telemetry.heartbeatMs();
      for (Telemetry.Sample sample : telemetry.samples()) {
        latestMs = Math.max(latestMs, sample.timeMs());
      }
      return latestMs;
    }
  }

  record Topology(TopologyChange change) implements Input {}

  record NewMode(Mode mode) implements Input {}

  /** From a measurement, a topology change or a mode change. */
  static Input of(SpecificRecord record) {
    if (record instanceof Measurement measurement) {
      return new Readings(MeasurementReader.telemetry(measurement));
    }
    return record instanceof TopologyChange change
        ? new Topology(change)
        : new NewMode(((ModeChange) record).getMode());
  }
}
