package io.gridloop.control.internal.limits;

import io.gridloop.control.Cycle.Restraint;
import io.gridloop.control.Cycle.Violation;
import io.gridloop.control.Setting;
import io.gridloop.control.Settings;
import io.gridloop.control.internal.estimation.Estimate;
import io.gridloop.control.internal.windows.Frame;
import io.gridloop.grid.Branch;
import io.gridloop.grid.OperatingPoint;
import io.gridloop.grid.equations.AcJacobian;
import java.util.OptionalDouble;
import java.util.stream.Stream;

/** The rating of a branch at one of its ends. Values are MVA at nominal voltage. */
sealed class FlowLimit implements WatchedLimit permits OutageLimit {

  final Estimate estimate;
  final int end;
  private final int bus;
  private final double ratingMva;
  private final double mw;
  private final double mvar;
  private final boolean byCurrent;

  /** What turns MVA into the value: the voltage if the rating is in amperes, and otherwise 1. */
  private final double voltagePu;

  FlowLimit(Estimate estimate, int end) {
    this(
        estimate,
        end,
        estimate.grid().ratingMva(end / 2),
        estimate.flowMw(end),
        estimate.flowMvar(end),
        estimate.voltagePu(estimate.grid().busOfEnd(end)));
  }

  FlowLimit(
      Estimate estimate, int end, double ratingMva, double mw, double mvar, double voltagePu) {
    this.estimate = estimate;
    this.end = end;
    this.ratingMva = ratingMva;
    this.mw = mw;
    this.mvar = mvar;
    bus = estimate.grid().busOfEnd(end);
    byCurrent = estimate.grid().isRatedByCurrent(end / 2);
    this.voltagePu = byCurrent ? voltagePu : 1;
  }

  double changeMw(AcJacobian jacobian, double[] state) {
    return jacobian.flowChangeMw(end, state);
  }

  double changeMvar(AcJacobian jacobian, double[] state) {
    return jacobian.flowChangeMvar(end, state);
  }

  /** Adds the gradient of a weighted sum of the MW and the MVAr. */
  void addGradient(double byMw, double byMvar, AcJacobian jacobian, double[] gradient) {
    jacobian.addFlowGradient(end, byMw, byMvar, gradient);
  }

  @Override
  public int branchEnd() {
    return end;
  }

  @Override
  public Violation.Kind kindOf(double value) {
    return Violation.Kind.OVERLOAD;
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
    return estimate.moreLoadedEnd(end / 2) == end;
  }

  @Override
  public double value() {
    return Math.sqrt(mw * mw + mvar * mvar) / voltagePu;
  }

  /** Keeps the flow's power factor. */
  @Override
  public void putInto(OperatingPoint point, double value) {
    double factor = value / point.loadingMva(estimate.grid(), end);
    point.flowMw[end] *= factor;
    point.flowMvar[end] *= factor;
  }

  /** Linear in P, Q and V, but exact in their magnitude. */
  @Override
  public double valueAfter(AcJacobian jacobian, double[] state) {
    double p = mw + changeMw(jacobian, state);
    double q = mvar + changeMvar(jacobian, state);
    double mva = Math.sqrt(p * p + q * q);
    return byCurrent
        ? mva / Math.max(voltagePu + state[AcJacobian.voltage(bus)], Frame.MIN_VOLTAGE_PU)
        : mva;
  }

  @Override
  public double excessOf(double value) {
    return value - ratingMva;
  }

  @Override
  public double face(AcJacobian jacobian, double[] state) {
    return StrictMath.atan2(mvar + changeMvar(jacobian, state), mw + changeMw(jacobian, state));
  }

  @Override
  public double addTangent(
      double face, double near, double factor, AcJacobian jacobian, double[] gradient) {

    double byMw = StrictMath.cos(face) / voltagePu;
    double byMvar = StrictMath.sin(face) / voltagePu;
    addGradient(factor * byMw, factor * byMvar, jacobian, gradient);
    // A rating in amperes is |S| ≤ rating·V.
    gradient[AcJacobian.voltage(bus)] -= byCurrent ? factor * (ratingMva + near) / voltagePu : 0;
    return byMw * mw + byMvar * mvar - ratingMva;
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
