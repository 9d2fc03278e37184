package io.gridloop.grid.cases.matpower;

import static java.util.Objects.requireNonNull;

import io.gridloop.grid.Branch;
import io.gridloop.grid.Dispatch;
import io.gridloop.grid.Generator;
import io.gridloop.grid.Grid;
import io.gridloop.grid.InputException;
import io.gridloop.grid.PiSection;
import io.gridloop.grid.Range;
import io.gridloop.grid.Rating;
import io.gridloop.grid.cases.draft.Draft;
import io.gridloop.grid.cases.draft.DraftBus;
import io.gridloop.grid.cases.matpower.MatlabValue.Matrix;
import io.gridloop.grid.cases.matpower.MatlabValue.Texts;
import io.gridloop.grid.text.TextFile;
import java.io.StringReader;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Stream;
import org.apache.commons.math3.complex.Complex;
import org.jspecify.annotations.Nullable;

/** Turns the tables of a MATPOWER case into a grid, as MATPOWER's {@code runpf} reads them. */
public final class MatpowerCase {
  static final int MAX_MEBIBYTES = 128;

  private static final int PV = 2;
  private static final int REFERENCE = 3;
  private static final int ISOLATED = 4;
  private static final List<String> RATINGS = List.of("RATE_A", "RATE_B", "RATE_C");

  /** One row of a table, read by MATPOWER's column names. */
  private record Row(Matrix table, int index) {
    double get(String column) {
      return table.get(index, MatlabScript.column(column));
    }

    double getOrZero(String column) {
      return MatlabScript.column(column) < table.width() ? get(column) : 0;
    }
  }

  private final Function<String, @Nullable MatlabValue> fields;
  private final MatpowerIds ids;
  private final Draft draft;
  private final Map<String, Integer> busTypes = new LinkedHashMap<>();

  private MatpowerCase(
      Function<String, @Nullable MatlabValue> fields, MatpowerIds ids, Draft draft) {
    this.fields = fields;
    this.ids = ids;
    this.draft = draft;
  }

  /** A {@code .m} file. */
  public static Grid readScript(TextFile file, Draft draft) {
    RowCount.check(file);
    return new MatpowerCase(
            new MatlabScript(new StringReader(file.read(MAX_MEBIBYTES)), Allowance.unlimited())
                ::field,
            new MatpowerIds(true),
            draft)
        .convert();
  }

  /** A {@code .mat} file. */
  public static Grid readBinary(Path file, Draft draft) {
    return new MatpowerCase(MatFileFields.read(file)::get, new MatpowerIds(false), draft).convert();
  }

  private Grid convert() {
    Matrix baseMva = table("baseMVA", 1);
    if (!baseMva.isScalar()) {
      throw new InputException("mpc.baseMVA must be one number");
    }
    draft.setBaseMva(baseMva.get(0, 0));
    List<String> names =
        fields.apply("bus_name") instanceof Texts texts ? texts.texts() : List.of();
    rows(
        "bus",
        13,
        row -> bus(row, row.index() < names.size() ? names.get(row.index()).strip() : ""));
    int rating = draft.ratingColumn(RATINGS.size());
    rows("branch", 11, row -> branch(row, RATINGS.get(rating)));
    rows("gen", 10, this::generator);
    if (fields.apply("dcline") != null) {
      rows("dcline", 7, this::dcLine);
    }
    if (fields.apply("if.lims") != null) {
      draft.note("the interface limits of mpc.if are not used");
    }
    Set<String> regulating = draft.regulatingBuses();
    busTypes.forEach(
        (bus, type) -> {
          if ((type == PV || type == REFERENCE) && !regulating.contains(bus)) {
            draft.note(bus + " has no running unit; it is taken as a load bus");
          }
        });
    return draft.toGrid(draft.firstSwingBus());
  }

  private Matrix table(String name, int minColumns) {
    if (!(fields.apply(name) instanceof Matrix table)) {
      throw new InputException("mpc." + name + " is missing; is this a MATPOWER case?");
    }
    if (table.height() > 0 && table.width() < minColumns) {
      throw new InputException(
          (table.line(0) > 0 ? "line " + table.line(0) + ": " : "")
              + "mpc."
              + name
              + " needs "
              + minColumns
              + " columns, but has "
              + table.width());
    }
    return table;
  }

  private void rows(String name, int minColumns, Consumer<Row> convert) {
    Matrix table = table(name, minColumns);
    for (int index = 0; index < table.height(); index++) {
      try {
        convert.accept(new Row(table, index));
      } catch (InputException e) {
        String row = "mpc." + name + ", row " + (index + 1);
        throw e.at(table.line(index) > 0 ? "line " + table.line(index) + " (" + row + ")" : row);
      }
    }
  }

