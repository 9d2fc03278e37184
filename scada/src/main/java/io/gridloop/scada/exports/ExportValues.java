package io.gridloop.scada.exports;

import io.gridloop.grid.Grid;
import io.gridloop.grid.InputException;
import io.gridloop.job.Text;
import io.gridloop.scada.Positions;
import io.gridloop.scada.Qualities;
import io.gridloop.scada.TagMap;
import io.gridloop.schemas.avro.Quality;
import io.gridloop.schemas.avro.Quantity;
import io.gridloop.schemas.avro.Reading;
import java.time.Instant;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentSkipListSet;
import java.util.function.Consumer;
import java.util.function.LongConsumer;

/**
 * The values of all exports of one replay. Each is sorted as it was written, and is given its
 * meaning when it is taken out, since a later row may tell what a code means.
 */
public final class ExportValues implements AutoCloseable {
  private static final int MAX_LISTED_TAGS = 1000;
  private static final int MAX_PROVISOS = 64;
  private static final int LOT = 4096;
  private static final int MAX_TAGS = Integer.MAX_VALUE / MAX_PROVISOS;

  /** That a code of a column turns out to be good. */
  record Proviso(String column, Qualities.Mark mark) {}

  private final Grid grid;
  private final Qualities qualities;
  private final Positions positions = new Positions();
  private final SortedRows rows = new SortedRows();
  private final Map<TagMap.Tag, Integer> numbers = new HashMap<>();
  private final List<TagMap.Tag> tags = new ArrayList<>();
  private final List<List<Proviso>> provisos = new ArrayList<>(List.of(List.of()));
  private final long[] countsByProviso = new long[MAX_PROVISOS];
  private final BitSet unmet = new BitSet();
  private final Set<String> judgingColumns = new ConcurrentSkipListSet<>();
  private final Set<String> unmappedTags = new TreeSet<>();
  private final Set<String> doubtfulPositions = new TreeSet<>();
  private final Sampling sampling = new Sampling();
  private long unmappedValues;
  private long badValues;

  ExportValues(Grid grid, Qualities qualities) {
    this.grid = grid;
    this.qualities = qualities;
  }

  private synchronized void addUnmapped(String name) {
    unmappedValues++;
    if (unmappedTags.size() < MAX_LISTED_TAGS) {
      unmappedTags.add(name.substring(0, Math.min(name.length(), 200)));
    }
  }

  /** One thread's way in. It hands over its values in lots, and when it is closed. */
  final class Intake implements AutoCloseable {
    private record Value(TagMap.Tag tag, long timeMs, double number, List<Proviso> open) {}

    private final List<Value> lot = new ArrayList<>();
    private final LongConsumer watcher;

    /** The watcher is told the count of all values after each lot. */
    Intake(LongConsumer watcher) {
      this.watcher = watcher;
    }

    /** Status text in place of a number is bad quality. */
    void add(
        TagMap.Tag tag, long timeMs, String text, double number, Map<String, String> judgements) {
      if (tag.quantity().isEmpty()) {
        return;
      }
      boolean usable = true;
      List<Proviso> open = new ArrayList<>(0);
      for (Map.Entry<String, String> judgement : judgements.entrySet()) {
        Qualities.Mark mark = qualities.read(judgement.getKey(), judgement.getValue());
        if (mark == Qualities.Mark.ZERO || mark == Qualities.Mark.ONE) {
          open.add(new Proviso(judgement.getKey(), mark));
        }
        usable &= mark.compareTo(Qualities.Mark.UNCERTAIN) < 0;
        if (mark != Qualities.Mark.GOOD
            && !judgingColumns.contains(judgement.getKey())
            && judgingColumns.size() < MAX_PROVISOS) {
          judgingColumns.add(judgement.getKey());
        }
      }
      double value =
          !usable
              ? Double.NaN
              : tag.isPosition() ? positions.read(tag, text, number) : tag.convert(number);
      lot.add(
          Double.isFinite(value)
              ? new Value(tag, timeMs, value, open)
              : new Value(tag, timeMs, Double.NaN, List.of()));
      if (lot.size() == LOT) {
        close();
      }
    }

