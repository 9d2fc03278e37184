package io.gridloop.grid.powerflow;

import static io.gridloop.grid.equations.AcJacobian.voltage;

import io.gridloop.grid.Bus;
import io.gridloop.grid.Grid;
import io.gridloop.grid.OperatingPoint;
import io.gridloop.grid.PiSection;
import io.gridloop.grid.equations.AcJacobian;
import io.gridloop.grid.internal.Newton;
import java.util.Arrays;
import java.util.Comparator;
import java.util.PriorityQueue;
import java.util.function.IntFunction;

/**
 * A sparse Newton power flow with one reference bus in each island. Each solve starts from the last
 * one, and keeps the last factors for as long as they shrink the mismatch quickly. Holds native
 * memory.
 */
public final class NewtonSolver implements AutoCloseable {
  private static final Newton.Tuning EXACT =
      new Newton.Tuning(1e-6, 0.03, Double.POSITIVE_INFINITY, 0, false);

  /** No grid operates below this. */
  private static final double COLLAPSED_PU = 0.3;

  /** Below this, a solution may be on the lower side of the nose curve. */
  private static final double SUSPECT_PU = 0.85;

  private final OperatingPoint point;
  private final double[] angleRad;

  private AcJacobian jacobian;

  private Grid grid;
  private boolean started;
  private Newton newton;

  public NewtonSolver(Grid grid) {
    this.grid = grid;
    jacobian = new AcJacobian(grid);
    point = new OperatingPoint(grid);
    int size = grid.buses().size();
    angleRad = new double[size];
    newton = fresh();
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
    }
    grid = version;
    newton = fresh();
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
    if (!newton.isFactorizedFor(given(schedule))) {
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
    if (point.voltagePu[weakest] < COLLAPSED_PU || !newton.factorize(given(schedule))) {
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

  /**
   * A file's own start may be far off: a degree across a branch with no impedance is enough. This
   * one has no current in a tree of the stiffest branches, so taps and phase shifts alone set it.
   */
  private boolean restartUnloaded(Schedule schedule) {
    Arrays.fill(point.voltagePu, 0);
    newton = fresh();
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

  private Newton fresh() {
    return new Newton(grid, jacobian, jacobian.admittances(), point, angleRad, EXACT);
  }

  private static Newton.Given given(Schedule schedule) {
    return new Newton.Given(
        schedule.injectionMw,
        schedule.injectionMvar,
        schedule.regulated,
        schedule.targetPu,
        schedule.loadFactor);
  }

  private boolean iterate(Schedule schedule) {
    return newton.iterate(given(schedule), worstMva -> false);
  }

  /** The MW that a hub needs beyond its schedule: at a reference, what its units make up. */
  public double missingMw(Schedule schedule, int bus) {
    return newton.missingMw(given(schedule), bus);
  }

  /** The same for MVAr: what the regulators there inject. */
  public double missingMvar(Schedule schedule, int bus) {
    return newton.missingMvar(given(schedule), bus);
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
