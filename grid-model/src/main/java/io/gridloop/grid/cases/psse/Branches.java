package io.gridloop.grid.cases.psse;

import io.gridloop.grid.Branch;
import io.gridloop.grid.Device;
import io.gridloop.grid.InputException;
import io.gridloop.grid.PiSection;
import io.gridloop.grid.Range;
import io.gridloop.grid.Rating;
import io.gridloop.grid.cases.draft.Draft;
import io.gridloop.grid.cases.draft.DraftBus;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.complex.Complex;

/** The lines, system switching devices and transformers of a PSS/E case. */
final class Branches {
  /** A table's argument is a phase shift, not a ratio, if it runs beyond these. */
  private static final Range RATIOS = new Range(0.5, 1.5);

  private final Draft draft;
  private final Buses buses;
  private final Row header;
  private final int ratings;
  private final int rating;
  private final Map<Integer, TreeMap<Double, Complex>> corrections = new HashMap<>();

  Branches(Tables tables, Draft draft, Buses buses, RawLayout layout) {
    this.draft = draft;
    this.buses = buses;
    header = tables.header();
    ratings = layout.ratings();
    rating = draft.ratingColumn(ratings) + 1;
    tables.each(
        "impcor",
        row ->
            corrections
                .computeIfAbsent(row.whole("itable", 0), unused -> new TreeMap<>())
                .put(
                    row.number("tap", 0),
                    new Complex(row.number("refact"), row.number("imfact", 0))));
  }

  /** A switching device between two buses has a reactance and ratings, so it is a line too. */
  void addLine(Row row) {
    int i = row.bus("ibus");
    int j = row.bus("jbus");
    String circuit = row.text("ckt", "1");
    String id = (row.table().equals("sysswd") ? "Sw-" : "L-") + i + "-" + j + "-" + circuit;
    DraftBus from = buses.of(i, "B", circuit, j);
    Complex z = draft.impedance(id, row.number("rpu", 0), row.number("xpu"));
    double half = row.number("bpu", 0) / 2;
    PiSection section =
        new PiSection(
            z.getReal(),
            z.getImaginary(),
            row.number("gi", 0),
            half + row.number("bi", 0),
            row.number("gj", 0),
            half + row.number("bj", 0),
            1,
            0);
    add(
        id,
        from,
        buses.of(j, "B", circuit, i),
        section,
        rating(id, row, "", "nxfrat", from),
        row.inService());
  }

  private void add(
      String id, DraftBus from, DraftBus to, PiSection section, Rating limit, boolean inService) {
    if (from.id().equals(to.id())) {
      draft.addLoop(id, from, section, inService);
    } else {
      draft.add(new Branch(id, from.id(), to.id(), section, limit, inService));
    }
  }

  /** The header says whether ratings are MVA, or currents given as the MVA at base voltage. */
  private Rating rating(String id, Row row, String prefix, String unitFlag, DraftBus from) {
    double mva = row.number(prefix + "rate" + rating, 0);
    if (IntStream.rangeClosed(1, ratings)
        .mapToDouble(other -> row.number(prefix + "rate" + other, 0))
        .anyMatch(other -> other != 0 && other != mva)) {
      draft.tally(
          "other ratings than number " + rating + " are not used; a limit set chooses among them",
          id);
    }
    return mva == 0
        ? Rating.NONE
        : header.number(unitFlag, 0) > 0 && from.kv() > 0
            ? new Rating(1000 * mva / (Math.sqrt(3) * from.kv()), Rating.Unit.AMPERE, List.of())
            : Rating.mva(mva);
  }

  void addTransformer(Row row) {
    int i = row.bus("ibus");
    int j = row.bus("jbus");
    int k = row.bus("kbus");
    String circuit = row.text("ckt", "1");
    String id = "T-" + i + "-" + j + (k == 0 ? "" : "-" + k) + "-" + circuit;
    if (k == 0) {
      addTwoWindings(id, row, buses.of(i, "2", circuit, j), buses.of(j, "2", circuit, i));
    } else {
      addStar(
          id,
          row,
          List.of(
              buses.of(i, "3", circuit, j, k),
              buses.of(j, "3", circuit, i, k),
              buses.of(k, "3", circuit, i, j)));
    }
    if (IntStream.rangeClosed(1, 3).anyMatch(winding -> row.whole("cod" + winding, 0) > 0)) {
      draft.tally("tap changers and phase shifters stay at their present steps", id);
    }
  }

  /** The impedance lies between two ideal transformers, so the second one's ratio scales it. */
  private void addTwoWindings(String id, Row row, DraftBus from, DraftBus to) {
    double second = ratio(row, 2, to);
    Complex z =
        impedance(row, "1_2").multiply(correction(id, row, 1, from)).multiply(second * second);
    addWinding(id, row, 1, from, to, z, ratio(row, 1, from) / second, row.inService());
  }

  private void addStar(String id, Row row, List<DraftBus> ends) {
    DraftBus star = draft.addBus(id + "_star", "", ends.get(0).kv());
    star.setVoltage(
        row.number("vmstar", 0),
        row.number("anstar", ends.get(0).angleDeg() - row.number("ang1", 0)));
    boolean betweenBuses = row.whole("zcod", 0) == 1;
    List<Complex> factors =
        IntStream.range(0, 3).mapToObj(leg -> correction(id, row, leg + 1, ends.get(leg))).toList();
    List<String> pairs = List.of("1_2", "2_3", "3_1");
    IntFunction<Complex> pair =
        n ->
            impedance(row, pairs.get(n % 3))
                .multiply(betweenBuses ? factors.get(n % 3) : Complex.ONE);
    int status = row.code("stat", 0, 4, 1);
    for (int leg = 0; leg < 3; leg++) {
      Complex z =
          pair.apply(leg)
              .add(pair.apply(leg + 2))
              .subtract(pair.apply(leg + 1))
              .divide(2)
              .multiply(betweenBuses ? Complex.ONE : factors.get(leg));
      // 2, 3 and 4 open the second, third and first winding alone.
      boolean closed = status != 0 && status != (leg == 0 ? 4 : leg + 1);
      addWinding(
          id + "_leg_" + (leg + 1),
          row,
          leg + 1,
          ends.get(leg),
          star,
          z,
          ratio(row, leg + 1, ends.get(leg)),
          closed);
    }
    draft.tally("three windings become three branches to a star point", id);
  }

