package io.gridloop.grid.cases;

import com.powsybl.iidm.network.DanglingLine;
import com.powsybl.iidm.network.LccConverterStation;
import com.powsybl.iidm.network.LineCharacteristics;
import com.powsybl.iidm.network.Network;
import com.powsybl.iidm.network.Terminal;
import com.powsybl.iidm.network.ThreeWindingsTransformer;
import com.powsybl.iidm.network.util.HvdcUtils;
import io.gridloop.grid.Branch;
import io.gridloop.grid.Bus;
import io.gridloop.grid.Grid;
import io.gridloop.grid.PiSection;
import io.gridloop.grid.Rating;
import io.gridloop.grid.cases.IidmBranches.Ohms;
import io.gridloop.grid.cases.IidmBranches.Side;
import io.gridloop.grid.cases.IidmNodes.Node;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.apache.commons.math3.complex.Complex;

/** Turns PowSyBl's network model into a bus-branch grid, and notes what that simplifies. */
final class IidmCase {
  private final Network network;
  private final IidmNodes nodes;
  private final IidmUnits units;
  private final List<Branch> branches = new ArrayList<>();
  private final List<String> notes = new ArrayList<>();

  /** A branch's end. */
  private record End(Optional<Node> node, boolean connected, double kv) {}

  IidmCase(Network network) {
    this.network = network;
    nodes = new IidmNodes(network);
    units = new IidmUnits(network, nodes, notes);
  }

  Case convert() {
    addBranches();
    network.getThreeWindingsTransformers().forEach(this::addStar);
    network.getDanglingLineStream().filter(line -> !line.isPaired()).forEach(this::addBoundary);
    addLoads();
    units.addAll();
    List<Bus> buses = nodes.buses();
    if (network.getSwitchCount() > 0) {
      notes.add(
          network.getSwitchCount()
              + " switches are taken as they stand: closed ones merge nodes into buses");
    }
    long apart = buses.stream().filter(bus -> !bus.inService()).count();
    if (apart > 0) {
      notes.add(apart + " buses outside the largest synchronous area are out of service");
    }
    if (network
        .getBranchStream()
        .anyMatch(
            branch ->
                branch.getActivePowerLimits1().isPresent()
                    || branch.getActivePowerLimits2().isPresent())) {
      notes.add("limits on active power alone are not used");
    }
    return new Case(
        Grid.of(IidmBranches.BASE_MVA, units.chooseSlack(), buses, branches, units.generators()),
        notes);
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
        .anyMatch(unit -> unit.hasRatioTapChanger() || unit.hasPhaseTapChanger())) {
      notes.add("tap changers stay at their present steps");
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
        nodes.connected(terminal).isPresent(),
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
        IidmBranches.rating(
            from.kv(),
            new Side(branch.getCurrentLimits1(), branch.getApparentPowerLimits1(), from.kv()),
            new Side(branch.getCurrentLimits2(), branch.getApparentPowerLimits2(), to.kv())));
  }

  private void add(String id, End from, End to, Ohms ohms, Rating rating) {
    PiSection section = ohms.perUnit(from.kv(), to.kv());
    if (from.connected() != to.connected()) {
      (from.connected() ? from : to)
          .node()
          .orElseThrow()
          .addShunt(IidmBranches.openEnded(section, from.connected()));
      notes.add(
          id
              + " is open at one end; it is taken as open, with its charging as a shunt at the"
              + " other");
    }
    if (from.node().isEmpty() || to.node().isEmpty()) {
      notes.add(id + " is left out: an end is not at any bus");
    } else if (from.node().equals(to.node())) {
      if (from.connected() && to.connected()) {
        from.node()
            .get()
            .addShunt(
                new Complex(
                        section.fromConductance() + section.toConductance(),
                        section.fromSusceptance() + section.toSusceptance())
                    .multiply(IidmBranches.BASE_MVA));
      }
      notes.add(id + " is left out: both its ends are on the same bus");
    } else {
      if (ohms.isShort(to.kv())) {
        notes.add(
            id
                + " has no impedance; it is given a reactance of "
                + IidmBranches.MIN_IMPEDANCE_PU
                + " pu");
      }
      branches.add(
          new Branch(
              id,
              from.node().get().id,
              to.node().get().id,
              section,
              rating,
              from.connected() && to.connected()));
    }
  }

  private void addStar(ThreeWindingsTransformer unit) {
    double kv = unit.getRatedU0();
    Optional<Node> near =
        unit.getLegStream().flatMap(leg -> nodes.connected(leg.getTerminal()).stream()).findFirst();
    End star = new End(Optional.of(nodes.addBeside(unit.getId() + "_star", kv, near)), true, kv);
    for (ThreeWindingsTransformer.Leg leg : unit.getLegs()) {
      End end = end(leg.getTerminal());
      add(
          unit.getId() + "_leg_" + leg.getSide().getNum(),
          end,
          star,
          new Ohms(leg.getR(), leg.getX(), leg.getG(), leg.getB(), 0, 0, kv / leg.getRatedU(), 0)
              .tapped(leg.getRatioTapChanger(), leg.getPhaseTapChanger()),
          IidmBranches.rating(
              end.kv(), new Side(leg.getCurrentLimits(), leg.getApparentPowerLimits(), end.kv())));
    }
    notes.add(unit.getId() + " has three windings; it becomes three branches to a star point");
  }

  private void addBoundary(DanglingLine line) {
    End end = end(line.getTerminal());
    Node boundary =
        nodes.addBeside(line.getId() + "_boundary", end.kv(), nodes.connected(line.getTerminal()));
    boundary.addLoad(line.getP0(), line.getQ0());
    add(
        line.getId(),
        end,
        new End(Optional.of(boundary), true, end.kv()),
        new Ohms(line.getR(), line.getX(), line.getG(), line.getB(), 0, 0, 1, 0),
        IidmBranches.rating(
            end.kv(), new Side(line.getCurrentLimits(), line.getApparentPowerLimits(), end.kv())));
    units.addBoundary(line, boundary, end.kv());
    notes.add(line.getId() + " is a boundary line; what lies beyond it is a fixed injection");
  }

  private void addLoads() {
    network
        .getLoads()
        .forEach(
            load ->
                nodes
                    .connected(load.getTerminal())
                    .ifPresent(node -> node.addLoad(load.getP0(), load.getQ0())));
    network
        .getBatteries()
        .forEach(
            battery ->
                nodes
                    .connected(battery.getTerminal())
                    .ifPresent(node -> node.addLoad(-battery.getTargetP(), -battery.getTargetQ())));
    network
        .getShuntCompensators()
        .forEach(
            shunt ->
                nodes
                    .connected(shunt.getTerminal())
                    .ifPresent(
                        node ->
                            node.addShunt(
                                new Complex(shunt.getG(), shunt.getB())
                                    .multiply(node.kv * node.kv))));
    // PowSyBl signs the MW of an LCC station as a load's, and that of a VSC station as a
    // generator's.
    for (LccConverterStation station : network.getLccConverterStations()) {
      nodes
          .connected(station.getTerminal())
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
                notes.add(
                    line.getId()
                        + " is an HVDC link; it is taken as a fixed injection at each end"));
  }
}
