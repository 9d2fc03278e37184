package io.gridloop.simulator.scenario;

import io.gridloop.grid.Branch;
import io.gridloop.grid.Bus;
import io.gridloop.grid.Element;
import io.gridloop.grid.Grid;
import io.gridloop.grid.InputException;
import io.gridloop.grid.internal.UnitsRow;
import io.gridloop.grid.text.Table;
import io.gridloop.grid.text.TextFile;
import io.gridloop.scada.TimeText;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * A CSV file of times, and the MW of generators and of bus loads at each. It is read as the run
 * goes, so it may be of any length.
 *
 * @param from the time of second 0
 */
public record ScheduleFile(TextFile file, Instant from) {
  private static final double MAX_MW = 1e6;

  /** What a row of units may say under the time: a label or a format, and no zone but UTC. */
  private static final Pattern TIME_LABEL =
      Pattern.compile("(units?|date|time|datetime|timestamp|[ymdhst:/-]{5,})?(utc|gmt|z)?");

  /**
   * Reads all of it once, so that a fault does not show days into a run. It starts with its first
   * row by default.
   *
   * @param loaded is told the id of each bus that some row gives load
   */
  static ScheduleFile check(
      TextFile file, Grid grid, Optional<Instant> start, Consumer<String> loaded) {
    try (Rows rows = new Rows(file, grid)) {
      Row top =
          rows.next()
              .orElseThrow(() -> new InputException("it has no rows").at(file.path().toString()));
      Instant first = top.time;
      double[] peakMw = top.mw.clone();
      Instant last = first;
      for (Optional<Row> row = rows.next(); row.isPresent(); row = rows.next()) {
        last = row.get().time;
        double[] mw = row.get().mw;
        Arrays.setAll(peakMw, i -> Math.max(peakMw[i], mw[i]));
      }
      for (int i = 0; i < peakMw.length; i++) {
        if (peakMw[i] > 0 && rows.elements.get(i) instanceof Bus bus) {
          loaded.accept(bus.id());
        }
      }
      Instant from = start.orElse(first);
      if (from.isBefore(first) || from.isAfter(last)) {
        throw new InputException(
                "it runs from " + first + " to " + last + ", but start_time is " + from)
            .at(file.path().toString());
      }
      return new ScheduleFile(file, from);
    }
  }

  public Cursor open(Grid grid) {
    return new Cursor(new Rows(file, grid), from);
  }

  private static final class Row {
    final Instant time;
    final double[] mw;

    Row(Instant time, double[] mw) {
      this.time = time;
      this.mw = mw;
    }
  }

  private static final class Rows implements AutoCloseable {
    final List<Element> elements = new ArrayList<>();
    private final List<Integer> columns = new ArrayList<>();
    private final TimeText times = new TimeText(Optional.of(ZoneOffset.UTC), Optional.empty());
    private final Table table;
    private final int timeColumn;
    private Instant last = Instant.MIN;

    Rows(TextFile file, Grid grid) {
      table =
          new Table(
              file,
              names -> Table.find(names, "time") >= 0,
              "a column called time, and one for each generator or bus");
      timeColumn = Table.find(table.header(), "time");
      try {
        for (int column = 0; column < table.header().size(); column++) {
          String name = table.header().get(column);
          if (column != timeColumn
              && !name.isEmpty()
              && (grid.ordinalOf(name) >= 0 || !Table.isRemark(name))) {
            Element element = table.check(() -> named(grid, name));
            if (element instanceof Branch || elements.contains(element)) {
              throw table.fault(
                  name
                      + (element instanceof Branch
                          ? " is neither a generator nor a bus"
                          : " is there twice"));
            }
            elements.add(element);
            columns.add(column);
          }
        }
      } catch (InputException e) {
        table.close();
        throw e;
      }
    }

    /**
     * A header may spell an id in another case, or with other punctuation, if that leaves no doubt.
     */
    private static Element named(Grid grid, String name) {
      List<? extends Element> alike =
          grid.ordinalOf(name) >= 0
              ? List.of()
              : Stream.<Element>concat(grid.generators().stream(), grid.buses().stream())
                  .filter(element -> Table.key(element.id()).equals(Table.key(name)))
                  .toList();
      return alike.size() == 1 ? alike.get(0) : grid.element(name);
    }

    private Instant parse(String text) {
      try {
        return times.parse(text).truncatedTo(ChronoUnit.MILLIS);
      } catch (InputException e) {
        throw new InputException(
            "expected a time such as 2026-03-02T10:00:00Z, but found '" + text + "'");
      }
    }

    /** Under the time, a word such as CET would mean other times than those that are read. */
    private void requireUnits() {
      columns.forEach(column -> UnitsRow.require(table, column, List.of("MW")));
      if (!TIME_LABEL.matcher(UnitsRow.unit(table, timeColumn)).matches()) {
        throw table.fault(
            timeColumn,
            "the row of units says '"
                + table.text(timeColumn)
                + "', but times are read in UTC unless each has an offset; write UTC, or nothing");
      }
    }

    Optional<Row> next() {
      boolean found = table.next();
      if (found && last.equals(Instant.MIN) && UnitsRow.fits(table)) {
        requireUnits();
        found = table.next();
      }
      if (!found) {
        return Optional.empty();
      }
      Instant time = table.check(() -> parse(table.text(timeColumn)));
      for (int column = 0; column < table.header().size(); column++) {
        if (table.header().get(column).isEmpty() && !table.text(column).isEmpty()) {
          throw table.fault("column " + (column + 1) + " has a value, but no name");
        }
      }
      if (!time.isAfter(last)) {
        throw table.fault(timeColumn, "the times must rise, but this is not after " + last);
      }
      last = time;
      double[] mw = new double[columns.size()];
      for (int i = 0; i < mw.length; i++) {
        mw[i] = table.number(columns.get(i), Double.NaN);
        if (!(Math.abs(mw[i]) <= MAX_MW)) {
          throw table.fault(
              columns.get(i), "expected MW, up to a million; write 0 for a unit that is off");
        }
      }
      return Optional.of(new Row(time, mw));
    }

    @Override
    public void close() {
      table.close();
    }
  }

  /** Goes through the file once. */
  public static final class Cursor implements AutoCloseable {
    private final Rows rows;
    private final Instant from;
    private Row before;
    private Optional<Row> after;

    private Cursor(Rows rows, Instant from) {
      this.rows = rows;
      this.from = from;
      before = rows.next().orElseThrow();
      after = rows.next();
    }

    public List<Element> elements() {
      return rows.elements;
    }

    /**
     * Of each element: linear between the rows, and level after the last. Seconds must not go back.
     */
    public double[] mwAt(int second) {
      Instant now = from.plusSeconds(second);
      while (after.isPresent() && !after.get().time.isAfter(now)) {
        before = after.get();
        after = rows.next();
      }
      double[] mw = before.mw.clone();
      if (after.isPresent()) {
        double share =
            (double) before.time.until(now, ChronoUnit.MILLIS)
                / before.time.until(after.get().time, ChronoUnit.MILLIS);
        for (int i = 0; i < mw.length; i++) {
          mw[i] += share * (after.get().mw[i] - mw[i]);
        }
      }
      return mw;
    }

    @Override
    public void close() {
      rows.close();
    }
  }
}
