package io.gridloop.streams;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.gridloop.control.Settings;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.KeyValue;

/**
 * The values that a replay's leader writes for its workers. They live no longer than the job.
 *
 * <pre>
 *   SLICE_STATE     two fields: a key of the store, and its value
 *   SLICE_JOURNAL   a field for each journal entry
 *   field           its length (4), its bytes
 * </pre>
 */
final class SliceRecords {
  private SliceRecords() {}

  /** The store entries from which a worker continues the session under another key. */
  static List<byte[]> state(String key, GridSession session) {
    String settings =
        session.settings().changes().entrySet().stream()
            .map(entry -> entry.getKey() + "=" + entry.getValue() + "\n")
            .collect(Collectors.joining());
    return Stream.of(
            StoredGrid.chunks(key, StoredGrid.SLICE_SETTINGS, 1, settings.getBytes(UTF_8)),
            StoredGrid.chunks(key, StoredGrid.MODELS, 1, session.controller().models()),
            StoredGrid.chunks(key, StoredGrid.SNAPSHOT, 1, session.snapshot()))
        .flatMap(List::stream)
        .map(chunk -> join(List.of(chunk.key.get(), chunk.value)))
        .toList();
  }

  static KeyValue<Bytes, byte[]> storeEntry(byte[] state) {
    List<byte[]> fields = split(state);
    return KeyValue.pair(Bytes.wrap(fields.get(0)), fields.get(1));
  }

  static Settings settings(byte[] blob) {
    return Settings.DEFAULTS.with(
        new String(blob, UTF_8)
            .lines()
            .map(line -> line.split("=", 2))
            .collect(Collectors.toMap(pair -> pair[0], pair -> pair[1])));
  }

  static byte[] join(List<byte[]> fields) {
    ByteBuffer value =
        ByteBuffer.allocate(fields.stream().mapToInt(field -> Integer.BYTES + field.length).sum());
    fields.forEach(field -> value.putInt(field.length).put(field));
    return value.array();
  }

  static List<byte[]> split(byte[] value) {
    List<byte[]> fields = new ArrayList<>();
    for (ByteBuffer in = ByteBuffer.wrap(value); in.hasRemaining(); ) {
      byte[] field = new byte[in.getInt()];
      in.get(field);
      fields.add(field);
    }
    return fields;
  }
}
