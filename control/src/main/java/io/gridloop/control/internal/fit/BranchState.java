package io.gridloop.control.internal.fit;

import io.gridloop.control.internal.meters.Power;
import io.gridloop.control.internal.topology.Points;
import io.gridloop.grid.equations.Admittances;
import org.jspecify.annotations.Nullable;

/**
 * A state of one branch that obeys its model, and is near its readings. The equations are
 * linearized there.
 */
record BranchState(
    double fromMw,
    double fromMvar,
    double fromPu,
    double toMw,
    double toMvar,
    double toPu,
    double angleRad,
    Basis basis) {
  /** What the state rests on. */
  enum Basis {
    READINGS,
    /** Readings of another moment, or a fit. */
    HINTS,
    GUESS
  }

  /** No branch carries more than makes this drop in its impedance. */
  private static final double MAX_DROP_PU = 0.6;

  /**
   * From the quieter of its metered ends, since a wild reading would make wild losses.
   *
   * @param fitted by end, the MW and MVAr of an earlier fit
   */
  static BranchState of(Scan scan, int branch, double @Nullable [][] fitted) {
    Points points = scan.points();
    int from = 2 * branch;
    double fromMva =
        Math.abs(scan.value(points.flowMw(from))) + Math.abs(scan.value(points.flowMvar(from)));
    double toMva =
        Math.abs(scan.value(points.flowMw(from + 1)))
            + Math.abs(scan.value(points.flowMvar(from + 1)));
    int end = toMva < fromMva || (Double.isNaN(fromMva) && !Double.isNaN(toMva)) ? from + 1 : from;
    double mw = scan.value(points.flowMw(end));
    double mvar = scan.value(points.flowMvar(end));
    Basis basis = Basis.READINGS;
    if (Double.isNaN(mw + mvar)) {
      end = scan.frame().hasFlow(from) || !scan.frame().hasFlow(from + 1) ? from : from + 1;
      mw = scan.frame().value(points.flowMw(end));
      mvar = scan.frame().value(points.flowMvar(end));
      basis = Double.isNaN(mw + mvar) && fitted == null ? Basis.GUESS : Basis.HINTS;
    }
    mw = !Double.isNaN(mw) ? mw : fitted == null ? 0 : fitted[0][end];
    mvar = !Double.isNaN(mvar) ? mvar : fitted == null ? 0 : fitted[1][end];

    Admittances y = scan.admittances();
    double mostMva =
        MAX_DROP_PU * Math.sqrt(y.mutualG[end] * y.mutualG[end] + y.mutualB[end] * y.mutualB[end]);
    double shrink = Math.min(1, mostMva / Math.sqrt(mw * mw + mvar * mvar));
    mw *= shrink;
    mvar *= shrink;
    double pu = scan.plausibleVoltagePu(scan.grid().busOfEnd(end));
    Admittances.FarEnd far = y.across(end, pu, mw, mvar);
    // The part of the flow that depends on the far bus is V·V_far·conj(y_mutual)·exp(j·angle).
    double wMw = mw - pu * pu * y.ownG[end];
    double wMvar = mvar + pu * pu * y.ownB[end];
    double angle =
        StrictMath.atan2(
            wMw * y.mutualB[end] + wMvar * y.mutualG[end],
            wMw * y.mutualG[end] - wMvar * y.mutualB[end]);
    return end == from
        ? new BranchState(mw, mvar, pu, far.flowMw(), far.flowMvar(), far.voltagePu(), angle, basis)
        : new BranchState(
            far.flowMw(), far.flowMvar(), far.voltagePu(), mw, mvar, pu, -angle, basis);
  }

  double loss(Power power) {
    return power == Power.ACTIVE ? fromMw + toMw : fromMvar + toMvar;
  }

  /** In the middle of the branch, towards its to end. */
  double through(Power power) {
    return (power == Power.ACTIVE ? fromMw - toMw : fromMvar - toMvar) / 2;
  }
}