    void addUnmapped(String name) {
      ExportValues.this.addUnmapped(name);
    }

    @Override
    public void close() {
      synchronized (ExportValues.this) {
        for (Value value : lot) {
          int proviso = numberOf(value.open());
          int series = numberOf(value.tag());
          countsByProviso[proviso] += Double.isNaN(value.number()) ? 0 : 1;
          sampling.note(series, value.timeMs());
          rows.add(
              new SortedRows.Row(value.timeMs(), series * MAX_PROVISOS + proviso, value.number()));
        }
        lot.clear();
        watcher.accept(size());
      }
    }
  }

  private int numberOf(List<Proviso> open) {
    if (!provisos.contains(open)) {
      if (provisos.size() == MAX_PROVISOS) {
        throw new InputException(
            "too many columns hold quality codes; name one with --quality-column");
      }
      provisos.add(open);
    }
    return provisos.indexOf(open);
  }

  private int numberOf(TagMap.Tag tag) {
    return numbers.computeIfAbsent(
        tag,
        unused -> {
          if (tags.size() == MAX_TAGS) {
            throw new InputException("a replay has at most " + MAX_TAGS + " tags");
          }
          tags.add(tag);
          return tags.size() - 1;
        });
  }

  /** Call when all is read. Throws {@link InputException} unless some values are surely good. */
  void settle() {
    long good = 0;
    for (int i = 0; i < provisos.size(); i++) {
      unmet.set(
          i,
          provisos.get(i).stream()
              .anyMatch(
                  proviso ->
                      qualities.settle(proviso.column(), proviso.mark(), true) != Quality.GOOD));
      good += unmet.get(i) ? 0 : countsByProviso[i];
    }
    if (size() == 0) {
      throw new InputException(
          ("there are no values to replay. " + String.join(" ", remarks())).strip());
    }
    if (good == 0) {
      throw new InputException(
          judgingColumns.isEmpty()
              ? "none of the values is a number; name their column with --value-column"
              : "no value is good by "
                  + Text.some(judgingColumns.stream().map(column -> "'" + column + "'").toList(), 5)
                  + "; list the good marks with --good-quality, or name another column, or none,"
                  + " with --quality-column");
    }
  }

  public long size() {
    return rows.size();
  }

  /** The usual time between two values of a tag; empty if no tag has two. */
  public OptionalLong usualStepMs() {
    return sampling.usualStepMs();
  }

  /** Gives every reading once, in time order. */
  public void drain(Consumer<Reading> action) {
    rows.drain(
        row -> {
          TagMap.Tag tag = tags.get(row.point() / MAX_PROVISOS);
          double value = unmet.get(row.point() % MAX_PROVISOS) ? Double.NaN : row.value();
          if (tag.isPosition() && positions.isInDoubt(tag, value)) {
            doubtfulPositions.add(tag.name());
          }
          value = tag.isPosition() ? positions.settle(tag, value) : value;
          badValues += Double.isNaN(value) ? 1 : 0;
          Quantity quantity = tag.quantity().orElseThrow();
          action.accept(
              new Reading(
                  grid.devices().indexOf(tag.element()) >= 0
                      ? tag.element()
                      : grid.element(Math.max(0, grid.ordinalOf(tag.element()))).id(),
                  quantity,
                  value,
                  Instant.ofEpochMilli(row.timeMs()),
                  Double.isNaN(value) ? Quality.BAD : Quality.GOOD));
        });
  }

  /** What was not used, in words. Complete after {@link #drain}. */
  List<String> remarks() {
    List<String> remarks = new ArrayList<>();
    if (badValues > 0) {
      remarks.add(
          badValues + " values have bad quality or status text; the last good ones were held.");
    }
    if (!doubtfulPositions.isEmpty()) {
      remarks.add(
          "These positions may be single or double points, and were not used; give their states in"
              + " the tag map: "
              + Text.some(doubtfulPositions, 10)
              + ".");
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

  @Override
  public void close() {
    rows.close();
  }
}
