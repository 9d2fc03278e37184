package io.gridloop.scada.exports;

import io.gridloop.grid.Grid;
import io.gridloop.grid.InputException;
import io.gridloop.grid.internal.UnitsRow;
import io.gridloop.job.Text;
import io.gridloop.scada.Dialect;
import io.gridloop.scada.TagMap;
import io.gridloop.scada.messages.Sample;
import io.gridloop.schemas.avro.Quantity;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * Takes one file's rows, or its samples, to values. It skips and counts those that have no time.
 */
final class ExportFile {
  private static final int MAX_TITLE_ROWS = 50;
  private static final int SHOWN_STRAYS = 3;

  /** After so many strays, a file that is mostly such is not read to its end. */
  private static final int EARLY_VERDICT = 1000;

  static final String EXPECTED =
      "a time column, and either element, quantity and value, or tag and value, or a column for"
          + " each tag, with the tag map as --tags; name other columns with --time-column,"
          + " --tag-column, --value-column and --quality-column";

  private final Path file;
  private final Grid grid;
  private final Optional<TagMap> tags;
  private final Dialect dialect;
  private final ExportValues.Intake values;
  private final RowOrder order;
  private final Map<String, TagMap.Tag> byElement = new HashMap<>();
  private final List<String> firstStrays = new ArrayList<>();
  private @Nullable Layout layout;
  private boolean hasHadHeader;
  private int rowsSinceHeader;
  private long taken;
  private long strays;
  private String lastTimeText = "";
  private List<Instant> lastMeanings = List.of();

  ExportFile(
      Path file, Grid grid, Optional<TagMap> tags, Dialect dialect, ExportValues.Intake values) {
    this.file = file;
    this.grid = grid;
    this.tags = tags;
    this.dialect = dialect;
    this.values = values;

    order = new RowOrder(dialect.times());
  }

  boolean isHeader(List<String> names) {
    return layoutOf(names).isPresent();
  }

  private Optional<Layout> layoutOf(List<String> names) {
    return Layout.of(
        names, dialect.names(), name -> tags.isPresent() && tags.get().find(name) != null);
  }

  /** Begins a table, whose header is among its first rows. */
  void beginTable() {
    layout = null;
    rowsSinceHeader = 0;
  }

  /** Whether the rest of this table is of no use, for want of a header. */
  boolean isHopeless() {
    return layout == null && rowsSinceHeader > MAX_TITLE_ROWS;
  }

  void row(Cells row) {
    rowsSinceHeader++;
    Layout known = layout;
    if (known == null) {
      adopt(row);
      return;
    }
    at(
        row.place(),
        () -> {
          String fault = take(known, row);
          // Joined files repeat their header, and InfluxDB gives each table its own, with
          // annotations.
          if (fault.isEmpty()) {
            taken++;
          } else if (!adopt(row)
              && !row.text(0).startsWith("#")
              && !(rowsSinceHeader == 1 && UnitsRow.fits(row.texts()))) {
            stray(row.place(), fault);
          }
        });
  }

  private boolean adopt(Cells row) {
    Layout before = layout;
    Optional<Layout> found =
        layoutOf(row.texts()).filter(next -> before == null || before.isWide() || !next.isWide());
    if (found.isPresent()) {
      layout = found.get();
      hasHadHeader = true;
      rowsSinceHeader = 0;
      if (found.get().series().get(0).owner() instanceof Layout.ByTag) {
        tagMap();
      }
    }
    return found.isPresent();
  }

  TagMap tagMap() {
    return tags.orElseThrow(
        () ->
            new InputException(
                file + " names its values by tag, so it needs a tag map; give one with --tags"));
  }

