package io.gridloop.grid.cases.psse;

import io.gridloop.grid.Branch;
import io.gridloop.grid.Dispatch;
import io.gridloop.grid.Generator;
import io.gridloop.grid.InputException;
import io.gridloop.grid.PiSection;
import io.gridloop.grid.Range;
import io.gridloop.grid.Rating;
import io.gridloop.grid.cases.draft.Draft;
import io.gridloop.grid.cases.draft.DraftBus;
import java.util.List;
import org.apache.commons.math3.complex.Complex;

/** The DC links and FACTS devices of a PSS/E case, as injections at their scheduled values. */
final class Converters {
  /** A six-pulse bridge's DC voltage without load or delay, for each kV between phases. */
  private static final double BRIDGE = 3 * Math.sqrt(2) / Math.PI;

  private final Tables tables;
  private final Draft draft;
  private final Buses buses;

  Converters(Tables tables, Draft draft, Buses buses) {
    this.tables = tables;
    this.draft = draft;
    this.buses = buses;
  }

  /** MDC schedules power or current. A negative power is that at the inverter. */
  void addLineCommutated(Row row) {
    int mode = row.code("mdc", 0, 2, 0);
    if (mode == 0) {
      return;
    }
    double scheduled = row.number("setvl");
    double kv = row.number("vschd");
    double ohms = row.number("rdc");
    double compounding = row.number("rcomp", 0);
    double ka =
        mode == 2
            ? Math.abs(scheduled) / 1000
            : current(Math.abs(scheduled), kv, (scheduled < 0 ? 0 : ohms) - compounding);
    double inverterKv = kv - compounding * ka;
    addBridges(row, "r", inverterKv + ohms * ka, ka);
    addBridges(row, "i", inverterKv, ka);
    double sentMw = (inverterKv + ohms * ka) * ka;
    String name = row.text("name", "");
    // The format has no rating, so the link may only be turned down until an overlay gives one.
    draft.addContinuous(
        "TwoTerminalDc-" + name,
        buses.of(row.bus("ipr"), "D", name).id(),
        buses.of(row.bus("ipi"), "D", name).id(),
        sentMw,
        0,
        sentMw);
    draft.note(
        "DC line "
            + row.text("name", "").strip()
            + " is taken as a fixed injection at each end, with the MVAr that its angles give");
  }

  /** The kA at which (kV + ohms·kA)·kA is the power. */
  private static double current(double mw, double kv, double ohms) {
    double root = kv * kv + 4 * ohms * mw;
    if (!(kv > 0 && root >= 0)) {
      throw new InputException("its DC voltage cannot carry its power");
    }
    return 2 * mw / (kv + Math.sqrt(root));
  }

  /**
   * The angle follows from the stored voltage and tap. Past its limits, the tap would have moved.
   */
  private void addBridges(Row row, String side, double dcKv, double ka) {
    int sign = side.equals("r") ? 1 : -1;
    DraftBus bus = buses.of(row.bus("ip" + side), "D", row.text("name", ""));
    double bridges = row.number("nb" + side);
    double overlapKv = bridges * 3 / Math.PI * row.number("xc" + side) * ka;
    double resistiveKv = sign * 2 * bridges * row.number("rc" + side, 0) * ka;
    double idleKv =
        BRIDGE
            * bridges
            * row.number("ebas" + side)
            * bus.voltagePu()
            * row.number("tr" + side, 1)
            / row.number("tap" + side, 1);
    double neededKv = dcKv + overlapKv + resistiveKv;
    double least = Math.toRadians(row.number("anmn" + side, 0));
    double most = Math.max(least, Math.toRadians(Math.min(89, row.number("anmx" + side, 89))));
    double angle = new Range(least, most).clamp(Math.acos(Math.min(1, neededKv / idleKv)));
    double end = Math.acos(Math.max(-1, Math.cos(angle) * (1 - 2 * overlapKv / neededKv)));
    double mvarPerMw =
        end - angle < 1e-6
            ? Math.tan(angle)
            : (2 * (end - angle) + Math.sin(2 * angle) - Math.sin(2 * end))
                / (Math.cos(2 * angle) - Math.cos(2 * end));
    double mw = (dcKv + resistiveKv) * ka;
    bus.addLoad(sign * mw, mw * mvarPerMw);
  }

