package io.gridloop.control.internal.limits;

import io.gridloop.control.Cycle.Restraint;
import io.gridloop.control.internal.estimation.Estimate;
import io.gridloop.control.internal.sensitivity.OutageFactors;
import io.gridloop.grid.equations.AcJacobian;
import java.util.OptionalDouble;
import java.util.stream.Stream;

/**
 * What a branch may carry after one outage. It follows from today's flows, and is no violation of
 * the present.
 */
final class OutageLimit extends FlowLimit {
  /** After the ids of all other kinds. */
  private static final int FIRST_ID = 1 << 30;

  private final OutageFactors flow;
  private final int outage;

  OutageLimit(Estimate estimate, int outage, OutageFactors flow, double limitMva) {
    super(
        estimate,
        flow.end(),
        limitMva,
        flow.mw() + flow.varyingMw(estimate::flowMw, estimate::flowMvar),
        flow.mvar() + flow.varyingMvar(estimate::flowMw, estimate::flowMvar),
        flow.voltagePu());
    this.outage = outage;
    this.flow = flow;
  }

  @Override
  public int id() {
    return FIRST_ID + (int) ((2L * outage * estimate.grid().branches().size() + end) % FIRST_ID);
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
  double changeMw(AcJacobian jacobian, double[] state) {
    return flow.varyingMw(
        at -> jacobian.flowChangeMw(at, state), at -> jacobian.flowChangeMvar(at, state));
  }

  @Override
  double changeMvar(AcJacobian jacobian, double[] state) {
    return flow.varyingMvar(
        at -> jacobian.flowChangeMw(at, state), at -> jacobian.flowChangeMvar(at, state));
  }

  @Override
  void addGradient(double byMw, double byMvar, AcJacobian jacobian, double[] gradient) {
    super.addGradient(byMw, byMvar, jacobian, gradient);
    for (OutageFactors.Share share : flow.shares()) {
      jacobian.addFlowGradient(
          share.end(),
          byMw * share.mwByMw() + byMvar * share.mvarByMw(),
          byMw * share.mwByMvar() + byMvar * share.mvarByMvar(),
          gradient);
    }
  }

  @Override
  public boolean isPresent() {
    return false;
  }

  @Override
  public OptionalDouble permittedS() {
    return OptionalDouble.empty();
  }

  @Override
  public Stream<Restraint> restraints() {
    return Stream.of(new Restraint(element(), Restraint.Kind.POST_OUTAGE_RATING));
  }
}