  private void addWinding(
      String id,
      Row row,
      int winding,
      DraftBus from,
      DraftBus to,
      Complex impedance,
      double tap,
      boolean closed) {
    Complex z = draft.impedance(id, impedance.getReal(), impedance.getImaginary());
    // The file has it at the first bus, and a section has it behind the tap.
    Complex y = winding == 1 ? magnetizing(row, from).multiply(tap * tap) : Complex.ZERO;
    PiSection section =
        new PiSection(
            z.getReal(),
            z.getImaginary(),
            y.getReal(),
            y.getImaginary(),
            0,
            0,
            tap,
            row.number("ang" + winding, 0));
    add(id, from, to, section, rating(id, row, "wdg" + winding, "xfrrat", from), closed);
    int control = Math.abs(row.whole("cod" + winding, 0));
    if (control >= 1 && control <= 3) {
      // The range is in the unit of the winding's voltage, or in degrees.
      boolean shifts = control == 3;
      double present =
          shifts
              ? row.number("ang" + winding, 0)
              : row.number("windv" + winding, row.whole("cw", 1) == 2 ? from.kv() : 1);
      double unit = shifts ? 1 : tap / present;
      double least = unit * (row.number("rmi" + winding, 0.9) - present);
      double most = unit * (row.number("rma" + winding, 1.1) - present);
      draft.addStepped(
          id.strip() + (shifts ? "_shift" : "_tap"),
          shifts ? Device.Kind.PHASE_SHIFTER : Device.Kind.TAP_CHANGER,
          id,
          (most - least) / (row.number("ntp" + winding, 33) - 1),
          least,
          most);
    }
  }

  /** In per unit of the bus's base voltage. CW gives it so, or in kV, or of the winding's own. */
  private static double ratio(Row row, int winding, DraftBus bus) {
    int unit = row.code("cw", 1, 3, 1);
    if (unit == 2 && bus.kv() <= 0) {
      throw new InputException("a winding voltage in kV needs the base kV of " + bus.id());
    }
    double given = row.number("windv" + winding, unit == 2 ? bus.kv() : 1);
    return unit == 1 ? given : unit == 2 ? given / bus.kv() : given * nominal(row, winding, bus);
  }

  private static double nominal(Row row, int winding, DraftBus bus) {
    double kv = row.number("nomv" + winding, 0);
    return kv > 0 && bus.kv() > 0 ? kv / bus.kv() : 1;
  }

  /**
   * On the system's base. CZ gives it so, or on its own base, or as watts of loss and a magnitude.
   */
  private Complex impedance(Row row, String pair) {
    int unit = row.code("cz", 1, 3, 1);
    double ownMva = unit == 1 ? draft.baseMva() : row.number("sbase" + pair, draft.baseMva());
    double r = row.number("r" + pair, 0) / (unit == 3 ? 1e6 * ownMva : 1);
    double x = row.number("x" + pair);
    if (unit == 3 && r > Math.abs(x)) {
      throw new InputException("its load loss is more than its impedance allows");
    }
    return new Complex(r, unit == 3 ? Math.copySign(Math.sqrt(x * x - r * r), x) : x)
        .multiply(draft.baseMva() / ownMva);
  }

  /** CM gives it on the system's base, or as watts of loss and the exciting current. */
  private Complex magnetizing(Row row, DraftBus bus) {
    if (row.code("cm", 1, 2, 1) == 1) {
      return new Complex(row.number("mag1", 0), row.number("mag2", 0));
    }
    double g = row.number("mag1", 0) / (1e6 * draft.baseMva());
    double y = row.number("mag2", 0) * row.number("sbase1_2", draft.baseMva()) / draft.baseMva();
    return new Complex(g, -Math.sqrt(Math.max(0, y * y - g * g)))
        .divide(Math.pow(nominal(row, 1, bus), 2));
  }

  /** The factor on the impedance at a winding's present ratio or phase shift. */
  private Complex correction(String id, Row row, int winding, DraftBus bus) {
    int number = row.whole("tab" + winding, 0);
    TreeMap<Double, Complex> table = corrections.get(number);
    if (table == null) {
      if (number != 0) {
        draft.note(
            id + " names impedance correction table " + number + ", which the file does not have");
      }
      return Complex.ONE;
    }
    int control = Math.abs(row.whole("cod" + winding, 0));
    boolean byAngle =
        control == 3
            || control == 5
            || RATIOS.excess(table.firstKey()) > 0
            || RATIOS.excess(table.lastKey()) > 0;
    double at =
        new Range(table.firstKey(), table.lastKey())
            .clamp(
                byAngle
                    ? row.number("ang" + winding, 0)
                    : ratio(row, winding, bus)
                        / (row.whole("cw", 1) == 1 ? 1 : nominal(row, winding, bus)));
    Map.Entry<Double, Complex> below = table.floorEntry(at);
    Map.Entry<Double, Complex> above = table.ceilingEntry(at);
    double span = above.getKey() - below.getKey();
    return below
        .getValue()
        .add(
            above
                .getValue()
                .subtract(below.getValue())
                .multiply(span == 0 ? 0 : (at - below.getKey()) / span));
  }
}
