package io.gridloop.grid.cases.psse;

import io.gridloop.grid.Device;
import io.gridloop.grid.Dispatch;
import io.gridloop.grid.Generator;
import io.gridloop.grid.InputException;
import io.gridloop.grid.Range;
import io.gridloop.grid.VoltageDependence;
import io.gridloop.grid.cases.draft.Draft;
import io.gridloop.grid.cases.draft.DraftBus;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import org.apache.commons.math3.complex.Complex;

/** The loads, shunts and machines of a PSS/E case. */
final class Injections {
  /** The format's stand-in for no limit. */
  private static final double NO_LIMIT = 9999;

  private final Draft draft;
  private final Buses buses;
  private final Map<Integer, Integer> runningAt = new HashMap<>();

  Injections(Tables tables, Draft draft, Buses buses) {
    this.draft = draft;
    this.buses = buses;
    tables.each(
        "generator",
        row -> runningAt.merge(row.bus("ibus"), row.inService() ? 1 : 0, Integer::sum));
  }

  /** Of a power factor, whose sign says whether the MVAr go the same way as the MW. */
  static double mvarPerMw(double powerFactor) {
    if (powerFactor == 0 || Math.abs(powerFactor) > 1) {
      throw new InputException("a power factor must be from -1 to 1 and not 0, not " + powerFactor);
    }
    return Math.sqrt(1 - powerFactor * powerFactor) / powerFactor;
  }

  /** YQ alone is negative for an inductive load. */
  void addLoad(Row row) {
    DraftBus bus = buses.of(row.bus("ibus"), "L", row.text("loadid", "1"));
    if (!row.inService()) {
      return;
    }
    VoltageDependence parts =
        new VoltageDependence(
            row.number("ip", 0), row.number("iq", 0), row.number("yp", 0), 0 - row.number("yq", 0));
    bus.addLoad(
        row.number("pl", 0) + parts.currentMw() + parts.admittanceMw(),
        row.number("ql", 0) + parts.currentMvar() + parts.admittanceMvar(),
        parts);
    if (row.whole("dgenm", 0) != 0
        && (row.number("dgenp", 0) != 0 || row.number("dgenq", 0) != 0)) {
      bus.addLoad(-row.number("dgenp", 0), -row.number("dgenq", 0));
      draft.tally("distributed generation is taken off the load", bus.id());
    }
  }

  void addFixedShunt(Row row) {
    DraftBus bus = buses.of(row.bus("ibus"), "F", row.text("shntid", "1"));
    if (row.inService()) {
      bus.addShunt(row.number("gl", 0), row.number("bl", 0));
    }
  }

  void addSwitchedShunt(Row row) {
    DraftBus bus = buses.of(row.bus("ibus"), "S", row.text("shntid", "1"));
    if (row.inService()) {
      bus.addShunt(0, row.number("binit", 0));
      if (row.whole("modsw", 1) != 0) {
        draft.tally("switched shunts stay at their present MVAr", bus.id());
      }
      addSteps(row, bus);
    }
  }

  /** Only a shunt whose blocks are all of one size has equal steps. */
  private void addSteps(Row row, DraftBus bus) {
    Set<Double> sizes = new HashSet<>();
    double least = 0;
    double most = 0;
    for (int block = 1; block <= 8; block++) {
      double mvar = row.number("b" + block, 0);
      double all = row.number("s" + block, 1) * row.number("n" + block, 0) * mvar;
      least += Math.min(0, all);
      most += Math.max(0, all);
      if (all != 0) {
        sizes.add(Math.abs(mvar));
      }
    }
    if (sizes.size() == 1) {
      double present = row.number("binit", 0);
      draft.addStepped(
          "B" + row.bus("ibus") + "-SwSH" + row.text("shntid", "1"),
          Device.Kind.SHUNT,
          bus.id(),
          sizes.iterator().next(),
          least - present,
          most - present);
    }
  }

  /** WMOD 2 limits a wind machine's MVAr by its power factor, and 3 fixes them. */
  void addGenerator(Row row) {
    int number = row.bus("ibus");
    String id = "B" + number + "-G" + row.text("machid", "1");
    DraftBus bus = buses.of(number, "M", row.text("machid", "1"));
    double mw = row.number("pg", 0);
    int wind = row.whole("wmod", 0);
    double atFactor = wind == 2 || wind == 3 ? mw * mvarPerMw(row.number("wpf", 1)) : 0;
    Range mvar =
        wind == 2
            ? new Range(-Math.abs(atFactor), Math.abs(atFactor))
            : wind == 3
                ? new Range(atFactor, atFactor)
                : draft.range(id, "MVAr", row.number("qb", -NO_LIMIT), row.number("qt", NO_LIMIT));
    int type = buses.type(number);
    boolean regulates = type == Buses.SWING || (type != Buses.LOAD && mvar.min() < mvar.max());
    if (type == Buses.SWING) {
      bus.markAsReference();
    }
    // RMPCT is the whole plant's share.
    double share = row.number("rmpct", 100) / Math.max(1, runningAt.getOrDefault(number, 1));
    draft.add(
        new Generator(
            id,
            bus.id(),
            mw,
            regulates || type == Buses.LOAD ? row.number("qg", 0) : mvar.max(),
            draft.range(id, "MW", row.number("pb", -NO_LIMIT), row.number("pt", NO_LIMIT)),
            mvar,
            regulates ? row.number("vs", 1) : 0,
            Dispatch.DEFAULT,
            row.inService(),
            buses.regulation(number, row.bus("ireg"), row.whole("nreg", 0), share),
            true));
  }

  void addInductionMachine(Row row) {
    DraftBus bus = buses.of(row.bus("ibus"), "I", row.text("imid", "1"));
    if (row.inService()) {
      double ratedKv = row.number("ratekv", 0);
      double baseMva = row.number("mbase", draft.baseMva());
      Complex drawn =
          new InductionMachine(
                  row, bus.voltagePu() * (ratedKv > 0 && bus.kv() > 0 ? bus.kv() / ratedKv : 1))
              .drawn(row.number("pset") / baseMva, row.code("pcode", 1, 2, 1) == 1)
              .multiply(baseMva);
      bus.addLoad(drawn.getReal(), drawn.getImaginary());
      draft.tally(
          "induction machines are taken as constant power, at the stored voltage and without"
              + " saturation",
          bus.id());
    }
  }
}
