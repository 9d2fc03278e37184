package io.gridloop.grid.cases.matpower;

import io.gridloop.grid.InputException;
import java.util.HashMap;
import java.util.Map;

/** Names a case's elements: by row in a script, and as PowSyBl does in a binary file. */
final class MatpowerIds {
  private final boolean byRow;
  private final Map<String, Integer> uses = new HashMap<>();

  MatpowerIds(boolean byRow) {
    this.byRow = byRow;
  }

  String bus(double number) {
    if (number != Math.rint(number) || number < 0 || number > 1e15) {
      throw new InputException(number + " is not a bus number");
    }
    return (byRow ? "bus-" : "BUS-") + (long) number;
  }

  String branch(int index, boolean line, double from, double to) {
    return byRow
        ? "branch-" + (index + 1)
        : unique((line ? "LINE-" : "TWT-") + (long) from + "-" + (long) to);
  }

  String generator(int index, double bus) {
    return byRow ? "gen-" + (index + 1) : unique("GEN-" + (long) bus);
  }

  private String unique(String id) {
    int count = uses.merge(id, 1, Integer::sum);
    return count == 1 ? id : id + "#" + (count - 2);
  }
}
