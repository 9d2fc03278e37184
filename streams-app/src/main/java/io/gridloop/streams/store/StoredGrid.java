package io.gridloop.streams.store;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.gridloop.control.Settings;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.KeyValue;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.KeyValueStore;

/**
 * One grid's entries in the changelogged store.
 *
 * <p>Writing the whole state for each record would cost time in proportion to the grid's size. So a
 * snapshot is written once a window, and records since go to a journal. Both are cut into chunks
 * that a broker with default limits accepts.
 *
 * <pre>
 *   key    format version (1 byte), part (1 byte), chunk (4 bytes), grid id (UTF-8)
 *   chunk of a blob      the blob's epoch (8), its length (4), its next bytes
 *   chunk of a journal   the epoch of the snapshot that it follows (8), entries as length (4) and bytes
 * </pre>
 *
 * A snapshot is {@link Packed} against a base, which is an earlier snapshot. Journal chunks of
 * earlier epochs are dead. They are deleted, so that most never leave the cache for the changelog.
 */
public final class StoredGrid {
  private static final byte MODELS = 'M';
  private static final byte SNAPSHOT = 'S';

  private static final byte BASE = 'B';

  private static final byte JOURNAL = 'J';
  private static final byte FORMAT_VERSION = 1;
  private static final int KEY_PREFIX_BYTES = 6;
  private static final int BLOB_PREFIX_BYTES = 12;
  private static final int BLOB_CHUNK_BYTES = 500_000;
  private static final int JOURNAL_CHUNK_BYTES = 1024;
  private static final int MIN_JOURNAL_BYTES = 1 << 18;

  private final KeyValueStore<Bytes, byte[]> store;
  private final String gridId;
  private long epoch;
  private long modelRevision;
  private int journalRoomBytes;
  private int journalChunk;
  private byte[] journalTail = {};
  private byte[] base = {};
  private int packedBaseBytes;

  public StoredGrid(KeyValueStore<Bytes, byte[]> store, String gridId) {
    this.store = store;
    this.gridId = gridId;
  }

  /** The grids that have state here. */
  public static List<String> gridIds(KeyValueStore<Bytes, byte[]> store) {
    return gridIds(store, SNAPSHOT);
  }

  static List<String> gridIds(KeyValueStore<Bytes, byte[]> store, byte part) {
    List<String> ids = new ArrayList<>();
    try (KeyValueIterator<Bytes, byte[]> entries = store.all()) {
      entries.forEachRemaining(
          (KeyValue<Bytes, byte[]> entry) -> {
            ByteBuffer key = ByteBuffer.wrap(entry.key.get());
            GridSession.requireReadable(key.get(), FORMAT_VERSION);
            if (key.get() == part && key.getInt() == 0) {
              ids.add(UTF_8.decode(key).toString());
            }
          });
    }
    return ids;
  }

  public Optional<GridSession> load(Settings settings) {
    return blob(SNAPSHOT)
        .map(
            packed -> {
              blob(BASE)
                  .ifPresent(
                      stored -> {
                        base = Packed.unpack(stored, new byte[0]);
                        packedBaseBytes = stored.length;
                      });
              byte[] snapshot = Packed.unpack(packed, base);
              GridSession session =
                  GridSession.restore(settings, blob(MODELS).orElseThrow(), snapshot);
              startJournal(ByteBuffer.wrap(store.get(key(SNAPSHOT, 0))).getLong(), snapshot.length);
              for (int chunk = 0; ; chunk++) {
                byte[] bytes = store.get(key(JOURNAL, chunk));
                if (bytes == null || ByteBuffer.wrap(bytes).getLong() != epoch) {
                  return session;
                }
                ByteBuffer entries = ByteBuffer.wrap(bytes).position(Long.BYTES);
                while (entries.hasRemaining()) {
                  byte[] entry = new byte[entries.getInt()];
                  entries.get(entry);
                  session.redo(entry);
                }
                journalChunk = chunk;
                journalTail = bytes;
                journalRoomBytes -= bytes.length;
              }
            });
  }

