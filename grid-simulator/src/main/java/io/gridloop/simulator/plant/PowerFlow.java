package io.gridloop.simulator.plant;

import io.gridloop.grid.Grid;
import io.gridloop.grid.OperatingPoint;
import io.gridloop.grid.Range;
import io.gridloop.grid.powerflow.NewtonSolver;
import io.gridloop.grid.powerflow.Schedule;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * An AC power flow in which regulators keep to their reactive limits. A bus whose units reach a
 * limit becomes a load bus, and is regulated again once its voltage crosses the target. A reference
 * bus is not limited. Holds native memory.
 */
public final class PowerFlow implements AutoCloseable {
  private static final double TOLERANCE_MVAR = 1e-4;
  private static final double TOLERANCE_PU = 1e-8;
  private static final int MAX_ROUNDS = 50;

  /** After this many rounds no bus is released, which ends any cycle of switching. */
  private static final int MAX_RELEASING_ROUNDS = 10;

  private enum Regulator {
    FREE,
    AT_MAX,
    AT_MIN
  }

  private final NewtonSolver newton;
  private final boolean reactiveLimits;
  private final Regulator[] regulators;
  private final double[] regulatorMvar;
  private final double[] lastAbovePu;
  private final Range[] ranges;
  private final Schedule limited;
  private Grid grid;

  public PowerFlow(Grid grid, boolean reactiveLimits) {
    this.grid = grid;
    this.reactiveLimits = reactiveLimits;
    newton = new NewtonSolver(grid);
    limited = new Schedule(grid);
    regulators = new Regulator[grid.buses().size()];
    regulatorMvar = new double[regulators.length];
    lastAbovePu = new double[regulators.length];
    ranges = new Range[regulators.length];
    Arrays.fill(regulators, Regulator.FREE);
    updateRanges();
  }

  /** With the regulators as they are. It has no solution until it is solved. */
  PowerFlow copy() {
    PowerFlow copy = new PowerFlow(grid, reactiveLimits);
    System.arraycopy(regulators, 0, copy.regulators, 0, regulators.length);
    return copy;
  }

  void setGrid(Grid version) {
    grid = version;
    newton.setGrid(version);
    updateRanges();
  }

  private void updateRanges() {
    for (int bus = 0; bus < ranges.length; bus++) {
      ranges[bus] =
          reactiveLimits && !grid.isReference(bus)
              ? grid.regulatorRangeMvar(bus).orElse(Range.UNLIMITED)
              : Range.UNLIMITED;
      if (!Double.isFinite(limitMvar(bus)) || grid.regulatedBus(bus) < 0) {
        regulators[bus] = Regulator.FREE;
      }
    }
  }

  /** Solves the grid as its case gives it. Returns why there is no solution, if there is none. */
  public Optional<String> solve() {
    return solve(new Schedule(grid));
  }

  Optional<String> solve(Schedule schedule) {
    if (grid.references().length == 0
        || !Arrays.stream(grid.references()).allMatch(bus -> schedule.regulated[bus])) {
      return Optional.of("no running unit holds the voltage");
    }
    limited.loadFactor = schedule.loadFactor;
    System.arraycopy(schedule.injectionMw, 0, limited.injectionMw, 0, ranges.length);
    System.arraycopy(schedule.targetPu, 0, limited.targetPu, 0, ranges.length);
    for (int round = 0; round < MAX_ROUNDS; round++) {
      for (int bus = 0; bus < ranges.length; bus++) {
        boolean free = regulators[bus] == Regulator.FREE;
        limited.regulated[bus] = schedule.regulated[bus] && free;
        limited.injectionMvar[bus] = schedule.injectionMvar[bus] + (free ? 0 : limitMvar(bus));
      }
      if (!newton.solve(limited)) {
        if (!releaseAbsorber()) {
          break;
        }
      } else if (!switchRegulators(schedule, round < MAX_RELEASING_ROUNDS)) {
        return Optional.empty();
      }
    }
    return Optional.of("the power flow diverged");
  }

