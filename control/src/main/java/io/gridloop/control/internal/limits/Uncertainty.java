package io.gridloop.control.internal.limits;

import java.util.function.ToDoubleFunction;

/** How far the watched values may be from where they seem, beyond the meters' noise. */
public final class Uncertainty {
  private static final double DOUBT_OF_RECKONING = 0.75;

  private final ToDoubleFunction<WatchedLimit> asMeasured;
  private final ToDoubleFunction<WatchedLimit> excessAfterAgc;

  /**
   * From two other views of each limit.
   *
   * @param asMeasured its value before dead reckoning moved it
   * @param excessAfterAgc its excess once AGC has done what it has yet to do
   */
  Uncertainty(
      ToDoubleFunction<WatchedLimit> asMeasured, ToDoubleFunction<WatchedLimit> excessAfterAgc) {
    this.asMeasured = asMeasured;
    this.excessAfterAgc = excessAfterAgc;
  }

  /** For want of a fresh reading: commands get lost, and models err. */
  public double doubt(WatchedLimit limit) {
    return DOUBT_OF_RECKONING * Math.abs(limit.value() - asMeasured.applyAsDouble(limit))
        + limit.deadband();
  }

  /** How much of a margin AGC is expected to undo. The reference's schedule may be out of date. */
  public double drift(WatchedLimit limit) {
    return Math.max(
        0, Math.min(excessAfterAgc.applyAsDouble(limit) - limit.excess(), limit.maxDrift()));
  }
}
