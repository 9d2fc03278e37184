package io.gridloop.scada.exports;

import io.gridloop.grid.Grid;
import io.gridloop.grid.InputException;
import io.gridloop.grid.text.Table;
import io.gridloop.grid.text.TextFile;
import io.gridloop.grid.text.TextFiles;
import io.gridloop.job.Text;
import io.gridloop.scada.Dialect;
import io.gridloop.scada.TagMap;
import io.gridloop.scada.messages.SampleFinder;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.LongConsumer;
import java.util.stream.Stream;

/** Reads a historian's exports of one grid. A file's format is told from its first bytes. */
public final class ExportReader implements AutoCloseable {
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
   * Reads all files, once.
   *
   * @param watcher is told the count of values after each row
   * @throws InputException naming the place and the cause
   */
  public ExportValues read(List<TextFile> files, LongConsumer watcher) {
    for (TextFile text : files) {
      ExportFile file =
          new ExportFile(
              text.path(), grid, tags, dialect, values, () -> watcher.accept(values.size()));
      try {
        read(text, file);
      } catch (IOException e) {
        throw TextFiles.unreadable(text.path(), e);
      }
      file.finish().ifPresent(skipped::add);
    }
    try {
      values.settle();
    } catch (InputException e) {
      throw e.at(files.get(0).path() + Text.more(files.size() - 1));
    }
    return values;
  }

  private void read(TextFile text, ExportFile file) throws IOException {
    String start;
    try (InputStream in = TextFiles.openBytes(text.path())) {
      start = new String(in.readNBytes(400), StandardCharsets.ISO_8859_1);
    }
    if (start.startsWith("PAR1")) {
      ParquetRows.read(text.path(), file);
    } else if (start.startsWith("PK\3\4")) {
      WorkbookRows.read(text.path(), file);
    } else if (start.startsWith("\u00D0\u00CF\u0011\u00E0")) {
      throw new InputException(
          text.path()
              + ": this workbook has a password, or is an old .xls; save it as a plain .xlsx");
    } else if (start.replaceAll("[\\x00\\x80-\\xFF\\s]", "").matches("(?s)\\[*(\\{[\"}].*|])")) {
      new JsonSamples(text, file, new SampleFinder(file.tagMap(), dialect.names())).read();
    } else {
      readCsv(text, file);
    }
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
