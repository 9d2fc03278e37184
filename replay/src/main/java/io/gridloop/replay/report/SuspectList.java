package io.gridloop.replay.report;

import io.gridloop.console.Words;
import io.gridloop.grid.text.Table;
import io.gridloop.scada.TagMap;
import io.gridloop.schemas.avro.DataFlag;
import io.gridloop.schemas.avro.Decision;
import java.time.Instant;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Gathers the meters and switch states that a grid's decisions did not believe. */
final class SuspectList {
  static final List<String> HEADER =
      List.of("element", "tag", "cause", "since", "cycles", "detail");
  private static final int MAX_SUSPECTS = 100_000;

  private static final class Entry {
    final DataFlag first;
    final Instant since;
    long cycles;

    Entry(DataFlag first, Instant since) {
      this.first = first;
      this.since = since;
    }
  }

  private final Map<List<Object>, Entry> entries = new LinkedHashMap<>();

  void add(Decision decision) {
    for (DataFlag flag : decision.getFlags()) {
      List<Object> key =
          List.of(
              flag.getElement(),
              flag.getQuantity(),
              flag.getKind(),
              flag.getCause(),
              flag.getFactor());
      Entry entry =
          entries.size() < MAX_SUSPECTS
              ? entries.computeIfAbsent(key, unused -> new Entry(flag, decision.getWindowStart()))
              : entries.get(key);
      if (entry != null) {
        entry.cycles++;
      }
    }
  }

  /** The most lasting first. Without a tag, a meter goes by its quantity. */
  List<List<String>> rows(Optional<TagMap> tags) {
    return entries.values().stream()
        .sorted(Comparator.comparingLong(entry -> -entry.cycles))
        .map(
            entry -> {
              DataFlag flag = entry.first;
              List<String> names =
                  tags.map(map -> map.namesOf(flag.getElement(), flag.getQuantity()))
                      .orElse(List.of());
              return List.of(
                  flag.getElement(),
                  names.isEmpty() ? Table.key(flag.getQuantity()) : String.join(" ", names),
                  Words.cause(flag),
                  entry.since.toString(),
                  String.valueOf(entry.cycles),
                  flag.getDetail());
            })
        .toList();
  }

  /** The most lasting last, so that it has the last word on its meter. */
  List<DataFlag> flags() {
    return entries.values().stream()
        .sorted(Comparator.comparingLong(entry -> entry.cycles))
        .map(entry -> entry.first)
        .toList();
  }
}