  /** One converter holds the DC voltage, and the other feeds its scheduled MW into the AC grid. */
  void addVoltageSourced(Row row) {
    boolean on =
        row.whole("mdc", 1) != 0 && row.whole("type1", 0) != 0 && row.whole("type2", 0) != 0;
    int holding = row.whole("type1", 0) == 1 ? 1 : 2;
    int feeding = 3 - holding;
    double[] mw = new double[3];
    if (on) {
      double kv = row.number("dcset" + holding);
      mw[feeding] = row.number("dcset" + feeding);
      double ka =
          current(mw[feeding] + lossMw(row, feeding, mw[feeding] / kv), kv, -row.number("rdc"));
      mw[holding] = -kv * ka - lossMw(row, holding, ka);
      String name = row.text("name", "");
      double maxMw =
          Math.max(Math.abs(mw[1]), Math.min(row.number("smax1", 0), row.number("smax2", 0)));
      draft.addContinuous(
          "VscDc-" + name,
          buses.of(row.bus("ibus1"), "V", name).id(),
          buses.of(row.bus("ibus2"), "V", name).id(),
          -mw[1],
          -maxMw,
          maxMw);
      draft.note(
          "VSC line " + row.text("name", "").strip() + " is taken as a fixed MW at each end");
    }
    for (int side = 1; side <= 2; side++) {
      int number = row.bus("ibus" + side);
      String id = "VscConverter-" + number + "-" + row.text("name", "");
      boolean byVoltage = row.whole("mode" + side, 1) == 1;
      double setPoint = row.number("acset" + side, 1);
      draft.add(
          new Generator(
              id,
              buses.of(number, "V", row.text("name", "")).id(),
              mw[side],
              byVoltage ? 0 : mw[side] * Injections.mvarPerMw(setPoint),
              new Range(mw[side], mw[side]),
              draft.range(
                  id, "MVAr", row.number("minq" + side, -9999), row.number("maxq" + side, 9999)),
              byVoltage ? setPoint : 0,
              Dispatch.DEFAULT.withControllable(false),
              on,
              buses.regulation(
                  number,
                  row.bus("vsreg" + side),
                  row.whole("nreg" + side, 0),
                  row.number("rmpct" + side, 100)),
              true));
    }
  }

  private static double lossMw(Row row, int side, double ka) {
    return Math.max(
            row.number("minloss" + side, 0),
            row.number("aloss" + side, 0) + row.number("bloss" + side, 0) * 1000 * Math.abs(ka))
        / 1000;
  }

  /** The converter that holds the voltage takes the balance. */
  void addMultiTerminal(Row row) {
    int mode = row.code("mdc", 0, 2, 0);
    List<Row> all =
        tables.of("ntermdcconv").stream()
            .filter(each -> mode != 0 && each.text("name", "").equals(row.text("name", "")))
            .toList();
    if (all.isEmpty()) {
      return;
    }
    Row holding =
        all.stream()
            .filter(each -> each.bus("ib") == row.bus("vconv"))
            .findFirst()
            .orElseThrow(() -> new InputException("VCONV is not the bus of one of its converters"));
    double perSetPoint = mode == 1 ? 1 : Math.abs(holding.number("setvl")) / 1000;
    double balanceMw =
        -perSetPoint
            * all.stream()
                .filter(each -> !each.equals(holding))
                .mapToDouble(each -> each.number("setvl"))
                .sum();
    for (Row each : all) {
      double mw = each.equals(holding) ? balanceMw : perSetPoint * each.number("setvl");
      buses.of(each.bus("ib"), "N", row.text("name", "")).addLoad(mw, Math.abs(mw) / 2);
    }
    draft.note(
        "multi-terminal DC line "
            + row.text("name", "").strip()
            + " is taken as fixed injections without losses, each drawing half its MW as MVAr");
  }

  /**
   * Its shunt element regulates. Its series element is bypassed, an impedance, or holds its flow.
   */
  void addFacts(Row row) {
    String name = row.text("name", "");
    String id = "FactsDevice-" + name;
    int mode = row.code("mode", 0, 8, 1);
    int number = row.bus("ibus");
    int far = row.bus("jbus");
    DraftBus bus = buses.of(number, "A", name, far);
    double mvar = row.number("shmx", 9999);
    if (far == 0 || mvar > 0) {
      draft.add(
          new Generator(
              id,
              bus.id(),
              0,
              0,
              new Range(0, 0),
              new Range(-mvar, mvar),
              row.number("vset", 1),
              Dispatch.DEFAULT.withControllable(false),
              mode != 0,
              buses.regulation(number, row.bus("fcreg"), 0, row.number("rmpct", 100)),
              true));
    }
    if (far == 0 || mode == 0) {
      return;
    }
    DraftBus to = buses.of(far, "A", name, number);
    if (mode == 1) {
      bus.addLoad(row.number("pdes", 0), 0);
      to.addLoad(-row.number("pdes", 0), -row.number("qdes", 0));
      draft.note(id + ": its series element is taken as a fixed injection at each end");
    } else {
      Complex z =
          mode == 3
              ? draft.impedance(id, row.number("set1", 0), row.number("set2", 0))
              : draft.impedance(id, 0, 0);
      draft.add(
          new Branch(
              id + "_series",
              bus.id(),
              to.id(),
              PiSection.of(z.getReal(), z.getImaginary(), 0, 1, 0),
              Rating.NONE,
              true));
      draft.note(
          id
              + ": its series element is taken as "
              + (mode == 3 ? "an impedance" : "bypassed")
              + ", without a rating");
    }
  }
}
