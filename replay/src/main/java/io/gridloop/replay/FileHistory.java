package io.gridloop.replay;

import io.gridloop.grid.Grid;
import io.gridloop.replay.slices.Replay;
import io.gridloop.scada.GridRecords;
import io.gridloop.scada.exports.ExportValues;
import io.gridloop.schemas.AvroSerde;
import io.gridloop.schemas.avro.Measurement;
import io.gridloop.schemas.avro.Quality;
import io.gridloop.schemas.avro.Quantity;
import io.gridloop.schemas.avro.Reading;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.LongConsumer;

/**
 * Feeds a replay from sorted rows: a record for each window, and a switching for each change of
 * status.
 */
final class FileHistory {
  private static final int MAX_READINGS_PER_RECORD = 10_000;
  private static final int MAX_ROWS_PER_WINDOW = 1_000_000;

  /** A longer silence is an outage, not a quiet grid. */
  private static final long MAX_QUIET_MS = Duration.ofHours(1).toMillis();

  private final Replay replay;
  private final String gridId;
  private final Grid grid;
  private final long cycleMs;
  private final boolean byException;
  private final Map<String, Boolean> inService = new HashMap<>();
  private final List<Reading> window = new ArrayList<>();
  private long windowMs;
  private long fed;

  /**
   * With {@code byException}, every window gets a heartbeat, so a value holds until the next one.
   */
  FileHistory(Replay replay, String gridId, Grid grid, long cycleMs, boolean byException) {
    this.replay = replay;
    this.gridId = gridId;
    this.grid = grid;
    this.cycleMs = cycleMs;
    this.byException = byException;
  }

  void feed(ExportValues values, LongConsumer watcher) {
    values.drain(
        reading -> {
          long startMs = reading.getTime().toEpochMilli() / cycleMs * cycleMs;
          if (windowMs == 0) {
            GridRecords.model(grid, gridId, Instant.ofEpochMilli(startMs))
                .forEach(part -> replay.feed(gridId, part, startMs, 0));
          } else if (startMs != windowMs || window.size() == MAX_ROWS_PER_WINDOW) {
            double progress = (double) fed / values.size();
            flush(progress);
            for (long quietMs = windowMs + cycleMs;
                byException && quietMs < startMs && startMs - windowMs <= MAX_QUIET_MS;
                quietMs += cycleMs) {
              send(List.of(), true, quietMs, progress);
            }
            watcher.accept(fed);
          }
          windowMs = startMs;
          window.add(reading);
        });
    flush(1);
  }

  /** Rows are put in one order, so that the order in the file makes no difference. */
  private void flush(double progress) {
    if (window.isEmpty()) {
      return;
    }
    window.sort(
        Comparator.comparing(Reading::getTime)
            .thenComparingInt(reading -> grid.ordinalOf(reading.getElement()))
            .thenComparing(Reading::getQuantity)
            .thenComparingDouble(Reading::getValue));
    long lastMs = window.get(window.size() - 1).getTime().toEpochMilli();
    List<Reading> readings = new ArrayList<>();
    for (Reading reading : window) {
      if (reading.getQuantity() == Quantity.IN_SERVICE && reading.getQuality() == Quality.GOOD) {
        noteStatus(reading, progress);
        continue;
      }
      if (readings.size() == MAX_READINGS_PER_RECORD) {
        send(readings, false, lastMs, progress);
        readings = new ArrayList<>();
      }
      readings.add(reading);
    }
    send(readings, byException, lastMs, progress);
    fed += window.size();
    window.clear();
  }

  private void noteStatus(Reading reading, double progress) {
    boolean now = reading.getValue() == 1;
    Boolean before = inService.put(reading.getElement(), now);
    if (now != (before == null ? grid.element(reading.getElement()).inService() : before)) {
      replay.feed(
          gridId,
          GridRecords.switching(reading.getElement(), now, reading.getTime()),
          reading.getTime().toEpochMilli(),
          progress);
    }
  }

  private void send(List<Reading> readings, boolean heartbeat, long timeMs, double progress) {
    replay.feed(
        gridId,
        new Measurement(
            "historian",
            readings,
            heartbeat ? Instant.ofEpochMilli(timeMs) : null,
            AvroSerde.FORMAT_VERSION),
        timeMs,
        progress);
  }
}
