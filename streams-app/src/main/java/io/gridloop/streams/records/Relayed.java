package io.gridloop.streams.records;

import io.gridloop.schemas.avro.Measurement;
import io.gridloop.schemas.avro.Reading;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.apache.kafka.common.header.Header;

/** Measurements that a relay passes on from a plant. */
public final class Relayed {
  private static final int READINGS_PER_RECORD = 1000;

  private Relayed() {}

  /** Parts that fit a broker's default limit. The heartbeat comes last, after what it confirms. */
  public static List<Measurement> parts(Measurement whole) {
    List<Reading> readings = whole.getReadings();
    List<Measurement> parts = new ArrayList<>();
    for (int from = 0; from == 0 || from < readings.size(); from += READINGS_PER_RECORD) {
      int to = Math.min(readings.size(), from + READINGS_PER_RECORD);
      parts.add(
          new Measurement(
              whole.getSource(),
              readings.subList(from, to),
              to == readings.size() ? whole.getHeartbeat() : null,
              whole.getFormatVersion()));
    }
    return parts;
  }

  /**
   * The header that keeps old data old, although the log stamps its record as new.
   *
   * @param arrivedMs when the data reached the relay's side
   * @param maxDelay how much older than the wall clock live data may be
   */
  public static Header age(Measurement measurement, long arrivedMs, Duration maxDelay) {
    long newestMs =
        Stream.concat(
                measurement.getReadings().stream().map(Reading::getTime),
                Stream.ofNullable(measurement.getHeartbeat()))
            .mapToLong(Instant::toEpochMilli)
            .max()
            .orElse(arrivedMs);
    return Envelope.freshUntil(Math.min(arrivedMs, newestMs + maxDelay.toMillis()));
  }
}