  /** Stores the effect of one record that closed no window. */
  public void append(GridSession session) {
    byte[] entry = session.journalEntry().orElse(null);
    if (entry == null
        || entry.length > Math.min(journalRoomBytes, BLOB_CHUNK_BYTES)
        || session.controller().modelRevision() != modelRevision) {
      save(session);
      return;
    }
    if (journalTail.length > JOURNAL_CHUNK_BYTES) {
      journalChunk++;
      journalTail = ByteBuffer.allocate(Long.BYTES).putLong(epoch).array();
    }
    journalTail =
        ByteBuffer.allocate(journalTail.length + Integer.BYTES + entry.length)
            .put(journalTail)
            .putInt(entry.length)
            .put(entry)
            .array();
    journalRoomBytes -= Integer.BYTES + entry.length;
    store.put(key(JOURNAL, journalChunk), journalTail);
  }

  public void save(GridSession session) {
    if (session.controller().modelRevision() != modelRevision || epoch == 0) {
      modelRevision = session.controller().modelRevision();
      putBlob(MODELS, 0, session.controller().models());
    }
    byte[] snapshot = session.snapshot();
    byte[] packed = Packed.pack(snapshot, base);
    if (packed.length > packedBaseBytes) {
      byte[] whole = Packed.pack(snapshot, new byte[0]);
      putBlob(BASE, 0, whole);
      base = snapshot;
      packedBaseBytes = whole.length;
      packed = Packed.pack(snapshot, base);
    }
    putBlob(SNAPSHOT, epoch + 1, packed);
    deleteFrom(JOURNAL, 0);
    startJournal(epoch + 1, snapshot.length);
  }

  private void startJournal(long newEpoch, int snapshotBytes) {
    epoch = newEpoch;
    journalChunk = 0;
    journalTail = ByteBuffer.allocate(Long.BYTES).putLong(epoch).array();
    journalRoomBytes = Math.max(MIN_JOURNAL_BYTES, 2 * snapshotBytes);
  }

  private void putBlob(byte part, long blobEpoch, byte[] blob) {
    List<KeyValue<Bytes, byte[]>> chunks = chunks(part, blobEpoch, blob);
    store.putAll(chunks);
    deleteFrom(part, chunks.size());
  }

  private List<KeyValue<Bytes, byte[]>> chunks(byte part, long blobEpoch, byte[] blob) {
    List<KeyValue<Bytes, byte[]>> chunks = new ArrayList<>();
    for (int start = 0; start < blob.length || chunks.isEmpty(); start += BLOB_CHUNK_BYTES) {
      int length = Math.min(BLOB_CHUNK_BYTES, blob.length - start);
      chunks.add(
          KeyValue.pair(
              key(part, chunks.size()),
              ByteBuffer.allocate(BLOB_PREFIX_BYTES + length)
                  .putLong(blobEpoch)
                  .putInt(blob.length)
                  .put(blob, start, length)
                  .array()));
    }
    return chunks;
  }

  private Optional<byte[]> blob(byte part) {
    byte[] first = store.get(key(part, 0));
    if (first == null) {
      return Optional.empty();
    }
    ByteBuffer blob = ByteBuffer.allocate(ByteBuffer.wrap(first).getInt(Long.BYTES));
    for (int chunk = 0; blob.hasRemaining(); chunk++) {
      byte[] bytes = store.get(key(part, chunk));
      blob.put(bytes, BLOB_PREFIX_BYTES, bytes.length - BLOB_PREFIX_BYTES);
    }
    return Optional.of(blob.array());
  }

  private void deleteFrom(byte part, int firstChunk) {
    for (int chunk = firstChunk; store.get(key(part, chunk)) != null; chunk++) {
      store.delete(key(part, chunk));
    }
  }

  private Bytes key(byte part, int chunk) {
    return key(gridId, part, chunk);
  }

  static Bytes key(String gridId, byte part, int chunk) {
    byte[] id = gridId.getBytes(UTF_8);
    return Bytes.wrap(
        ByteBuffer.allocate(KEY_PREFIX_BYTES + id.length)
            .put(FORMAT_VERSION)
            .put(part)
            .putInt(chunk)
            .put(id)
            .array());
  }
}
