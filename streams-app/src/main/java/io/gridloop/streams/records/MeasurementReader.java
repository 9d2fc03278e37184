package io.gridloop.streams.records;

import io.gridloop.control.Telemetry;
import io.gridloop.control.Telemetry.Sample;
import io.gridloop.control.Telemetry.Signal;
import io.gridloop.schemas.AvroSerde;
import io.gridloop.schemas.avro.Measurement;
import io.gridloop.schemas.avro.Quality;
import io.gridloop.schemas.avro.Quantity;
import io.gridloop.schemas.avro.Reading;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.apache.avro.io.BinaryDecoder;
import org.apache.avro.util.Utf8;
import org.apache.kafka.common.header.Headers;
import org.jspecify.annotations.Nullable;

/**
 * Turns measurements into the control module's telemetry.
 *
 * <p>Building Avro's objects costs more than deciding on a secure grid. So a value in this
 * release's own layout is read field by field. Any other, and any that is not sound, is left to
 * Avro's general reader, which alone says what is wrong with a value.
 */
final class MeasurementReader {
  /** By the position of a quantity in the schema. */
  private static final Signal[] SIGNALS =
      Arrays.stream(Quantity.values())
          .map(quantity -> Signal.valueOf(quantity.name()))
          .toArray(Signal[]::new);

  private static final Quality[] QUALITIES = Quality.values();

  /** A count is only a claim until its readings have been read. */
  private static final int MAX_RESERVED_SAMPLES = 10_000;

  private MeasurementReader() {}

  static Telemetry read(AvroSerde<Measurement> serde, byte @Nullable [] value, Headers headers) {
    return serde
        .openInOwnLayout(value, headers)
        .flatMap(MeasurementReader::readDirectly)
        .orElseGet(() -> telemetry(serde.decode(value, headers)));
  }

  @SuppressWarnings("EnumOrdinal") // The table is built from the same enum.
  static Telemetry telemetry(Measurement record) {
    List<Sample> samples = new ArrayList<>(record.getReadings().size());
    for (Reading reading : record.getReadings()) {
      samples.add(
          new Sample(
              reading.getElement(),
              SIGNALS[reading.getQuantity().ordinal()],
              reading.getValue(),
              reading.getTime().toEpochMilli(),
              reading.getQuality() == Quality.GOOD));
    }
    return new Telemetry(
        record.getSource(),
        samples,
        record.getHeartbeat() == null
            ? Telemetry.NO_HEARTBEAT
            : record.getHeartbeat().toEpochMilli());
  }

  /** Follows the order of the fields in {@code Measurement.avsc}. Empty if they are not sound. */
  static Optional<Telemetry> readDirectly(BinaryDecoder in) {
    try {
      String source = in.readString();
      List<Sample> samples = readSamples(in);
      boolean hasHeartbeat = Objects.checkIndex(in.readIndex(), 2) == 1;
      long heartbeatMs = hasHeartbeat ? in.readLong() : Telemetry.NO_HEARTBEAT;
      return in.readInt() <= AvroSerde.FORMAT_VERSION && in.isEnd()
          ? Optional.of(new Telemetry(source, samples, heartbeatMs))
          : Optional.empty();
    } catch (IOException | RuntimeException unsound) {
      return Optional.empty();
    }
  }

  private static List<Sample> readSamples(BinaryDecoder in) throws IOException {
    long count = in.readArrayStart();
    List<Sample> samples = new ArrayList<>((int) Math.min(count, MAX_RESERVED_SAMPLES));
    // An element's readings come together, and share one string.
    String element = "";
    Utf8 spare = new Utf8();
    Utf8 lastId = new Utf8();
    for (; count > 0; count = in.arrayNext()) {
      for (long i = 0; i < count; i++) {
        Utf8 id = in.readString(spare);
        if (!id.equals(lastId)) {
          element = id.toString();
          spare = lastId;
          lastId = id;
        }
        samples.add(
            new Sample(
                element,
                SIGNALS[in.readEnum()],
                in.readDouble(),
                in.readLong(),
                QUALITIES[in.readEnum()] == Quality.GOOD));
      }
    }
    return samples;
  }
}
