package io.gridloop.grid.cases;

import com.powsybl.iidm.network.DanglingLine;
import com.powsybl.iidm.network.LccConverterStation;
import com.powsybl.iidm.network.Network;
import com.powsybl.iidm.network.ReactiveLimits;
import com.powsybl.iidm.network.StaticVarCompensator;
import com.powsybl.iidm.network.Terminal;
import com.powsybl.iidm.network.ThreeWindingsTransformer;
import com.powsybl.iidm.network.extensions.SlackTerminal;
import com.powsybl.iidm.network.util.HvdcUtils;
import io.gridloop.grid.Branch;
import io.gridloop.grid.Bus;
import io.gridloop.grid.Dispatch;
import io.gridloop.grid.Generator;
import io.gridloop.grid.Grid;
import io.gridloop.grid.InputException;
import io.gridloop.grid.PiSection;
import io.gridloop.grid.Range;
import io.gridloop.grid.Rating;
import io.gridloop.grid.cases.IidmBranches.Ohms;
import io.gridloop.grid.cases.IidmBranches.Side;
import io.gridloop.grid.cases.IidmNodes.Node;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.apache.commons.math3.complex.Complex;
import org.jspecify.annotations.Nullable;

/** Turns PowSyBl's network model into a bus-branch grid, and notes what that simplifies. */
final class IidmCase {
  /** Formats write "no limit" as a huge number. */
  private static final double UNLIMITED_FROM = 1e6;

  private final Network network;
  private final IidmNodes nodes;
  private final List<Branch> branches = new ArrayList<>();
  private final List<Generator> generators = new ArrayList<>();
  private final List<String> notes = new ArrayList<>();

  /** A branch's end. */
  private record End(Optional<Node> node, boolean connected, double kv) {}

  IidmCase(Network network) {
    this.network = network;
    nodes = new IidmNodes(network);
  }

  Case convert() {
    addBranches();
    network.getThreeWindingsTransformers().forEach(this::addStar);
    network.getDanglingLineStream().filter(line -> !line.isPaired()).forEach(this::addBoundary);
    addLoads();
    addGenerators();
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
    return new Case(Grid.of(IidmBranches.BASE_MVA, slack(), buses, branches, generators), notes);
  }

