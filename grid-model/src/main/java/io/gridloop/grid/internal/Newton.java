package io.gridloop.grid.internal;

import static io.gridloop.grid.equations.AcJacobian.angle;
import static io.gridloop.grid.equations.AcJacobian.voltage;

import io.gridloop.grid.Grid;
import io.gridloop.grid.OperatingPoint;
import io.gridloop.grid.equations.AcJacobian;
import io.gridloop.grid.equations.Admittances;
import io.gridloop.grid.equations.SingularMatrixException;
import java.util.Arrays;
import java.util.function.DoublePredicate;
import org.jspecify.annotations.Nullable;

/**
 * Newton's iteration on the AC equations of one topology, with a reference bus in each island. It
 * moves the voltages and angles that it is given, and keeps its factors for as long as they shrink
 * the mismatch quickly.
 */
public final class Newton {
  /**
   * What each hub is to do.
   *
   * @param injectionMw generation less the load at 1 pu; ignored at a reference
   * @param regulated whether the regulators there hold their target
   * @param targetPu by regulated bus
   * @param loadFactor how the voltage-dependent parts of the loads compare with the model's
   */
  @SuppressWarnings("ArrayRecordComponent") // It is never compared.
  public record Given(
      double[] injectionMw,
      double[] injectionMvar,
      boolean[] regulated,
      double[] targetPu,
      double loadFactor) {}

  /**
   * How to iterate.
   *
   * @param slowShare the factors are renewed when an iteration leaves more of the mismatch
   * @param maxStepPu a step is shortened until no voltage changes by more
   * @param collapsedPu it gives up at this voltage
   * @param keepsPivots see {@link AcJacobian#refactorize}
   */
  public record Tuning(
      double toleranceMva,
      double slowShare,
      double maxStepPu,
      double collapsedPu,
      boolean keepsPivots) {}

  private static final int MAX_ITERATIONS = 40;

  private final Grid grid;
  private final AcJacobian jacobian;
  private final Admittances admittances;
  private final Tuning tuning;
  private final OperatingPoint point;
  private final double[] angleRad;
  private final double[] cos;
  private final double[] sin;
  private final double[] mismatch;

  /** The state's entries beyond those of the buses: the MVAr of remote regulators. */
  private final double[] remoteMvar;

  private boolean @Nullable [] factorizedFor;

  public Newton(
      Grid grid,
      AcJacobian jacobian,
      Admittances admittances,
      OperatingPoint point,
      double[] angleRad,
      Tuning tuning) {
    this.grid = grid;
    this.jacobian = jacobian;
    this.admittances = admittances;
    this.point = point;
    this.angleRad = angleRad;
    this.tuning = tuning;
    cos = new double[angleRad.length];
    sin = new double[angleRad.length];
    mismatch = new double[jacobian.size()];
    remoteMvar = new double[jacobian.size()];
  }

  /**
   * Returns whether it converged.
   *
   * @param outerLoop is told each iteration's largest mismatch in MVA, and returns whether it has
   *     changed what is given
   */
  public boolean iterate(Given given, DoublePredicate outerLoop) {
    double previous = Double.POSITIVE_INFINITY;
    for (int iteration = 0; iteration < MAX_ITERATIONS; iteration++) {
      updateFlows();
      double worst = updateMismatch(given);
      if (outerLoop.test(worst)) {
        worst = updateMismatch(given);
      } else if (worst < tuning.toleranceMva()) {
        return true;
      }
      boolean fresh = isFactorizedFor(given) && worst <= tuning.slowShare() * previous;
      if (!Double.isFinite(worst) || !(fresh || factorize(given))) {
        break;
      }
      previous = worst;
      jacobian.solve(mismatch);
      if (!move(mismatch)) {
        break;
      }
    }
    factorizedFor = null;
    return false;
  }

  /** Whether the factors are those of these regulators. */
  public boolean isFactorizedFor(Given given) {
    return Arrays.equals(factorizedFor, given.regulated());
  }

