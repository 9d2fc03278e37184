package io.gridloop.scada;

import io.gridloop.grid.Grid;
import io.gridloop.grid.InputException;
import io.gridloop.grid.text.Table;
import io.gridloop.job.Text;
import io.gridloop.schemas.avro.Quality;
import io.gridloop.schemas.avro.Quantity;
import io.gridloop.schemas.avro.Reading;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Reads a historian's CSV export, long (a row per value) or wide (a column per tag), into rows to
 * be sorted.
 */
public final class HistorianFile {
  private static final String[] TIME_COLUMNS = {
    "time",
    "timestamp",
    "time_stamp",
    "datetime",
    "date_time",
    "time_utc",
    "timestamp_utc",
    "local_time",
    "source_time",
    "ts",
    "date",
    "zeit"
  };
  private static final String[] TAG_COLUMNS = {
    "tag", "tag_name", "tagname", "point", "point_name", "name"
  };
  private static final String[] QUALITY_COLUMNS = {
    "quality", "status", "status_code", "statuscode"
  };
  private static final List<Quantity> QUANTITIES = List.of(Quantity.values());
  private static final int MAX_LISTED_TAGS = 1000;

  /** Where a column's or a row's values go. */
  private record Target(int point, Quantity quantity, double scale, double offset) {}

  private final Grid grid;
  private final Optional<TagMap> tags;
  private final TimeText times;
  private final SortedRows rows;
  private final Map<String, Target> targets = new HashMap<>();
  private final Set<String> unmappedTags = new LinkedHashSet<>();
  private long unmappedValues;
  private long badValues;
  private String lastTimeText = "";
  private long lastTimeMs;

  public HistorianFile(Grid grid, Optional<TagMap> tags, TimeText times, SortedRows rows) {
    this.grid = grid;
    this.tags = tags;
    this.times = times;
    this.rows = rows;
    tags.ifPresent(map -> map.check(grid));
  }

  /** Calls the watcher after each row. */
  public void read(Path file, Runnable watcher) {
    try (Table table =
        new Table(
            file,
            this::isHeader,
            "a time column, and either element, quantity and value, or tag and value, or a column"
                + " for each tag of --tags")) {
      List<String> header = table.header();
      int time = Math.max(0, Table.find(header, TIME_COLUMNS));
      int date = Table.find(header, "date");
      Runnable readRow =
          isLong(header)
              ? longRows(table, file)
              : wideRows(table, Set.of(time, date == time ? -1 : date));
      for (boolean first = true; table.next(); first = false) {
        if (first && isUnitsRow(table)) {
          continue;
        }
        String text =
            date < 0 || date == time ? table.text(time) : table.text(date) + " " + table.text(time);
        if (!text.equals(lastTimeText) || text.isEmpty()) {
          lastTimeMs = table.check(() -> times.parse(text)).toEpochMilli();
          lastTimeText = text;
        }
        readRow.run();
        watcher.run();
      }
    }
  }

  /** A row without any digit holds neither a time nor a value. */
  private static boolean isUnitsRow(Table table) {
    return IntStream.range(0, table.header().size())
        .allMatch(column -> table.text(column).chars().noneMatch(Character::isDigit));
  }

  private static boolean isLong(List<String> header) {
    return Table.find(header, "value") >= 0
        && Table.find(header, TIME_COLUMNS) >= 0
        && (Table.find(header, TAG_COLUMNS) >= 0
            || Math.min(Table.find(header, "element"), Table.find(header, "quantity")) >= 0);
  }

  private boolean isHeader(List<String> names) {
    return isLong(names)
        || names.stream()
            .skip(1)
            .anyMatch(name -> tags.map(map -> map.find(name) != null).orElse(false));
  }

  private Runnable longRows(Table table, Path file) {
    List<String> header = table.header();
    int element = Table.find(header, "element");
    int quantity = Table.find(header, "quantity");
    int tag = Table.find(header, TAG_COLUMNS);
    int value = Table.find(header, "value");
    int quality = Table.find(header, QUALITY_COLUMNS);
    boolean byTag = element < 0 || quantity < 0;
    if (byTag && tags.isEmpty()) {
      throw new InputException(
          file + " names its values by tag, so it needs a tag map; give one with --tags");
    }
    return () -> {
      Target target =
          byTag
              ? ofTag(table.text(tag))
              : targets.computeIfAbsent(
                  table.text(element) + "\n" + table.text(quantity),
                  unused ->
                      table.check(
                          () ->
                              target(
                                  table.text(element),
                                  TagMap.quantity(table.text(quantity)),
                                  1,
                                  0)));
      add(table, value, target, Qualities.of(table.text(quality)));
    };
  }

  private Runnable wideRows(Table table, Set<Integer> timeColumns) {
    List<String> header = table.header();
    List<Optional<Target>> byColumn =
        IntStream.range(0, header.size())
            .mapToObj(
                column ->
                    Optional.ofNullable(
                        timeColumns.contains(column) || header.get(column).isEmpty()
                            ? null
                            : ofTag(header.get(column))))
            .toList();
    return () -> {
      for (int column = 0; column < byColumn.size(); column++) {
        if (!table.text(column).isEmpty() && !timeColumns.contains(column)) {
          add(table, column, byColumn.get(column).orElse(null), Quality.GOOD);
        }
      }
    };
  }

  private @Nullable Target ofTag(String name) {
    TagMap.Tag tag = tags.orElseThrow().find(name);
    if (tag == null && unmappedTags.size() < MAX_LISTED_TAGS) {
      unmappedTags.add(name);
    }
    return tag == null || tag.quantity().isEmpty()
        ? null
        : targets.computeIfAbsent(
            name, unused -> target(tag.element(), tag.quantity().get(), tag.scale(), tag.offset()));
  }

  private Target target(String element, Quantity quantity, double scale, double offset) {
    TagMap.check(grid, element, quantity);
    return new Target(
        Math.max(0, grid.ordinalOf(element)) * QUANTITIES.size() + QUANTITIES.indexOf(quantity),
        quantity,
        scale,
        offset);
  }

  /** Status text in place of a number is bad quality. */
  private void add(Table table, int column, @Nullable Target target, Quality quality) {
    if (target == null) {
      unmappedValues++;
      return;
    }
    double number = table.numberOrNaN(column);
    if (Double.isNaN(number) && target.quantity() == Quantity.IN_SERVICE) {
      number = Qualities.position(table.text(column));
    }
    double value =
        quality == Quality.GOOD && Double.isFinite(number)
            ? number * target.scale() + target.offset()
            : Double.NaN;
    badValues += Double.isNaN(value) ? 1 : 0;
    rows.add(new SortedRows.Row(lastTimeMs, target.point(), value));
  }

  public Reading reading(SortedRows.Row row) {
    return new Reading(
        grid.element(row.point() / QUANTITIES.size()).id(),
        QUANTITIES.get(row.point() % QUANTITIES.size()),
        row.value(),
        Instant.ofEpochMilli(row.timeMs()),
        Double.isNaN(row.value()) ? Quality.BAD : Quality.GOOD);
  }

  /** What was not used, in words. */
  public List<String> remarks() {
    List<String> remarks = new ArrayList<>();
    if (badValues > 0) {
      remarks.add(
          badValues + " values have bad quality or status text; the last good ones were held.");
    }
    if (!unmappedTags.isEmpty()) {
      remarks.add(
          unmappedValues
              + " values belong to tags that are not mapped: "
              + Text.some(unmappedTags, 10)
              + ".");
    }
    return remarks;
  }
}
