package io.gridloop.streams;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.gridloop.control.Settings;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.KeyValue;
import org.apache.kafka.streams.state.KeyValueStore;
import org.jspecify.annotations.Nullable;

/**
 * Cuts one grid's history into slices that can be decided apart, and writes them to a replay's
 * topic.
 *
 * <p>It follows the history with a controller that closes windows but decides nothing, which is
 * cheap. A new slice starts from that controller's state, and so has the topology and the held
 * values in force. It then warms up beside the old slice, silently, for as many cycles as a
 * decision can remember. The two change over between the same two records, so every window is
 * decided exactly once.
 */
final class SliceFeeder implements AutoCloseable {
  private final Publisher publisher;
  private final String topic;
  private final GridSession scout;
  private final IntFunction<String> keyOfSlice;
  private @Nullable String current;
  private @Nullable String warming;
  private int warmUpLeft;
  private int slicesStarted;
  private long cycles;

  SliceFeeder(
      Publisher publisher, String topic, Settings settings, IntFunction<String> keyOfSlice) {
    this.publisher = publisher;
    this.topic = topic;
    this.keyOfSlice = keyOfSlice;
    scout = new GridSession(settings);
  }

  /** Takes a record from before the first slice. */
  void prime(SpecificRecord input, long receivedMs) {
    scout.accept(input, receivedMs);
    scout.controller().skipCycles();
  }

  /**
   * Passes on one record.
   *
   * @param slicesDue how many slices should have started by now
   */
  void feed(
      SpecificRecord input, byte[] value, List<Header> headers, long receivedMs, int slicesDue) {
    if (current == null) {
      current = startSlice();
      mark(current, Envelope.Kind.SLICE_BEGIN);
    }
    scout.accept(input, receivedMs);
    int closed = scout.controller().skipCycles();
    cycles += closed;
    send(current, value, headers);
    if (warming != null) {
      send(warming, value, headers);
      warmUpLeft -= closed;
      if (warmUpLeft <= 0) {
        mark(current, Envelope.Kind.SLICE_END);
        mark(warming, Envelope.Kind.SLICE_BEGIN);
        current = warming;
        warming = null;
      }
    } else if (closed > 0 && slicesStarted < slicesDue) {
      warmUpLeft = scout.controller().memoryCycles();
      warming = startSlice();
    }
  }

  private String startSlice() {
    String key = keyOfSlice.apply(slicesStarted++);
    String settings =
        scout.settings().changes().entrySet().stream()
            .map(entry -> entry.getKey() + "=" + entry.getValue() + "\n")
            .collect(Collectors.joining());
    Map.of(
            StoredGrid.SLICE_SETTINGS,
            settings.getBytes(UTF_8),
            StoredGrid.MODELS,
            scout.controller().models(),
            StoredGrid.SNAPSHOT,
            scout.snapshot())
        .forEach(
            (part, blob) -> {
              for (KeyValue<Bytes, byte[]> chunk : StoredGrid.chunks(key, part, 1, blob)) {
                byte[] storeKey = chunk.key.get();
                send(
                    key,
                    ByteBuffer.allocate(Integer.BYTES + storeKey.length + chunk.value.length)
                        .putInt(storeKey.length)
                        .put(storeKey)
                        .put(chunk.value)
                        .array(),
                    kind(Envelope.Kind.SLICE_STATE));
              }
            });
    return key;
  }

  static void putState(byte[] value, KeyValueStore<Bytes, byte[]> store) {
    int keyEnd = Integer.BYTES + ByteBuffer.wrap(value).getInt();
    store.put(
        Bytes.wrap(Arrays.copyOfRange(value, Integer.BYTES, keyEnd)),
        Arrays.copyOfRange(value, keyEnd, value.length));
  }

  static Settings readSettings(byte[] blob) {
    return Settings.DEFAULTS.with(
        new String(blob, UTF_8)
            .lines()
            .map(line -> line.split("=", 2))
            .collect(Collectors.toMap(pair -> pair[0], pair -> pair[1])));
  }

  /** Ends the last slice, and returns how many decisions all the slices will make. */
  long finish() {
    if (current == null) {
      return 0;
    }
    scout.controller().finish();
    cycles += scout.controller().skipCycles();
    mark(current, Envelope.Kind.LAST_SLICE_END);
    if (warming != null) {
      mark(warming, Envelope.Kind.SLICE_END);
    }
    return cycles;
  }

  private void mark(String key, Envelope.Kind kind) {
    send(key, new byte[0], kind(kind));
  }

  private static List<Header> kind(Envelope.Kind kind) {
    return List.of(Envelope.header(Envelope.KIND, kind.name()));
  }

  private void send(String key, byte[] value, List<Header> headers) {
    publisher.send(new ProducerRecord<>(topic, null, key, value, headers));
  }

  @Override
  public void close() {
    scout.close();
  }
}
