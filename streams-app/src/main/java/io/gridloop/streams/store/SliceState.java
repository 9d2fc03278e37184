package io.gridloop.streams.store;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.gridloop.control.Settings;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.KeyValue;

/**
 * The state that starts a replay's slice, as records. Each holds one entry of the store: the length
 * of its key (4 bytes), its key and its value.
 */
public final class SliceState {
  private SliceState() {}

  /** From these a worker continues the session, under another key. */
  public static List<byte[]> values(String key, GridSession session) {
    String settings =
        session.settings().changes().entrySet().stream()
            .map(entry -> entry.getKey() + "=" + entry.getValue() + "\n")
            .collect(Collectors.joining());
    return Stream.of(
            StoredGrid.chunks(key, StoredGrid.SLICE_SETTINGS, 1, settings.getBytes(UTF_8)),
            StoredGrid.chunks(key, StoredGrid.MODELS, 1, session.controller().models()),
            StoredGrid.chunks(key, StoredGrid.SNAPSHOT, 1, session.snapshot()))
        .flatMap(List::stream)
        .map(chunk -> value(chunk.key.get(), chunk.value))
        .toList();
  }

  private static byte[] value(byte[] key, byte[] chunk) {
    return ByteBuffer.allocate(Integer.BYTES + key.length + chunk.length)
        .putInt(key.length)
        .put(key)
        .put(chunk)
        .array();
  }

  public static KeyValue<Bytes, byte[]> storeEntry(byte[] value) {
    int keyEnd = Integer.BYTES + ByteBuffer.wrap(value).getInt();
    return KeyValue.pair(
        Bytes.wrap(Arrays.copyOfRange(value, Integer.BYTES, keyEnd)),
        Arrays.copyOfRange(value, keyEnd, value.length));
  }

  public static Settings settings(byte[] blob) {
    return Settings.DEFAULTS.with(
        new String(blob, UTF_8)
            .lines()
            .map(line -> line.split("=", 2))
            .collect(Collectors.toMap(pair -> pair[0], pair -> pair[1])));
  }
}
