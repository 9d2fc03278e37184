package io.gridloop.control.internal.planning;

import io.gridloop.control.internal.state.StateReader;
import io.gridloop.control.internal.state.StateWriter;
import java.util.List;

/** The binding rows and the basic columns of a program, by ids that hold from cycle to cycle. */
record WarmStart(List<Row> rows, List<Column> columns) {
  static final WarmStart NONE = new WarmStart(List.of(), List.of());

  record Row(int limit, double face) {}

  record Column(int id, boolean up) {}

  void write(StateWriter out) {
    out.putAll(rows, row -> out.putInt(row.limit()).putEach(row.face()));
    out.putAll(columns, column -> out.putInt(column.id()).putBoolean(column.up()));
  }

  static WarmStart read(StateReader in) {
    return new WarmStart(
        in.getAll(() -> new Row(in.getInt(), in.getDouble())),
        in.getAll(() -> new Column(in.getInt(), in.getBoolean())));
  }
}