  /** At the present state. Returns false if the Jacobian is singular there. */
  public boolean factorize(Given given) {
    factorizedFor = null;
    try {
      if (tuning.keepsPivots()) {
        jacobian.refactorize(point, given.regulated(), admittances);
      } else {
        jacobian.factorize(point, given.regulated(), admittances);
      }
    } catch (SingularMatrixException e) {
      return false;
    }
    factorizedFor = given.regulated().clone();
    return true;
  }

  /** Adds a change of the Jacobian's state. Returns false if a voltage has collapsed. */
  public boolean move(double[] change) {
    double largest = 0;
    for (int bus = 0; bus < angleRad.length; bus++) {
      largest = Math.max(largest, grid.isLiveHub(bus) ? Math.abs(change[voltage(bus)]) : 0);
    }
    double share = Math.min(1, tuning.maxStepPu() / largest);
    for (int bus = 0; bus < angleRad.length; bus++) {
      if (grid.isLiveHub(bus)) {
        angleRad[bus] += share * change[angle(bus)];
        point.voltagePu[bus] += share * change[voltage(bus)];
        if (!(point.voltagePu[bus] > tuning.collapsedPu())) {
          return false;
        }
      }
    }
    for (int place = 2 * angleRad.length; place < remoteMvar.length; place++) {
      remoteMvar[place] += share * change[place];
    }
    return true;
  }

  /** What the regulators at a bus inject beyond what is given, in the present state. */
  public double regulatorMvar(Given given, int bus) {
    int target = jacobian.target(grid.regulatedBus(bus));
    return target == voltage(bus)
        ? missingMvar(given, bus)
        : jacobian.regulatorWeight(bus) * remoteMvar[target];
  }

  /** For a caller that has added what every regulator injects to what is given. */
  public void clearRemoteMvar() {
    Arrays.fill(remoteMvar, 0);
  }

  private void updateFlows() {
    for (int bus = 0; bus < angleRad.length; bus++) {
      cos[bus] = Math.cos(angleRad[bus]);
      sin[bus] = Math.sin(angleRad[bus]);
    }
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
  private double updateMismatch(Given given) {
    double worst = 0;
    Arrays.fill(mismatch, 0);
    for (int bus = 0; bus < angleRad.length; bus++) {
      if (!grid.isLiveHub(bus)) {
        continue;
      }
      if (!grid.isReference(bus)) {
        mismatch[angle(bus)] = -missingMw(given, bus);
      }
      mismatch[voltage(bus)] = -missingMvar(given, bus);
      if (given.regulated()[bus]) {
        // An island's reference may have no regulator in the model.
        int held = grid.regulatedBus(bus) < 0 ? bus : grid.regulatedBus(bus);
        int target = jacobian.target(held);
        if (target != voltage(bus)) {
          mismatch[voltage(bus)] += jacobian.regulatorWeight(bus) * remoteMvar[target];
        }
        mismatch[target] = given.targetPu()[held] - point.voltagePu[held];
        worst = Math.max(worst, Math.abs(mismatch[target]) * grid.baseMva());
      }
      worst = Math.max(worst, Math.abs(mismatch[angle(bus)]));
      worst = Math.max(worst, Math.abs(mismatch[voltage(bus)]));
    }
    return worst;
  }

  /** The MW that a hub needs beyond what is given: at a reference, what its units make up. */
  public double missingMw(Given given, int bus) {
    return point.injectionMw(grid, bus)
        + given.loadFactor() * grid.dependence(bus).extraMw(point.voltagePu[bus])
        - given.injectionMw()[bus];
  }

  /** The same for MVAr: what the regulators there inject. */
  public double missingMvar(Given given, int bus) {
    return point.injectionMvar(grid, bus)
        + given.loadFactor() * grid.dependence(bus).extraMvar(point.voltagePu[bus])
        - given.injectionMvar()[bus];
  }
}
