package io.gridloop.grid.powerflow;

import static io.gridloop.grid.equations.AcJacobian.angle;
import static io.gridloop.grid.equations.AcJacobian.voltage;

import io.gridloop.grid.Bus;
import io.gridloop.grid.Grid;
import io.gridloop.grid.OperatingPoint;
import io.gridloop.grid.PiSection;
import io.gridloop.grid.equations.AcJacobian;
import io.gridloop.grid.equations.Admittances;
import io.gridloop.grid.equations.SingularMatrixException;
import java.util.Arrays;
import java.util.Comparator;
import java.util.PriorityQueue;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * A sparse Newton power flow with a single slack. Each solve starts from the last one, and keeps
 * the last factors for as long as they shrink the mismatch quickly. Holds native memory.
 */
public final class NewtonSolver implements AutoCloseable {
  private static final double TOLERANCE_MVA = 1e-6;
  private static final int MAX_ITERATIONS = 40;

  /** Old factors are dropped when an iteration leaves more than this share of the mismatch. */
  private static final double SLOW_CONVERGENCE = 0.03;

  private final AcJacobian jacobian;
  private final OperatingPoint point;
  private final double[] angleRad;
  private final double[] cos;
  private final double[] sin;
  private final double[] mismatch;
  private Grid grid;
  private boolean started;
  private boolean @Nullable [] factorizedFor;

  public NewtonSolver(Grid grid) {
    this.grid = grid;
    jacobian = new AcJacobian(grid);
    point = new OperatingPoint(grid);
    int size = grid.buses().size();
    angleRad = new double[size];
    cos = new double[size];
    sin = new double[size];
    mismatch = new double[2 * size];
    for (int bus = 0; bus < size; bus++) {
      Bus start = grid.buses().get(bus);
      point.voltagePu[bus] =
          !grid.isEnergized(bus) ? 0 : start.startVoltagePu() > 0 ? start.startVoltagePu() : 1;
      angleRad[bus] = Math.toRadians(start.startAngleDeg());
    }
  }

  /** Moves on to another version of the same model. */
  public void setGrid(Grid version) {
    grid = version;
    jacobian.setGrid(version);
    factorizedFor = null;
    for (int bus = 0; bus < angleRad.length; bus++) {
      if (!grid.isEnergized(bus)) {
        point.voltagePu[bus] = 0;
      } else if (point.voltagePu[bus] == 0) {
        point.voltagePu[bus] = 1;
      }
    }
  }

  /** Returns false if Newton's method diverges; the state is then meaningless. */
  public boolean solve(Schedule schedule) {
    if (!Arrays.equals(factorizedFor, schedule.regulated)) {
      factorizedFor = null;
      for (int bus = 0; bus < angleRad.length; bus++) {
        if (schedule.regulated[bus]) {
          point.voltagePu[bus] = schedule.targetPu[bus];
        }
      }
    }
    boolean first = !started;
    started = true;
    return iterate(schedule) || (first && restartUnloaded(schedule));
  }

  /**
   * A file's own start may be far off: a degree across a branch with no impedance is enough. This
   * one has no current in a tree of the stiffest branches, so taps and phase shifts alone set it.
   */
  private boolean restartUnloaded(Schedule schedule) {
    Arrays.fill(point.voltagePu, 0);
    point.voltagePu[grid.slack()] = 1;
    angleRad[grid.slack()] = Math.toRadians(grid.buses().get(grid.slack()).startAngleDeg());
    IntFunction<PiSection> section = end -> grid.branches().get(end / 2).section();
    PriorityQueue<Integer> ends =
        new PriorityQueue<>(
            Comparator.comparingDouble(
                end ->
                    Math.abs(section.apply(end).resistance())
                        + Math.abs(section.apply(end).reactance())));
    Arrays.stream(grid.endsAt(grid.slack())).forEach(ends::add);
    for (Integer end = ends.poll(); end != null; end = ends.poll()) {
      int near = grid.busOfEnd(end);
      int far = grid.busOfEnd(end ^ 1);
      if (grid.isLive(end / 2) && point.voltagePu[far] == 0) {
        int sign = end % 2 == 0 ? -1 : 1;
        point.voltagePu[far] =
            point.voltagePu[near] * Math.pow(section.apply(end).tapRatio(), sign);
        angleRad[far] = angleRad[near] + sign * Math.toRadians(section.apply(end).phaseShiftDeg());
        Arrays.stream(grid.endsAt(far)).forEach(ends::add);
      }
    }
    return iterate(schedule);
  }

