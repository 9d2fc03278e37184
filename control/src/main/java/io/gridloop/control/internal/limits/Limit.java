package io.gridloop.control.internal.limits;

import io.gridloop.control.Cycle.Restraint;
import io.gridloop.control.Settings;
import io.gridloop.grid.equations.AcJacobian;
import java.util.stream.Stream;

/**
 * Something that a plan must keep, as it stands in this cycle. Its <em>excess</em> is how far it is
 * broken, negative inside, and is convex in the change of state. Outside this package a limit is
 * known by this interface and {@link WatchedLimit} alone. {@link Limits} lists the kinds.
 */
public interface Limit {
  /** The same in every cycle of a model, and different from every other limit's. */
  int id();

  /** Where it is, which also tells its island. */
  int bus();

  double excess();

  /** After a change of the Jacobian's state. */
  double excessAfter(AcJacobian jacobian, double[] state);

  /** Which way the value points after a change of state: a sign, or the angle of a flow. */
  double face(AcJacobian jacobian, double[] state);

  /**
   * Adds the gradient by the state, times a factor, of the excess's tangent on a face.
   *
   * @param near the excess at which the tangent should be most exact
   * @return the tangent's value where the state does not change
   */
  double addTangent(
      double face, double near, double factor, AcJacobian jacobian, double[] gradient);

  /** How each of the Jacobian's inputs changes the excess now, times a factor. It costs a solve. */
  default double[] gradientByInputs(double factor, AcJacobian jacobian) {
    double[] gradient = new double[jacobian.size()];
    addTangent(face(jacobian, gradient), excess(), factor, jacobian, gradient);
    jacobian.solveTransposed(gradient);
    return gradient;
  }

  /** The MVA of overload that weigh as much as an excess of 1. */
  default double weight(Settings settings) {
    return 1;
  }

  /** An excess that is not worth a row in a linear program. */
  double tolerance(Settings settings);

  /** Whether it only keeps a linear plan true, so that reaching it does no harm. */
  default boolean mayBeReached() {
    return false;
  }

  /** What to tell the operator when it holds the plan back. */
  Stream<Restraint> restraints();
}
