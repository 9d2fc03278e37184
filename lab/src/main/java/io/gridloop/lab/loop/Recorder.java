package io.gridloop.lab.loop;

import io.gridloop.job.CsvFile;
import io.gridloop.schemas.avro.Measurement;
import io.gridloop.schemas.avro.Mode;
import io.gridloop.schemas.avro.Reading;
import io.gridloop.schemas.avro.Switching;
import io.gridloop.schemas.avro.TopologyChange;
import io.gridloop.simulator.Link;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Locale;

/** Passes the plant's records on, and writes them as a historian's long export. */
public final class Recorder implements Link, AutoCloseable {
  private final CsvFile file;
  private final Link next;

  public Recorder(Path path, Link next) {
    this.next = next;
    file = new CsvFile(path, List.of("time", "element", "quantity", "value", "quality"));
  }

  @Override
  public Replies exchange(
      Instant now, List<TopologyChange> changes, List<Measurement> measurements) {
    for (TopologyChange change : changes) {
      if (change.getChange() instanceof Switching switching) {
        file.row(
            change.getTime().toString(),
            switching.getElement(),
            "in_service",
            switching.getInService() ? "1" : "0",
            "good");
      }
    }
    String nowText = now.toString();
    for (Measurement measurement : measurements) {
      for (Reading reading : measurement.getReadings()) {
        String quantity = reading.getQuantity().name().toLowerCase(Locale.ROOT);
        file.row(
            reading.getTime().equals(now) ? nowText : reading.getTime().toString(),
            reading.getElement(),
            quantity,
            CsvFile.fixed(reading.getValue(), quantity.endsWith("_pu") ? 6 : 4),
            "good");
      }
    }
    return next.exchange(now, changes, measurements);
  }

  @Override
  public void setMode(Mode mode, Instant now) {
    next.setMode(mode, now);
  }

  @Override
  public void setLateness(int seconds) {
    next.setLateness(seconds);
  }

  @Override
  public void close() {
    file.close();
  }
}