  private boolean iterate(Schedule schedule) {
    double previous = Double.POSITIVE_INFINITY;
    for (int iteration = 0; iteration < MAX_ITERATIONS; iteration++) {
      updateFlows();
      double worst = updateMismatch(schedule);
      if (worst < TOLERANCE_MVA) {
        return true;
      }
      if (!Double.isFinite(worst)) {
        break;
      }
      if (factorizedFor == null || worst > SLOW_CONVERGENCE * previous) {
        try {
          jacobian.factorize(point, schedule.regulated);
        } catch (SingularMatrixException e) {
          break;
        }
        factorizedFor = schedule.regulated.clone();
      }
      previous = worst;
      if (!step()) {
        break;
      }
    }
    factorizedFor = null;
    return false;
  }

  private boolean step() {
    jacobian.solve(mismatch);
    for (int bus = 0; bus < angleRad.length; bus++) {
      angleRad[bus] += mismatch[angle(bus)];
      point.voltagePu[bus] += mismatch[voltage(bus)];
      if (grid.isEnergized(bus) && !(point.voltagePu[bus] > 0)) {
        return false;
      }
    }
    return true;
  }

  private void updateFlows() {
    for (int bus = 0; bus < angleRad.length; bus++) {
      cos[bus] = Math.cos(angleRad[bus]);
      sin[bus] = Math.sin(angleRad[bus]);
    }
    Admittances admittances = jacobian.admittances();
    for (int end = 0; end < point.flowMw.length; end += 2) {
      int from = grid.busOfEnd(end);
      int to = grid.busOfEnd(end + 1);
      double cosAngle = cos[from] * cos[to] + sin[from] * sin[to];
      double sinAngle = sin[from] * cos[to] - cos[from] * sin[to];
      admittances.setFlow(grid, point, end, cosAngle, sinAngle);
      admittances.setFlow(grid, point, end + 1, cosAngle, -sinAngle);
    }
  }

  /** Returns the largest mismatch in MVA; a voltage error counts as that share of the base MVA. */
  private double updateMismatch(Schedule schedule) {
    double worst = 0;
    Arrays.fill(mismatch, 0);
    for (int bus = 0; bus < angleRad.length; bus++) {
      if (!grid.isEnergized(bus)) {
        continue;
      }
      if (bus != grid.slack()) {
        mismatch[angle(bus)] = schedule.injectionMw[bus] - point.injectionMw(grid, bus);
      }
      boolean regulated = schedule.regulated[bus];
      mismatch[voltage(bus)] =
          regulated
              ? schedule.targetPu[bus] - point.voltagePu[bus]
              : schedule.injectionMvar[bus] - point.injectionMvar(grid, bus);
      worst = Math.max(worst, Math.abs(mismatch[angle(bus)]));
      worst = Math.max(worst, Math.abs(mismatch[voltage(bus)]) * (regulated ? grid.baseMva() : 1));
    }
    return worst;
  }

  /** The latest solution. The next solve overwrites it. */
  public OperatingPoint point() {
    return point;
  }

  public double angleDeg(int bus) {
    return grid.isEnergized(bus) ? Math.toDegrees(angleRad[bus]) : 0;
  }

  @Override
  public void close() {
    jacobian.close();
  }
}
