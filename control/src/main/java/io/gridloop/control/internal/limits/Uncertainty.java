package io.gridloop.control.internal.limits;

import java.util.function.ToDoubleFunction;

/** How far the watched values may be from where they seem, beyond the meters' noise. */
public final class Uncertainty {
  private static final double DOUBT_OF_RECKONING = 0.75;

  private final ToDoubleFunction<WatchedLimit> asMeasured;
  private final ToDoubleFunction<WatchedLimit> excessAfterAgc;
  private final ToDoubleFunction<WatchedLimit> onItsWay;
  private final ToDoubleFunction<WatchedLimit> guard;

  /**
   * From other views of each limit.
   *
   * @param asMeasured its value before dead reckoning moved it
   * @param excessAfterAgc its excess once AGC has done what it has yet to do
   * @param onItsWay what trailing units are trusted to add to its excess
   */
  Uncertainty(
      ToDoubleFunction<WatchedLimit> asMeasured,
      ToDoubleFunction<WatchedLimit> excessAfterAgc,
      ToDoubleFunction<WatchedLimit> onItsWay,
      ToDoubleFunction<WatchedLimit> guard) {
    this.onItsWay = onItsWay;
    this.guard = guard;
    this.asMeasured = asMeasured;
    this.excessAfterAgc = excessAfterAgc;
  }

  static Uncertainty none() {
    return new Uncertainty(WatchedLimit::value, WatchedLimit::excess, limit -> 0, limit -> 0);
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

  /** What trailing units will still add to its excess; negative if they will relieve it. */
  public double onItsWay(WatchedLimit limit) {
    return onItsWay.applyAsDouble(limit);
  }

  /** How far inside to stay, for what it has been seen to do by itself. */
  public double guard(WatchedLimit limit) {
    return guard.applyAsDouble(limit);
  }

  /** With guards of at least this. */
  public Uncertainty guarding(ToDoubleFunction<WatchedLimit> least) {
    return new Uncertainty(
        asMeasured,
        excessAfterAgc,
        onItsWay,
        limit -> Math.max(guard(limit), least.applyAsDouble(limit)));
  }
}
