package io.gridloop.streams.records;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.gridloop.schemas.Topics;
import io.gridloop.schemas.UndecodableException;
import io.gridloop.schemas.avro.Measurement;
import io.gridloop.schemas.avro.ModeChange;
import io.gridloop.schemas.avro.RejectionCause;
import io.gridloop.schemas.avro.TopologyChange;
import io.gridloop.streams.client.Connection;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.header.internals.RecordHeader;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.streams.processor.api.Record;
import org.jspecify.annotations.Nullable;

/**
 * What an input record is, where it was first written, and when.
 *
 * <p>On the rerouted topic, which holds every kind, headers say so. Their values are ASCII text.
 */
public record Envelope(Kind kind, String topic, int partition, long offset, long receivedMs) {
  public static final int MAX_KEY_BYTES = 256;

  /** A compressed input can be larger than a producer would send again. */
  public static final int MAX_REROUTED_BYTES = 1_000_000;

  public static final String KIND = "gridloop.kind";
  static final String ORIGIN = "gridloop.origin";
  static final String RECEIVED = "gridloop.received";

  private static final String FRESH_UNTIL = "gridloop.fresh-until";
  private static final Pattern PLACE = Pattern.compile("([\\w.-]{1,249}):(\\d{1,9}):(\\d{1,18})");

  /** The three inputs. */
  public enum Kind {
    MEASUREMENT,
    TOPOLOGY,
    MODE,

    UNKNOWN;

    public static Kind of(SpecificRecord record) {
      return record instanceof Measurement
          ? MEASUREMENT
          : record instanceof TopologyChange ? TOPOLOGY : MODE;
    }

    public String topic(Topics topics) {
      return this == MEASUREMENT
          ? topics.measurements()
          : this == TOPOLOGY ? topics.topology() : topics.modes();
    }

    public byte[] encode(Connection connection, SpecificRecord record) {
      String topic = topic(connection.topics());
      return switch (this) {
        case MEASUREMENT -> connection.serde(Measurement.class).encode(topic, (Measurement) record);
        case TOPOLOGY ->
            connection.serde(TopologyChange.class).encode(topic, (TopologyChange) record);
        default -> connection.serde(ModeChange.class).encode(topic, (ModeChange) record);
      };
    }

    public Input decode(Connection connection, byte @Nullable [] value, Headers headers) {
      return switch (this) {
        case MEASUREMENT ->
            new Input.Readings(
                MeasurementReader.read(connection.serde(Measurement.class), value, headers));
        case TOPOLOGY -> Input.of(connection.serde(TopologyChange.class).decode(value, headers));
        case MODE -> Input.of(connection.serde(ModeChange.class).decode(value, headers));
        default ->
            throw new UndecodableException(
                RejectionCause.WRONG_SCHEMA, "only the controller may write to the rerouted topic");
      };
    }
  }

  public static Envelope of(ConsumerRecord<?, ?> record) {
    return of(
        record.topic(), record.partition(), record.offset(), record.timestamp(), record.headers());
  }

  public static Envelope of(
      String topic, int partition, long offset, long timestampMs, Headers headers) {
    long receivedMs = time(headers, RECEIVED, timestampMs);

    if (!topic.endsWith(".rerouted")) {
      return new Envelope(
          topic.endsWith(".measurements")
              ? Kind.MEASUREMENT
              : topic.endsWith(".topology") ? Kind.TOPOLOGY : Kind.MODE,
          topic,
          partition,
          offset,
          receivedMs);
    }
    String name = text(headers, KIND);
    Kind kind =
        Arrays.stream(Kind.values())
            .filter(known -> known.name().equals(name))
            .findAny()
            .orElse(Kind.UNKNOWN);
    Matcher origin = PLACE.matcher(text(headers, ORIGIN));
    return origin.matches()
        ? new Envelope(
            kind,
            origin.group(1),
            Integer.parseInt(origin.group(2)),
            Long.parseLong(origin.group(3)),
            receivedMs)
        : new Envelope(kind, topic, partition, offset, receivedMs);
  }

  /** Marks a record that a relay writes now as waiting since this time, if that is past. */
  public static Header freshUntil(long timeMs) {
    return header(FRESH_UNTIL, String.valueOf(Math.max(0, timeMs)));
  }

  /** Since when a record has been waiting, in the log or on its way there. */
  public static long waitingSinceMs(Record<?, ?> record) {
    return Math.min(record.timestamp(), time(record.headers(), FRESH_UNTIL, Long.MAX_VALUE));
  }

  private static long time(Headers headers, String key, long otherwise) {
    String text = text(headers, key);
    return !text.isEmpty()
            && text.length() <= 15
            && text.chars().allMatch(c -> c >= '0' && c <= '9')
        ? Long.parseLong(text)
        : otherwise;
  }

  public static Header received(long timeMs) {
    return header(RECEIVED, String.valueOf(timeMs));
  }

  /** The headers that carry this envelope on the rerouted topic. */
  public List<Header> headers() {
    return List.of(
        header(KIND, kind.name()),
        header(ORIGIN, topic + ":" + partition + ":" + offset),
        received(receivedMs));
  }

  /** The record with this envelope's headers, in place of any that it had. */
  public Record<byte[], byte[]> wrap(Record<byte[], byte[]> record) {
    Headers all = new RecordHeaders(record.headers());
    headers().forEach(header -> all.remove(header.key()).add(header));
    return record.withHeaders(all);
  }

  /** Whether a wrapped record is small enough for the rerouted topic. */
  public static boolean fits(Record<byte[], byte[]> wrapped) {
    long bytes = wrapped.value() == null ? 0 : wrapped.value().length;
    for (Header header : wrapped.headers()) {
      // Each header also has two lengths, of at most five bytes each.
      bytes +=
          header.key().getBytes(UTF_8).length
              + (header.value() == null ? 0 : header.value().length)
              + 10;
    }
    return bytes <= MAX_REROUTED_BYTES;
  }

  public static Header header(String key, String value) {
    return new RecordHeader(key, value.getBytes(UTF_8));
  }

  private static String text(Headers headers, String key) {
    Header header = headers.lastHeader(key);
    return header == null || header.value() == null ? "" : new String(header.value(), UTF_8);
  }
}
