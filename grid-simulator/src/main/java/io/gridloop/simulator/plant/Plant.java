package io.gridloop.simulator.plant;

import io.gridloop.grid.Generator;
import io.gridloop.grid.Grid;
import io.gridloop.grid.OperatingPoint;
import io.gridloop.grid.powerflow.Schedule;
import io.gridloop.schemas.avro.AgcCommand;
import io.gridloop.simulator.scenario.Equipment;
import io.gridloop.simulator.scenario.Event;
import io.gridloop.simulator.scenario.Scenario;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The grid's true state, second by second. Holds native memory. */
public final class Plant implements AutoCloseable {
  /** The paper's k and μ, fixed here so that runs with any settings are measured alike. */
  private static final double MVA_PER_UNIT_OF_L = 100;

  private static final double L_PER_PU = 5;
  private static final double ROUNDING = 1e-9;

  private final Scenario.Physics physics;
  private final boolean withAgc;
  private final PowerFlow powerFlow;
  private final Units units;

  private final Schedule schedule;
  final Loads loads;
  private final DeviceStates devices;
  private final double[] outputMw;

  /** By bus: what AGC brings a reference's MW back to. NaN for one that has never been solved. */
  private final double[] nominalMw;

  /** As the events left it. */
  private Grid switched;

  /** The same, less the units that tripped with an island that they could not carry. */
  private Grid supplied;

  /** The same, with the devices where they stand. */
  private Grid grid;

  private List<Island> islands;

  private boolean agcDue;
  private int nowS;

  /** A live island. Without dynamics, or units to control, its reference holds the frequency. */
  private static final class Island {
    final int reference;
    final double modelLoadMw;
    final @Nullable Frequency frequency;
    double imbalanceMw;

    Island(int reference, double modelLoadMw, @Nullable Frequency frequency) {
      this.reference = reference;
      this.modelLoadMw = modelLoadMw;
      this.frequency = frequency;
    }

    Island copy() {
      Island copy = new Island(reference, modelLoadMw, frequency == null ? null : frequency.copy());
      copy.imbalanceMw = imbalanceMw;
      return copy;
    }
  }

  /** With units that obey at once. */
  public Plant(Grid grid, Scenario.Physics physics) {
    this(grid, physics, Equipment.IDEAL);
  }

  /** Every unit of the grid must have its ramps. */
  public Plant(Grid grid, Scenario.Physics physics, Equipment equipment) {
    this.grid = grid;
    this.physics = physics;
    withAgc = true;
    switched = grid;
    supplied = grid;
    powerFlow = new PowerFlow(grid, physics.reactiveLimits());
    units = new Units(grid, equipment);

    schedule = new Schedule(grid);
    loads = new Loads(grid);
    devices = new DeviceStates(grid.devices());
    nominalMw = new double[grid.buses().size()];
    Arrays.fill(nominalMw, Double.NaN);
    islands = findIslands(bus -> physics.dynamics().map(Frequency::new).orElse(null));
    outputMw = new double[grid.generators().size()];
  }

  /**
   * A plant of its own in the same state, on which to try what might happen next. Without AGC, its
   * references take up every imbalance.
   */
  public Plant copy(boolean withAgc) {
    return new Plant(this, withAgc);
  }

  private Plant(Plant other, boolean withAgc) {
    physics = other.physics;
    this.withAgc = withAgc;
    switched = other.switched;
    supplied = other.supplied;
    grid = other.grid;
    powerFlow = other.powerFlow.copy();
    units = new Units(other.units);
    schedule = new Schedule(grid);
    loads = new Loads(other.loads);
    devices = new DeviceStates(other.devices);
    outputMw = other.outputMw.clone();
    nominalMw = other.nominalMw.clone();
    islands = other.islands.stream().map(Island::copy).toList();
    agcDue = other.agcDue;
    nowS = other.nowS;
  }

  /** Returns the units that stopped or started in its wake. */
  public List<Generator> apply(Event event) {
    if (event instanceof Event.AddLoad load) {
      loads.add(grid.ordinalOf(load.bus()), load.mw(), load.mvar());
      return List.of();
    }
    Event.Switch switching = (Event.Switch) event;
    Grid before = grid;
    List<Island> earlier = islands;
    switched = switched.switched(switching.element(), switching.inService());
    supplied = switched.with(overwhelmedUnits());
    grid = devices.positioned(supplied);
    powerFlow.setGrid(grid);
    units.setGrid(grid, outputMw);
    for (int reference : grid.references()) {
      if (!before.isReference(reference)
          && (grid.hubOf(grid.slack()) != reference || Double.isNaN(nominalMw[reference]))) {
        nominalMw[reference] =
            Arrays.stream(grid.generatorsAt(reference))
                .filter(grid::isRunning)
                .mapToDouble(g -> outputMw[g])
                .sum();
      }
    }
    islands =
        findIslands(
            bus -> {
              Frequency frequency =
                  before.isEnergized(bus) ? earlier.get(before.islandOf(bus)).frequency : null;
              return frequency != null
                  ? frequency.copy()
                  : physics.dynamics().map(Frequency::new).orElse(null);
            });
    return grid.generators().stream()
        .filter(
            unit ->
                !unit.id().equals(switching.element())
                    && unit.inService() != before.element(unit.id()).inService())
        .toList();
  }

