package io.gridloop.grid.cases;

import io.gridloop.grid.Branch;
import io.gridloop.grid.Bus;
import io.gridloop.grid.Dispatch;
import io.gridloop.grid.Generator;
import io.gridloop.grid.Grid;
import io.gridloop.grid.InputException;
import io.gridloop.grid.PiSection;
import io.gridloop.grid.Range;
import io.gridloop.grid.Rating;
import io.gridloop.grid.cases.MatlabValue.Matrix;
import io.gridloop.grid.cases.MatlabValue.Texts;
import io.gridloop.grid.text.TextFiles;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;

/** Turns the tables of a MATPOWER case into a grid, as MATPOWER's {@code runpf} reads them. */
final class MatpowerCase {
  private static final int MAX_MEBIBYTES = 128;
  private static final int PV = 2;
  private static final int REFERENCE = 3;
  private static final int ISOLATED = 4;

  /** One row of a table, read by MATPOWER's column names. */
  private record Row(Matrix table, int index) {
    double get(String column) {
      return table.get(index, MatlabScript.column(column));
    }

    double getOrZero(String column) {
      return MatlabScript.column(column) < table.width() ? get(column) : 0;
    }

    String bus(String column) {
      return busId(get(column));
    }
  }

  private final MatlabScript script;
  private final List<String> notes = new ArrayList<>();
  private final Map<String, Integer> busTypes = new LinkedHashMap<>();

  private MatpowerCase(MatlabScript script) {
    this.script = script;
  }

  static Case read(Path file) {
    String source = TextFiles.read(file, MAX_MEBIBYTES);
    try {
      return new MatpowerCase(new MatlabScript(source)).convert();
    } catch (InputException e) {
      throw e.at(file.toString());
    }
  }

  private Case convert() {
    Matrix baseMva = table("baseMVA", 1);
    if (!baseMva.isScalar()) {
      throw new InputException("mpc.baseMVA must be one number");
    }
    List<String> names =
        script.field("bus_name") instanceof Texts texts ? texts.texts() : List.of();
    List<Bus> buses =
        rows(
            "bus",
            13,
            row -> bus(row, row.index() < names.size() ? names.get(row.index()).strip() : ""));
    List<Branch> branches = rows("branch", 11, this::branch);
    List<Generator> generators = rows("gen", 10, this::generator);
    noteDisagreeingTargets(generators);
    Grid grid = Grid.of(baseMva.get(0, 0), slack(generators), buses, branches, generators);
    return new Case(script.field("dcline") == null ? grid : withDcLines(grid), notes);
  }

  private Matrix table(String name, int minColumns) {
    if (!(script.field(name) instanceof Matrix table)) {
      throw new InputException("mpc." + name + " is missing; is this a MATPOWER case?");
    }
    if (table.height() > 0 && table.width() < minColumns) {
      throw new InputException(
          "line "
              + table.line(0)
              + ": mpc."
              + name
              + " needs "
              + minColumns
              + " columns, but has "
              + table.width());
    }
    return table;
  }

  private <T> List<T> rows(String name, int minColumns, Function<Row, T> convert) {
    Matrix table = table(name, minColumns);
    List<T> result = new ArrayList<>();
    for (int index = 0; index < table.height(); index++) {
      try {
        result.add(convert.apply(new Row(table, index)));
      } catch (InputException e) {
        throw e.at("line " + table.line(index) + " (mpc." + name + ", row " + (index + 1) + ")");
      }
    }
    return result;
  }

  private static String busId(double number) {
    if (number != Math.rint(number) || number < 0 || number > 1e15) {
      throw new InputException(number + " is not a bus number");
    }
    return "bus-" + (long) number;
  }

  private int typeOf(String bus) {
    Integer type = busTypes.get(bus);
    if (type == null) {
      throw new InputException("there is no " + bus);
    }
    return type;
  }

  private Bus bus(Row row, String name) {
    String id = row.bus("BUS_I");
    double type = row.get("BUS_TYPE");
    if (type != Math.rint(type) || type < 1 || type > ISOLATED) {
      throw new InputException("the bus type must be 1, 2, 3 or 4, not " + type);
    }
    if (busTypes.put(id, (int) type) != null) {
      throw new InputException(id + " is defined twice");
    }
    Range limits =
        row.get("VMAX") == 0 ? Range.UNLIMITED : new Range(row.get("VMIN"), row.get("VMAX"));
    return new Bus(
        id,
        name,
        row.get("BASE_KV"),
        row.get("PD"),
        row.get("QD"),
        row.get("GS"),
        row.get("BS"),
        limits,
        row.get("VM"),
        row.get("VA"),
        type != ISOLATED);
  }

