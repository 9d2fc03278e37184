package io.gridloop.lab.bench;

import com.powsybl.iidm.network.Network;
import com.powsybl.iidm.network.Substation;
import com.powsybl.iidm.network.Terminal;
import com.powsybl.iidm.network.TopologyKind;
import com.powsybl.iidm.network.TwoWindingsTransformer;
import com.powsybl.iidm.network.VoltageLevel;
import com.powsybl.loadflow.LoadFlow;
import com.powsybl.loadflow.LoadFlowParameters;
import com.powsybl.openloadflow.OpenLoadFlowParameters;
import com.powsybl.openloadflow.network.SlackBusSelectionMode;
import com.powsybl.security.PostContingencyComputationStatus;
import com.powsybl.security.SecurityAnalysis;
import com.powsybl.security.SecurityAnalysisParameters;
import com.powsybl.security.SecurityAnalysisRunParameters;
import io.gridloop.grid.Branch;
import io.gridloop.grid.Bus;
import io.gridloop.grid.Generator;
import io.gridloop.grid.Grid;
import io.gridloop.grid.PiSection;
import io.gridloop.grid.Range;
import io.gridloop.grid.powerflow.Schedule;
import io.gridloop.job.Failure;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A grid as PowSyBl's network, for Open Load Flow to solve as a yardstick and as an independent
 * check.
 */
public final class OpenLoadFlow {
  /** Every bus gets this nominal voltage, so that per-unit values carry over unchanged. */
  private static final double KV = 100;

  private static final double NO_LIMIT = 1e5;

  private final Grid grid;
  private final Network network = Network.create("grid", "gridloop");
  private final Substation substation = network.newSubstation().setId("substation").add();
  private final LoadFlowParameters parameters = new LoadFlowParameters();

  /**
   * With a single slack in each island, starting from the previous values, and no outer loop but
   * the one asked for.
   */
  public OpenLoadFlow(Grid grid, boolean reactiveLimits) {
    this.grid = grid;
    IntStream.range(0, grid.buses().size()).filter(grid::isLiveHub).forEach(this::addBus);
    IntStream.range(0, grid.buses().size()).filter(grid::isEnergized).forEach(this::addLoad);
    IntStream.range(0, grid.branches().size()).filter(grid::isLive).forEach(this::addBranch);
    double[] targetPu = new Schedule(grid).targetPu;
    IntStream.range(0, grid.generators().size())
        .filter(grid::isRunning)
        .forEach(
            g ->
                addUnit(
                    g,
                    grid.isRegulating(g) ? targetPu[grid.regulatedBus(grid.busOfGenerator(g))] : 1,
                    reactiveLimits && !grid.isReference(grid.busOfGenerator(g))));
    parameters
        .setDistributedSlack(false)
        .setUseReactiveLimits(reactiveLimits)
        .setConnectedComponentMode(LoadFlowParameters.ConnectedComponentMode.ALL)
        .setReadSlackBus(false)
        .setWriteSlackBus(false)
        .setVoltageInitMode(LoadFlowParameters.VoltageInitMode.PREVIOUS_VALUES);
    OpenLoadFlowParameters.create(parameters)
        .setSlackBusSelectionMode(SlackBusSelectionMode.NAME)
        .setSlackBusesIds(Arrays.stream(grid.references()).mapToObj(bus -> level(id(bus))).toList())
        .setReactiveRangeCheckMode(OpenLoadFlowParameters.ReactiveRangeCheckMode.MAX)
        .setPlausibleActivePowerLimit(10 * NO_LIMIT)
        .setMinPlausibleTargetVoltage(0.5)
        .setMaxPlausibleTargetVoltage(1.5);
  }

  /** Tightens Open Load Flow's tolerance from its default of 1e-4 pu. */
  public OpenLoadFlow precisely() {
    OpenLoadFlowParameters.get(parameters).setNewtonRaphsonConvEpsPerEq(1e-10);
    return this;
  }

  private static String level(String bus) {
    return "level of " + bus;
  }

  private String id(int bus) {
    return grid.buses().get(bus).id();
  }

  private void addBus(int position) {
    Bus bus = grid.buses().get(position);
    VoltageLevel level =
        substation
            .newVoltageLevel()
            .setId(level(bus.id()))
            .setNominalV(KV)
            .setTopologyKind(TopologyKind.BUS_BREAKER)
            .add();
    level
        .getBusBreakerView()
        .newBus()
        .setId(bus.id())
        .add()
        .setV(KV * (bus.startVoltagePu() > 0 ? bus.startVoltagePu() : 1))
        .setAngle(bus.startAngleDeg());
    if (grid.shuntMw(position) != 0 || grid.shuntMvar(position) != 0) {
      addShunt("shunt of " + bus.id(), bus.id(), grid.shuntMw(position), grid.shuntMvar(position));
    }
  }

  /** At 1 pu, as constant power. */
  private void addLoad(int position) {
    Bus bus = grid.buses().get(position);
    String hub = id(grid.hubOf(position));
    if (bus.hasLoad()) {
      network
          .getVoltageLevel(level(hub))
          .newLoad()
          .setId("load of " + bus.id())
          .setBus(hub)
          .setP0(bus.loadMw())
          .setQ0(bus.loadMvar())
          .add();
    }
  }

