package io.gridloop.control.internal.security;

import io.gridloop.control.internal.estimation.Estimate;
import io.gridloop.control.internal.sensitivity.Linearization;
import io.gridloop.grid.Generator;
import io.gridloop.grid.Grid;
import io.gridloop.grid.OperatingPoint;
import io.gridloop.grid.equations.AcJacobian;
import io.gridloop.grid.equations.Admittances;
import io.gridloop.grid.internal.Newton;
import java.util.Arrays;
import java.util.Optional;

/**
 * The AC state after an outage, by Newton's method from the estimate.
 *
 * <p>It needs neither angles nor loads. Each branch end gets the mutual admittance with which equal
 * angles give its estimated flow, and each bus must go on injecting what it did. The angles are
 * then changes. The reference makes up for what is lost.
 */
final class PostOutageFlow {
  /**
   * Screening needs no more than meters resolve, and new factors cost more than slow iterations.
   * Steps are damped, since the start may be far off.
   */
  private static final Newton.Tuning ROUGH = new Newton.Tuning(0.05, 0.55, 0.15, 0.4, true);

  private final Estimate before;
  private final Linearization scratch;
  private final Admittances turned;
  private final double[] injectionMw;
  private final double[] injectionMvar;

  /** It factorizes the scratch as it likes. */
  PostOutageFlow(Estimate before, Linearization scratch) {
    this.before = before;
    this.scratch = scratch;
    Grid grid = before.grid();
    OperatingPoint point = before.copyOfPoint();
    turned = before.admittances().copy();
    for (int end = 0; end < point.flowMw.length; end++) {
      if (grid.isLive(end / 2)) {
        double own = point.voltagePu[grid.busOfEnd(end)];
        double both = own * point.voltagePu[grid.busOfEnd(end ^ 1)];
        turned.mutualG[end] = (point.flowMw[end] - own * own * turned.ownG[end]) / both;
        turned.mutualB[end] = -(point.flowMvar[end] + own * own * turned.ownB[end]) / both;
      }
    }
    injectionMw = new double[grid.buses().size()];
    injectionMvar = new double[injectionMw.length];
    for (int bus = 0; bus < injectionMw.length; bus++) {
      injectionMw[bus] =
          point.injectionMw(grid, bus) + grid.dependence(bus).extraMw(point.voltagePu[bus]);
      injectionMvar[bus] =
          point.injectionMvar(grid, bus) + grid.dependence(bus).extraMvar(point.voltagePu[bus]);
    }
  }

  /**
   * Empty if there is no solution.
   *
   * @param guess a change of state to start from
   */
  Optional<Estimate> solve(PostOutageGrid trip, Optional<double[]> guess) {
    if (trip.grid().references().length == 0) {
      return Optional.empty();
    }
    AcJacobian jacobian = scratch.unfactorized(trip.grid());
    return guess
        .flatMap(start -> iterate(trip, jacobian, start))
        .or(
            () -> {
              jacobian.forgetPivots();
              return iterate(trip, jacobian, new double[jacobian.size()]);
            });
  }

  private Optional<Estimate> iterate(PostOutageGrid trip, AcJacobian jacobian, double[] start) {
    Grid grid = trip.grid();
    double[] mw = injectionMw.clone();
    double[] mvar = injectionMvar.clone();
    for (int g = 0; grid != before.grid() && g < grid.generators().size(); g++) {
      if (before.grid().isRunning(g) && !grid.isRunning(g)) {
        Generator unit = grid.generators().get(g);
        mw[grid.busOfGenerator(g)] -=
            Double.isNaN(before.outputMw(g)) ? unit.outputMw() : before.outputMw(g);
        mvar[grid.busOfGenerator(g)] -= unit.hasRegulator() ? 0 : unit.outputMvar();
      }
    }
    ReactiveLimitsLoop regulators = new ReactiveLimitsLoop(before, grid, mw, mvar, injectionMvar);
    OperatingPoint point = new OperatingPoint(grid);
    Arrays.setAll(point.voltagePu, bus -> grid.isLiveHub(bus) ? before.voltagePu(bus) : 0);
    Newton newton =
        new Newton(grid, jacobian, trip.without(turned), point, new double[mw.length], ROUGH);
    return newton.move(start)
            && newton.iterate(
                regulators.given, worstMva -> regulators.review(newton, point, worstMva))
        ? Optional.of(
            before.afterOutage(
                grid,
                trip.without(before.admittances()),
                point,
                regulators.given.regulated(),
                regulators.mvar))
        : Optional.empty();
  }
}
