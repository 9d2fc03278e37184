package io.gridloop.simulator.plant;

import io.gridloop.grid.Dispatch;
import io.gridloop.grid.Generator;
import io.gridloop.grid.Grid;
import io.gridloop.grid.Range;
import io.gridloop.schemas.avro.AgcCommand;
import io.gridloop.schemas.avro.SetPoint;
import io.gridloop.simulator.scenario.Equipment;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * The generating units under AGC: their set-points, and their ramps towards them.
 *
 * <p>As in the paper's Algorithm 2, set-points start each cycle from the present outputs, which
 * keeps AGC from winding up while the units are ramping.
 */
public final class Units {
  /** A command's set-points, by unit. */
  private record Order(int sentS, Map<Integer, Double> mw, Map<Integer, Double> pu) {}

  /** Without the droop response. */
  final double[] rampedMw;

  final double[] setPointMw;

  /** Per unit. Those that regulate one bus move together. */
  final double[] targetPu;

  final double[] setPointPu;

  /**
   * Each unit's share of AGC and of droop, η: its part of the capacity under control in its island.
   */
  private final double[] share;

  private final double[] rampPuPerS;
  private final Equipment.Unit[] habits;
  private final int maxDelayS;
  private final List<Order> onTheirWay = new ArrayList<>();

  /** Of the units that regulate one bus, the one whose habits they all show. */
  private final int[] leader;

  private final Range[] rangeMw;

  final double[] scheduleMw;

  /** What a unit has yet to follow of its schedule's changes. NaN for one that has no schedule. */
  private final double[] owedMw;

  /** By island. */
  private int[][] controlled = {};

  private Grid grid;

  /** Every unit of the grid must have its ramps. */
  Units(Grid grid, Equipment equipment) {
    this.grid = grid;
    habits =
        grid.generators().stream()
            .map(unit -> equipment.ofUnit(unit.id()))
            .toArray(Equipment.Unit[]::new);
    maxDelayS = Arrays.stream(habits).mapToInt(Equipment.Unit::delayS).max().orElse(0);
    leader = IntStream.range(0, habits.length).toArray();
    rampedMw = grid.generators().stream().mapToDouble(Generator::outputMw).toArray();
    setPointMw = rampedMw.clone();
    scheduleMw = rampedMw.clone();
    owedMw = new double[rampedMw.length];
    Arrays.fill(owedMw, Double.NaN);
    rangeMw =
        grid.generators().stream()
            .map(unit -> range(unit, unit.outputMw(), unit.outputMw()))
            .toArray(Range[]::new);
    targetPu = grid.generators().stream().mapToDouble(Generator::voltageTargetPu).toArray();
    setPointPu = targetPu.clone();
    share = new double[rampedMw.length];
    rampPuPerS = new double[rampedMw.length];
    setGrid(grid, rampedMw);
  }

  Units(Units other) {
    rampedMw = other.rampedMw.clone();
    setPointMw = other.setPointMw.clone();
    targetPu = other.targetPu.clone();
    setPointPu = other.setPointPu.clone();
    share = other.share.clone();
    rampPuPerS = other.rampPuPerS.clone();
    habits = other.habits;
    maxDelayS = other.maxDelayS;
    onTheirWay.addAll(other.onTheirWay);
    leader = other.leader.clone();
    rangeMw = other.rangeMw.clone();
    scheduleMw = other.scheduleMw.clone();
    owedMw = other.owedMw.clone();
    controlled = other.controlled;
    grid = other.grid;
  }

  /**
   * A unit that starts does so at the output nearest to zero, and one that stops being a reference
   * goes on from where it is.
   */
  void setGrid(Grid version, double[] presentMw) {
    double[] capacityMw = new double[version.references().length];
    for (int g = 0; g < share.length; g++) {
      Generator unit = version.generators().get(g);
      if (version.isRunning(g) && !grid.isRunning(g)) {
        rampedMw[g] = isStarting(g) ? 0 : unit.rangeMw().clamp(0);
        owedMw[g] = Double.isNaN(owedMw[g]) ? owedMw[g] : scheduleMw[g] - rampedMw[g];
        setPointMw[g] = rampedMw[g];
      } else if (grid.isReference(grid.busOfGenerator(g))
          && !version.isReference(version.busOfGenerator(g))) {
        rampedMw[g] = rangeMw[g].clamp(presentMw[g]);
        setPointMw[g] = rampedMw[g];
      }
      share[g] = 0;
      if (version.isControlled(g) && !unit.dispatch().variable()) {
        share[g] =
            Math.max(
                0, Double.isFinite(unit.rangeMw().max()) ? unit.rangeMw().max() : unit.outputMw());
        capacityMw[islandOf(version, g)] += share[g];
      }
      if (version.isRegulating(g)) {
        joinPeers(version, g);
      }
    }
    Arrays.setAll(share, g -> share[g] > 0 ? share[g] / capacityMw[islandOf(version, g)] : 0);
    controlled = new int[capacityMw.length][];
    Arrays.setAll(
        controlled,
        island ->
            IntStream.range(0, share.length)
                .filter(g -> version.isControlled(g) && islandOf(version, g) == island)
                .toArray());
    grid = version;
  }