  /** Returns why the row is a stray, or nothing. */
  private String take(Layout known, Cells row) {
    for (int column = known.header().size(); column < row.width(); column++) {
      if (!row.text(column).isEmpty()) {
        return "it has more cells than the header; is a separator inside a value not quoted?";
      }
    }
    String fault = "";
    Layout.Time placed = null;
    long timeMs = 0;
    for (Layout.Series series : known.series()) {
      boolean wide = series.owner() instanceof Layout.Named;
      if (wide && row.text(series.value()).isEmpty()) {
        continue;
      }
      String time = series.time().of(row);
      if (meanings(time).isEmpty()) {
        fault = dialect.times().whyNone(time);
        continue;
      }
      TagMap.Tag tag = tagOf(series.owner(), row);
      if (tag == null) {
        continue;
      }
      if (!series.time().equals(placed)) {
        placed = series.time();
        timeMs = order.next(wide ? placed : tag.name() + tag.quantity(), time, meanings(time));
      }
      Map<String, String> judgements = series.judges().isEmpty() ? Map.of() : new TreeMap<>();
      series.judges().forEach(judge -> judgements.put(judge.key(), row.text(judge.column())));
      values.add(tag, timeMs, row.text(series.value()), row.number(series.value()), judgements);
    }
    return fault;
  }

  private List<Instant> meanings(String time) {
    if (!time.equals(lastTimeText)) {
      lastMeanings = dialect.times().meanings(time);
      lastTimeText = time;
    }
    return lastMeanings;
  }

  private TagMap.@Nullable Tag tagOf(Layout.Owner owner, Cells row) {
    if (owner instanceof Layout.ByElement columns) {
      String element = row.text(columns.element());
      return byElement.computeIfAbsent(
          element + "\n" + row.text(columns.quantity()),
          unused -> {
            Quantity quantity = TagMap.quantity(row.text(columns.quantity()));
            TagMap.check(grid, element, quantity);
            return TagMap.Tag.of(element, quantity);
          });
    }
    if (owner instanceof Layout.Named named) {
      return mapped(List.of(named.tag()));
    }
    List<String> names = ((Layout.ByTag) owner).columns().stream().map(row::text).toList();
    if (names.size() > 1
        && !dialect.names().ignoresQuality()
        && names.stream().anyMatch("quality"::equalsIgnoreCase)) {
      throw new InputException(
          "qualities are in rows of their own; pivot the export so that each is beside its value");
    }
    return mapped(names);
  }

  private TagMap.@Nullable Tag mapped(List<String> names) {
    for (String name : names) {
      TagMap.Tag tag = tagMap().find(name);
      if (tag != null) {
        return tag;
      }
    }
    values.addUnmapped(names.get(0));
    return null;
  }

  void sample(Sample sample, String place) {
    hasHadHeader = true;
    at(
        place,
        () -> {
          if (meanings(sample.time()).isEmpty()) {
            stray(place, dialect.times().whyNone(sample.time()));
            return;
          }
          taken++;
          TagMap.Tag tag = mapped(List.of(sample.tag()));
          if (tag != null) {
            values.add(
                tag,
                order.next(tag.name(), sample.time(), meanings(sample.time())),
                sample.text().orElse(""),
                sample.number(),
                sample.qualities());
          }
        });
  }

  private void at(String place, Runnable step) {
    try {
      step.run();
    } catch (InputException e) {
      throw String.valueOf(e.getMessage()).startsWith(file.toString())
          ? e
          : e.at(file + ": " + place);
    }
  }

  private void stray(String place, String why) {
    if (strays++ < SHOWN_STRAYS) {
      firstStrays.add(place + ": " + why);
    }
    if (strays >= EARLY_VERDICT) {
      requireMostlyReadings();
    }
  }

  private void requireMostlyReadings() {
    if (strays > taken) {
      throw new InputException(
          file
              + ": "
              + strays
              + " of "
              + (strays + taken)
              + " rows are no readings; the first is "
              + firstStrays.get(0));
    }
  }

  /** Returns what was skipped, in words. */
  Optional<String> finish() {
    if (!hasHadHeader) {
      throw new InputException(file + ": no readings were found; expected " + EXPECTED);
    }
    requireMostlyReadings();
    at("at its end", order::finish);
    return strays == 0
        ? Optional.empty()
        : Optional.of(
            strays
                + (strays == 1 ? " row of " : " rows of ")
                + file.getFileName()
                + " skipped. "
                + String.join(". ", firstStrays)
                + Text.more(strays - SHOWN_STRAYS)
                + ".");
  }
}
