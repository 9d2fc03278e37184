package io.gridloop.control.internal.limits;

import io.gridloop.control.Cycle.Restraint;
import io.gridloop.control.Settings;
import io.gridloop.grid.equations.AcJacobian;
import java.util.stream.Stream;

/**
 * A rating or a band, at a value that the grid may truly have. A plan must not make it worse, but
 * it raises no alarm.
 */
record StoryLimit(int id, WatchedLimit told) implements Limit {
  @Override
  public int bus() {
    return told.bus();
  }

  @Override
  public double excess() {
    return told.excess();
  }

  @Override
  public double excessAfter(AcJacobian jacobian, double[] state) {
    return told.excessAfter(jacobian, state);
  }

  @Override
  public double face(AcJacobian jacobian, double[] state) {
    return told.face(jacobian, state);
  }

  @Override
  public double addTangent(
      double face, double near, double factor, AcJacobian jacobian, double[] gradient) {
    return told.addTangent(face, near, factor, jacobian, gradient);
  }

  @Override
  public double weight(Settings settings) {
    return told.weight(settings);
  }

  @Override
  public double tolerance(Settings settings) {
    return told.tolerance(settings);
  }

  @Override
  public Stream<Restraint> restraints() {
    return told.restraints();
  }
}
