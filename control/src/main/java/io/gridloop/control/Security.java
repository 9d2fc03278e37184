package io.gridloop.control;

import io.gridloop.grid.Contingency;
import java.util.Comparator;
import java.util.List;
import java.util.OptionalDouble;

/**
 * What the next outage would do.
 *
 * @param screened how many of those listed have been screened since the last switching
 * @param ageS of the oldest of those results
 * @param threats the worst 500 of the dangerous outages, the worst first
 */
public record Security(
    int listed, int screened, double ageS, int threatCount, List<Threat> threats) {

  /**
   * An outage, and what follows from it.
   *
   * @param outdated whether the grid has been switched since it was screened
   * @param solved false if the grid would have no solution
   * @param breaches the worst first; in a cycle, only the worst ten of breachCount
   */
  public record Threat(
      Contingency outage,
      double ageS,
      boolean outdated,
      boolean solved,
      double lostLoadMw,
      int breachCount,
      List<Breach> breaches,
      Cure cure) {

    /**
     * No solution, then what cannot be corrected in time, each by its worst flow, and lost load
     * last.
     */
    public static final Comparator<Threat> WORST_FIRST =
        Comparator.comparing(Threat::solved)
            .thenComparing(threat -> threat.cure().remedy() == Remedy.NONE_NEEDED)
            .thenComparing(threat -> threat.cure().remedy() == Remedy.IN_TIME)
            .thenComparingDouble(
                threat ->
                    -threat.breaches().stream()
                        .filter(Breach::isCaused)
                        .mapToDouble(Breach::severity)
                        .max()
                        .orElse(0))
            .thenComparingDouble(threat -> -threat.lostLoadMw());

    /** Whether it does harm that is not there already. */
    public boolean isDangerous() {
      return !solved || lostLoadMw > 0 || breaches.stream().anyMatch(Breach::isCaused);
    }
  }

  /**
   * An element that would be past its rating or its voltage limits.
   *
   * @param value a voltage in pu, or a flow in percent of the limit that holds after an outage
   * @param isCaused false if it is about as bad without the outage
   */
  public record Breach(
      String element, Cycle.Violation.Kind kind, double value, double before, boolean isCaused) {
    /** Ranks flows by their loading, and a voltage that moves by 0.01 pu like a flow of 101 %. */
    public double severity() {
      return kind == Cycle.Violation.Kind.OVERLOAD ? value : 100 + 100 * Math.abs(value - before);
    }
  }

  /**
   * What the controller would do afterwards.
   *
   * @param permittedS how long the ratings allow
   * @param levers the five units or devices that would move most
   */
  public record Cure(
      Remedy remedy, OptionalDouble clearS, double permittedS, List<String> levers) {}

  /** Whether an outage could be corrected. */
  public enum Remedy {
    IN_TIME,
    TOO_LATE,
    BEYOND_REACH,
    /** It breaks no limit that is not broken already. */
    NONE_NEEDED,
    /** No plan has been made yet. */
    UNKNOWN
  }
}
