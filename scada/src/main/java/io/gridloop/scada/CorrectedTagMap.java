package io.gridloop.scada;

import io.gridloop.grid.text.Table;
import io.gridloop.job.CsvFile;
import io.gridloop.schemas.avro.DataFlag;
import io.gridloop.schemas.avro.FlagCause;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.stream.Stream;

/**
 * Writes a tag map anew, with the signs, scales and ends that the controller found wrong put right.
 * The user's own columns stay.
 */
public final class CorrectedTagMap {
  private static final String NOTE = "corrected";

  private CorrectedTagMap() {}

  /** Whether a change to a tag map can mend what was flagged. */
  public static boolean canMend(DataFlag flag) {
    return EnumSet.of(FlagCause.SIGN, FlagCause.SCALE, FlagCause.SWAPPED_ENDS)
        .contains(flag.getCause());
  }

  /** Returns how many tags were changed. With none, it writes nothing. */
  public static int write(TagMap map, Collection<DataFlag> flags, Path file) {
    Map<String, DataFlag> byTag = new HashMap<>();
    flags.stream()
        .filter(CorrectedTagMap::canMend)
        .forEach(
            flag ->
                map.namesOf(flag.getElement(), flag.getQuantity())
                    .forEach(name -> byTag.put(name, flag)));
    List<String> header = new ArrayList<>(map.header());
    Stream.of("scale", NOTE)
        .filter(key -> Table.find(header, key) < 0)
        .toList()
        .forEach(header::add);
    List<List<String>> rows = new ArrayList<>();
    map.rows()
        .forEach(
            (name, cells) -> {
              List<String> row = new ArrayList<>(cells);
              row.addAll(Collections.nCopies(header.size() - row.size(), ""));
              BiConsumer<String, String> set =
                  (key, text) -> {
                    if (Table.find(header, key) >= 0) {
                      row.set(Table.find(header, key), text);
                    }
                  };
              TagMap.Tag tag =
                  Optional.ofNullable(map.find(name))
                      .filter(found -> found.name().equals(name))
                      .orElseGet(
                          () ->
                              map.outputs().stream()
                                  .map(TagMap.Output::tag)
                                  .filter(output -> output.name().equals(name))
                                  .findAny()
                                  .orElseThrow());
              DataFlag flag = byTag.get(name);
              double factor = flag == null ? 1 : flag.getFactor();
              // Every number is written anew, since the original may have had decimal commas.
              set.accept("scale", times(tag.scale(), factor));
              set.accept("offset", tag.offset() == 0 ? "" : times(tag.offset(), factor));
              if (flag != null) {
                set.accept(NOTE, Table.key(flag.getCause().name()));
                if (flag.getCause() == FlagCause.SWAPPED_ENDS) {
                  set.accept("quantity", otherEnd(flag.getQuantity()));
                }
              }
              rows.add(row);
            });
    if (!byTag.isEmpty()) {
      CsvFile.write(file, header, rows);
    }
    return byTag.size();
  }

  private static String times(double value, double factor) {
    return BigDecimal.valueOf(value)
        .multiply(BigDecimal.valueOf(factor))
        .stripTrailingZeros()
        .toPlainString();
  }

  private static String otherEnd(String quantity) {
    return Table.key(
        quantity.contains("FROM")
            ? quantity.replace("FROM", "TO")
            : quantity.replace("TO", "FROM"));
  }
}
