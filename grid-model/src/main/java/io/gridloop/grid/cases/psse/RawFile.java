package io.gridloop.grid.cases.psse;

import io.gridloop.grid.InputException;
import java.io.IOException;
import java.io.Reader;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Streams the records of a RAW file. One of several lines becomes one row, as it is in RAWX. */
final class RawFile {
  private static final Pattern WRITTEN_BY =
      Pattern.compile("PSS\\W{0,4}(?:tm|R)?\\W{0,2}E\\W{0,2}(\\d\\d)", Pattern.CASE_INSENSITIVE);
  private static final int VALUES_PER_GNE_LINE = 10;
  private static final int POINTS_PER_LINE = 6;

  private final RawLines lines;
  private final Consumer<Row> rows;
  private final Map<List<String>, Map<String, Integer>> columns = new HashMap<>();
  private final Map<String, List<String>> fields = new HashMap<>();
  private RawLayout layout = new RawLayout(RawLayout.LAST_REVISION);

  RawFile(Reader in, Consumer<Row> rows) {
    lines = new RawLines(in);
    this.rows = rows;
  }

  void read() throws IOException {
    header();
    List<String> cells = lines.next();
    if (layout.revision() >= 34 && !cells.isEmpty() && !cells.get(0).matches("0*[1-9]\\d*")) {
      while (!cells.isEmpty() && !cells.get(0).equals("0")) {
        cells = lines.next();
      }
      cells = lines.next();
    }
    boolean pastBranches = false;
    for (String section : layout.sections()) {
      for (; !cells.isEmpty() && !isEnd(cells) && !isQuit(cells); cells = lines.next()) {
        record(section, cells);
      }
      // Without its Q, a file may stop between the later sections, but not among the elements.
      if (cells.isEmpty() && !pastBranches) {
        throw lines.fault("the file ends in its " + RawLayout.title(section) + "; is it cut off?");
      }
      if (cells.isEmpty() || isQuit(cells)) {
        return;
      }
      pastBranches |= section.equals("transformer");
      cells = lines.next();
    }
    while (!cells.isEmpty() && isEnd(cells)) {
      cells = lines.next();
    }
    if (!cells.isEmpty() && !isQuit(cells)) {
      throw lines.fault("there is data after the last section of revision " + layout.revision());
    }
  }

  private static boolean isEnd(List<String> cells) {
    return cells.get(0).equals("0");
  }

  private static boolean isQuit(List<String> cells) {
    return cells.size() == 1 && cells.get(0).equalsIgnoreCase("Q");
  }

  /** Before revision 31, only the first line's comment tells the revision. */
  private void header() throws IOException {
    List<String> cells = new ArrayList<>(lines.next());
    if (cells.isEmpty()) {
      throw new InputException("the file is empty");
    }
    Row given = row("caseid", fieldsOf("caseid"), cells, lines.number());
    Matcher comment = WRITTEN_BY.matcher(lines.text());
    int revision =
        given.check(
            () ->
                given.whole(
                    "rev",
                    comment.find()
                        ? Integer.parseInt(comment.group(1))
                        : RawLayout.FIRST_REVISION));
    layout = new RawLayout(revision);
    fields.clear();
    while (cells.size() < 3) {
      cells.add("");
    }
    cells.set(2, String.valueOf(revision));
    rows.accept(given);
    lines.skip();
    lines.skip();
  }

  private void record(String section, List<String> cells) throws IOException {
    Row first = row(section, fieldsOf(section), cells, lines.number());
    switch (section) {
      case "transformer" -> {
        List<List<String>> more =
            List.of(layout.impedances(), layout.winding(1), layout.winding(2), layout.winding(3));
        rows.accept(
            joined(first, more.subList(0, first.check(() -> first.bus("kbus")) == 0 ? 3 : 4)));
      }
      case "twotermdc" ->
          rows.accept(
              joined(first, List.of(layout.lineCommutated("r"), layout.lineCommutated("i"))));
      case "vscdc" ->
          rows.accept(joined(first, List.of(layout.voltageSourced(1), layout.voltageSourced(2))));
      case "impcor" -> correctionTable(cells);
      case "ntermdc" -> multiTerminal(first);
      case "gne" -> generalElement(first);
      case "sub" -> substation(cells.get(0));
      default -> rows.accept(first);
    }
  }

