package io.gridloop.control.internal.limits;

import io.gridloop.control.Cycle.Restraint;
import io.gridloop.control.Settings;
import io.gridloop.grid.Grid;
import io.gridloop.grid.Range;
import io.gridloop.grid.equations.AcJacobian;
import java.util.Arrays;
import java.util.stream.Stream;

/**
 * The MVAr range of the regulators at a bus. Past it they would lose their voltage, and the linear
 * model with it, so a plan keeps it. Reaching it is no violation.
 */
record ReactiveLimit(Grid grid, int bus, double mvar, Range range) implements Limit {

  /** Less than a meter resolves. */
  private static final double TOLERANCE_MVAR = 0.05;

  /** After those of the branch ends and the voltages. */
  @Override
  public int id() {
    return 2 * grid.branches().size() + grid.buses().size() + bus;
  }

  @Override
  public double excess() {
    return range.excess(mvar);
  }

  @Override
  public double excessAfter(AcJacobian jacobian, double[] state) {
    return range.excess(mvar + jacobian.injectionChangeMvar(bus, state));
  }

  @Override
  public double face(AcJacobian jacobian, double[] state) {
    double after = mvar + jacobian.injectionChangeMvar(bus, state);
    return after - range.max() >= range.min() - after ? 1 : -1;
  }

  @Override
  public double addTangent(
      double face, double near, double factor, AcJacobian jacobian, double[] gradient) {
    jacobian.addInjectionGradient(bus, 0, factor * face, gradient);
    return face > 0 ? mvar - range.max() : range.min() - mvar;
  }

  @Override
  public boolean mayBeReached() {
    return true;
  }

  @Override
  public double tolerance(Settings settings) {
    return TOLERANCE_MVAR;
  }

  @Override
  public Stream<Restraint> restraints() {
    return restraints(grid, bus);
  }

  static Stream<Restraint> restraints(Grid grid, int bus) {
    return Arrays.stream(grid.generatorsAt(bus))
        .filter(grid::isRegulating)
        .mapToObj(g -> new Restraint(grid.generators().get(g).id(), Restraint.Kind.REACTIVE_RANGE));
  }
}