  private DraftBus busAt(double number) {
    return draft.bus(ids.bus(number));
  }

  private void bus(Row row, String name) {
    double type = row.get("BUS_TYPE");
    if (type != Math.rint(type) || type < 1 || type > ISOLATED) {
      throw new InputException("the bus type must be 1, 2, 3 or 4, not " + type);
    }
    DraftBus bus = draft.addBus(ids.bus(row.get("BUS_I")), name, row.get("BASE_KV"));
    busTypes.put(bus.id(), (int) type);
    bus.addLoad(row.get("PD"), row.get("QD"));
    bus.addShunt(row.get("GS"), row.get("BS"));
    bus.setLimits(
        row.get("VMAX") == 0 ? Range.UNLIMITED : new Range(row.get("VMIN"), row.get("VMAX")));
    bus.setVoltage(row.get("VM"), row.get("VA"));
    bus.setInService(type != ISOLATED);
    if (type == REFERENCE) {
      bus.markAsReference();
    }
    bus.check();
  }

  private void branch(Row row, String rating) {
    DraftBus from = busAt(row.get("F_BUS"));
    DraftBus to = busAt(row.get("T_BUS"));
    double tap = row.get("TAP");
    boolean line = row.get("SHIFT") == 0 && (tap == 0 || (tap == 1 && from.kv() == to.kv()));
    String id = ids.branch(row.index(), line, row.get("F_BUS"), row.get("T_BUS"));
    Complex impedance = draft.impedance(id, row.get("BR_R"), row.get("BR_X"));
    PiSection section =
        PiSection.of(
            impedance.getReal(),
            impedance.getImaginary(),
            row.get("BR_B"),
            tap == 0 ? 1 : tap,
            row.get("SHIFT"));
    draft.add(
        new Branch(
            id,
            from.id(),
            to.id(),
            section,
            row.get(rating) == 0 ? Rating.NONE : Rating.mva(row.get(rating)),
            row.get("BR_STATUS") > 0));
    if (RATINGS.stream()
        .anyMatch(other -> row.get(other) != 0 && row.get(other) != row.get(rating))) {
      draft.tally(
          "other ratings than " + rating + " are not used; a limit set chooses among them", id);
    }
    if (Stream.of("ANGMIN", "ANGMAX")
        .map(column -> Math.abs(row.getOrZero(column)))
        .anyMatch(limit -> limit > 0 && limit < 360)) {
      draft.tally("limits on the angle across a branch are not used", id);
    }
  }

  private void generator(Row row) {
    String id = ids.generator(row.index(), row.get("GEN_BUS"));
    DraftBus bus = busAt(row.get("GEN_BUS"));
    int type = requireNonNull(busTypes.get(bus.id()));
    double rampMwPerS =
        Double.isFinite(row.getOrZero("RAMP_AGC")) ? row.getOrZero("RAMP_AGC") / 60 : 0;
    draft.add(
        new Generator(
            id,
            bus.id(),
            row.get("PG"),
            row.get("QG"),
            draft.range(id, "MW", row.get("PMIN"), row.get("PMAX")),
            draft.range(id, "MVAr", row.get("QMIN"), row.get("QMAX")),
            type == PV || type == REFERENCE ? row.get("VG") : 0,
            new Dispatch(true, 1, rampMwPerS, rampMwPerS, 0),
            row.get("GEN_STATUS") > 0));
    if (row.getOrZero("PC1") != row.getOrZero("PC2")) {
      draft.tally("capability curves are not used, only QMIN and QMAX", id);
    }
  }

  /**
   * Columns: from bus, to bus, status, MW sent, MW received, MVAr injected at either end, two
   * voltages, and the least and most MW.
   */
  private void dcLine(Row row) {
    IntToDoubleFunction column = index -> row.table().get(row.index(), index);
    if (column.applyAsDouble(2) > 0) {
      busAt(column.applyAsDouble(0)).addLoad(column.applyAsDouble(3), -column.applyAsDouble(5));
      busAt(column.applyAsDouble(1)).addLoad(-column.applyAsDouble(4), -column.applyAsDouble(6));
      if (row.table().width() > 10) {
        draft.addContinuous(
            "dcline-" + (row.index() + 1),
            ids.bus(column.applyAsDouble(0)),
            ids.bus(column.applyAsDouble(1)),
            column.applyAsDouble(3),
            column.applyAsDouble(9),
            column.applyAsDouble(10));
      }
      draft.note("DC line " + (row.index() + 1) + " is taken as a fixed injection at each end");
    }
  }
}