  /** An island that splits off with more load than its units can make loses them, and goes dead. */
  private List<Generator> overwhelmedUnits() {
    double[] spareMw = new double[switched.references().length];
    IntStream.range(0, nominalMw.length)
        .filter(switched::isEnergized)
        .forEach(bus -> spareMw[switched.islandOf(bus)] -= loads.mw(bus));
    int[] running = IntStream.range(0, outputMw.length).filter(switched::isRunning).toArray();
    Arrays.stream(running)
        .forEach(
            g ->
                spareMw[Units.islandOf(switched, g)] +=
                    switched.generators().get(g).rangeMw().max());
    return Arrays.stream(running)
        .filter(
            g -> {
              int island = Units.islandOf(switched, g);
              return island > 0
                  && spareMw[island] < 0
                  && !switched.buses().get(switched.references()[island]).reference();
            })
        .mapToObj(g -> switched.generators().get(g).withInService(false))
        .toList();
  }

  private List<Island> findIslands(IntFunction<@Nullable Frequency> frequencyAt) {
    double[] loadMw = new double[grid.references().length];
    IntStream.range(0, nominalMw.length)
        .filter(grid::isEnergized)
        .forEach(bus -> loadMw[grid.islandOf(bus)] += grid.buses().get(bus).loadMw());
    return IntStream.range(0, loadMw.length)
        .mapToObj(
            i ->
                new Island(
                    grid.references()[i],
                    loadMw[i],
                    i == 0 || units.anyControlled(i)
                        ? frequencyAt.apply(grid.references()[i])
                        : null))
        .toList();
  }

  /**
   * Returns why there is no solution, if there is none. The first solve fixes the references'
   * nominal MW.
   */
  public Optional<String> solve() {
    Arrays.fill(schedule.injectionMw, 0);
    Arrays.fill(schedule.injectionMvar, 0);
    Arrays.fill(schedule.regulated, false);
    schedule.loadFactor = loads.factor();
    devices.apply(grid, loads.shedMw, schedule.injectionMw);
    for (int bus = 0; bus < nominalMw.length; bus++) {
      schedule.injectionMw[grid.hubOf(bus)] -= nominalLoadMw(bus);
      schedule.injectionMvar[grid.hubOf(bus)] -= loads.mvar(bus);
    }
    for (int g = 0; g < outputMw.length; g++) {
      int bus = grid.busOfGenerator(g);
      outputMw[g] = units.outputMw(g, droopMw(g));
      schedule.injectionMw[bus] += outputMw[g];
      if (grid.isRegulating(g)) {
        schedule.regulated[bus] = true;
        schedule.targetPu[grid.regulatedBus(bus)] = units.targetPu[g];
      } else {
        schedule.injectionMvar[bus] += powerFlow.unitMvar(g);
      }
    }
    Optional<String> failure = powerFlow.solve(schedule);
    if (failure.isEmpty()) {
      islands.forEach(this::balance);
    }
    return failure;
  }

  /** The first running unit at the reference bus takes up the difference. */
  private void balance(Island island) {
    int bus = island.reference;
    outputMw[balancing(bus)] += powerFlow.missingMw(bus);
    double referenceMw = Arrays.stream(grid.generatorsAt(bus)).mapToDouble(g -> outputMw[g]).sum();
    nominalMw[bus] = Double.isNaN(nominalMw[bus]) ? referenceMw : nominalMw[bus];
    island.imbalanceMw = referenceMw - nominalMw[bus];
  }

  public void obey(AgcCommand command) {
    units.obey(command, nowS, this::droopMw);
    devices.obey(command.getDeviceSetPoints());
  }

  /**
   * A late command's set-points predate AGC's last correction, so AGC runs again on top of them.
   */
  public void rerunAgc() {
    agcDue = true;
  }

  public void holdPresentValues() {
    units.holdPresentValues(nowS, this::droopMw);
    devices.obey(List.of());
  }

  /** Lets every load take one step of a random walk, which is drawn back slowly. */
  public void wanderLoads(double sigma, Random random) {
    loads.wander(sigma, random);
  }

  /** Runs AGC and the ramps from this second to the next. */
  public void advance(int second) {
    boolean agcRuns =
        units.deliverLate(second, this::droopMw) || agcDue || second % physics.agcPeriodS() == 0;
    nowS = second + 1;
    agcDue = false;
    for (int i = 0; i < islands.size(); i++) {
      Island island = islands.get(i);
      if (island.frequency != null && withAgc) {
        island.frequency.advance(island.imbalanceMw, units, i);
      } else {
        if (agcRuns && withAgc) {
          units.raiseSetPoints(i, island.imbalanceMw);
        }
        units.ramp(i, 1);
      }
    }
    units.rampTargets(1);
    units.followSchedules();
    loads.swing(physics.loadSwing(), second + 1);
    if (devices.advance(second, grid)) {
      grid = devices.positioned(supplied);
      powerFlow.setGrid(grid);
    }
  }

