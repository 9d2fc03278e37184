package io.gridloop.grid.cases.psse;

import io.gridloop.grid.InputException;
import io.gridloop.grid.cases.draft.Draft;
import io.gridloop.grid.text.TextFile;
import io.gridloop.grid.text.TextFiles;
import java.io.IOException;
import java.io.Reader;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;

/** The records of a PSS/E file, by table. */
final class Tables {
  private static final int MAX_MEBIBYTES = 256;
  private static final Set<String> ELEMENTS =
      Set.of("bus", "generator", "acline", "sysswd", "transformer", "subnode", "subswd");

  private final Map<String, List<Row>> rows = new HashMap<>();

  /**
   * Reads the file twice: first only to count, so that one that is too large is never in memory.
   */
  Tables(TextFile file, boolean json) {
    long[] counts = new long[2];
    read(
        file,
        json,
        row ->
            Draft.requireRoomFor(ELEMENTS.contains(row.table()) ? ++counts[0] : ++counts[1] / 2));
    read(
        file, json, row -> rows.computeIfAbsent(row.table(), unused -> new ArrayList<>()).add(row));
  }

  private static void read(TextFile file, boolean json, Consumer<Row> rows) {
    try (Reader in = file.open(MAX_MEBIBYTES)) {
      if (json) {
        in.mark(1);
        if (in.read() != '\uFEFF') {
          in.reset();
        }
        RawxFile.read(in, rows);
      } else {
        new RawFile(in, rows).read();
      }
    } catch (IOException e) {
      throw TextFiles.unreadable(file.path(), e);
    }
  }

  Row header() {
    return of("caseid").stream()
        .findFirst()
        .orElseThrow(
            () -> new InputException("it has no case identification; is this a PSS/E case?"));
  }

  List<Row> of(String table) {
    return rows.getOrDefault(table, List.of());
  }

  /** An error names the record's line. */
  void each(String table, Consumer<Row> action) {
    for (Row row : of(table)) {
      row.check(
          () -> {
            action.accept(row);
            return row;
          });
    }
  }
}
