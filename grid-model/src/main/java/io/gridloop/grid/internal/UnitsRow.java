package io.gridloop.grid.internal;

import io.gridloop.grid.text.Table;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;

/** The row of units that a table may have right under its header. Units are never converted. */
public final class UnitsRow {
  private UnitsRow() {}

  /** Whether these cells could be units: none has a digit, so none is a number or a time. */
  public static boolean fits(List<String> cells) {
    return cells.stream().allMatch(text -> text.chars().noneMatch(Character::isDigit));
  }

  /** The same, of the row that the table is at. */
  public static boolean fits(Table table) {
    return fits(IntStream.range(0, table.width()).mapToObj(table::text).toList());
  }

  /** A cell's unit in lower case, without brackets, points and spaces; empty for a dash. */
  public static String unit(Table table, int column) {
    return table
        .text(column)
        .toLowerCase(Locale.ROOT)
        .replaceAll("[\\[\\]().\\s]", "")
        .replaceAll("^\\p{Pd}+$", "");
  }

  /**
   * Refuses a cell that gives another unit than its column is read in.
   *
   * @param spellings of that unit, the usual one first; none for a plain number
   */
  public static void require(Table table, int column, List<String> spellings) {
    String unit = unit(table, column);
    if (!unit.isEmpty() && spellings.stream().noneMatch(unit::equalsIgnoreCase)) {
      throw table.fault(
          column,
          "the row of units says '"
              + table.text(column)
              + "', but this column "
              + (spellings.isEmpty()
                  ? "has no unit; leave the cell empty"
                  : "is read in " + spellings.get(0) + "; convert its values"));
    }
  }
}
