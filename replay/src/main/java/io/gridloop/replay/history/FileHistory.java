package io.gridloop.replay.history;

import io.gridloop.grid.Grid;
import io.gridloop.scada.GridRecords;
import io.gridloop.scada.exports.ExportValues;
import io.gridloop.schemas.AvroSerde;
import io.gridloop.schemas.avro.Measurement;
import io.gridloop.schemas.avro.Quality;
import io.gridloop.schemas.avro.Quantity;
import io.gridloop.schemas.avro.Reading;
import io.gridloop.schemas.avro.TopologyChange;
import io.gridloop.streams.client.Connection;
import io.gridloop.streams.records.Envelope;
import io.gridloop.streams.records.Publisher;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.LongConsumer;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.clients.producer.ProducerRecord;

/**
 * Writes sorted readings to a job's own topics: a record for each window, and a switching for each
 * change of status. Timestamps only number the windows, and values need no registry.
 */
final class FileHistory implements AutoCloseable {
  private static final int MAX_READINGS_PER_RECORD = 10_000;
  private static final int MAX_BYTES_PER_RECORD = 700_000;
  private static final int MAX_READINGS_PER_WINDOW = 1_000_000;

  /** A longer silence is an outage, not a quiet grid. */
  private static final long MAX_QUIET_MS = Duration.ofHours(1).toMillis();

  private final Connection job;
  private final Publisher publisher;
  private final String gridId;
  private final Grid grid;
  private final long cycleMs;
  private final boolean byException;
  private final Map<String, Boolean> inService = new HashMap<>();
  private final List<Reading> window = new ArrayList<>();
  private long windowMs;
  private long level = 1;
  private long fed;

  /**
   * With {@code byException}, every window gets a heartbeat, so a value holds until the next one.
   */
  FileHistory(Connection job, String gridId, Grid grid, long cycleMs, boolean byException) {
    this.job = job;
    this.gridId = gridId;
    this.grid = grid;
    this.cycleMs = cycleMs;
    this.byException = byException;
    publisher =
        new Publisher(
            job,
            Map.of(
                ProducerConfig.LINGER_MS_CONFIG,
                100,
                ProducerConfig.BATCH_SIZE_CONFIG,
                200_000,
                ProducerConfig.COMPRESSION_TYPE_CONFIG,
                "lz4",
                ProducerConfig.BUFFER_MEMORY_CONFIG,
                4L << 20));
  }

  /** Tells the watcher how many values have been written. */
  void write(ExportValues values, LongConsumer watcher) {
    values.drain(
        reading -> {
          long startMs = reading.getTime().toEpochMilli() / cycleMs * cycleMs;
          if (windowMs == 0) {
            GridRecords.model(grid, gridId, Instant.ofEpochMilli(startMs))
                .forEach(part -> send(part, startMs));
          } else if (startMs != windowMs || window.size() == MAX_READINGS_PER_WINDOW) {
            flush();
            for (long quietMs = windowMs + cycleMs;
                byException && quietMs < startMs && startMs - windowMs <= MAX_QUIET_MS;
                quietMs += cycleMs) {
              send(List.of(), true, quietMs);
            }
            watcher.accept(fed);
          }
          windowMs = startMs;
          window.add(reading);
        });
    flush();
    publisher.flush();
  }

  /** Readings are put in one order, so that the order in the file makes no difference. */
  private void flush() {
    window.sort(
        Comparator.comparing(Reading::getTime)
            .thenComparingInt(reading -> grid.ordinalOf(reading.getElement()))
            .thenComparing(Reading::getElement)
            .thenComparing(Reading::getQuantity)
            .thenComparingDouble(Reading::getValue));
    long lastMs = window.get(window.size() - 1).getTime().toEpochMilli();
    List<Reading> readings = new ArrayList<>();
    int bytes = 0;
    for (Reading reading : window) {
      if (reading.getQuantity() == Quantity.IN_SERVICE && reading.getQuality() == Quality.GOOD) {
        noteStatus(reading);
        continue;
      }
      if (readings.size() == MAX_READINGS_PER_RECORD || bytes > MAX_BYTES_PER_RECORD) {
        send(readings, false, lastMs);
        readings = new ArrayList<>();
        bytes = 0;
      }
      readings.add(reading);
      bytes += 3 * reading.getElement().length() + 20;
    }
    send(readings, byException, lastMs);
    fed += window.size();
    window.clear();
  }

  private void noteStatus(Reading reading) {
    boolean now = reading.getValue() == 1;
    Boolean before = inService.put(reading.getElement(), now);
    if (now != (before == null ? grid.element(reading.getElement()).inService() : before)) {
      send(
          GridRecords.switching(reading.getElement(), now, reading.getTime()),
          reading.getTime().toEpochMilli());
    }
  }

  private void send(TopologyChange change, long timeMs) {
    send(job.topics().topology(), job.serde(TopologyChange.class).encodeAlone(change), timeMs);
  }

  private void send(List<Reading> readings, boolean heartbeat, long timeMs) {
    send(
        job.topics().measurements(),
        job.serde(Measurement.class)
            .encodeAlone(
                new Measurement(
                    "historian",
                    readings,
                    heartbeat ? Instant.ofEpochMilli(timeMs) : null,
                    AvroSerde.FORMAT_VERSION)),
        timeMs);
    level++;
  }

  private void send(String topic, byte[] value, long timeMs) {
    publisher.send(
        new ProducerRecord<>(topic, 0, level, gridId, value, List.of(Envelope.received(timeMs))));
  }

  @Override
  public void close() {
    publisher.close();
  }
}
