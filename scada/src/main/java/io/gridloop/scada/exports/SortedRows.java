package io.gridloop.scada.exports;

import io.gridloop.job.Scratch;
import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.function.Consumer;

/** Puts any number of readings in time order in bounded memory, through sorted runs on disk. */
public final class SortedRows implements AutoCloseable {
  private static final int RUN_ROWS = 200_000;
  private static final int MAX_RUNS = 64;

  /** One value. {@code point} says of what; the caller numbers them. A bad value is NaN. */
  public record Row(long timeMs, int point, double value) {}

  /** Rows in time order, in a file. */
  private static final class Run {
    final Path file;
    final DataOutputStream out;

    long lastMs = Long.MIN_VALUE;

    Run(Path file) throws IOException {
      this.file = file;
      out = new DataOutputStream(new BufferedOutputStream(Files.newOutputStream(file), 1 << 15));
    }

    void write(Row row) {
      try {
        out.write(
            ByteBuffer.allocate(20)
                .putLong(row.timeMs())
                .putInt(row.point())
                .putDouble(row.value())
                .array());
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
      lastMs = row.timeMs();
    }
  }

  private static final class Cursor {
    final InputStream in;
    final ByteBuffer bytes = ByteBuffer.allocate(20);
    Row row = new Row(0, 0, 0);

    Cursor(Run run) throws IOException {
      run.out.close();
      in = new BufferedInputStream(Files.newInputStream(run.file), 1 << 15);
    }

    boolean advance() throws IOException {
      if (in.readNBytes(bytes.array(), 0, bytes.capacity()) < bytes.capacity()) {
        in.close();
        return false;
      }
      row = new Row(bytes.getLong(0), bytes.getInt(8), bytes.getDouble(12));
      return true;
    }
  }

  private final Scratch scratch = new Scratch();
  private final List<Row> buffer = new ArrayList<>();
  private final List<Run> runs = new ArrayList<>();
  private final int runRows;
  private int files;
  private long size;

  public SortedRows() {
    this(RUN_ROWS);
  }

  SortedRows(int runRows) {
    this.runRows = runRows;
  }

  void add(Row row) {
    buffer.add(row);
    size++;
    if (buffer.size() == runRows) {
      spill();
    }
  }

  public long size() {
    return size;
  }

  /** A file that is already in order stays one run, however long it is. */
  private void spill() {
    buffer.sort(Comparator.comparingLong(Row::timeMs));
    try {
      if (runs.size() == MAX_RUNS) {
        Run merged = newRun();
        merge(merged::write);
        runs.add(merged);
      }
      if (runs.isEmpty()
          || (!buffer.isEmpty() && buffer.get(0).timeMs() < runs.get(runs.size() - 1).lastMs)) {
        runs.add(newRun());
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    buffer.forEach(runs.get(runs.size() - 1)::write);
    buffer.clear();
  }

  private Run newRun() throws IOException {
    return new Run(scratch.resolve("run-" + files++));
  }

  /** Gives every row once, in time order. */
  public void drain(Consumer<Row> action) {
    spill();
    try {
      merge(action);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private void merge(Consumer<Row> action) throws IOException {
    PriorityQueue<Cursor> queue =
        new PriorityQueue<>(Comparator.comparingLong(cursor -> cursor.row.timeMs()));
    for (Run run : runs) {
      Cursor cursor = new Cursor(run);
      if (cursor.advance()) {
        queue.add(cursor);
      }
    }
    for (Cursor first = queue.poll(); first != null; first = queue.poll()) {
      action.accept(first.row);
      if (first.advance()) {
        queue.add(first);
      }
    }
    for (Run run : runs) {
      Files.delete(run.file);
    }
    runs.clear();
  }

  @Override
  public void close() {
    scratch.close();
  }
}
