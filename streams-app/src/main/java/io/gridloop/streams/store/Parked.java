package io.gridloop.streams.store;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.gridloop.job.Wire;
import io.gridloop.streams.records.Envelope;
import io.gridloop.streams.records.Logged;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.state.KeyValueStore;
import org.jspecify.annotations.Nullable;

/**
 * Topology and mode records whose schemas the registry has yet to give. They must not be lost, and
 * must not hold up any other grid, so they wait in the store, each grid's in order.
 *
 * <p>Keys are those of {@link StoredGrid}, with the part P for topology and O for modes, and the
 * record's position as the chunk. A value is the topic, partition, offset, timestamp, headers and
 * value.
 */
public final class Parked {
  private static final int MAX_RECORDS = 256;
  private static final int MAX_RECORD_BYTES = 900_000;
  private static final long MAX_BYTES = 128 << 20;

  private final KeyValueStore<Bytes, byte[]> store;
  private final byte part;
  private final Map<String, Integer> counts = new LinkedHashMap<>();
  private long bytes;

  public Parked(KeyValueStore<Bytes, byte[]> store, Envelope.Kind kind) {
    this.store = store;
    part = (byte) (kind == Envelope.Kind.MODE ? 'O' : 'P');
    for (String gridId : StoredGrid.gridIds(store, part)) {
      for (byte[] value = get(gridId, 0);
          value != null;
          value = get(gridId, counts.merge(gridId, 1, Integer::sum))) {
        bytes += cost(value);
      }
    }
  }

  private byte @Nullable [] get(String gridId, int position) {
    return store.get(StoredGrid.key(gridId, part, position));
  }

  private static long cost(byte[] value) {
    return Math.max(value.length, 1 << 16);
  }

  public boolean has(String gridId) {
    return !counts.isEmpty() && counts.containsKey(gridId);
  }

  public List<String> gridIds() {
    return List.copyOf(counts.keySet());
  }

  /** Returns false if there is no room. */
  public boolean add(String gridId, Logged logged) {
    byte[] value = toBytes(logged);
    if (counts.getOrDefault(gridId, 0) == MAX_RECORDS
        || value.length > MAX_RECORD_BYTES
        || bytes + cost(value) > MAX_BYTES) {
      return false;
    }
    store.put(StoredGrid.key(gridId, part, counts.merge(gridId, 1, Integer::sum) - 1), value);
    bytes += cost(value);
    return true;
  }

  public Logged first(String gridId) {
    return read(gridId, requireNonNull(get(gridId, 0)));
  }

  public List<Logged> removeAll(String gridId) {
    List<Logged> all = new ArrayList<>();
    for (int left = Objects.requireNonNullElse(counts.remove(gridId), 0); left > 0; left--) {
      byte[] value = store.delete(StoredGrid.key(gridId, part, all.size()));
      bytes -= cost(value);
      all.add(read(gridId, value));
    }
    return all;
  }

  private static byte[] toBytes(Logged logged) {
    return Wire.write(
        out -> {
          out.writeUTF(logged.topic());
          out.writeInt(logged.partition());
          out.writeLong(logged.offset());
          out.writeLong(logged.record().timestamp());
          List<Header> headers =
              Stream.of(logged.record().headers().toArray())
                  .filter(header -> header.value() != null)
                  .toList();
          out.writeInt(headers.size());
          for (Header header : headers) {
            Wire.put(out, header.key().getBytes(UTF_8));
            Wire.put(out, header.value());
          }
          Wire.put(out, Objects.requireNonNullElse(logged.record().value(), new byte[0]));
        });
  }

  private static Logged read(String gridId, byte[] value) {
    return Wire.read(
        value,
        in -> {
          String topic = in.readUTF();
          int partition = in.readInt();
          long offset = in.readLong();
          long timestampMs = in.readLong();
          Headers headers = new RecordHeaders();
          for (int left = in.readInt(); left > 0; left--) {
            headers.add(new String(Wire.get(in), UTF_8), Wire.get(in));
          }
          return new Logged(
              new Record<>(gridId.getBytes(UTF_8), Wire.get(in), timestampMs, headers),
              topic,
              partition,
              offset);
        });
  }
}
