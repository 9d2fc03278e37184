package io.gridloop.control.internal.limits;

import io.gridloop.control.Settings;
import java.util.function.ToDoubleFunction;

/**
 * How far inside its limits the controller stays. Every margin is set here.
 *
 * <p>A value that is brought just to its limit crosses it again: by noise, by what AGC and slow
 * units have yet to do, or as loads wander. So a plan aims inside by the sum of those.
 *
 * @param byAgc what AGC is expected to add to a limit's excess
 * @param byTrailingUnits what units are trusted to add to it from earlier commands; negative if
 *     they will relieve it
 * @param byWander how far it may move by itself before units can answer
 */
public record Margins(
    ToDoubleFunction<WatchedLimit> byAgc,
    ToDoubleFunction<WatchedLimit> byTrailingUnits,
    ToDoubleFunction<WatchedLimit> byWander) {
  /** Of a state that is imagined, or too doubtful to compute with. */
  static final Margins OF_METERS_ONLY = new Margins(limit -> 0, limit -> 0, limit -> 0);

  /** A correction ends this many sigmas inside: under 1 % of readings then show a violation. */
  static final double CLEAR_SIGMAS = 2.5;

  /**
   * And this share of a deadband further. A smaller last step would show nowhere, and be repeated
   * until it did.
   */
  private static final double PAST_DEADBAND = 0.25;

  /**
   * A correction goes this much further than a value wanders, or with late units the next is due at
   * once.
   */
  private static final double PAST_WANDER = 1.5;

  /**
   * The share of the margins to try where there is no plan with all of them, as poor meters may
   * have it. Load is shed for no more.
   */
  public static final double THIN = 0.1;

  /** The way home stops this many margins short of a limit. With one, violations come back. */
  public static final double ON_THE_WAY_HOME = 2;

  /**
   * Once it has come to rest there, it goes on only with this many. Otherwise it would use every
   * swing of the load, and be corrected after each.
   */
  public static final double TO_SET_OUT_AGAIN = 5;

  /** A whole step counts as harm from this share of a margin on, since it cannot be trimmed. */
  public static final double FOR_A_WHOLE_STEP = 0.25;

  /**
   * AGC's part is at most this share of a limit's span, since the reference's schedule may be out
   * of date.
   */
  private static final double MAX_BY_AGC = 0.015;

  /**
   * Securing slides along present limits for minutes, and without this share of their spans it
   * breaks them.
   */
  private static final double WHILE_SECURING = 0.01;

  /** How far inside a limit a plan aims. */
  public double forPlan(WatchedLimit limit, boolean alarmed, Settings settings) {
    double sigma = limit.sigma(limit.value());
    double trailing = byTrailingUnits.applyAsDouble(limit);
    double always =
        limit.margin(settings)
            + limit.deadband()
            + CLEAR_SIGMAS * sigma
            + PAST_WANDER * byWander.applyAsDouble(limit);
    double margin =
        always
            + (alarmed
                ? agc(limit) + sigma + PAST_DEADBAND * limit.deadband() + trailing
                : Math.max(0, trailing));
    // The margins of a band's two sides must not meet.
    return Math.min(margin, limit.span() / 1.0005);
  }

  /**
   * How far inside a limit its alarm begins, noise aside.
   *
   * @param acting whether the controller has just sent a command
   * @param pursued whether that was for this limit
   */
  double forAlarm(WatchedLimit limit, boolean acting, boolean pursued) {
    return (pursued ? PAST_WANDER : 1) * byWander.applyAsDouble(limit)
        + (acting ? agc(limit) + Math.max(0, byTrailingUnits.applyAsDouble(limit)) : 0)
        + (pursued ? limit.deadband() : 0);
  }

  private double agc(WatchedLimit limit) {
    return Math.max(0, Math.min(byAgc.applyAsDouble(limit), MAX_BY_AGC * limit.span()));
  }

  /**
   * For moves that serve an outage which has not happened, and so must keep further from present
   * limits.
   */
  public Margins whileSecuring() {
    return new Margins(
        byAgc,
        byTrailingUnits,
        limit ->
            Math.max(
                byWander.applyAsDouble(limit),
                limit.isPresent() && Double.isFinite(limit.span())
                    ? WHILE_SECURING * limit.span()
                    : 0));
  }
}
