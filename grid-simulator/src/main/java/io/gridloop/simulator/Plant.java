package io.gridloop.simulator;

import io.gridloop.grid.Bus;
import io.gridloop.grid.Grid;
import io.gridloop.grid.OperatingPoint;
import io.gridloop.grid.powerflow.Schedule;
import io.gridloop.schemas.avro.AgcCommand;
import io.gridloop.simulator.scenario.Event;
import io.gridloop.simulator.scenario.Scenario;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The grid's true state, second by second. Holds native memory. */
public final class Plant implements AutoCloseable {
  /** The paper's k and μ, fixed here so that runs with any settings are measured alike. */
  private static final double MVA_PER_UNIT_OF_L = 100;

  private static final double L_PER_PU = 5;
  private static final double ROUNDING = 1e-9;
  private static final double DAY_S = 86_400;

  private final Scenario.Physics physics;
  private final PowerFlow powerFlow;
  private final Units units;
  private final @Nullable Frequency frequency;
  private final Schedule schedule;
  private final double[] baseLoadMw;
  private final double[] baseLoadMvar;
  private final double[] outputMw;
  private final double totalLoadMw;
  private Grid grid;
  private Optional<String> island;
  private double loadFactor = 1;
  private double nominalSlackMw = Double.NaN;
  private double slackMw;
  private boolean agcDue;

  /** Every unit of the grid must have its ramps. */
  public Plant(Grid grid, Scenario.Physics physics) {
    this.grid = grid;
    this.physics = physics;
    island = grid.describeIsland();
    powerFlow = new PowerFlow(grid, physics.reactiveLimits());
    units = new Units(grid);
    frequency = physics.dynamics().map(Frequency::new).orElse(null);
    schedule = new Schedule(grid);
    baseLoadMw = grid.buses().stream().mapToDouble(Bus::loadMw).toArray();
    baseLoadMvar = grid.buses().stream().mapToDouble(Bus::loadMvar).toArray();
    totalLoadMw = Arrays.stream(baseLoadMw).sum();
    outputMw = new double[grid.generators().size()];
  }

  public void apply(Event event) {
    if (event instanceof Event.AddLoad load) {
      baseLoadMw[grid.ordinalOf(load.bus())] += load.mw();
      baseLoadMvar[grid.ordinalOf(load.bus())] += load.mvar();
    } else if (event instanceof Event.Switch switching) {
      grid = grid.switched(switching.element(), switching.inService());
      island = grid.describeIsland();
      powerFlow.setGrid(grid);
      units.setGrid(grid);
    }
  }

  /**
   * Returns why there is no solution, if there is none. The first solve fixes the slack's nominal
   * MW.
   */
  public Optional<String> solve() {
    if (island.isPresent()) {
      return island;
    }
    for (int bus = 0; bus < baseLoadMw.length; bus++) {
      schedule.injectionMw[bus] = -loadMw(bus);
      schedule.injectionMvar[bus] = -loadMvar(bus);
      schedule.targetPu[bus] = units.targetPu[bus];
      schedule.regulated[bus] = false;
    }
    for (int g = 0; g < outputMw.length; g++) {
      int bus = grid.busOfGenerator(g);
      outputMw[g] = units.outputMw(g, droopMw());
      schedule.injectionMw[bus] += outputMw[g];
      schedule.injectionMvar[bus] += grid.isRegulating(g) ? 0 : powerFlow.unitMvar(g);
      schedule.regulated[bus] |= grid.isRegulating(g);
    }
    Optional<String> failure = powerFlow.solve(schedule);
    if (failure.isEmpty()) {
      balanceSlack();
    }
    return failure;
  }

  /** The first running unit at the slack bus takes up the difference. */
  private void balanceSlack() {
    int slack = grid.slack();
    double injectionMw = point().injectionMw(grid, slack);
    int first =
        Arrays.stream(grid.generatorsAt(slack)).filter(grid::isRunning).findFirst().orElseThrow();
    outputMw[first] += injectionMw - schedule.injectionMw[slack];
    slackMw = injectionMw + loadMw(slack);
    nominalSlackMw = Double.isNaN(nominalSlackMw) ? slackMw : nominalSlackMw;
  }

