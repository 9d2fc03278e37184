package io.gridloop.grid.cases;

import static java.util.Objects.requireNonNull;

import io.gridloop.grid.Contingency;
import io.gridloop.grid.Grid;
import io.gridloop.grid.InputException;
import io.gridloop.grid.cases.matpower.ChangeTable;
import io.gridloop.grid.text.TextFile;
import io.gridloop.grid.text.TextFiles;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.Reader;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** Reads a list of outages as a stream: MATPOWER's change table, or PowSyBl's JSON. */
final class ContingencyFile {
  private static final int MAX_MEBIBYTES = 32;

  private ContingencyFile() {}

  /** An outage that holds anything but trips of branches and units is left out, with a note. */
  static Case apply(Case read, TextFile file) {
    try {
      Map<String, List<String>> all = outages(file, read.grid());
      List<Contingency> kept = new ArrayList<>();
      List<String> notes = new ArrayList<>(read.notes());
      all.forEach(
          (id, elements) -> {
            if (elements.isEmpty() || elements.contains("")) {
              notes.add(
                  "the outage "
                      + id
                      + " is not screened: it is more than trips of branches and units");
            } else {
              kept.add(new Contingency(id, elements));
            }
          });
      if (kept.isEmpty()) {
        throw new InputException("it lists no outage of branches and units");
      }
      return new Case(read.grid().withContingencies(kept), notes);
    } catch (InputException e) {
      throw String.valueOf(e.getMessage()).startsWith(file.path() + ": ")
          ? e
          : e.at(file.path().toString());
    }
  }

  private static Map<String, List<String>> outages(TextFile file, Grid grid) {
    try (Reader start = new PlainText(file.open(MAX_MEBIBYTES));
        Reader in = new PlainText(file.open(MAX_MEBIBYTES))) {
      return opensWithBrace(start) ? ContingencyJson.read(in, grid) : ChangeTable.read(in, grid);
    } catch (IOException e) {
      throw TextFiles.unreadable(file.path(), e);
    } catch (UncheckedIOException e) {
      throw TextFiles.unreadable(file.path(), requireNonNull(e.getCause()));
    }
  }

  private static boolean opensWithBrace(Reader text) throws IOException {
    Reader in = new BufferedReader(text);
    int first = in.read();
    while (Character.isWhitespace(first)) {
      first = in.read();
    }
    return first == '{';
  }

  /**
   * Drops byte-order and end-of-file marks, and makes no-break spaces plain, as {@link
   * TextFiles#read} does.
   */
  private static final class PlainText extends Reader {
    private final Reader in;

    PlainText(Reader in) {
      this.in = in;
    }

    @Override
    public int read(char[] buffer, int offset, int length) throws IOException {
      int end = offset;
      while (end == offset && length > 0) {
        int count = in.read(buffer, offset, length);
        if (count < 0) {
          return -1;
        }
        for (int i = offset; i < offset + count; i++) {
          if (buffer[i] != '\uFEFF' && buffer[i] != '\u001A') {
            buffer[end++] = buffer[i] == '\u00A0' ? ' ' : buffer[i];
          }
        }
      }
      return end - offset;
    }

    @Override
    public void close() throws IOException {
      in.close();
    }
  }
}
