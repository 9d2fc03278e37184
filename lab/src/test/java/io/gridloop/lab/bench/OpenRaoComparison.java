package io.gridloop.lab.bench;

import com.powsybl.contingency.ContingencyElementType;
import com.powsybl.iidm.network.TwoSides;
import com.powsybl.openrao.commons.Unit;
import com.powsybl.openrao.data.crac.api.Crac;
import com.powsybl.openrao.data.crac.api.CracFactory;
import com.powsybl.openrao.data.crac.api.InstantKind;
import com.powsybl.openrao.data.crac.api.cnec.FlowCnecAdder;
import com.powsybl.openrao.data.crac.api.rangeaction.VariationDirection;
import com.powsybl.openrao.data.crac.api.usagerule.UsageMethod;
import com.powsybl.openrao.data.raoresult.api.RaoResult;
import com.powsybl.openrao.raoapi.Rao;
import com.powsybl.openrao.raoapi.RaoInput;
import com.powsybl.openrao.raoapi.parameters.ObjectiveFunctionParameters;
import com.powsybl.openrao.raoapi.parameters.RaoParameters;
import com.powsybl.openrao.raoapi.parameters.extensions.OpenRaoSearchTreeParameters;
import com.powsybl.openrao.raoapi.parameters.extensions.SearchTreeRaoCostlyMinMarginParameters;
import com.powsybl.openrao.raoapi.parameters.extensions.SearchTreeRaoRangeActionsOptimizationParameters.PstModel;
import com.powsybl.sensitivity.SensitivityAnalysisParameters;
import io.gridloop.control.Settings;
import io.gridloop.grid.Branch;
import io.gridloop.grid.Bus;
import io.gridloop.grid.Contingency;
import io.gridloop.grid.Generator;
import io.gridloop.grid.Grid;
import io.gridloop.grid.InputException;
import io.gridloop.grid.Range;
import io.gridloop.grid.Rating;
import io.gridloop.grid.cases.Case;
import io.gridloop.lab.loop.DirectLink;
import io.gridloop.lab.loop.Runs;
import io.gridloop.simulator.Link;
import io.gridloop.simulator.Simulation;
import io.gridloop.simulator.scenario.Scenario;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Gridloop beside PowSyBl's OpenRAO, on the same grid, limits, levers and outages. Both move the MW
 * of the same units at the same price, and nothing else. Open Load Flow judges both.
 *
 * <p>OpenRAO limits MW or amperes, not MVA, so every rating is taken as a current.
 */
public final class OpenRaoComparison {
  private static final double KV = 100;
  private static final int MAX_S = 6000;
  private static final int ROUNDS = 5;
  private static final Settings SETTINGS =
      Settings.DEFAULTS.with(
          Map.of(
              "patience",
              "1000",
              "ramp_pu_per_s",
              "1e-9",
              "security",
              "secure",
              "horizon_s",
              "86400"));

  /** A trip that has happened, or none, and the outages to be ready for. */
  private record Task(String name, String caseName, String tripped, List<String> outages) {}

  private record Answer(Map<String, Double> outputsMw, double decisionMs) {}

  private OpenRaoComparison() {}

  /** Each argument is {@code CASE:TRIPPED:OUTAGE,OUTAGE}; either of the last two may be empty. */
  public static void main(String[] arguments) {
    System.out.println(
        "| Task | MW: Gridloop | OpenRAO | Worst loading, %: Gridloop | OpenRAO | Decision, ms:"
            + " Gridloop | OpenRAO |");
    for (String argument : arguments) {
      String[] parts = argument.split(":", -1);
      compare(
          new Task(
              argument.replaceFirst("^.*/", ""),
              parts[0],
              parts[1],
              parts[2].isEmpty() ? List.of() : List.of(parts[2].split(",", -1))));
    }
  }

  private static void compare(Task task) {
    Grid grid = prepared(task);
    Answer ours = byGridloop(grid, task);
    Answer theirs = byOpenRao(grid, task);
    System.out.printf(
        Locale.ROOT,
        "| %s | %.1f | %.1f | %.1f | %.1f | %.1f | %.0f |%n",
        task.name(),
        movedMw(grid, ours),
        movedMw(grid, theirs),
        worstPercent(grid, task, ours),
        worstPercent(grid, task, theirs),
        ours.decisionMs(),
        theirs.decisionMs());
  }

