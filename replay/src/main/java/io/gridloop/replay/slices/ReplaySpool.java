package io.gridloop.replay.slices;

import io.gridloop.job.Scratch;
import java.io.BufferedInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;

/**
 * Keeps each slice's decisions on disk as they arrive, so that they can be read back in time order.
 */
public final class ReplaySpool implements AutoCloseable {
  private static final int MAX_BUFFERED_BYTES = 2 << 20;

  private final Scratch scratch = new Scratch();
  private final Map<Replay.Slice, Path> files =
      new TreeMap<>(
          Comparator.comparing((Replay.Slice slice) -> slice.lane().gridId())
              .thenComparingInt(slice -> slice.lane().variant())
              .thenComparingInt(Replay.Slice::index));
  private final Map<Path, ByteArrayOutputStream> buffers = new HashMap<>();
  private int bufferedBytes;

  public void add(Replay.Slice slice, byte[] decision) {
    int number = files.size();
    ByteArrayOutputStream buffer =
        buffers.computeIfAbsent(
            files.computeIfAbsent(slice, unused -> scratch.resolve("slice-" + number)),
            unused -> new ByteArrayOutputStream());
    buffer.writeBytes(ByteBuffer.allocate(Integer.BYTES).putInt(decision.length).array());
    buffer.writeBytes(decision);
    bufferedBytes += decision.length;
    if (bufferedBytes > MAX_BUFFERED_BYTES) {
      flush();
    }
  }

  private void flush() {
    try {
      for (Map.Entry<Path, ByteArrayOutputStream> buffer : buffers.entrySet()) {
        Files.write(
            buffer.getKey(),
            buffer.getValue().toByteArray(),
            StandardOpenOption.CREATE,
            StandardOpenOption.APPEND);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    buffers.clear();
    bufferedBytes = 0;
  }

  /** By grid, and then by variant. */
  public List<Replay.Lane> lanes() {
    return files.keySet().stream().map(Replay.Slice::lane).distinct().toList();
  }

  public void read(Replay.Lane lane, Consumer<byte[]> action) {
    flush();
    files.forEach(
        (slice, file) -> {
          if (slice.lane().equals(lane)) {
            try (InputStream in = new BufferedInputStream(Files.newInputStream(file))) {
              for (byte[] size = in.readNBytes(Integer.BYTES);
                  size.length > 0;
                  size = in.readNBytes(Integer.BYTES)) {
                action.accept(in.readNBytes(ByteBuffer.wrap(size).getInt()));
              }
            } catch (IOException e) {
              throw new UncheckedIOException(e);
            }
          }
        });
  }

  @Override
  public void close() {
    scratch.close();
  }
}