  /** A reference's nominal MW goes with its units' schedules. */
  void schedule(int unit, double mw) {
    int bus = grid.busOfGenerator(unit);
    nominalMw[bus] += grid.isReference(bus) ? mw - units.scheduleMw[unit] : 0;
    units.schedule(unit, mw);
  }

  boolean isSwitchedOn(int unit) {
    return switched.generators().get(unit).inService();
  }

  /**
   * Without a schedule, its first output. The unit that balances an island has the rest of its
   * nominal MW.
   */
  public double scheduleMw(int unit) {
    int bus = grid.busOfGenerator(unit);
    if (!grid.isReference(bus) || balancing(bus) != unit) {
      return units.scheduleMw[unit];
    }
    return nominalMw[bus]
        - Arrays.stream(grid.generatorsAt(bus))
            .filter(g -> g != unit && grid.isRunning(g))
            .mapToDouble(g -> units.scheduleMw[g])
            .sum();
  }

  private int balancing(int reference) {
    return Arrays.stream(grid.generatorsAt(reference))
        .filter(grid::isRunning)
        .findFirst()
        .orElse(-1);
  }

  public DeviceStates devices() {
    return devices;
  }

  public double shedMw() {
    return IntStream.range(0, nominalMw.length).mapToDouble(loads::shedMw).sum();
  }

  /** Of the unit's whole island. */
  private double droopMw(int unit) {
    Frequency frequency =
        grid.isRunning(unit) ? islands.get(Units.islandOf(grid, unit)).frequency : null;
    return frequency == null ? 0 : frequency.droopMw();
  }

  /** With the switchings so far. */
  public Grid grid() {
    return grid;
  }

  public OperatingPoint point() {
    return powerFlow.point();
  }

  /** At 1 pu, and at the present frequency. */
  private double nominalLoadMw(int bus) {
    if (!grid.isEnergized(bus)) {
      return 0;
    }
    Island island = islands.get(grid.islandOf(bus));
    double damping =
        island.frequency == null || island.modelLoadMw == 0
            ? 0
            : island.frequency.dampingMw() * grid.buses().get(bus).loadMw() / island.modelLoadMw;
    return loads.mw(bus) + damping;
  }

  public double loadMw(int bus) {
    return grid.isEnergized(bus)
        ? nominalLoadMw(bus)
            + loads.factor() * grid.buses().get(bus).dependence().extraMw(point().voltagePu[bus])
        : 0;
  }

  /** What the dead buses would draw. */
  public double lostLoadMw() {
    return grid.deadBuses().mapToDouble(loads::mw).sum();
  }

  public double loadMvar(int bus) {
    return grid.isEnergized(bus)
        ? loads.mvar(bus)
            + loads.factor() * grid.buses().get(bus).dependence().extraMvar(point().voltagePu[bus])
        : 0;
  }

  public double outputMw(int unit) {
    return outputMw[unit];
  }

  public double outputMvar(int unit) {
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
    return grid.isRegulating(unit) ? units.targetPu[unit] : Double.NaN;
  }

  public boolean isRegulated(int bus) {
    return powerFlow.isRegulated(bus);
  }

  /** How much more than its nominal MW the largest island's reference makes. */
  public double imbalanceMw() {
    return islands.isEmpty() ? 0 : islands.get(0).imbalanceMw;
  }

  /** Of the largest island. Empty in a static simulation. */
  public OptionalDouble frequencyHz() {
    Frequency frequency = islands.isEmpty() ? null : islands.get(0).frequency;
    return physics.dynamics().isEmpty()
        ? OptionalDouble.empty()
        : OptionalDouble.of(frequency == null ? Frequency.NOMINAL_HZ : frequency.hz());
  }

  /** MVA over the rating at the more loaded end; negative inside. */
  public double overloadMva(int branch) {
    return Math.max(point().loadingMva(grid, 2 * branch), point().loadingMva(grid, 2 * branch + 1))
        - grid.ratingMva(branch);
  }

  /** How far a voltage that no regulator holds is outside its limits; negative inside. */
  public double voltageExcessPu(int bus) {
    return grid.isLiveHub(bus) && !isRegulated(bus)
        ? grid.voltageLimitsPu(bus).excess(point().voltagePu[bus])
        : Double.NEGATIVE_INFINITY;
  }

  /** The paper's L. It is positive exactly when something is violated. */
  public double objective() {
    double sum = 0;
    for (int b = 0; b < grid.branches().size(); b++) {
      sum += violated(overloadMva(b)) / MVA_PER_UNIT_OF_L;
    }
    for (int bus = 0; bus < nominalMw.length; bus++) {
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
            IntStream.range(0, nominalMw.length)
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