  /** On one base voltage, without voltage or reactive limits, which OpenRAO does not keep. */
  private static Grid prepared(Task task) {
    Grid read = Case.load(task.caseName(), Path.of("")).grid();
    Grid grid =
        Grid.of(
            read.baseMva(),
            read.buses().get(read.slack()).id(),
            read.buses().stream()
                .map(
                    bus ->
                        new Bus(
                            bus.id(),
                            "",
                            KV,
                            bus.loadMw(),
                            bus.loadMvar(),
                            bus.shuntMw(),
                            bus.shuntMvar(),
                            Range.UNLIMITED,
                            bus.startVoltagePu(),
                            bus.startAngleDeg(),
                            bus.inService()))
                .toList(),
            read.branches().stream()
                .map(
                    branch ->
                        branch.withRating(
                            new Rating(
                                amperes(branch.rating().limit()), Rating.Unit.AMPERE, List.of())))
                .toList(),
            read.generators().stream().map(unit -> unit.withRangeMvar(Range.UNLIMITED)).toList());
    return task.tripped().isEmpty() ? grid : grid.switched(task.tripped(), false);
  }

  private static double amperes(double mva) {
    return 1000 * mva / (Math.sqrt(3) * KV);
  }

  private static List<Generator> levers(Grid grid) {
    return IntStream.range(0, grid.generators().size())
        .filter(grid::isControlled)
        .mapToObj(grid.generators()::get)
        .toList();
  }

  /**
   * The closed loop runs until it rests. A decision's time is the median of those that move
   * anything.
   */
  private static Answer byGridloop(Grid grid, Task task) {
    Map<String, Double> outputs = new HashMap<>();
    List<Double> times = new ArrayList<>();
    Settings settings = task.outages().isEmpty() ? SETTINGS.with("security", "off") : SETTINGS;
    Simulation simulation =
        Runs.unpaced(
            Scenario.of(
                "peer",
                grid.withContingencies(task.outages().stream().map(Contingency::of).toList()),
                MAX_S),
            settings);
    int[] quietS = {0};
    try (DirectLink link = new DirectLink(settings)) {
      simulation.run(
          (now, changes, measurements) -> {
            long startNs = System.nanoTime();
            Link.Replies replies = link.exchange(now, changes, measurements);
            if (!replies.commands().isEmpty()) {
              times.add((System.nanoTime() - startNs) / 1e6);
              quietS[0] = 0;
            }
            return replies;
          },
          (second, plant, decisions) -> {
            levers(grid)
                .forEach(unit -> outputs.put(unit.id(), plant.outputMw(grid.positionOf(unit))));
            if (++quietS[0] > 20) {
              simulation.stop();
            }
          });
    }
    if (times.isEmpty()) {
      throw new InputException(task.name() + " has no overload that a unit can relieve");
    }
    return new Answer(outputs, Figures.percentile(times, 50));
  }

  private static Answer byOpenRao(Grid grid, Task task) {
    Map<String, Double> outputs = new HashMap<>();
    List<Double> times = new ArrayList<>();
    for (int round = 0; round < ROUNDS; round++) {
      OpenLoadFlow model = new OpenLoadFlow(grid, false);
      model.solve();
      Crac crac = crac(grid, task);
      long startNs = System.nanoTime();
      RaoResult result =
          Rao.find("SearchTreeRao")
              .run(RaoInput.build(model.network(), crac).build(), parameters(model));
      times.add((System.nanoTime() - startNs) / 1e6);
      levers(grid)
          .forEach(
              unit ->
                  outputs.put(
                      unit.id(),
                      result.getOptimizedSetPointOnState(
                          crac.getPreventiveState(), crac.getRangeAction(unit.id()))));
    }
    return new Answer(outputs, Figures.percentile(times, 50));
  }