  private void addBranches() {
    network
        .getLines()
        .forEach(
            line ->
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
                        0)));
    network
        .getTieLines()
        .forEach(
            line ->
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
                        0)));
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
    DanglingLine.Generation source = line.getGeneration();
    if (source != null) {
      double mw = orZero(source.getTargetP());
      generators.add(
          new Generator(
              line.getId() + "_generation",
              boundary.id,
              mw,
              orZero(source.getTargetQ()),
              new Range(mw, mw),
              rangeMvar(source.getReactiveLimits(), mw),
              source.isVoltageRegulationOn() ? source.getTargetV() / end.kv() : 0,
              Dispatch.DEFAULT.withControllable(false),
              boundary.inService));
    }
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

  private void addGenerators() {
    network
        .getGenerators()
        .forEach(
            unit ->
                addUnit(
                    unit.getId(),
                    unit.getTerminal(),
                    new Complex(unit.getTargetP(), orZero(unit.getTargetQ())),
                    range(unit.getMinP(), unit.getMaxP()),
                    rangeMvar(unit.getReactiveLimits(), unit.getTargetP()),
                    unit.isVoltageRegulatorOn() ? unit.getRegulatingTerminal() : null,
                    unit.getTargetV(),
                    true));
    network
        .getVscConverterStations()
        .forEach(
            station -> {
              double mw = HvdcUtils.getConverterStationTargetP(station);
              addUnit(
                  station.getId(),
                  station.getTerminal(),
                  new Complex(mw, orZero(station.getReactivePowerSetpoint())),
                  new Range(mw, mw),
                  rangeMvar(station.getReactiveLimits(), mw),
                  station.isVoltageRegulatorOn() ? station.getRegulatingTerminal() : null,
                  station.getVoltageSetpoint(),
                  false);
            });
    for (StaticVarCompensator svc : network.getStaticVarCompensators()) {
      double kv = svc.getTerminal().getVoltageLevel().getNominalV();
      boolean byVoltage =
          svc.isRegulating()
              && svc.getRegulationMode() == StaticVarCompensator.RegulationMode.VOLTAGE;
      addUnit(
          svc.getId(),
          svc.getTerminal(),
          new Complex(
              0, svc.isRegulating() && !byVoltage ? -orZero(svc.getReactivePowerSetpoint()) : 0),
          new Range(0, 0),
          range(svc.getBmin() * kv * kv, svc.getBmax() * kv * kv),
          byVoltage ? svc.getRegulatingTerminal() : null,
          svc.getVoltageSetpoint(),
          false);
    }
  }

  private void addUnit(
      String id,
      Terminal terminal,
      Complex output,
      Range mw,
      Range mvar,
      @Nullable Terminal regulated,
      double targetKv,
      boolean controllable) {
    Node node = nodes.at(terminal).orElse(null);
    if (node == null) {
      notes.add(id + " is left out: it is not at any bus");
      return;
    }
    double targetPu = regulated == null ? 0 : targetKv / regulated.getVoltageLevel().getNominalV();
    if (regulated != null && !nodes.at(regulated).equals(Optional.of(node))) {
      targetPu = node.solvedPu().orElse(targetPu);
      notes.add(
          id
              + " regulates a remote bus; it is taken to hold its own, at "
              + (node.solvedPu().isPresent()
                  ? "the file's solved voltage"
                  : "the same per-unit target"));
    }
    generators.add(
        new Generator(
            id,
            node.id,
            output.getReal(),
            output.getImaginary(),
            mw,
            mvar,
            targetPu,
            Dispatch.DEFAULT.withControllable(controllable),
            node.inService && nodes.connected(terminal).isPresent()));
  }

  private static Range rangeMvar(ReactiveLimits limits, double atMw) {
    return range(limits.getMinQ(atMw), limits.getMaxQ(atMw));
  }

  private static Range range(double one, double other) {
    double min = Math.min(one, other);
    double max = Math.max(one, other);
    return new Range(
        min > -UNLIMITED_FROM ? min : Double.NEGATIVE_INFINITY,
        max < UNLIMITED_FROM ? max : Double.POSITIVE_INFINITY);
  }

  private static double orZero(double value) {
    return Double.isNaN(value) ? 0 : value;
  }

  /**
   * The file's slack bus if a regulating unit runs there; or else the bus of the unit with most
   * output.
   */
  private String slack() {
    Set<String> named =
        network
            .getVoltageLevelStream()
            .map(level -> level.<SlackTerminal>getExtension(SlackTerminal.class))
            .filter(slack -> slack != null && !slack.isEmpty())
            .flatMap(slack -> nodes.connected(slack.getTerminal()).stream())
            .map(node -> node.id)
            .collect(Collectors.toSet());
    Generator unit =
        generators.stream()
            .filter(candidate -> candidate.inService())
            .max(
                Comparator.comparing(Generator::hasRegulator)
                    .thenComparing(candidate -> named.contains(candidate.bus()))
                    .thenComparing(candidate -> candidate.dispatch().controllable())
                    .thenComparingDouble(Generator::outputMw))
            .orElseThrow(() -> new InputException("no unit is running, so there is no slack bus"));
    if (!unit.hasRegulator()) {
      generators.set(
          generators.indexOf(unit),
          new Generator(
              unit.id(),
              unit.bus(),
              unit.outputMw(),
              unit.outputMvar(),
              unit.rangeMw(),
              unit.rangeMvar(),
              1,
              unit.dispatch(),
              true));
      notes.add(unit.id() + " is made to hold 1 pu, since no unit regulates its voltage");
    }
    if (!named.contains(unit.bus())) {
      notes.add(unit.bus() + " is the slack bus, since the file names none with a regulating unit");
    }
    return unit.bus();
  }
}
