package io.gridloop.control.internal.limits;

import io.gridloop.control.Cycle.Restraint;
import io.gridloop.control.Cycle.Violation;
import io.gridloop.control.Setting;
import io.gridloop.control.Settings;
import io.gridloop.control.internal.estimation.Estimate;
import io.gridloop.control.internal.windows.Frame;
import io.gridloop.grid.Branch;
import io.gridloop.grid.Grid;
import io.gridloop.grid.OperatingPoint;
import io.gridloop.grid.equations.AcJacobian;
import java.util.OptionalDouble;
import java.util.stream.Stream;

/** The rating of a branch at one of its ends. Values are MVA at nominal voltage. */
public final class FlowLimit implements WatchedLimit {
  private static final double MAX_DRIFT = 0.015;

  private final Estimate estimate;
  private final OperatingPoint point;
  private final int end;
  private final int bus;
  private final double ratingMva;
  private final boolean byCurrent;

  FlowLimit(Estimate estimate, int end) {
    this.estimate = estimate;
    this.end = end;
    point = estimate.point();
    Grid grid = estimate.grid();
    bus = grid.busOfEnd(end);
    ratingMva = grid.ratingMva(end / 2);
    byCurrent = grid.isRatedByCurrent(end / 2);
  }

  /** The branch end. */
  @Override
  public int id() {
    return end;
  }

  @Override
  public int bus() {
    return bus;
  }

  @Override
  public String element() {
    return branch().id();
  }

  private Branch branch() {
    return estimate.grid().branches().get(end / 2);
  }

  @Override
  public boolean standsForElement() {
    return point.moreLoadedEnd(estimate.grid(), end / 2) == end;
  }

  @Override
  public double value() {
    return byCurrent ? point.flowMva(end) / point.voltagePu[bus] : point.flowMva(end);
  }

  /** Keeps the flow's power factor. */
  @Override
  public void setValue(double value) {
    double factor = value / value();
    point.flowMw[end] *= factor;
    point.flowMvar[end] *= factor;
  }

  /** Linear in P, Q and V, but exact in their magnitude. */
  @Override
  public double valueAfter(AcJacobian jacobian, double[] state) {
    double mw = point.flowMw[end] + jacobian.flowChangeMw(end, state);
    double mvar = point.flowMvar[end] + jacobian.flowChangeMvar(end, state);
    double mva = Math.sqrt(mw * mw + mvar * mvar);
    return byCurrent
        ? mva
            / Math.max(point.voltagePu[bus] + state[AcJacobian.voltage(bus)], Frame.MIN_VOLTAGE_PU)
        : mva;
  }

  @Override
  public double excessOf(double value) {
    return value - ratingMva;
  }

  @Override
  public double face(AcJacobian jacobian, double[] state) {
    return StrictMath.atan2(
        point.flowMvar[end] + jacobian.flowChangeMvar(end, state),
        point.flowMw[end] + jacobian.flowChangeMw(end, state));
  }

  @Override
  public double addTangent(
      double face, double near, double factor, AcJacobian jacobian, double[] gradient) {
    double voltagePu = byCurrent ? point.voltagePu[bus] : 1;
    double byMw = StrictMath.cos(face) / voltagePu;
    double byMvar = StrictMath.sin(face) / voltagePu;
    jacobian.addFlowGradient(end, factor * byMw, factor * byMvar, gradient);
    // A rating in amperes is |S| ≤ rating·V.
    gradient[AcJacobian.voltage(bus)] -= byCurrent ? factor * (ratingMva + near) / voltagePu : 0;
    return byMw * point.flowMw[end] + byMvar * point.flowMvar[end] - ratingMva;
  }

  @Override
  public double weight(Settings settings) {
    return 1;
  }

  @Override
  public long currentMs() {
    return estimate.flowCurrentMs(end);
  }

  @Override
  public double sigma(double value) {
    return estimate.precision().sigmaMva(estimate.grid().buses().size() + end / 2, value);
  }

  @Override
  public double deadband() {
    return estimate.precision().noise().blurMva();
  }

  @Override
  public double margin(Settings settings) {
    return settings.get(Setting.MARGIN) * ratingMva;
  }

  @Override
  public double span() {
    return ratingMva;
  }

  @Override
  public double maxDrift() {
    return MAX_DRIFT * ratingMva;
  }

  @Override
  public double inOwnUnit(double value) {
    return value / estimate.grid().mvaPerRatingUnit(end / 2);
  }

  @Override
  public OptionalDouble permittedS() {
    return branch().rating().permittedS(inOwnUnit(value()));
  }

  @Override
  public Violation violation(OptionalDouble remaining, OptionalDouble permittedS, boolean alarm) {
    return new Violation(
        element(),
        Violation.Kind.OVERLOAD,
        inOwnUnit(value()),
        branch().rating().limit(),
        byCurrent ? Violation.Unit.AMPERE : Violation.Unit.MVA,
        remaining,
        permittedS,
        alarm);
  }

  @Override
  public Stream<Restraint> restraints() {
    return Stream.of(new Restraint(element(), Restraint.Kind.RATING));
  }
}