  private static Crac crac(Grid grid, Task task) {
    Crac crac =
        CracFactory.findDefault()
            .create("peer")
            .newInstant("preventive", InstantKind.PREVENTIVE)
            .newInstant("outage", InstantKind.OUTAGE);
    task.outages()
        .forEach(
            id ->
                crac.newContingency()
                    .withId(id)
                    .withContingencyElement(id, ContingencyElementType.BRANCH)
                    .add());
    for (String outage : states(task)) {
      for (Branch branch : rated(grid, outage)) {
        FlowCnecAdder limit =
            crac.newFlowCnec()
                .withId(branch.id() + " " + outage)
                .withNetworkElement(branch.id())
                .withOptimized()
                .withNominalVoltage(KV);
        limit =
            outage.isEmpty()
                ? limit.withInstant("preventive")
                : limit.withInstant("outage").withContingency(outage);
        for (TwoSides side : TwoSides.values()) {
          limit
              .newThreshold()
              .withUnit(Unit.AMPERE)
              .withSide(side)
              .withMax(branch.rating().limit())
              .withMin(-branch.rating().limit())
              .add();
        }
        limit.add();
      }
    }
    for (Generator unit : levers(grid)) {
      Range range = unit.rangeMw().including(unit.outputMw());
      crac.newInjectionRangeAction()
          .withId(unit.id())
          .withNetworkElementAndKey(1, unit.id())
          .withInitialSetpoint(unit.outputMw())
          .withVariationCost(1.0, VariationDirection.UP)
          .withVariationCost(1.0, VariationDirection.DOWN)
          .withActivationCost(0.0)
          .newRange()
          .withMin(range.min())
          .withMax(range.max())
          .add()
          .newOnInstantUsageRule()
          .withInstant("preventive")
          .withUsageMethod(UsageMethod.AVAILABLE)
          .add()
          .add();
    }
    return crac;
  }

  private static RaoParameters parameters(OpenLoadFlow model) {
    RaoParameters parameters = new RaoParameters();
    parameters
        .getObjectiveFunctionParameters()
        .setType(ObjectiveFunctionParameters.ObjectiveFunctionType.MIN_COST);
    parameters.getObjectiveFunctionParameters().setUnit(Unit.AMPERE);
    OpenRaoSearchTreeParameters search = new OpenRaoSearchTreeParameters();
    search.getRangeActionsOptimizationParameters().setPstModel(PstModel.APPROXIMATED_INTEGERS);
    search.setMinMarginsParameters(new SearchTreeRaoCostlyMinMarginParameters());
    search
        .getLoadFlowAndSensitivityParameters()
        .setSensitivityWithLoadFlowParameters(
            new SensitivityAnalysisParameters().setLoadFlowParameters(model.parameters()));
    parameters.addExtension(OpenRaoSearchTreeParameters.class, search);
    return parameters;
  }

  private static List<String> states(Task task) {
    return Stream.concat(Stream.of(""), task.outages().stream()).toList();
  }

  private static List<Branch> rated(Grid grid, String outage) {
    return grid.branches().stream()
        .filter(
            branch ->
                branch.inService() && branch.rating().isLimited() && !branch.id().equals(outage))
        .toList();
  }

  private static double movedMw(Grid grid, Answer answer) {
    return levers(grid).stream()
        .mapToDouble(unit -> Math.abs(answer.outputsMw().get(unit.id()) - unit.outputMw()))
        .sum();
  }

  private static double worstPercent(Grid grid, Task task, Answer answer) {
    double worst = 0;
    for (String outage : states(task)) {
      OpenLoadFlow judge =
          new OpenLoadFlow(outage.isEmpty() ? grid : grid.switched(outage, false), false)
              .precisely();
      answer.outputsMw().forEach((unit, mw) -> judge.dispatch(unit, mw, Double.NaN));
      judge.solve();
      for (Branch branch : rated(grid, outage)) {
        for (TwoSides side : TwoSides.values()) {
          worst =
              Math.max(
                  worst,
                  100
                      * judge.network().getBranch(branch.id()).getTerminal(side).getI()
                      / branch.rating().limit());
        }
      }
    }
    return worst;
  }
}
