package io.gridloop.control.internal.security;

import io.gridloop.control.Cycle.Restraint;
import io.gridloop.control.Cycle.Violation;
import io.gridloop.control.Setting;
import io.gridloop.control.Settings;
import io.gridloop.control.internal.estimation.Estimate;
import io.gridloop.control.internal.limits.WatchedLimit;
import io.gridloop.grid.OperatingPoint;
import io.gridloop.grid.equations.AcJacobian;
import java.util.OptionalDouble;
import java.util.stream.Stream;

/** What a branch may carry after one outage. Values are MVA at nominal voltage. */
final class OutageLimit implements WatchedLimit {
  /** After the ids of all other kinds. */
  private static final int FIRST_ID = 1 << 30;

  private final Estimate estimate;
  private final Exposure exposure;
  private final int outage;
  private final double limitMva;
  private final double voltagePu;
  private final double mw;
  private final double mvar;

  OutageLimit(Estimate estimate, int outage, Exposure exposure, double limitMva) {
    this.estimate = estimate;
    this.outage = outage;
    this.exposure = exposure;
    this.limitMva = limitMva;
    OperatingPoint point = estimate.point();
    voltagePu = estimate.grid().isRatedByCurrent(exposure.end() / 2) ? exposure.voltagePu() : 1;
    mw = exposure.mw(end -> point.flowMw[end], end -> point.flowMvar[end]);
    mvar = exposure.mvar(end -> point.flowMw[end], end -> point.flowMvar[end]);
  }

  @Override
  public int id() {
    return FIRST_ID
        + (int) ((2L * outage * estimate.grid().branches().size() + exposure.end()) % FIRST_ID);
  }

  @Override
  public int bus() {
    return estimate.grid().busOfEnd(exposure.end());
  }

  @Override
  public String element() {
    return estimate.grid().branches().get(exposure.end() / 2).id();
  }

  @Override
  public String subject() {
    return element() + " after " + outage;
  }

  @Override
  public boolean standsForElement() {
    return true;
  }

  @Override
  public double value() {
    return Math.sqrt(mw * mw + mvar * mvar) / voltagePu;
  }

  /** It follows from the flows, which are smoothed themselves. */
  @Override
  public void setValue(double value) {
    throw new UnsupportedOperationException();
  }

  private double mwAfter(AcJacobian jacobian, double[] state) {
    return mw
        - exposure.mw()
        + exposure.mw(
            end -> jacobian.flowChangeMw(end, state), end -> jacobian.flowChangeMvar(end, state));
  }

  private double mvarAfter(AcJacobian jacobian, double[] state) {
    return mvar
        - exposure.mvar()
        + exposure.mvar(
            end -> jacobian.flowChangeMw(end, state), end -> jacobian.flowChangeMvar(end, state));
  }

  @Override
  public double valueAfter(AcJacobian jacobian, double[] state) {
    double p = mwAfter(jacobian, state);
    double q = mvarAfter(jacobian, state);
    return Math.sqrt(p * p + q * q) / voltagePu;
  }

  @Override
  public double excessOf(double value) {
    return value - limitMva;
  }

  @Override
  public double face(AcJacobian jacobian, double[] state) {
    return StrictMath.atan2(mvarAfter(jacobian, state), mwAfter(jacobian, state));
  }

  @Override
  public double addTangent(
      double face, double near, double factor, AcJacobian jacobian, double[] gradient) {
    double byMw = StrictMath.cos(face) / voltagePu;
    double byMvar = StrictMath.sin(face) / voltagePu;
    jacobian.addFlowGradient(exposure.end(), factor * byMw, factor * byMvar, gradient);
    for (Exposure.Share share : exposure.shares()) {
      jacobian.addFlowGradient(
          share.end(),
          factor * (byMw * share.mwByMw() + byMvar * share.mvarByMw()),
          factor * (byMw * share.mwByMvar() + byMvar * share.mvarByMvar()),
          gradient);
    }
    return byMw * mw + byMvar * mvar - limitMva;
  }

  @Override
  public double weight(Settings settings) {
    return 1;
  }

  @Override
  public long currentMs() {
    return estimate.flowCurrentMs(exposure.end());
  }

  @Override
  public double sigma(double value) {
    return estimate
        .precision()
        .sigmaMva(estimate.grid().buses().size() + exposure.end() / 2, value);
  }

  @Override
  public double deadband() {
    return estimate.precision().noise().blurMva();
  }

  @Override
  public double margin(Settings settings) {
    return settings.get(Setting.MARGIN) * limitMva;
  }

  @Override
  public double span() {
    return limitMva;
  }

  @Override
  public double maxDrift() {
    return 0;
  }

  @Override
  public double inOwnUnit(double value) {
    return value / estimate.grid().mvaPerRatingUnit(exposure.end() / 2);
  }

  @Override
  public OptionalDouble permittedS() {
    return OptionalDouble.empty();
  }

  /** It is no violation of the present. */
  @Override
  public Violation violation(OptionalDouble remaining, OptionalDouble permittedS, boolean alarm) {
    throw new UnsupportedOperationException();
  }

  @Override
  public Stream<Restraint> restraints() {
    return Stream.of(new Restraint(element(), Restraint.Kind.POST_OUTAGE_RATING));
  }
}
