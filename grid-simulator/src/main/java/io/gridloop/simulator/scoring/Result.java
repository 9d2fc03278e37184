package io.gridloop.simulator.scoring;

import java.util.List;
import java.util.Locale;
import java.util.OptionalDouble;
import java.util.OptionalInt;

/**
 * How a run ended, by the grid's true state.
 *
 * @param cause why it collapsed or did not clear; empty otherwise
 * @param clearedAtS the first second with no violation after the last event's violations
 * @param mwMoved all controlled units' absolute changes until then, or until the end
 * @param mwMovedAfter the same, from then to the end
 * @param firstEstimateS when the controller first expected the violations to end, as a second of
 *     the run
 * @param commandsWhileSecure commands that were applied in a second with no violation
 * @param peakImbalanceMw the main reference's largest distance from its nominal MW
 * @param breaches what applied commands did wrong
 * @param islands how many were alive at the end
 * @param lostLoadMw of the buses that were dead at the end
 */
public record Result(
    Outcome outcome,
    String cause,
    OptionalInt clearedAtS,
    double mwMoved,
    int relapses,
    int endS,
    double mwMovedAfter,
    OptionalDouble firstEstimateS,
    int commands,
    int commandsWhileSecure,
    double peakImbalanceMw,
    List<String> remaining,
    List<String> breaches,
    int islands,
    double lostLoadMw,
    Totals totals) {

  /**
   * Sums over the whole run.
   *
   * @param redispatchMwh the distance of running units, batteries, links and shed load from their
   *     schedules
   * @param curtailedMwh the part of that which is wind and sun
   * @param deviceSteps of taps, phase shifters and shunts
   */
  public record Totals(
      double overloadMvah,
      double redispatchMwh,
      double curtailedMwh,
      double shedMwh,
      int deviceSteps) {}

  /** The verdict. */
  public enum Outcome {
    NO_VIOLATION,
    CLEARED,
    NOT_CLEARED,
    /** Not cleared, and the controller said that it cannot be. */
    BEYOND_REACH,
    /** There is no power-flow solution. */
    COLLAPSED;

    /** As output files spell it. */
    public String key() {
      return name().toLowerCase(Locale.ROOT);
    }
  }
}
