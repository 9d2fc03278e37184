package io.gridloop.control;

import io.gridloop.grid.Grid;
import io.gridloop.grid.OperatingPoint;
import io.gridloop.grid.Range;
import io.gridloop.grid.equations.AcJacobian;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;

/**
 * The limits that the controller guards, numbered: every branch end, then every bus. Values are MVA
 * at nominal voltage for an end, and pu for a bus.
 */
final class Limits {
  /** The slack's schedule may be out of date, so no more than this share of a limit rests on it. */
  private static final double MAX_DRIFT = 0.015;

  private static final double DOUBT_OF_RECKONING = 0.75;

  final Estimate estimate;
  private final Grid grid;
  private final int ends;
  private IntToDoubleFunction asMeasured = this::value;
  private IntToDoubleFunction excessAfterAgc = this::excess;

  Limits(Estimate estimate) {
    this.estimate = estimate;
    grid = estimate.grid;
    ends = 2 * grid.branches().size();
  }

  int size() {
    return ends + grid.buses().size();
  }

  boolean isFlow(int limit) {
    return limit < ends;
  }

  int busOf(int limit) {
    return limit - ends;
  }

  int ofBus(int bus) {
    return ends + bus;
  }

  /** Whether the limit applies and its value is known. */
  boolean isWatched(int limit) {
    return isFlow(limit)
        ? estimate.branchKnown[limit / 2] && Double.isFinite(grid.ratingMva(limit / 2))
        : estimate.busKnown[busOf(limit)] && !estimate.regulated[busOf(limit)];
  }

  /** Of a branch's two ends, only the more loaded one stands for it. */
  boolean standsForElement(int limit) {
    return !isFlow(limit) || estimate.point.moreLoadedEnd(grid, limit / 2) == limit;
  }

  String element(int limit) {
    return isFlow(limit)
        ? grid.branches().get(limit / 2).id()
        : grid.buses().get(busOf(limit)).id();
  }

  double value(int limit) {
    return isFlow(limit)
        ? estimate.point.loadingMva(grid, limit)
        : estimate.point.voltagePu[busOf(limit)];
  }

  Range range(int limit) {
    return isFlow(limit)
        ? new Range(Double.NEGATIVE_INFINITY, grid.ratingMva(limit / 2))
        : grid.buses().get(busOf(limit)).voltageLimitsPu();
  }

  /** How far the value is beyond its limit; negative inside. */
  double excess(int limit) {
    return excessOf(limit, value(limit));
  }

  double excessOf(int limit, double value) {
    return isFlow(limit) ? value - grid.ratingMva(limit / 2) : range(limit).excess(value);
  }

  /** Call before dead reckoning moves the estimate. */
  void rememberMeasured() {
    double[] values = new double[size()];
    Arrays.setAll(values, this::value);
    asMeasured = limit -> values[limit];
  }

  /**
   * How far the value may be off for want of a fresh reading: commands get lost, and models err.
   */
  double doubt(int limit) {
    return DOUBT_OF_RECKONING * Math.abs(value(limit) - asMeasured.applyAsDouble(limit))
        + (isFlow(limit) ? estimate.noise.deadbandMva() : estimate.noise.deadbandPu());
  }

  /** Takes into account, from now on, what AGC has yet to do. */
  void expectAgc(Linearization linearization) {
    Step pending = estimate.pendingAgc();
    if (!pending.isEmpty()) {
      double[] state = linearization.response(estimate, pending);
      AcJacobian jacobian = linearization.at(estimate);
      excessAfterAgc = limit -> excessOf(limit, valueAfter(limit, jacobian, state));
    }
  }

  /** How much of a margin AGC is expected to undo. */
  double drift(int limit) {
    return Math.max(
        0,
        Math.min(
            excessAfterAgc.applyAsDouble(limit) - excess(limit),
            MAX_DRIFT * (isFlow(limit) ? range(limit).max() : 0.1)));
  }

  /** 1 if the nearer bound is the upper one, else -1. */
  int side(int limit) {
    Range range = range(limit);
    return value(limit) - range.max() >= range.min() - value(limit) ? 1 : -1;
  }

  /** The standard deviation of one reading of the value. */
  double sigma(int limit) {
    return sigmaOf(limit, value(limit));
  }

  double sigmaOf(int limit, double value) {
    return isFlow(limit) ? estimate.noise.flow() * value : estimate.noise.voltagePu();
  }

  /** Converts a value to the unit in which the limit was given. */
  double inOwnUnit(int limit, double value) {
    return isFlow(limit) ? value / grid.mvaPerRatingUnit(limit / 2) : value;
  }

  boolean isCurrent(int limit) {
    return isFlow(limit) && grid.isRatedByCurrent(limit / 2);
  }

  /** The value after a change of state: linear in P, Q and V, but exact in their magnitude. */
  double valueAfter(int limit, AcJacobian jacobian, double[] state) {
    int bus = isFlow(limit) ? grid.busOfEnd(limit) : busOf(limit);
    double voltage = estimate.point.voltagePu[bus] + state[AcJacobian.voltage(bus)];
    if (!isFlow(limit)) {
      return voltage;
    }
    double mw = estimate.point.flowMw[limit] + jacobian.flowChangeMw(limit, state);
    double mvar = estimate.point.flowMvar[limit] + jacobian.flowChangeMvar(limit, state);
    return Math.sqrt(mw * mw + mvar * mvar)
        / (isCurrent(limit) ? Math.max(voltage, Estimate.MIN_VOLTAGE_PU) : 1);
  }

  /** The gradient of the excess by the inputs of the {@link AcJacobian}. */
  double[] gradient(int limit, AcJacobian jacobian) {
    OperatingPoint point = estimate.point;
    double[] gradient = new double[2 * grid.buses().size()];
    if (isFlow(limit)) {
      int bus = grid.busOfEnd(limit);
      double scale = 1 / (point.flowMva(limit) * (isCurrent(limit) ? point.voltagePu[bus] : 1));
      jacobian.addFlowGradient(
          limit, scale * point.flowMw[limit], scale * point.flowMvar[limit], gradient);
      gradient[AcJacobian.voltage(bus)] -=
          isCurrent(limit) ? value(limit) / point.voltagePu[bus] : 0;
    } else {
      gradient[AcJacobian.voltage(busOf(limit))] = side(limit);
    }
    jacobian.solveTransposed(gradient);
    return gradient;
  }

  /** Replaces the estimate's value, keeping a flow's power factor. */
  void setValue(int limit, double value) {
    if (isFlow(limit)) {
      double factor = value / value(limit);
      estimate.point.flowMw[limit] *= factor;
      estimate.point.flowMvar[limit] *= factor;
    } else {
      estimate.point.voltagePu[busOf(limit)] = value;
    }
  }
}
