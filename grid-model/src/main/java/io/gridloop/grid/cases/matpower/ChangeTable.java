package io.gridloop.grid.cases.matpower;

import io.gridloop.grid.Element;
import io.gridloop.grid.Grid;
import io.gridloop.grid.InputException;
import io.gridloop.grid.internal.InputLimits;
import java.io.Reader;
import java.io.StringReader;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;

/** MATPOWER's table of changes, as a list of outages. Rows with one label happen together. */
public final class ChangeTable {
  private static final int UNITS = 2;
  private static final int BRANCHES = 3;
  private static final int REPLACE = 1;

  /** Room for the largest table and a copy of it. */
  private static final int MAX_VALUES = 20 * InputLimits.MAX_OUTAGE_ENTRIES;

  private ChangeTable() {}

  /** By label: the ids of what it trips. A change that is no trip is given as an empty id. */
  public static Map<String, List<String>> read(String script, Grid grid) {
    return read(new StringReader(script), grid);
  }

  /**
   * The same from a stream, whose lines end in {@code \n}.
   *
   * @throws java.io.UncheckedIOException if the stream fails
   */
  public static Map<String, List<String>> read(Reader script, Grid grid) {
    Allowance allowance = new Allowance(InputLimits.MAX_OUTAGE_ENTRIES, MAX_VALUES);
    if (!(new MatlabScript(script, allowance).result() instanceof MatlabValue.Matrix table)
        || table.width() < 7) {
      throw new InputException("expected a MATPOWER change table, chgtab, with seven columns");
    }
    Map<String, List<String>> outages = new LinkedHashMap<>();
    for (int index = 0; index < table.height(); index++) {
      int at = index;
      ToDoubleFunction<String> cell = column -> table.get(at, MatlabScript.column(column));
      double kind = cell.applyAsDouble("CT_TABLE");
      boolean trips =
          (kind == UNITS || kind == BRANCHES)
              && cell.applyAsDouble("CT_ROW") != 0
              && cell.applyAsDouble("CT_COL")
                  == 1 + MatlabScript.column(kind == UNITS ? "GEN_STATUS" : "BR_STATUS")
              && cell.applyAsDouble("CT_CHGTYPE") == REPLACE
              && cell.applyAsDouble("CT_NEWVAL") <= 0;
      List<? extends Element> elements = kind == UNITS ? grid.generators() : grid.branches();
      if (!Double.isFinite(cell.applyAsDouble("CT_LABEL"))) {
        throw new InputException("its label is no number").at("line " + table.line(index));
      }
      double row = cell.applyAsDouble("CT_ROW");
      if (trips && !(row == Math.rint(row) && row >= 1 && row <= elements.size())) {
        throw new InputException(
                "the case has no "
                    + (kind == UNITS ? "generator" : "branch")
                    + " in row "
                    + (long) row)
            .at("line " + table.line(index));
      }
      outages
          .computeIfAbsent(
              "outage-"
                  + BigDecimal.valueOf(cell.applyAsDouble("CT_LABEL"))
                      .stripTrailingZeros()
                      .toPlainString(),
              label -> new ArrayList<>())
          .add(trips ? elements.get((int) row - 1).id() : "");
    }
    return outages;
  }
}
