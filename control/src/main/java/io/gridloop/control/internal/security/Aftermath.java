package io.gridloop.control.internal.security;

import io.gridloop.control.internal.estimation.Estimate;
import io.gridloop.control.internal.sensitivity.Linearization;
import io.gridloop.control.internal.simplex.Kernel;
import io.gridloop.grid.Generator;
import io.gridloop.grid.Grid;
import io.gridloop.grid.OperatingPoint;
import io.gridloop.grid.equations.AcJacobian;
import io.gridloop.grid.equations.Admittances;
import io.gridloop.grid.equations.SingularMatrixException;
import java.util.Arrays;
import java.util.Optional;
import org.apache.commons.math3.util.FastMath;

/**
 * The AC state after an outage, by Newton's method from the estimate.
 *
 * <p>It needs neither angles nor loads. With D and W as in {@link AcJacobian}, a change of state
 * takes an end's flow to D·(V′/V)² + W·(V′/V)·(V′_far/V_far)·exp(j(Δθ − Δθ_far)), and each bus must
 * go on injecting what it did. The reference makes up for what is lost.
 */
final class Aftermath {
  private static final double TOLERANCE_MVA = 0.05;

  /** Regulators are reviewed once the state is this close. */
  private static final double ROUGH_MVA = 5;

  private static final int MAX_ITERATIONS = 40;

  /** The factors are renewed when an iteration leaves more than this share of the mismatch. */
  private static final double SLOW = 0.55;

  private static final double MAX_STEP_PU = 0.15;
  private static final double COLLAPSED_PU = 0.4;

  private final Estimate before;
  private final Trip trip;
  private final Grid grid;
  private final AcJacobian jacobian;
  private final Admittances admittances;
  private final Regulators regulators;
  private final OperatingPoint point;
  private final double[] state;
  private final double[] mismatch;

  /**
   * By bus: what it injects afterwards, but for its regulators and its voltage's effect on its
   * load.
   */
  private final double[] fixedMw;

  private final double[] fixedMvar;

  private Aftermath(Estimate before, Trip trip, AcJacobian jacobian) {
    this.before = before;
    this.trip = trip;
    this.jacobian = jacobian;
    grid = trip.grid();
    admittances = before.admittances().copy();
    trip.branches().stream().forEach(admittances::clear);
    regulators = new Regulators(before, grid);
    point = new OperatingPoint(grid);
    state = new double[jacobian.size()];
    mismatch = new double[jacobian.size()];
    Grid old = before.grid();
    fixedMw = new double[grid.buses().size()];
    fixedMvar = new double[fixedMw.length];
    for (int bus = 0; bus < fixedMw.length; bus++) {
      fixedMw[bus] = injectionMw(old, before.point(), bus);
      fixedMvar[bus] = injectionMvar(old, before.point(), bus) - regulators.beforeMvar[bus];
    }
    for (int g = 0; grid != old && g < grid.generators().size(); g++) {
      if (old.isRunning(g) && !grid.isRunning(g)) {
        Generator unit = grid.generators().get(g);
        fixedMw[grid.busOfGenerator(g)] -=
            Double.isNaN(before.outputMw(g)) ? unit.outputMw() : before.outputMw(g);
        fixedMvar[grid.busOfGenerator(g)] -= unit.hasRegulator() ? 0 : unit.outputMvar();
      }
    }
  }

  /**
   * Empty if there is no solution.
   *
   * @param guess a change of state to start from
   * @param scratch one of this wiring, which it factorizes as it likes
   */
  static Optional<Estimate> solve(
      Estimate before, Trip trip, Optional<double[]> guess, Linearization scratch) {
    if (trip.grid().references().length == 0) {
      return Optional.empty();
    }
    AcJacobian jacobian = scratch.unfactorized(trip.grid());
    return guess
        .flatMap(start -> new Aftermath(before, trip, jacobian).iterate(start))
        .or(
            () -> {
              jacobian.forgetPivots();
              return new Aftermath(before, trip, jacobian).iterate(new double[jacobian.size()]);
            });
  }

  private Optional<Estimate> iterate(double[] start) {
    step(start.clone());
    double previous = 0;
    for (int iteration = 0; iteration < MAX_ITERATIONS && updateFlows(); iteration++) {
      double worst = updateMismatch();
      if (worst < ROUGH_MVA && regulators.review(point.voltagePu)) {
        worst = updateMismatch();
        previous = 0;
      } else if (worst < TOLERANCE_MVA) {
        return Optional.of(
            new Estimate(before, grid, admittances, point, regulators.regulating, regulators.mvar));
      }
      try {
        if (!(worst < SLOW * previous)) {
          jacobian.refactorize(point, regulators.regulating, admittances);
        }
      } catch (SingularMatrixException e) {
        break;
      }
      previous = worst;
      jacobian.solve(mismatch);
      step(mismatch);
    }
    return Optional.empty();
  }

