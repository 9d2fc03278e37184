package io.gridloop.scada.exports;

import io.gridloop.grid.text.Table;
import io.gridloop.scada.Dialect;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** What the columns of a table hold, as its header says. */
record Layout(List<String> header, List<Series> series) {
  /** A column that judges values, and the key under which its codes are told apart. */
  record Judge(int column, String key) {}

  /** A time column, with a date column that goes in front of it, or else -1. */
  record Time(int column, int date) {
    String of(Cells row) {
      return date < 0 ? row.text(column) : (row.text(date) + " " + row.text(column)).strip();
    }
  }

  /** What says whose each value is. */
  sealed interface Owner {}

  /** The header. */
  record Named(String tag) implements Owner {}

  /** The first of these cells that is a tag of the map. */
  record ByTag(List<Integer> columns) implements Owner {}

  record ByElement(int element, int quantity) implements Owner {}

  /** A column of values. */
  record Series(int value, Owner owner, Time time, List<Judge> judges) {}

  boolean isWide() {
    return series.get(0).owner() instanceof Named;
  }

  /** Empty if the names are no header. */
  static Optional<Layout> of(List<String> header, Dialect.Names given, Predicate<String> isTag) {
    return tall(header, given)
        .or(() -> new WideHeader(header, given, isTag).series())
        .map(series -> new Layout(header, series));
  }

  private static Optional<List<Series>> tall(List<String> header, Dialect.Names given) {
    List<String> keys = header.stream().map(Table::key).toList();
    List<Integer> values = columns(keys, given.value(), Dialect.Names.VALUES);
    List<Integer> tags = columns(keys, given.tag(), Dialect.Names.TAGS);
    List<Integer> times = columns(keys, given.time(), Dialect.Names.TIMES);
    boolean byElement =
        given.tag().isEmpty() && keys.contains("element") && keys.contains("quantity");
    if (values.isEmpty() || times.isEmpty() || (tags.isEmpty() && !byElement)) {
      return Optional.empty();
    }
    List<String> qualities =
        given.ignoresQuality()
            ? List.of()
            : given
                .quality()
                .map(name -> List.of(Table.key(name)))
                .orElseGet(() -> Dialect.Names.qualitiesAmong(keys));
    if (!keys.containsAll(qualities)) {
      return Optional.empty();
    }
    return Optional.of(
        List.of(
            new Series(
                values.get(0),
                byElement
                    ? new ByElement(keys.indexOf("element"), keys.indexOf("quantity"))
                    : new ByTag(tags),
                time(keys, times.get(0)),
                qualities.stream().map(key -> new Judge(keys.indexOf(key), key)).toList())));
  }

  static Time time(List<String> keys, int column) {
    int date = Math.max(keys.indexOf("date"), keys.indexOf("datum"));
    return new Time(
        column,
        date == column || !keys.get(column).matches("time|zeit|local_time|time_utc") ? -1 : date);
  }

  /** The column that the user named, or else those with usual names, the most telling first. */
  static List<Integer> columns(List<String> keys, Optional<String> given, List<String> usual) {
    return given
        .map(name -> Stream.of(Table.key(name)))
        .orElseGet(usual::stream)
        .map(keys::indexOf)
        .filter(column -> column >= 0)
        .toList();
  }
}
