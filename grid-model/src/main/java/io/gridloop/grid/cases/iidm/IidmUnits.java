package io.gridloop.grid.cases.iidm;

import com.powsybl.iidm.network.DanglingLine;
import com.powsybl.iidm.network.Network;
import com.powsybl.iidm.network.ReactiveLimits;
import com.powsybl.iidm.network.StaticVarCompensator;
import com.powsybl.iidm.network.Terminal;
import com.powsybl.iidm.network.extensions.CoordinatedReactiveControl;
import com.powsybl.iidm.network.extensions.RemoteReactivePowerControl;
import com.powsybl.iidm.network.extensions.SlackTerminal;
import com.powsybl.iidm.network.util.HvdcUtils;
import io.gridloop.grid.Dispatch;
import io.gridloop.grid.Generator;
import io.gridloop.grid.InputException;
import io.gridloop.grid.Range;
import io.gridloop.grid.Regulation;
import io.gridloop.grid.cases.draft.Draft;
import io.gridloop.grid.cases.draft.DraftBus;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.apache.commons.math3.complex.Complex;
import org.jspecify.annotations.Nullable;

/**
 * Turns all that can regulate a voltage in PowSyBl's model into generators, and picks the slack.
 */
final class IidmUnits {
  /** Formats write "no limit" as a huge number. */
  private static final double UNLIMITED_FROM = 1e6;

  private final Network network;
  private final IidmNodes nodes;
  private final Draft draft;

  IidmUnits(Network network, IidmNodes nodes, Draft draft) {
    this.network = network;
    this.nodes = nodes;
    this.draft = draft;
  }

  void addBoundary(DanglingLine line, DraftBus boundary, double kv) {
    DanglingLine.Generation source = line.getGeneration();
    if (source != null) {
      double mw = orZero(source.getTargetP());
      draft.add(
          new Generator(
              line.getId() + "_generation",
              boundary.id(),
              mw,
              orZero(source.getTargetQ()),
              new Range(mw, mw),
              rangeMvar(source.getReactiveLimits(), mw),
              source.isVoltageRegulationOn() ? source.getTargetV() / kv : 0,
              Dispatch.DEFAULT.withControllable(false),
              line.getTerminal().isConnected()));
    }
  }

  void addAll() {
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
    DraftBus node = nodes.at(terminal).orElse(null);
    if (node == null) {
      draft.note(id + " is left out: it is not at any bus");
      return;
    }
    double targetPu = regulated == null ? 0 : targetKv / regulated.getVoltageLevel().getNominalV();
    DraftBus held = regulated == null ? node : nodes.at(regulated).orElse(null);
    if (held == null) {
      draft.note(id + " regulates a terminal that is at no bus; it is taken to hold its own");
    }
    com.powsybl.iidm.network.Generator machine = network.getGenerator(id);
    CoordinatedReactiveControl share =
        machine == null ? null : machine.getExtension(CoordinatedReactiveControl.class);
    if (machine != null && machine.getExtension(RemoteReactivePowerControl.class) != null) {
      draft.tally(
          "the control of a remote MVAr flow is not modelled; the unit keeps its own MVAr", id);
    }
    draft.add(
        new Generator(
            id,
            node.id(),
            output.getReal(),
            output.getImaginary(),
            mw,
            mvar,
            targetPu,
            Dispatch.DEFAULT.withControllable(controllable),
            terminal.getBusView().getBus() != null,
            new Regulation(
                held == null || held.equals(node) ? "" : held.id(),
                share == null || !(share.getQPercent() > 0) ? 0 : share.getQPercent()),
            true));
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
   * In the largest area, the file's slack bus if a regulating unit runs there; or else the bus of
   * the unit with most output.
   */
  String chooseSlack() {
    Set<String> named =
        network
            .getVoltageLevelStream()
            .map(level -> level.<SlackTerminal>getExtension(SlackTerminal.class))
            .filter(
                slack ->
                    slack != null
                        && !slack.isEmpty()
                        && slack.getTerminal().getBusView().getBus() != null)
            .flatMap(
                slack -> slack.getTerminal().getBusView().getBus().getConnectedTerminalStream())
            .flatMap(terminal -> nodes.attached(terminal).stream())
            .map(DraftBus::id)
            .collect(Collectors.toSet());
    named.forEach(bus -> draft.bus(bus).markAsReference());
    List<Generator> generators = draft.generators();
    Generator unit =
        generators.stream()
            .filter(candidate -> candidate.inService())
            .max(
                Comparator.comparing((Generator candidate) -> nodes.isInMainArea(candidate.bus()))
                    .thenComparing(Generator::hasRegulator)
                    .thenComparing(candidate -> named.contains(candidate.bus()))
                    .thenComparing(candidate -> candidate.dispatch().controllable())
                    .thenComparingDouble(Generator::outputMw))
            .orElseThrow(() -> new InputException("no unit is running, so there is no slack bus"));
    if (!unit.hasRegulator()) {
      generators.set(generators.indexOf(unit), unit.withVoltageTargetPu(1));
      draft.note(unit.id() + " is made to hold 1 pu, since no unit regulates its voltage");
    }
    if (!named.contains(unit.bus())) {
      draft.note(
          unit.bus() + " is the slack bus, since the file names none with a regulating unit");
    }
    return unit.bus();
  }
}
