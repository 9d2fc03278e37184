package io.gridloop.simulator.scenario;

import java.util.List;
import java.util.Set;

/**
 * What goes wrong between the plant and the controller. Shares are per record, and delays are
 * uniform from 0 to the given seconds.
 *
 * @param staleBranches how many branches repeat their previous values in each scan
 * @param susceptanceError sigma of the factor on each branch of the controller's model
 * @param flowNoise sigma of branch flows, relative
 */
public record Faults(
    long seed,
    Link measurements,
    Link commands,
    Link switchings,
    int staleBranches,
    double susceptanceError,
    double flowNoise,
    double voltageNoisePu,
    List<Scheduled> schedule) {
  public static final Faults NONE =
      new Faults(1, Link.PERFECT, Link.PERFECT, Link.PERFECT, 0, 0, 0, 0, List.of());

  /** How one kind of record is lost, doubled and delayed. */
  public record Link(double drop, double duplicate, double delayS) {
    public static final Link PERFECT = new Link(0, 0, 0);
  }

  /** A fault that lasts from {@code atS} up to, but not including, {@code untilS}. */
  public record Scheduled(int atS, int untilS, Fault fault) {
    public boolean covers(int second) {
      return second >= atS && second < untilS;
    }
  }

  /** Sources are named by their substation's bus id; an empty set means all of them. */
  public sealed interface Fault {}

  /** The sources send nothing. */
  public record Blackout(Set<String> sources) implements Fault {}

  /** The sources' clocks are ahead by this much. */
  public record Skew(Set<String> sources, double seconds) implements Fault {}

  /** Every meter of the sources keeps reporting its value, with fresh times. */
  public record Frozen(Set<String> sources) implements Fault {}

  /** Two branches report each other's values. */
  public record Swapped(String branch, String other) implements Fault {}

  /** The controller works this many seconds behind, as on a starved machine. */
  public record LateController(int seconds) implements Fault {}

  /** A meter's readings have bad quality. An empty quantity means all of the element's. */
  public record BadQuality(String element, String quantity) implements Fault {}

  /**
   * A meter keeps reporting its value, with fresh times. An empty quantity means all of the
   * element's.
   */
  public record Stuck(String element, String quantity) implements Fault {}

  /** A meter reports value × factor + offset. */
  public record GrossError(String element, String quantity, double factor, double offset)
      implements Fault {}
}