  /**
   * The target is that of the last unit that was already regulating, and the slowest sets the ramp.
   */
  private void joinPeers(Grid version, int unit) {
    leader[unit] = peers(version, unit).min().orElseThrow();
    int source =
        peers(version, unit)
            .filter(grid::isRegulating)
            .max()
            .orElse(peers(version, unit).max().orElseThrow());
    targetPu[unit] = targetPu[source];
    setPointPu[unit] = setPointPu[source];
    rampPuPerS[unit] =
        peers(version, unit)
            .mapToDouble(g -> version.generators().get(g).dispatch().rampPuPerS())
            .min()
            .orElseThrow();
  }

  /** The units that regulate the same bus as this one, itself included. */
  static IntStream peers(Grid grid, int unit) {
    return grid.unitsRegulating(grid.regulatedBus(grid.busOfGenerator(unit)));
  }

  static int islandOf(Grid grid, int unit) {
    return grid.islandOf(grid.busOfGenerator(unit));
  }

  /** With the droop response, which is not ramp-limited. */
  double outputMw(int unit, double droopMw) {
    return grid.isRunning(unit) ? rangeMw[unit].clamp(rampedMw[unit] + share[unit] * droopMw) : 0;
  }

  boolean anyControlled(int island) {
    return controlled[island].length > 0;
  }

  double controlledMw(int island, double droopMw) {
    double sum = 0;
    for (int g : controlled[island]) {
      sum += outputMw(g, droopMw);
    }
    return sum;
  }

  /** As for a command that names no unit. */
  void holdPresentValues(int second, IntToDoubleFunction droopMwOfUnit) {
    send(Map.of(), Map.of(), second, droopMwOfUnit);
  }

  /** Set-points for units that are unknown, or not under control, are ignored. */
  void obey(AgcCommand command, int second, IntToDoubleFunction droopMwOfUnit) {
    Map<Integer, Double> mw = new HashMap<>();
    Map<Integer, Double> pu = new HashMap<>();
    for (SetPoint setPoint : command.getSetPoints()) {
      int g = controlledUnit(grid, setPoint.getGenerator());
      if (g >= 0 && setPoint.getPMw() != null && Double.isFinite(setPoint.getPMw())) {
        mw.put(g, setPoint.getPMw());
      }
      if (g >= 0
          && setPoint.getVTargetPu() != null
          && Double.isFinite(setPoint.getVTargetPu())
          && grid.isRegulating(g)) {
        double target = setPoint.getVTargetPu();
        peers(grid, g).forEach(peer -> pu.put(peer, target));
      }
    }
    send(mw, pu, second, droopMwOfUnit);
  }

  private void send(
      Map<Integer, Double> mw,
      Map<Integer, Double> pu,
      int second,
      IntToDoubleFunction droopMwOfUnit) {
    Order order = new Order(second, mw, pu);
    if (maxDelayS > 0) {
      onTheirWay.add(order);
    }
    deliver(order, 0, droopMwOfUnit);
  }

  /**
   * Hands over the orders whose delay ends in this second, and returns whether any names a unit.
   */
  boolean deliverLate(int second, IntToDoubleFunction droopMwOfUnit) {
    onTheirWay.removeIf(order -> second - order.sentS() > maxDelayS);
    boolean named = false;
    for (Order order : onTheirWay) {
      if (second > order.sentS()) {
        deliver(order, second - order.sentS(), droopMwOfUnit);
        named |=
            order.mw().keySet().stream()
                .anyMatch(g -> habits[g].delayS() == second - order.sentS());
      }
    }
    return named;
  }

