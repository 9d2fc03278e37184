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
 * A sparse Newton power flow with one reference bus in each island. Each solve starts from the last
 * one, and keeps the last factors for as long as they shrink the mismatch quickly. Holds native
 * memory.
 */
public final class NewtonSolver implements AutoCloseable {
  private static final double TOLERANCE_MVA = 1e-6;
  private static final int MAX_ITERATIONS = 40;

  /** Old factors are dropped when an iteration leaves more than this share of the mismatch. */
  private static final double SLOW_CONVERGENCE = 0.03;

  /** No grid operates below this. */
  private static final double COLLAPSED_PU = 0.3;

  /** Below this, a solution may be on the lower side of the nose curve. */
  private static final double SUSPECT_PU = 0.85;

  private final OperatingPoint point;
  private final double[] angleRad;
  private final double[] cos;
  private final double[] sin;
  private AcJacobian jacobian;
  private double[] mismatch;

  /** The state's entries beyond those of the buses: the MVAr of remote regulators. */
  private double[] remoteMvar;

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
    mismatch = new double[jacobian.size()];
    remoteMvar = new double[jacobian.size()];
    for (int bus = 0; bus < size; bus++) {
      Bus start = grid.buses().get(bus);
      point.voltagePu[bus] =
          !grid.isEnergized(bus) ? 0 : start.startVoltagePu() > 0 ? start.startVoltagePu() : 1;
      angleRad[bus] = Math.toRadians(start.startAngleDeg());
    }
  }

  /** Moves on to another version of the same model. */
  public void setGrid(Grid version) {
    if (version.sharesWiringWith(grid)) {
      jacobian.setGrid(version);
    } else {
      jacobian.close();
      jacobian = new AcJacobian(version);
      mismatch = new double[jacobian.size()];
      remoteMvar = new double[jacobian.size()];
    }
    grid = version;
    factorizedFor = null;
    // Islands that join again have drifted apart, so the last solution may be no start at all.
    started = false;
    for (int bus = 0; bus < angleRad.length; bus++) {
      if (!grid.isEnergized(bus)) {
        point.voltagePu[bus] = 0;
      } else if (point.voltagePu[bus] == 0) {
        point.voltagePu[bus] = 1;
      }
    }
  }

  /**
   * Returns false if Newton's method finds no state that a grid could be in; the state is then
   * meaningless.
   */
  public boolean solve(Schedule schedule) {
    if (!Arrays.equals(factorizedFor, schedule.regulated)) {
      factorizedFor = null;
      for (int bus = 0; bus < angleRad.length; bus++) {
        if (schedule.regulated[bus] && grid.regulatedBus(bus) == bus) {
          point.voltagePu[bus] = schedule.targetPu[bus];
        }
      }
    }
    boolean first = !started;
    started = true;
    boolean solved =
        (iterate(schedule) && isOperable(schedule))
            || (first && restartUnloaded(schedule) && isOperable(schedule));
    for (int bus = 0; bus < angleRad.length; bus++) {
      point.voltagePu[bus] = point.voltagePu[grid.hubOf(bus)];
      angleRad[bus] = angleRad[grid.hubOf(bus)];
    }
    return solved;
  }

  /**
   * The equations also have roots on the lower side of the nose curve, where no grid can stay.
   * There, a voltage falls when its sources rise.
   */
  private boolean isOperable(Schedule schedule) {
    int weakest = -1;
    for (int bus = 0; bus < angleRad.length; bus++) {
      if (grid.isLiveHub(bus)
          && point.voltagePu[bus] < (weakest < 0 ? SUSPECT_PU : point.voltagePu[weakest])) {
        weakest = bus;
      }
    }
    if (weakest < 0) {
      return true;
    }
    if (point.voltagePu[weakest] < COLLAPSED_PU || !factorize(schedule)) {
      return false;
    }
    double[] response = new double[jacobian.size()];
    for (int bus = 0; bus < angleRad.length; bus++) {
      if (schedule.regulated[bus]) {
        response[jacobian.target(grid.regulatedBus(bus))] = 1;
      }
    }
    jacobian.solve(response);
    return response[voltage(weakest)] > 0;
  }

  private boolean factorize(Schedule schedule) {
    factorizedFor = null;
    try {
      jacobian.factorize(point, schedule.regulated);
    } catch (SingularMatrixException e) {
      return false;
    }
    factorizedFor = schedule.regulated.clone();
    return true;
  }

  /**
   * A file's own start may be far off: a degree across a branch with no impedance is enough. This
   * one has no current in a tree of the stiffest branches, so taps and phase shifts alone set it.
   */
  private boolean restartUnloaded(Schedule schedule) {
    Arrays.fill(point.voltagePu, 0);
    Arrays.fill(remoteMvar, 0);
    factorizedFor = null;
    IntFunction<PiSection> section = end -> grid.branches().get(end / 2).section();
    PriorityQueue<Integer> ends =
        new PriorityQueue<>(
            Comparator.comparingDouble(
                end ->
                    Math.abs(section.apply(end).resistance())
                        + Math.abs(section.apply(end).reactance())));
    for (int reference : grid.references()) {
      point.voltagePu[reference] = 1;
      angleRad[reference] = Math.toRadians(grid.buses().get(reference).startAngleDeg());
      Arrays.stream(grid.endsAt(reference)).forEach(ends::add);
    }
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
      if ((factorizedFor == null || worst > SLOW_CONVERGENCE * previous) && !factorize(schedule)) {
        break;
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
      if (grid.isLiveHub(bus) && !(point.voltagePu[bus] > 0)) {
        return false;
      }
    }
    for (int place = 2 * angleRad.length; place < mismatch.length; place++) {
      remoteMvar[place] += mismatch[place];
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
      if (!grid.isLiveHub(bus)) {
        continue;
      }
      if (!grid.isReference(bus)) {
        mismatch[angle(bus)] = -missingMw(schedule, bus);
      }
      mismatch[voltage(bus)] = -missingMvar(schedule, bus);
      if (schedule.regulated[bus]) {
        int held = grid.regulatedBus(bus);
        int target = jacobian.target(held);
        if (target != voltage(bus)) {
          mismatch[voltage(bus)] += jacobian.regulatorWeight(bus) * remoteMvar[target];
        }
        mismatch[target] = schedule.targetPu[held] - point.voltagePu[held];
        worst = Math.max(worst, Math.abs(mismatch[target]) * grid.baseMva());
      }
      worst = Math.max(worst, Math.abs(mismatch[angle(bus)]));
      worst = Math.max(worst, Math.abs(mismatch[voltage(bus)]));
    }
    return worst;
  }

  /** The MW that a hub needs beyond its schedule: at a reference, what its units make up. */
  public double missingMw(Schedule schedule, int bus) {
    return point.injectionMw(grid, bus)
        + schedule.loadFactor * grid.dependence(bus).extraMw(point.voltagePu[bus])
        - schedule.injectionMw[bus];
  }

  /** The same for MVAr: what the regulators there inject. */
  public double missingMvar(Schedule schedule, int bus) {
    return point.injectionMvar(grid, bus)
        + schedule.loadFactor * grid.dependence(bus).extraMvar(point.voltagePu[bus])
        - schedule.injectionMvar[bus];
  }

  /** The regulators that hold one voltage from several buses share its MVAr by these weights. */
  public double regulatorWeight(int bus) {
    return jacobian.regulatorWeight(bus);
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