  private Branch branch(Row row) {
    boolean endsInService = Math.max(typeOf(row.bus("F_BUS")), typeOf(row.bus("T_BUS"))) < ISOLATED;
    double tap = row.get("TAP") == 0 ? 1 : row.get("TAP");
    return new Branch(
        "branch-" + (row.index() + 1),
        row.bus("F_BUS"),
        row.bus("T_BUS"),
        PiSection.of(row.get("BR_R"), row.get("BR_X"), row.get("BR_B"), tap, row.get("SHIFT")),
        row.get("RATE_A") == 0 ? Rating.NONE : Rating.mva(row.get("RATE_A")),
        endsInService && row.get("BR_STATUS") > 0);
  }

  private Generator generator(Row row) {
    String id = "gen-" + (row.index() + 1);
    int busType = typeOf(row.bus("GEN_BUS"));
    double rampMwPerS =
        Double.isFinite(row.getOrZero("RAMP_AGC")) ? row.getOrZero("RAMP_AGC") / 60 : 0;
    return new Generator(
        id,
        row.bus("GEN_BUS"),
        row.get("PG"),
        row.get("QG"),
        range(id, "MW", row.get("PMIN"), row.get("PMAX")),
        range(id, "MVAr", row.get("QMIN"), row.get("QMAX")),
        busType == PV || busType == REFERENCE ? row.get("VG") : 0,
        new Dispatch(true, 1, rampMwPerS, rampMwPerS, 0),
        row.get("GEN_STATUS") > 0 && busType != ISOLATED);
  }

  private Range range(String id, String unit, double min, double max) {
    if (min > max) {
      notes.add(id + ": its minimum and maximum " + unit + " were swapped into order");
      return new Range(max, min);
    }
    return new Range(min, max);
  }

  private void noteDisagreeingTargets(List<Generator> generators) {
    Map<String, Double> targets = new HashMap<>();
    for (Generator unit : generators) {
      if (unit.inService() && unit.hasRegulator()) {
        Double earlier = targets.put(unit.bus(), unit.voltageTargetPu());
        if (earlier != null && earlier != unit.voltageTargetPu()) {
          notes.add(
              unit.bus()
                  + ": its units disagree on the voltage; "
                  + unit.id()
                  + " overrides those before it");
        }
      }
    }
  }

  /** The first reference bus with a running unit, or else the first PV bus with one. */
  private String slack(List<Generator> generators) {
    Set<String> regulated =
        generators.stream()
            .filter(unit -> unit.inService() && unit.hasRegulator())
            .map(Generator::bus)
            .collect(Collectors.toSet());
    String slack =
        busTypes.keySet().stream()
            .filter(regulated::contains)
            .min(Comparator.comparing(bus -> typeOf(bus) != REFERENCE))
            .orElseThrow(
                () ->
                    new InputException(
                        "no reference or PV bus has a running unit, so there is no slack bus"));
    if (typeOf(slack) != REFERENCE) {
      notes.add(slack + " is the slack bus, since no reference bus has a running unit");
    }
    busTypes.forEach(
        (bus, type) -> {
          if (type == REFERENCE && !bus.equals(slack) && regulated.contains(bus)) {
            notes.add(bus + " is a second reference bus; it is taken as a PV bus");
          } else if ((type == PV || type == REFERENCE) && !regulated.contains(bus)) {
            notes.add(bus + " has no running unit; it is taken as a load bus");
          }
        });
    return slack;
  }

  /** Columns: from bus, to bus, status, MW sent, MW received, MVAr injected at either end. */
  private Grid withDcLines(Grid grid) {
    Map<String, Bus> changed = new LinkedHashMap<>();
    rows(
        "dcline",
        7,
        row -> {
          Matrix table = row.table();
          int index = row.index();
          if (table.get(index, 2) > 0) {
            for (int side = 0; side < 2; side++) {
              String id = busId(table.get(index, side));
              Bus bus = changed.getOrDefault(id, grid.element(id, Bus.class));
              double drawnMw = side == 0 ? table.get(index, 3) : -table.get(index, 4);
              changed.put(
                  id,
                  bus.withLoad(
                      bus.loadMw() + drawnMw, bus.loadMvar() - table.get(index, 5 + side)));
            }
            notes.add("DC line " + (index + 1) + " is taken as a fixed injection at each end");
          }
          return row;
        });
    return grid.with(changed.values());
  }
}
