package io.gridloop.grid.cases.iidm;

import com.powsybl.iidm.network.DanglingLine;
import com.powsybl.iidm.network.ExponentialLoadModel;
import com.powsybl.iidm.network.LccConverterStation;
import com.powsybl.iidm.network.LineCharacteristics;
import com.powsybl.iidm.network.Load;
import com.powsybl.iidm.network.Network;
import com.powsybl.iidm.network.Terminal;
import com.powsybl.iidm.network.ThreeWindingsTransformer;
import com.powsybl.iidm.network.ZipLoadModel;
import com.powsybl.iidm.network.util.HvdcUtils;
import io.gridloop.grid.Branch;
import io.gridloop.grid.Grid;
import io.gridloop.grid.PiSection;
import io.gridloop.grid.Rating;
import io.gridloop.grid.VoltageDependence;
import io.gridloop.grid.cases.draft.Draft;
import io.gridloop.grid.cases.draft.DraftBus;
import io.gridloop.grid.cases.iidm.IidmRatings.Side;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;

/** Turns PowSyBl's network model into a grid, and notes what that simplifies. */
final class IidmCase {
  private final Network network;
  private final IidmNodes nodes;
  private final IidmUnits units;
  private final IidmRatings ratings;
  private final Draft draft;
  private final Map<String, Double> tapRatios = new HashMap<>();

  /** A branch's end. */
  private record End(Optional<DraftBus> node, boolean connected, double kv) {}

  IidmCase(Network network, Draft draft) {
    this.network = network;
    this.draft = draft;
    nodes = new IidmNodes(network, draft);
    units = new IidmUnits(network, nodes, draft);
    ratings = new IidmRatings(draft);
  }

  Grid convert() {
    addBranches();
    network.getThreeWindingsTransformers().forEach(this::addStar);
    network.getDanglingLineStream().filter(line -> !line.isPaired()).forEach(this::addBoundary);
    addLoads();
    units.addAll();
    IidmDevices devices = new IidmDevices(network, nodes, draft, tapRatios);
    devices.addTaps();
    devices.addAtBuses();
    ratings.requireChosenSet();
    network
        .getVoltageAngleLimits()
        .forEach(limit -> draft.tally("limits on angles are not used", limit.getId()));
    return draft.toGrid(units.chooseSlack());
  }

  private void addBranches() {
    network.getLines().forEach(this::addLine);
    network.getTieLines().forEach(this::addLine);
    network
        .getTwoWindingsTransformers()
        .forEach(
            unit ->
                add(
                    unit,
                    new Ohms(
                            unit.getR(),
                            unit.getX(),
                            unit.getG(),
                            unit.getB(),
                            0,
                            0,
                            unit.getRatedU2() / unit.getRatedU1(),
                            0)
                        .tapped(unit.getRatioTapChanger(), unit.getPhaseTapChanger())));
    if (network
            .getTwoWindingsTransformerStream()
            .anyMatch(unit -> unit.hasRatioTapChanger() || unit.hasPhaseTapChanger())
        || network
            .getThreeWindingsTransformerStream()
            .flatMap(unit -> unit.getLegStream())
            .anyMatch(leg -> leg.hasRatioTapChanger() || leg.hasPhaseTapChanger())) {
      draft.note("tap changers stay at their present steps");
    }
  }

  private <L extends com.powsybl.iidm.network.Branch<?> & LineCharacteristics> void addLine(
      L line) {
    add(
        line,
        new Ohms(
            line.getR(),
            line.getX(),
            line.getG1(),
            line.getB1(),
            line.getG2(),
            line.getB2(),
            1,
            0));
  }

  private End end(Terminal terminal) {
    return new End(
        nodes.at(terminal),
        nodes.attached(terminal).isPresent(),
        terminal.getVoltageLevel().getNominalV());
  }

  private void add(com.powsybl.iidm.network.Branch<?> branch, Ohms ohms) {
    End from = end(branch.getTerminal1());
    End to = end(branch.getTerminal2());
    add(
        branch.getId(),
        from,
        to,
        ohms,
        ratings.of(
            branch,
            from.kv(),
            new Side(
                branch.getOperationalLimitsGroups1(),
                branch.getSelectedOperationalLimitsGroup1(),
                from.kv()),
            new Side(
                branch.getOperationalLimitsGroups2(),
                branch.getSelectedOperationalLimitsGroup2(),
                to.kv())));
  }

  private void add(String id, End from, End to, Ohms ohms, Rating rating) {
    if (from.node().isEmpty() && to.node().isEmpty()) {
      draft.note(id + " is left out: neither end is at any bus");
      return;
    }
    PiSection section = ohms.perUnit(id, from.kv(), to.kv(), draft);
    tapRatios.put(id, section.tapRatio());
    // An open end that has no bus to close onto gets one of its own.
    DraftBus first =
        from.node().orElseGet(() -> nodes.addBeside(id + "_open_end", from.kv(), to.node()));
    DraftBus second =
        to.node().orElseGet(() -> nodes.addBeside(id + "_open_end", to.kv(), from.node()));
    boolean closed = from.connected() && to.connected();
    if (first.id().equals(second.id())) {
      draft.addLoop(id, first, section, closed);
      return;
    }
    Branch.Kind kind =
        from.connected() == to.connected()
            ? Branch.Kind.IMPEDANCE
            : from.connected() ? Branch.Kind.OPEN_AT_TO_END : Branch.Kind.OPEN_AT_FROM_END;
    if (kind != Branch.Kind.IMPEDANCE) {
      draft.note(id + " is open at one end; until it is switched, the other end charges it");
    }
    draft.add(new Branch(id, first.id(), second.id(), section, rating, closed, kind, true));
  }

