package io.gridloop.control.internal.meters;

import io.gridloop.control.Cycle.Flag.Cause;
import java.math.BigDecimal;

/**
 * What is wrong with a reading, or with an equation of the model.
 *
 * @param factor that puts the reading right; NaN if it is left out
 * @param tolerance one that is left out is believed again once it is this near to the fit
 * @param sinceMs when it was found
 */
public record Suspect(Cause cause, double factor, double tolerance, long sinceMs) {
  public static Suspect leftOut(Cause cause, double tolerance, long nowMs) {
    return new Suspect(cause, Double.NaN, tolerance, nowMs);
  }

  public static Suspect corrected(Cause cause, double factor, long nowMs) {
    return new Suspect(cause, factor, 0, nowMs);
  }

  public boolean isLeftOut() {
    return Double.isNaN(factor);
  }

  String inWords() {
    return switch (cause) {
      case SIGN -> "its sign is wrong";
      case SCALE ->
          "its scale is wrong, and it must be multiplied by "
              + BigDecimal.valueOf(factor).stripTrailingZeros().toPlainString();
      case SWAPPED_ENDS -> "it shows the other end of the branch";
      case FROZEN -> "it is frozen, while its neighbours have moved on";
      default -> "its neighbours contradict it";
    };
  }
}
