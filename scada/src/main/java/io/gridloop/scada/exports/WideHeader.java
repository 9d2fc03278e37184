package io.gridloop.scada.exports;

import io.gridloop.grid.text.Table;
import io.gridloop.scada.Dialect;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Reads a header that has a column for each tag. A tag's own time or quality is in a column that
 * names it, such as {@code L1.MW.Quality}, or in one beside it that is called only that.
 */
final class WideHeader {
  private enum Role {
    VALUE,
    TIME,
    QUALITY
  }

  /** The tag is empty for a time or quality that does not name one. */
  private record Column(int position, Role role, String tag, String key) {}

  private static final Pattern SUFFIXED = Pattern.compile("(.+?)[\\s._:/(\\[-]+(\\p{L}+)[)\\]]?");
  private static final Pattern PREFIXED = Pattern.compile("(\\p{L}+)[\\s._:(\\[-]+(.+?)[)\\]]?");

  private final List<String> header;
  private final Dialect.Names given;
  private final Predicate<String> isTag;

  WideHeader(List<String> header, Dialect.Names given, Predicate<String> isTag) {
    this.header = header;
    this.given = given;
    this.isTag = isTag;
  }

  /** Empty if no column is a tag of the map. */
  Optional<List<Layout.Series>> series() {
    List<Column> columns =
        IntStream.range(0, header.size()).mapToObj(this::column).flatMap(Optional::stream).toList();
    List<Column> values = columns.stream().filter(column -> column.role() == Role.VALUE).toList();
    List<String> keys = header.stream().map(Table::key).toList();
    List<Integer> times = Layout.columns(keys, given.time(), Dialect.Names.TIMES);
    // A row of a tall table has a tag too, but begins with a time or a number.
    if (header.get(0).matches("[-+]?\\d[-+\\d.,:/TZ ]*")
        || values.stream().noneMatch(column -> isTag.test(column.tag()))
        || (times.isEmpty() && given.time().isPresent())) {
      return Optional.empty();
    }
    Layout.Time shared = Layout.time(keys, times.isEmpty() ? 0 : times.get(0));
    Map<Column, List<Column>> ownTimes = companions(columns, values, Role.TIME);
    Map<Column, List<Column>> qualities = companions(columns, values, Role.QUALITY);
    List<Column> ofAll =
        columns.stream()
            .filter(
                column ->
                    column.role() == Role.QUALITY
                        && column.tag().isEmpty()
                        && !isRepeated(columns, column))
            .toList();
    return Optional.of(
        values.stream()
            .map(
                value ->
                    new Layout.Series(
                        value.position(),
                        new Layout.Named(value.tag()),
                        ownTimes.getOrDefault(value, List.of()).stream()
                            .findFirst()
                            .map(own -> new Layout.Time(own.position(), -1))
                            .orElse(shared),
                        Stream.concat(
                                ofAll.stream(), qualities.getOrDefault(value, List.of()).stream())
                            .map(judge -> new Layout.Judge(judge.position(), judge.key()))
                            .toList()))
            .toList());
  }

  private Optional<Column> column(int position) {
    String name = header.get(position);
    if (isTag.test(name) && position > 0) {
      return Optional.of(new Column(position, Role.VALUE, name, ""));
    }
    if (name.isEmpty()) {
      // PI DataLink leaves the cell above each column of times empty.
      return header.get(0).isEmpty()
              && position + 1 < header.size()
              && !header.get(position + 1).isEmpty()
          ? Optional.of(new Column(position, Role.TIME, "", ""))
          : Optional.empty();
    }
    for (Pattern pattern : List.of(SUFFIXED, PREFIXED)) {
      Matcher parts = pattern.matcher(name);
      int tag = pattern.equals(SUFFIXED) ? 1 : 2;
      if (parts.matches() && isTag.test(parts.group(tag))) {
        String key = Table.key(parts.group(3 - tag));
        Optional<Role> role =
            Dialect.Names.VALUES.contains(key) && key.length() > 1
                ? Optional.of(Role.VALUE)
                : role(key);
        if (role.isPresent()) {
          return Optional.of(new Column(position, role.get(), parts.group(tag), key));
        }
      }
    }
    // Spreadsheets and data frames number the columns that have one name.
    String key = Table.key(name).replaceFirst("_?\\d+$", "");
    Optional<Role> role = name.matches(".*[.:/]\\D.*") ? Optional.empty() : role(key);
    return Optional.of(
        role.isPresent()
            ? new Column(position, role.get(), "", key)
            : position == 0 && !isTag.test(name)
                ? new Column(0, Role.TIME, "", key)
                : new Column(position, Role.VALUE, name, ""));
  }

  private Optional<Role> role(String key) {
    if (Dialect.Names.TIMES.contains(key)
        || given.time().map(Table::key).filter(key::equals).isPresent()) {
      return Optional.of(Role.TIME);
    }
    boolean judges =
        given.quality().isPresent()
            ? Table.key(given.quality().get()).equals(key)
            : !key.matches(".*_q?status") && !Dialect.Names.qualitiesAmong(List.of(key)).isEmpty();
    return judges ? Optional.of(Role.QUALITY) : Optional.empty();
  }

  private static boolean isRepeated(List<Column> columns, Column column) {
    return columns.stream()
            .filter(
                other ->
                    other.role() == column.role()
                        && other.tag().isEmpty()
                        && other.key().equals(column.key()))
            .limit(2)
            .count()
        > 1;
  }

  /** For each column of values, those in this role that are its own. */
  private static Map<Column, List<Column>> companions(
      List<Column> columns, List<Column> values, Role role) {
    NavigableMap<Integer, Column> byPosition = new TreeMap<>();
    Map<String, Column> byTag = new HashMap<>();
    for (Column value : values) {
      byPosition.put(value.position(), value);
      byTag.put(value.tag().toLowerCase(Locale.ROOT), value);
    }
    Map<String, Boolean> leading = new HashMap<>();
    Map<Column, List<Column>> own = new HashMap<>();
    for (Column column : columns) {
      if (column.role() != role) {
        continue;
      }
      List<Column> owners;
      if (!column.tag().isEmpty()) {
        owners = Stream.ofNullable(byTag.get(column.tag().toLowerCase(Locale.ROOT))).toList();
      } else if (!isRepeated(columns, column)) {
        continue;
      } else if (leading.computeIfAbsent(
          column.key(), key -> column.position() < byPosition.firstKey())) {
        owners = run(columns, column, 1, byPosition);
      } else {
        owners = run(columns, column, -1, byPosition);
      }
      owners.forEach(owner -> own.computeIfAbsent(owner, unused -> new ArrayList<>()).add(column));
    }
    return own;
  }

  /** The columns of values from a companion on, in one direction, up to the next of its name. */
  private static List<Column> run(
      List<Column> columns, Column from, int direction, Map<Integer, Column> values) {
    List<Column> run = new ArrayList<>();
    int start = Collections.binarySearch(columns, from, Comparator.comparingInt(Column::position));
    for (int i = start + direction; i >= 0 && i < columns.size(); i += direction) {
      Column next = columns.get(i);
      if (next.role() == from.role() && next.key().equals(from.key())) {
        break;
      }
      if (values.containsKey(next.position())) {
        run.add(next);
      }
    }
    return run;
  }
}