  private void step(double[] change) {
    double largest = 0;
    for (int bus = 0; bus < fixedMw.length; bus++) {
      largest =
          Math.max(largest, grid.isLiveHub(bus) ? Math.abs(change[AcJacobian.voltage(bus)]) : 0);
    }
    double share = Math.min(1, MAX_STEP_PU / largest);
    Kernel.addScaled(state, share, change, state.length);
    for (int bus = 0; bus < fixedMw.length; bus++) {
      int remote = remoteTarget(bus);
      regulators.mvar[bus] +=
          remote < 0 ? 0 : share * jacobian.regulatorWeight(bus) * change[remote];
    }
  }

  /** The place of the target that a bus's regulators hold through a border; -1 if they do not. */
  private int remoteTarget(int bus) {
    int held = regulators.regulating[bus] ? grid.regulatedBus(bus) : -1;
    return held >= 0 && jacobian.target(held) != AcJacobian.voltage(bus)
        ? jacobian.target(held)
        : -1;
  }

  /** Returns false if a voltage has collapsed. */
  private boolean updateFlows() {
    OperatingPoint old = before.point();
    double[] re = new double[fixedMw.length];
    double[] im = new double[fixedMw.length];
    for (int bus = 0; bus < re.length; bus++) {
      if (grid.isLiveHub(bus)) {
        point.voltagePu[bus] = old.voltagePu[bus] + state[AcJacobian.voltage(bus)];
        if (!(point.voltagePu[bus] > COLLAPSED_PU)) {
          return false;
        }
        double ratio = point.voltagePu[bus] / old.voltagePu[bus];
        re[bus] = ratio * FastMath.cos(state[AcJacobian.angle(bus)]);
        im[bus] = ratio * FastMath.sin(state[AcJacobian.angle(bus)]);
      }
    }
    for (int end = 0; end < point.flowMw.length; end++) {
      if (grid.isLive(end / 2) && !trip.branches().get(end / 2)) {
        int own = grid.busOfEnd(end);
        int far = grid.busOfEnd(end ^ 1);
        double square = old.voltagePu[own] * old.voltagePu[own];
        double wMw = old.flowMw[end] - square * admittances.ownG[end];
        double wMvar = old.flowMvar[end] + square * admittances.ownB[end];
        double turnRe = re[own] * re[far] + im[own] * im[far];
        double turnIm = im[own] * re[far] - re[own] * im[far];
        square = point.voltagePu[own] * point.voltagePu[own];
        point.flowMw[end] = square * admittances.ownG[end] + wMw * turnRe - wMvar * turnIm;
        point.flowMvar[end] = -square * admittances.ownB[end] + wMw * turnIm + wMvar * turnRe;
      }
    }
    return true;
  }

  /** Returns the largest, in MVA; a voltage error counts as that share of the base MVA. */
  private double updateMismatch() {
    double worst = 0;
    Arrays.fill(mismatch, 0);
    for (int bus = 0; bus < fixedMw.length; bus++) {
      if (!grid.isLiveHub(bus)) {
        continue;
      }
      mismatch[AcJacobian.angle(bus)] =
          grid.isReference(bus) ? 0 : fixedMw[bus] - injectionMw(grid, point, bus);
      double neededMvar = injectionMvar(grid, point, bus) - fixedMvar[bus];
      if (regulators.regulating[bus] && remoteTarget(bus) < 0) {
        regulators.mvar[bus] = neededMvar;
      } else {
        mismatch[AcJacobian.voltage(bus)] = regulators.mvar[bus] - neededMvar;
      }
      if (regulators.regulating[bus]) {
        int held = grid.regulatedBus(bus) < 0 ? bus : grid.regulatedBus(bus);
        mismatch[jacobian.target(held)] = regulators.targetPu[held] - point.voltagePu[held];
        worst = Math.max(worst, grid.baseMva() * Math.abs(mismatch[jacobian.target(held)]));
      }
      worst =
          Math.max(
              worst,
              Math.max(
                  Math.abs(mismatch[AcJacobian.angle(bus)]),
                  Math.abs(mismatch[AcJacobian.voltage(bus)])));
    }
    return worst;
  }

  private static double injectionMw(Grid grid, OperatingPoint point, int bus) {
    return point.injectionMw(grid, bus) + grid.dependence(bus).extraMw(point.voltagePu[bus]);
  }

  private static double injectionMvar(Grid grid, OperatingPoint point, int bus) {
    return point.injectionMvar(grid, bus) + grid.dependence(bus).extraMvar(point.voltagePu[bus]);
  }
}