  public void obey(AgcCommand command) {
    units.obey(command, droopMw());
  }

  /**
   * A late command's set-points predate AGC's last correction, so AGC runs again on top of them.
   */
  void rerunAgc() {
    agcDue = true;
  }

  void holdPresentValues() {
    units.holdPresentValues();
  }

  /** Runs AGC and the ramps from this second to the next. */
  public void advance(int second) {
    if (frequency != null) {
      frequency.advance(imbalanceMw(), units);
    } else {
      if (agcDue || second % physics.agcPeriodS() == 0) {
        agcDue = false;
        units.raiseSetPoints(imbalanceMw());
      }
      units.ramp(1);
    }
    loadFactor = 1 - physics.loadSwing() * Math.sin(2 * Math.PI * (second + 1) / DAY_S);
  }

  private double droopMw() {
    return frequency == null ? 0 : frequency.droopMw();
  }

  /** With the switchings so far. */
  public Grid grid() {
    return grid;
  }

  public OperatingPoint point() {
    return powerFlow.point();
  }

  double loadMw(int bus) {
    double damping =
        frequency == null || totalLoadMw == 0
            ? 0
            : frequency.dampingMw() * grid.buses().get(bus).loadMw() / totalLoadMw;
    return grid.isEnergized(bus) ? loadFactor * baseLoadMw[bus] + damping : 0;
  }

  double loadMvar(int bus) {
    return grid.isEnergized(bus) ? loadFactor * baseLoadMvar[bus] : 0;
  }

  public double outputMw(int unit) {
    return outputMw[unit];
  }

  double outputMvar(int unit) {
    return powerFlow.unitMvar(unit);
  }

  /** Where the unit is heading, with AGC's correction. */
  public double setPointMw(int unit) {
    return grid.isControlled(unit)
        ? units.setPointMw[unit] + outputMw[unit] - units.rampedMw[unit]
        : outputMw[unit];
  }

  /** The regulator's target after ramping; NaN if the unit has none. */
  public double targetPu(int unit) {
    return grid.isRegulating(unit) ? units.targetPu[grid.busOfGenerator(unit)] : Double.NaN;
  }

  public boolean isRegulated(int bus) {
    return powerFlow.isRegulated(bus);
  }

  /** How much more than its nominal MW the slack bus makes. */
  public double imbalanceMw() {
    return slackMw - nominalSlackMw;
  }

  /** Empty in a static simulation. */
  public OptionalDouble frequencyHz() {
    return frequency == null ? OptionalDouble.empty() : OptionalDouble.of(frequency.hz());
  }

  /** MVA over the rating at the more loaded end; negative inside. */
  public double overloadMva(int branch) {
    return Math.max(point().loadingMva(grid, 2 * branch), point().loadingMva(grid, 2 * branch + 1))
        - grid.ratingMva(branch);
  }

  /** How far a voltage that no regulator holds is outside its limits; negative inside. */
  public double voltageExcessPu(int bus) {
    return grid.isEnergized(bus) && !isRegulated(bus)
        ? grid.buses().get(bus).voltageLimitsPu().excess(point().voltagePu[bus])
        : Double.NEGATIVE_INFINITY;
  }

  /** The paper's L. It is positive exactly when something is violated. */
  public double objective() {
    double sum = 0;
    for (int b = 0; b < grid.branches().size(); b++) {
      sum += violated(overloadMva(b)) / MVA_PER_UNIT_OF_L;
    }
    for (int bus = 0; bus < baseLoadMw.length; bus++) {
      sum += violated(voltageExcessPu(bus)) * L_PER_PU;
    }
    return sum;
  }

  /** The ids of the violated branches and buses. */
  public List<String> violations() {
    return Stream.concat(
            IntStream.range(0, grid.branches().size())
                .filter(b -> violated(overloadMva(b)) > 0)
                .mapToObj(b -> grid.branches().get(b).id()),
            IntStream.range(0, baseLoadMw.length)
                .filter(bus -> violated(voltageExcessPu(bus)) > 0)
                .mapToObj(bus -> grid.buses().get(bus).id()))
        .toList();
  }

  private static double violated(double excess) {
    return excess > ROUNDING ? excess : 0;
  }

  @Override
  public void close() {
    powerFlow.close();
  }
}
