package io.gridloop.grid.cases.psse;

import io.gridloop.grid.InputException;
import java.math.BigDecimal;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Supplier;

/** One record of a PSS/E file, read by the names that RAWX gives its fields. */
record Row(String table, Map<String, Integer> columns, List<String> cells, int line) {
  static Map<String, Integer> columns(List<String> names) {
    Map<String, Integer> columns = new HashMap<>();
    for (int i = 0; i < names.size(); i++) {
      columns.put(names.get(i).toLowerCase(Locale.ROOT), i);
    }
    return columns;
  }

  /** As it stands between its quotes; the fallback if it is left out. */
  String text(String name, String fallback) {
    Integer column = columns.get(name);
    return column == null || column >= cells.size() || cells.get(column).isEmpty()
        ? fallback
        : cells.get(column);
  }

  double number(String name, double fallback) {
    String text = text(name, "").strip();
    if (text.isEmpty()) {
      return fallback;
    }
    try {
      double value = new BigDecimal(text.replace('D', 'E').replace('d', 'e')).doubleValue();
      if (Double.isFinite(value)) {
        return value;
      }
    } catch (NumberFormatException e) {
      // Reported below.
    }
    throw new InputException(
        name.toUpperCase(Locale.ROOT)
            + " must be a number, not '"
            + text.substring(0, Math.min(40, text.length()))
            + "'");
  }

  /** For a field that has no default. */
  double number(String name) {
    double value = number(name, Double.NaN);
    if (Double.isNaN(value)) {
      throw new InputException(name.toUpperCase(Locale.ROOT) + " is missing");
    }
    return value;
  }

  int whole(String name, int fallback) {
    double value = number(name, fallback);
    if (value != (int) value) {
      throw new InputException(
          name.toUpperCase(Locale.ROOT) + " must be a whole number, not " + value);
    }
    return (int) value;
  }

  /** One of the codes from {@code min} to {@code max}. */
  int code(String name, int min, int max, int fallback) {
    int code = whole(name, fallback);
    if (code < min || code > max) {
      throw new InputException(
          name.toUpperCase(Locale.ROOT) + " must be from " + min + " to " + max + ", not " + code);
    }
    return code;
  }

  /** A bus's number, less the sign that marks a metered end; 0 if there is none. */
  int bus(String name) {
    return Math.abs(whole(name, 0));
  }

  boolean inService() {
    return code("stat", 0, 4, 1) != 0;
  }

  /** Runs a step, and puts this record's place in front of its error. */
  <T> T check(Supplier<T> step) {
    try {
      return step.get();
    } catch (InputException e) {
      throw e.at("line " + line + " (" + RawLayout.title(table) + ")");
    }
  }
}
