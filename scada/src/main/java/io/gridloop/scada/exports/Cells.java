package io.gridloop.scada.exports;

import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** One row of a table, in any format. */
interface Cells {
  int width();

  /** Empty for a column of -1, or one that the row does not reach. */
  String text(int column);

  /** NaN if the cell is not a number. */
  double number(int column);

  /** Such as "line 12". */
  String place();

  default List<String> texts() {
    return IntStream.range(0, width()).mapToObj(this::text).toList();
  }

  /** A row of a format whose numbers are typed, each written as Java writes it. */
  record Typed(List<String> cells, String unit, long position) implements Cells {
    private static final Pattern NUMBER =
        Pattern.compile("[-+]?(\\d+[.,]?\\d*|\\.\\d+)([eE][-+]?\\d{1,3})?");
    private static final Pattern GROUPED = Pattern.compile("[-+]?[1-9]\\d{0,2},\\d{3}");

    @Override
    public int width() {
      return cells.size();
    }

    @Override
    public String text(int column) {
      return column >= 0 && column < cells.size() ? cells.get(column) : "";
    }

    @Override
    public double number(int column) {
      String text = text(column);
      return NUMBER.matcher(text).matches() && !GROUPED.matcher(text).matches()
          ? Double.parseDouble(text.replace(',', '.'))
          : Double.NaN;
    }

    @Override
    public String place() {
      return unit + " " + position;
    }
  }
}
