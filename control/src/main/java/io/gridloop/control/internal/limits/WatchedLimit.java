package io.gridloop.control.internal.limits;

import io.gridloop.control.Cycle.Restraint;
import io.gridloop.control.Cycle.Violation;
import io.gridloop.control.Settings;
import io.gridloop.grid.OperatingPoint;
import io.gridloop.grid.equations.AcJacobian;
import java.util.OptionalDouble;
import java.util.stream.Stream;

/** A limit on a measured value. Breaking it is a violation, which raises an alarm. */
public interface WatchedLimit extends Limit {
  String element();

  /** The end of the branch whose flow it limits; −1 if it limits no single flow. */
  default int branchEnd() {
    return -1;
  }

  /** How a value would break it. */
  Violation.Kind kindOf(double value);

  /** As a plan must keep it. */
  default Limit forPlans() {
    return this;
  }

  /** Limits with the same subject are within reach, or beyond it, together. */
  default String subject() {
    return element();
  }

  /** Of an element's limits only one is reported, and counts in L. */
  boolean standsForElement();

  double value();

  /** Gives a copy of the estimate's point this value instead. */
  void putInto(OperatingPoint point, double value);

  double valueAfter(AcJacobian jacobian, double[] state);

  double excessOf(double value);

  /** When the value was last known to hold. */
  long currentMs();

  /** The standard deviation of one reading of such a value. */
  double sigma(double value);

  /** How far the value may be off for its meter's resolution and deadband. */
  double deadband();

  /** How far inside it a plan aims when the data is exact. */
  double margin(Settings settings);

  /** The size that ξ is a share of: a rating, or half a band. Infinite if it has none. */
  double span();

  /** False if it limits what would happen after an outage. */
  default boolean isPresent() {
    return true;
  }

  /** Converts a value, or a change of it, to the unit in which the limit was given. */
  double inOwnUnit(double value);

  /** How long the present value may last in all; empty if the limit does not say. */
  OptionalDouble permittedS();

  Violation violation(OptionalDouble remaining, OptionalDouble permittedS, boolean alarm);

  /** The units nearby that would have helped, had they not been exhausted already. */
  default Stream<Restraint> exhaustedNearby() {
    return Stream.empty();
  }

  @Override
  default double excess() {
    return excessOf(value());
  }

  @Override
  default double excessAfter(AcJacobian jacobian, double[] state) {
    return excessOf(valueAfter(jacobian, state));
  }

  @Override
  default double tolerance(Settings settings) {
    return 1e-4 / weight(settings);
  }
}
