package io.gridloop.control.internal.optimization;

import java.util.List;

/** The binding rows and the basic columns of a program, by ids that hold from cycle to cycle. */
public record WarmStart(List<Row> rows, List<Column> columns) {
  public static final WarmStart NONE = new WarmStart(List.of(), List.of());

  record Row(int limit, double face) {}

  record Column(int id, boolean up) {}
}
