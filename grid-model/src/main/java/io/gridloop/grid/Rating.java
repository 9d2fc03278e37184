package io.gridloop.grid;

import java.util.Comparator;
import java.util.List;
import java.util.OptionalDouble;

/**
 * What a branch may carry at either end.
 *
 * @param limit for an unlimited time; infinite for an unrated branch
 * @param temporary higher limits for bounded times, lowest first
 */
public record Rating(double limit, Unit unit, List<Temporary> temporary) {
  public static final Rating NONE = mva(Double.POSITIVE_INFINITY);

  /** Amperes refer to the from bus's base voltage. */
  public enum Unit {
    MVA,
    AMPERE
  }

  /** A flow up to {@code limit} may last for {@code durationS}. */
  public record Temporary(double limit, double durationS) {}

  public Rating {
    if (!(limit > 0)) {
      throw new InputException("a rating must be positive, not " + limit);
    }
    for (Temporary step : temporary) {
      if (!(step.limit() > limit && step.durationS() >= 0)) {
        throw new InputException(
            "a temporary rating needs a duration, and a limit above the permanent one");
      }
    }
    temporary = temporary.stream().sorted(Comparator.comparingDouble(Temporary::limit)).toList();
  }

  public static Rating mva(double limit) {
    return new Rating(limit, Unit.MVA, List.of());
  }

  public boolean isLimited() {
    return Double.isFinite(limit);
  }

  /** How long an overload may last: 0 above every temporary limit, empty if there are none. */
  public OptionalDouble permittedS(double flow) {
    for (Temporary step : temporary) {
      if (flow <= step.limit()) {
        return OptionalDouble.of(step.durationS());
      }
    }
    return temporary.isEmpty() ? OptionalDouble.empty() : OptionalDouble.of(0);
  }

  /** What holds after an outage: the highest temporary limit, or else the permanent one. */
  public double postOutageLimit() {
    return temporary.isEmpty() ? limit : temporary.get(temporary.size() - 1).limit();
  }
}