  /** A unit that an order does not name, or that ignores it, stays where it is. */
  private void deliver(Order order, int ageS, IntToDoubleFunction droopMwOfUnit) {

    for (int g = 0; g < rampedMw.length; g++) {
      if (habits[g].delayS() == ageS) {

        Double mw = habits[g].follows() ? order.mw().get(g) : null;
        double changeMw = mw == null ? 0 : mw - outputMw(g, droopMwOfUnit.applyAsDouble(g));
        setPointMw[g] =
            mw == null || Math.abs(changeMw) < habits[g].deadbandMw()
                ? rampedMw[g]
                : rangeMw[g].clamp(
                    mw - (outputMw(g, droopMwOfUnit.applyAsDouble(g)) - rampedMw[g]));
      }
      Equipment.Unit regulator = habits[leader[g]];
      if (regulator.delayS() == ageS) {
        setPointPu[g] = regulator.follows() ? order.pu().getOrDefault(g, targetPu[g]) : targetPu[g];
      }
    }
  }

  /** The share of the way to its set-point that a unit goes in this time, but for its ramp. */
  private double approach(int unit, double seconds) {
    return habits[unit].lagS() == 0 ? 1 : -StrictMath.expm1(-seconds / habits[unit].lagS());
  }

  /** The position of a controlled unit, or -1. */
  public static int controlledUnit(Grid grid, String id) {
    int g = grid.ordinalOf(id) - grid.buses().size() - grid.branches().size();
    return g >= 0 && grid.isControlled(g) ? g : -1;
  }

  /** Shares an AGC correction among the set-points. */
  void raiseSetPoints(int island, double mw) {
    for (int g : controlled[island]) {
      setPointMw[g] = rangeMw[g].clamp(setPointMw[g] + share[g] * mw);
    }
  }

  void ramp(int island, double seconds) {
    for (int g : controlled[island]) {
      if (isStarting(g)) {
        continue;
      }
      Range stride = stride(g, seconds);
      double scheduled = Double.isNaN(owedMw[g]) ? 0 : stride.clamp(owedMw[g]);
      rampedMw[g] += stride.clamp(scheduled + approach(g, seconds) * (setPointMw[g] - rampedMw[g]));
      if (!Double.isNaN(owedMw[g])) {
        owedMw[g] -= scheduled;
        rampedMw[g] = rangeMw[g].clamp(rampedMw[g]);
        setPointMw[g] = rangeMw[g].clamp(setPointMw[g] + scheduled);
      }
    }
  }

  private Range stride(int unit, double seconds) {
    Dispatch dispatch = grid.generators().get(unit).dispatch();
    return new Range(-dispatch.rampDownMwPerS() * seconds, dispatch.rampUpMwPerS() * seconds);
  }

  /** Wind and solar make no more than is available. */
  private static Range range(Generator unit, double scheduledMw, double presentMw) {
    return unit.dispatch().variable()
        ? new Range(Math.min(unit.rangeMw().min(), scheduledMw), scheduledMw)
        : unit.rangeMw().including(scheduledMw).including(presentMw);
  }

  /** A unit follows its schedule's changes on top of what AGC and commands have made of it. */
  void schedule(int unit, double mw) {
    owedMw[unit] = (Double.isNaN(owedMw[unit]) ? 0 : owedMw[unit]) + mw - scheduleMw[unit];
    scheduleMw[unit] = mw;
    rangeMw[unit] = range(grid.generators().get(unit), mw, rampedMw[unit]);
    if (grid.isReference(grid.busOfGenerator(unit))
        || (grid.generators().get(unit).dispatch().variable() && !grid.isControlled(unit))) {
      rampedMw[unit] = mw;
    }
  }

  /** Scheduled below its minimum, a unit is starting or stopping, and takes no orders. */
  private boolean isStarting(int unit) {
    return !Double.isNaN(owedMw[unit])
        && scheduleMw[unit] < grid.generators().get(unit).rangeMw().min();
  }

  /** Runs one second on, for the units that follow nothing but their schedules. */
  void followSchedules() {
    for (int g = 0; g < owedMw.length; g++) {
      if (!Double.isNaN(owedMw[g])
          && grid.isRunning(g)
          && (isStarting(g) || !grid.isControlled(g))) {
        rampedMw[g] += stride(g, 1).clamp(scheduleMw[g] - rampedMw[g]);
        setPointMw[g] = rampedMw[g];
        owedMw[g] = scheduleMw[g] - rampedMw[g];
      }
    }
  }

  void rampTargets(double seconds) {
    for (int g = 0; g < targetPu.length; g++) {
      double stride = rampPuPerS[g] * seconds;
      targetPu[g] +=
          Math.max(
              -stride,
              Math.min(stride, approach(leader[g], seconds) * (setPointPu[g] - targetPu[g])));
    }
  }
}