  private Row joined(Row first, List<List<String>> moreFields) throws IOException {
    List<String> names = new ArrayList<>(fieldsOf(first.table()));
    List<String> cells = new ArrayList<>(fitted(first.cells(), names.size()));
    for (List<String> more : moreFields) {
      names.addAll(more);
      cells.addAll(fitted(required(), more.size()));
    }
    return row(first.table(), names, cells, first.line());
  }

  private static List<String> fitted(List<String> cells, int count) {
    return IntStream.range(0, count).mapToObj(i -> i < cells.size() ? cells.get(i) : "").toList();
  }

  /** Pairs on one line; or from revision 34, triples over several lines. Zeros end both. */
  private void correctionTable(List<String> first) throws IOException {
    int width = layout.revision() >= 34 ? 3 : 2;
    List<String> cells = first.subList(1, first.size());
    while (true) {
      for (int i = 0; i + width <= cells.size(); i += width) {
        Row point = under(first.get(0), "impcor", cells.subList(i, i + width));
        if (point.check(() -> point.number("refact", 0) == 0 && point.number("imfact", 0) == 0)) {
          return;
        }
        rows.accept(point);
      }
      if (width == 2 || cells.size() < width * POINTS_PER_LINE) {
        return;
      }
      cells = required();
    }
  }

  private void multiTerminal(Row first) throws IOException {
    rows.accept(first);
    int converters = first.check(() -> first.code("nconv", 0, 100, 0));
    int others = first.check(() -> first.code("ndcbs", 0, 100, 0) + first.code("ndcln", 0, 100, 0));
    for (int i = 0; i < converters + others; i++) {
      List<String> cells = required();
      if (i < converters) {
        rows.accept(under(first.text("name", ""), "ntermdcconv", cells));
      }
    }
  }

  /**
   * After its buses come its counts of numbers, whole numbers and texts, which have lines of their
   * own.
   */
  private void generalElement(Row first) throws IOException {
    rows.accept(first);
    int start = 3 + first.check(() -> first.code("nterm", 1, 100, 1));
    Row counts =
        row(
            "gne",
            List.of("nreal", "nintg", "nchar"),
            fitted(first.cells(), start + 3).subList(start, start + 3),
            first.line());
    required();
    for (String count : List.of("nreal", "nintg", "nchar")) {
      for (int left = counts.check(() -> counts.whole(count, 0));
          left > 0;
          left -= VALUES_PER_GNE_LINE) {
        required();
      }
    }
  }

  private void substation(String number) throws IOException {
    for (String table : List.of("subnode", "subswd", "subterm")) {
      for (List<String> cells = required(); !isEnd(cells); cells = required()) {
        List<String> all = new ArrayList<>(cells);
        // A terminal's id comes last, after as many other buses as its equipment has.
        while (table.equals("subterm") && all.size() < 6) {
          all.add(all.size() - 1, "");
        }
        rows.accept(under(number, table, all));
      }
    }
  }

  /** A row that belongs to another, whose key it gets as its first cell. */
  private Row under(String key, String table, List<String> cells) {
    return row(
        table,
        fieldsOf(table),
        Stream.concat(Stream.of(key), cells.stream()).toList(),
        lines.number());
  }

  private List<String> required() throws IOException {
    List<String> cells = lines.next();
    if (cells.isEmpty() || isQuit(cells)) {
      throw lines.fault("the file ends in the middle of a record");
    }
    return cells;
  }

  private List<String> fieldsOf(String table) {
    return fields.computeIfAbsent(table, layout::fields);
  }

  private Row row(String table, List<String> names, List<String> cells, int line) {
    return new Row(table, columns.computeIfAbsent(names, Row::columns), cells, line);
  }
}