  /**
   * A regulator that absorbs all it can would return as the voltage fell, before it collapsed. This
   * releases the one that is nearest to that.
   */
  private boolean releaseAbsorber() {
    Optional<Integer> nearest =
        IntStream.range(0, regulators.length)
            .filter(bus -> regulators[bus] == Regulator.AT_MIN)
            .boxed()
            .min(Comparator.comparingDouble(bus -> lastAbovePu[bus]));
    nearest.ifPresent(bus -> regulators[bus] = Regulator.FREE);
    newton.setGrid(grid);
    return nearest.isPresent();
  }

  private double limitMvar(int bus) {
    return regulators[bus] == Regulator.AT_MAX ? ranges[bus].max() : ranges[bus].min();
  }

  private boolean switchRegulators(Schedule schedule, boolean mayRelease) {
    boolean switched = false;
    for (int bus = 0; bus < ranges.length; bus++) {
      if (!schedule.regulated[bus]) {
        continue;
      }
      Regulator before = regulators[bus];
      regulatorMvar[bus] =
          before == Regulator.FREE ? newton.missingMvar(schedule, bus) : limitMvar(bus);
      double aboveTargetPu = aboveTargetPu(schedule, bus);
      lastAbovePu[bus] = before == Regulator.FREE ? Double.MAX_VALUE : aboveTargetPu;
      if (ranges[bus].excess(regulatorMvar[bus]) > TOLERANCE_MVAR) {
        regulators[bus] =
            regulatorMvar[bus] > ranges[bus].max() ? Regulator.AT_MAX : Regulator.AT_MIN;
      } else if (mayRelease
          && (before == Regulator.AT_MAX ? aboveTargetPu : -aboveTargetPu) > TOLERANCE_PU) {
        regulators[bus] = Regulator.FREE;
      }
      switched |= regulators[bus] != before;
    }
    return switched;
  }

  /**
   * While others still hold the target, a regulator returns once its share would be in its range.
   */
  private double aboveTargetPu(Schedule schedule, int bus) {
    int held = grid.regulatedBus(bus);
    for (int other : grid.regulatorsOf(held)) {
      if (other != bus && limited.regulated[other]) {
        return regulatorMvar[bus]
            - newton.missingMvar(schedule, other)
                * newton.regulatorWeight(bus)
                / newton.regulatorWeight(other);
      }
    }
    return point().voltagePu[held] - schedule.targetPu[held];
  }

  /** What the units at a reference bus make beyond the schedule. */
  double missingMw(int reference) {
    return newton.missingMw(limited, reference);
  }

  /** The latest solution. The next solve overwrites it. */
  public OperatingPoint point() {
    return newton.point();
  }

  public double angleDeg(int bus) {
    return newton.angleDeg(bus);
  }

  /** Whether a regulator holds the bus's voltage. */
  public boolean isRegulated(int bus) {
    for (int at : grid.regulatorsOf(grid.hubOf(bus))) {
      if (limited.regulated[at]) {
        return true;
      }
    }
    return false;
  }

  /** Regulating units on a bus stand at the same point of their ranges, or else share evenly. */
  double unitMvar(int unit) {
    if (!grid.isRegulating(unit)) {
      return grid.isRunning(unit) ? grid.generators().get(unit).outputMvar() : 0;
    }
    int bus = grid.busOfGenerator(unit);
    Range all = ranges[bus];
    Range own = grid.generators().get(unit).rangeMvar();
    double width = all.max() - all.min();
    if (Double.isFinite(width)) {
      return own.min()
          + (width > 0 ? (own.max() - own.min()) * (regulatorMvar[bus] - all.min()) / width : 0);
    }
    return regulatorMvar[bus]
        / Arrays.stream(grid.generatorsAt(bus)).filter(grid::isRegulating).count();
  }

  @Override
  public void close() {
    newton.close();
  }
}
