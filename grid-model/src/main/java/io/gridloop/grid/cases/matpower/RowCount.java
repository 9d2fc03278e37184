package io.gridloop.grid.cases.matpower;

import io.gridloop.grid.InputException;
import io.gridloop.grid.cases.draft.Draft;
import io.gridloop.grid.text.TextFile;
import io.gridloop.grid.text.TextFiles;
import java.io.IOException;
import java.io.Reader;
import java.util.regex.Pattern;

/**
 * Counts a script's rows as it streams past, so that a case that is too large is never in memory.
 */
final class RowCount {
  private static final Pattern TABLE = Pattern.compile("(?s).*\\b(bus|branch|gen)\\s*=\\s*");
  private static final int LOOK_BACK = 32;

  /** Of the other tables together, such as costs. */
  private static final int MAX_OTHER_ROWS = 1_000_000;

  private final StringBuilder before = new StringBuilder();
  private long elements;
  private long others;
  private boolean inComment;
  private boolean inTable;
  private boolean ofElements;
  private boolean rowHasNumber;

  private RowCount() {}

  static void check(TextFile file) {
    RowCount count = new RowCount();
    char[] buffer = new char[1 << 16];
    try (Reader in = file.open(MatpowerCase.MAX_MEBIBYTES)) {
      for (int length = in.read(buffer); length >= 0; length = in.read(buffer)) {
        for (int i = 0; i < length; i++) {
          count.accept(buffer[i]);
        }
        Draft.requireRoomFor(count.elements);
        if (count.others > MAX_OTHER_ROWS) {
          throw new InputException(
              "its other tables have more than the limit of " + MAX_OTHER_ROWS + " rows");
        }
      }
    } catch (IOException e) {
      throw TextFiles.unreadable(file.path(), e);
    }
  }

  private void accept(char next) {
    inComment = next != '\n' && (inComment || next == '%' || next == '#');
    if (inComment) {
      return;
    }
    if (!inTable) {
      inTable = next == '[';
      ofElements = inTable && TABLE.matcher(before).matches();
      before.append(next).delete(0, Math.max(0, before.length() - LOOK_BACK));
    } else if (next == ';' || next == '\n' || next == ']') {
      elements += rowHasNumber && ofElements ? 1 : 0;
      others += rowHasNumber && !ofElements ? 1 : 0;
      rowHasNumber = false;
      inTable = next != ']';
    } else {
      rowHasNumber |= next >= '0' && next <= '9';
    }
  }
}