  private void addStar(ThreeWindingsTransformer unit) {
    double kv = unit.getRatedU0();
    Optional<DraftBus> near =
        unit.getLegStream().flatMap(leg -> nodes.attached(leg.getTerminal()).stream()).findFirst();
    End star = new End(Optional.of(nodes.addBeside(unit.getId() + "_star", kv, near)), true, kv);
    for (ThreeWindingsTransformer.Leg leg : unit.getLegs()) {
      End end = end(leg.getTerminal());
      add(
          unit.getId() + "_leg_" + leg.getSide().getNum(),
          end,
          star,
          new Ohms(leg.getR(), leg.getX(), leg.getG(), leg.getB(), 0, 0, kv / leg.getRatedU(), 0)
              .tapped(leg.getRatioTapChanger(), leg.getPhaseTapChanger()),
          ratings.of(
              unit,
              end.kv(),
              new Side(
                  leg.getOperationalLimitsGroups(),
                  leg.getSelectedOperationalLimitsGroup(),
                  end.kv())));
    }
    draft.note(unit.getId() + " has three windings; it becomes three branches to a star point");
  }

  private void addBoundary(DanglingLine line) {
    End end = end(line.getTerminal());
    DraftBus boundary =
        nodes.addBeside(line.getId() + "_boundary", end.kv(), nodes.attached(line.getTerminal()));
    boundary.addLoad(line.getP0(), line.getQ0());
    add(
        line.getId(),
        end,
        new End(Optional.of(boundary), true, end.kv()),
        new Ohms(line.getR(), line.getX(), line.getG(), line.getB(), 0, 0, 1, 0),
        ratings.of(
            line,
            end.kv(),
            new Side(
                line.getOperationalLimitsGroups(),
                line.getSelectedOperationalLimitsGroup(),
                end.kv())));
    units.addBoundary(line, boundary, end.kv());
    draft.note(line.getId() + " is a boundary line; what lies beyond it is a fixed injection");
  }

  /** An exponential load gets the parts that have its slope and curvature at 1 pu. */
  private static VoltageDependence dependence(Load load) {
    double mw = load.getP0();
    double mvar = load.getQ0();
    if (load.getModel().orElse(null) instanceof ZipLoadModel zip) {
      return new VoltageDependence(
          mw * zip.getC1p(), mvar * zip.getC1q(), mw * zip.getC2p(), mvar * zip.getC2q());
    }
    if (load.getModel().orElse(null) instanceof ExponentialLoadModel power) {
      double p = power.getNp();
      double q = power.getNq();
      return new VoltageDependence(
          mw * p * (2 - p), mvar * q * (2 - q), mw * p * (p - 1) / 2, mvar * q * (q - 1) / 2);
    }
    return VoltageDependence.NONE;
  }

  private void addLoads() {
    network
        .getLoads()
        .forEach(
            load ->
                nodes
                    .attached(load.getTerminal())
                    .ifPresent(node -> node.addLoad(load.getP0(), load.getQ0(), dependence(load))));
    network
        .getBatteries()
        .forEach(
            battery ->
                nodes
                    .attached(battery.getTerminal())
                    .ifPresent(node -> node.addLoad(-battery.getTargetP(), -battery.getTargetQ())));
    network
        .getShuntCompensators()
        .forEach(
            shunt ->
                nodes
                    .attached(shunt.getTerminal())
                    .ifPresent(
                        node ->
                            node.addShunt(
                                shunt.getG() * node.kv() * node.kv(),
                                shunt.getB() * node.kv() * node.kv())));
    network
        .getShuntCompensatorStream()
        .filter(shunt -> shunt.isVoltageRegulatorOn())
        .forEach(shunt -> draft.tally("switched shunts stay at their present MVAr", shunt.getId()));
    network
        .getBatteries()
        .forEach(
            battery -> draft.tally("batteries are taken as fixed injections", battery.getId()));
    // PowSyBl signs the MW of an LCC station as a load's, and that of a VSC station as a
    // generator's.
    for (LccConverterStation station : network.getLccConverterStations()) {
      nodes
          .attached(station.getTerminal())
          .ifPresent(
              node ->
                  node.addLoad(
                      HvdcUtils.getConverterStationTargetP(station),
                      HvdcUtils.getLccConverterStationLoadTargetQ(station)));
    }
    network
        .getHvdcLines()
        .forEach(
            line ->
                draft.note(
                    line.getId()
                        + " is an HVDC link; it is taken as a fixed injection at each end"));
  }
}
