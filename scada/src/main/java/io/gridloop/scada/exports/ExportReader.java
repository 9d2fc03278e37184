package io.gridloop.scada.exports;

import io.gridloop.grid.Grid;
import io.gridloop.grid.InputException;
import io.gridloop.grid.text.Table;
import io.gridloop.grid.text.TextFile;
import io.gridloop.grid.text.TextFiles;
import io.gridloop.job.Failure;
import io.gridloop.job.Text;
import io.gridloop.scada.Dialect;
import io.gridloop.scada.TagMap;
import io.gridloop.scada.messages.SampleFinder;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.LongConsumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Reads a historian's exports of one grid. A file's format is told from its first bytes. */
public final class ExportReader implements AutoCloseable {
  /** Each share of a Parquet file reads its index anew. */
  private static final int MAX_SHARES = 32;

  private final Grid grid;
  private final Optional<TagMap> tags;
  private final Dialect dialect;
  private final ExportValues values;
  private final List<String> skipped = new ArrayList<>();

  public ExportReader(Grid grid, Optional<TagMap> tags, Dialect dialect) {
    tags.ifPresent(map -> map.check(grid));
    this.grid = grid;
    this.tags = tags;
    this.dialect = dialect;
    values = new ExportValues(grid, dialect.qualities());
  }

  /**
   * Reads all files, once. Files, and the row groups of Parquet files, are read side by side.
   *
   * @param watcher is often told the count of values, by one thread at a time, and may throw
   * @throws InputException naming the place and the cause
   */
  public ExportValues read(List<TextFile> files, int threads, LongConsumer watcher) {
    ExecutorService pool = Executors.newFixedThreadPool(threads);
    AtomicBoolean failed = new AtomicBoolean();
    LongConsumer watched =
        count -> {
          if (failed.get()) {
            throw new Failure("another file has failed");
          }
          watcher.accept(count);
        };
    List<CompletableFuture<Optional<String>>> parts = new ArrayList<>();
    try {
      for (TextFile text : files) {
        for (Part part : partsOf(text)) {
          parts.add(
              CompletableFuture.supplyAsync(
                  () -> failed.get() ? Optional.empty() : read(text.path(), part, watched), pool));
        }
      }
      parts.forEach(part -> part.join().ifPresent(skipped::add));
    } catch (CompletionException e) {
      throw e.getCause() instanceof RuntimeException cause ? cause : e;
    } finally {
      failed.set(true);
      pool.shutdown();
      parts.forEach(part -> part.exceptionally(reported -> Optional.empty()).join());
    }
    try {
      values.settle();
    } catch (InputException e) {
      throw e.at(files.get(0).path() + Text.more(files.size() - 1));
    }
    return values;
  }

  /** What one thread reads. */
  private interface Part {
    void readInto(ExportFile file) throws IOException;
  }

  private Optional<String> read(Path path, Part part, LongConsumer watcher) {
    try (ExportValues.Intake intake = values.new Intake(watcher)) {
      ExportFile file = new ExportFile(path, grid, tags, dialect, intake);
      part.readInto(file);
      return file.finish();
    } catch (IOException e) {
      throw TextFiles.unreadable(path, e);
    }
  }

  private List<Part> partsOf(TextFile text) {
    Path path = text.path();
    String start;
    try (InputStream in = TextFiles.openBytes(path)) {
      start = new String(in.readNBytes(400), StandardCharsets.ISO_8859_1);
    } catch (IOException e) {
      throw TextFiles.unreadable(path, e);
    }
    if (start.startsWith("PAR1")) {
      // Only the order of all rows can place a doubled hour.
      int shares =
          dialect.times().hasDaylightSaving()
              ? 1
              : Math.min(MAX_SHARES, ParquetRows.rowGroups(path));
      return IntStream.range(0, Math.max(1, shares))
          .<Part>mapToObj(share -> file -> ParquetRows.read(path, share, Math.max(1, shares), file))
          .toList();
    } else if (start.startsWith("PK\3\4")) {
      return List.of(file -> WorkbookRows.read(path, file));
    } else if (start.startsWith("\u00D0\u00CF\u0011\u00E0")) {
      throw new InputException(
          path + ": this workbook has a password, or is an old .xls; save it as a plain .xlsx");
    } else if (start.replaceAll("[\\x00\\x80-\\xFF\\s]", "").matches("(?s)\\[*(\\{[\"}].*|])")) {
      return List.of(
          file ->
              new JsonSamples(text, file, new SampleFinder(file.tagMap(), dialect.names())).read());
    }
    return List.of(file -> readCsv(text, file));
  }

  private static void readCsv(TextFile text, ExportFile file) {
    try (Table table = new Table(text, file::isHeader, ExportFile.EXPECTED)) {
      file.row(new Cells.Typed(table.header(), "line", table.line()));
      Cells row =
          new Cells() {
            @Override
            public int width() {
              return table.width();
            }

            @Override
            public String text(int column) {
              return table.text(column);
            }

            @Override
            public double number(int column) {
              return table.numberOrNaN(column);
            }

            @Override
            public String place() {
              return "line " + table.line();
            }
          };
      while (table.nextAsItIs()) {
        file.row(row);
      }
    }
  }

  /** What was not used, in words. Complete once the values have been drained. */
  public List<String> remarks() {
    return Stream.concat(skipped.stream(), values.remarks().stream()).toList();
  }

  @Override
  public void close() {
    values.close();
  }
}
