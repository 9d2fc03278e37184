package io.gridloop.streams.records;

import io.gridloop.control.Telemetry;
import io.gridloop.schemas.avro.Measurement;
import io.gridloop.schemas.avro.Mode;
import io.gridloop.schemas.avro.ModeChange;
import io.gridloop.schemas.avro.TopologyChange;
import org.apache.avro.specific.SpecificRecord;

/** What one input record tells a grid's controller. */
public sealed interface Input {
  record Readings(Telemetry telemetry) implements Input {}

  record Topology(TopologyChange change) implements Input {}

  record NewMode(Mode mode) implements Input {}

  /** Of a replay: readings as the journal entries of its leader, joined end to end. */
  @SuppressWarnings("ArrayRecordComponent") // It is only passed on, never compared.
  record Journal(byte[] entries) implements Input {}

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
