package io.gridloop.control.internal.planning;

import io.gridloop.control.Cycle;
import io.gridloop.control.Redispatch;
import io.gridloop.control.internal.levers.Shift;
import io.gridloop.control.internal.limits.Assessment;
import io.gridloop.control.internal.limits.Limit;
import io.gridloop.control.internal.limits.WatchedLimit;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.TreeMap;
import java.util.stream.Stream;

/**
 * One cycle's proposal. Making it changes nothing, and it may be dropped.
 *
 * @param basis the assessment that it rests on
 * @param refused whole steps that it wants, but that would do harm now
 * @param searches by each island's reference bus, the work that the next cycle may take up
 */
public record Plan(
    Redispatch.Purpose purpose,
    Assessment basis,
    List<Shift> shifts,
    List<Shift> refused,
    Plan.Outlook outlook,
    Map<Integer, SearchState> searches) {
  /**
   * What is known about where it leads.
   *
   * @param clearS until the violations that are within reach have ended
   * @param remaining by the id of each limit that is beyond reach, the excess that will stay
   * @param binding the limits without an alarm that shaped the step
   * @param restraints the levers' ramps and ranges that did
   */
  public record Outlook(
      OptionalDouble clearS,
      Map<Integer, Double> remaining,
      List<Limit> binding,
      List<Cycle.Restraint> restraints,
      Cycle.Planning planning) {
    public static final Outlook NONE = heldBy(List.of());

    public static Outlook heldBy(List<Limit> binding) {
      return new Outlook(
          OptionalDouble.empty(), Map.of(), binding, List.of(), Cycle.Planning.COMPLETE);
    }

    private Outlook and(Outlook other) {
      return new Outlook(
          clearS.isPresent() && other.clearS.isPresent()
              ? OptionalDouble.of(Math.max(clearS.getAsDouble(), other.clearS.getAsDouble()))
              : OptionalDouble.empty(),
          joined(remaining, other.remaining),
          joined(binding, other.binding),
          joined(restraints, other.restraints),
          planning == Cycle.Planning.COMPLETE ? other.planning : planning);
    }
  }

  /** A correction that leaves no work for later. */
  public Plan(Assessment basis, List<Shift> shifts, Outlook outlook) {
    this(Redispatch.Purpose.CORRECT, basis, shifts, List.of(), outlook, Map.of());
  }

  public static Plan idle(Assessment basis) {
    return new Plan(basis, List.of(), Outlook.NONE);
  }

  public Plan serving(Redispatch.Purpose otherPurpose, Assessment otherBasis) {
    return new Plan(otherPurpose, otherBasis, shifts, refused, outlook, searches);
  }

  public Plan withShifts(List<Shift> others) {
    return new Plan(purpose, basis, others, refused, outlook, searches);
  }

  /**
   * Whether it moves something, or waits for an alarm that it can end. If not, a lesser purpose may
   * have the cycle.
   */
  public boolean takesTheCycle() {
    return !shifts.isEmpty() || (!basis.alarms().isEmpty() && outlook.remaining().isEmpty());
  }

  /** The element whose limit is furthest broken, for its size; empty if none alarms. */
  public String cause() {
    return basis.alarms().stream()
        .max(Comparator.comparingDouble(limit -> limit.excess() / limit.span()))
        .map(WatchedLimit::element)
        .orElse("");
  }

  /** Together with that for another island. */
  public Plan and(Plan other) {
    return new Plan(
        purpose,
        basis,
        joined(shifts, other.shifts),
        joined(refused, other.refused),
        outlook.and(other.outlook),
        joined(searches, other.searches));
  }

  private static <T> List<T> joined(List<T> first, List<T> second) {
    return Stream.concat(first.stream(), second.stream()).toList();
  }

  private static <T> Map<Integer, T> joined(Map<Integer, T> first, Map<Integer, T> second) {
    Map<Integer, T> both = new TreeMap<>(first);
    both.putAll(second);
    return both;
  }
}