  private void addShunt(String id, String bus, double mw, double mvar) {
    network
        .getVoltageLevel(level(bus))
        .newShuntCompensator()
        .setId(id)
        .setBus(bus)
        .setSectionCount(1)
        .newLinearModel()
        .setGPerSection(mw / (KV * KV))
        .setBPerSection(mvar / (KV * KV))
        .setMaximumSectionCount(1)
        .add()
        .add();
  }

  /** IIDM's transformer has no shunt on its second side, so that one goes on the bus. */
  private void addBranch(int position) {
    Branch branch = grid.branches().get(position);
    String from = id(grid.busOfEnd(2 * position));
    String to = id(grid.busOfEnd(2 * position + 1));
    PiSection pi = branch.section();
    double ohms = KV * KV / grid.baseMva();
    if (pi.tapRatio() == 1 && pi.phaseShiftDeg() == 0) {
      network
          .newLine()
          .setId(branch.id())
          .setVoltageLevel1(level(from))
          .setBus1(from)
          .setVoltageLevel2(level(to))
          .setBus2(to)
          .setR(pi.resistance() * ohms)
          .setX(pi.reactance() * ohms)
          .setG1(pi.fromConductance() / ohms)
          .setB1(pi.fromSusceptance() / ohms)
          .setG2(pi.toConductance() / ohms)
          .setB2(pi.toSusceptance() / ohms)
          .add();
      return;
    }
    TwoWindingsTransformer transformer =
        substation
            .newTwoWindingsTransformer()
            .setId(branch.id())
            .setVoltageLevel1(level(from))
            .setBus1(from)
            .setVoltageLevel2(level(to))
            .setBus2(to)
            .setRatedU1(KV * pi.tapRatio())
            .setRatedU2(KV)
            .setR(pi.resistance() * ohms)
            .setX(pi.reactance() * ohms)
            .setG(pi.fromConductance() / ohms)
            .setB(pi.fromSusceptance() / ohms)
            .add();
    if (pi.phaseShiftDeg() != 0) {
      transformer
          .newPhaseTapChanger()
          .setTapPosition(0)
          .beginStep()
          .setAlpha(-pi.phaseShiftDeg())
          .endStep()
          .add();
    }
    if (pi.toConductance() != 0 || pi.toSusceptance() != 0) {
      addShunt(
          "charging of " + branch.id(),
          to,
          pi.toConductance() * grid.baseMva(),
          pi.toSusceptance() * grid.baseMva());
    }
  }

  private void addUnit(int position, double targetPu, boolean limited) {
    Generator unit = grid.generators().get(position);
    int bus = grid.busOfGenerator(position);
    Range mvar = new Range(-NO_LIMIT, NO_LIMIT);
    network
        .getVoltageLevel(level(id(bus)))
        .newGenerator()
        .setId(unit.id())
        .setBus(id(bus))
        .setMinP(-NO_LIMIT)
        .setMaxP(NO_LIMIT)
        .setTargetP(unit.outputMw())
        .setTargetQ(unit.outputMvar())
        .setRegulatingTerminal(
            unit.hasRegulator() && grid.regulatedBus(bus) != bus
                ? terminalAt(grid.regulatedBus(bus))
                : null)
        .setVoltageRegulatorOn(unit.hasRegulator())
        .setTargetV(KV * targetPu)
        .add()
        .newMinMaxReactiveLimits()
        .setMinQ(limited ? mvar.clamp(unit.rangeMvar().min()) : mvar.min())
        .setMaxQ(limited ? mvar.clamp(unit.rangeMvar().max()) : mvar.max())
        .add();
  }

  private Terminal terminalAt(int bus) {
    return network
        .getBusBreakerView()
        .getBus(id(bus))
        .getConnectedTerminalStream()
        .findFirst()
        .orElseThrow();
  }

  /** Sets a running unit's MW and, unless it is NaN, its voltage target. */
  public void dispatch(String unit, double mw, double targetPu) {
    network.getGenerator(unit).setTargetP(mw);
    if (!Double.isNaN(targetPu)) {
      network.getGenerator(unit).setTargetV(KV * targetPu);
    }
  }

  public void solve() {
    if (!LoadFlow.find("OpenLoadFlow").run(network, parameters).isFullyConverged()) {
      throw new Failure("Open Load Flow finds no solution for this grid");
    }
  }

  /**
   * Runs its AC security analysis on these branches' outages, and returns how many had a solution.
   */
  long analyse(List<String> branches) {
    SecurityAnalysisRunParameters run =
        new SecurityAnalysisRunParameters()
            .setSecurityAnalysisParameters(
                new SecurityAnalysisParameters().setLoadFlowParameters(parameters));
    return SecurityAnalysis.find("OpenLoadFlow")
        .run(
            network,
            branches.stream().map(com.powsybl.contingency.Contingency::branch).toList(),
            run)
        .getResult()
        .getPostContingencyResults()
        .stream()
        .filter(result -> result.getStatus() == PostContingencyComputationStatus.CONVERGED)
        .count();
  }

  /** For a peer that works on the same network. */
  Network network() {
    return network;
  }

  LoadFlowParameters parameters() {
    return parameters;
  }

  /** At the more loaded end. */
  public double mva(String branch) {
    return Stream.of(
            network.getBranch(branch).getTerminal1(), network.getBranch(branch).getTerminal2())
        .mapToDouble(end -> Math.hypot(end.getP(), end.getQ()))
        .max()
        .orElseThrow();
  }
}
