package io.gridloop.control.internal.planning;

import io.gridloop.control.Cycle.Planning;
import io.gridloop.control.Cycle.Restraint;
import io.gridloop.control.internal.levers.Shift;
import io.gridloop.control.internal.limits.Limit;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.TreeMap;
import java.util.stream.Stream;

/**
 * A step, and what is known about where it leads.
 *
 * @param clearS until the violations that are within reach have ended
 * @param remaining by the id of each limit that is beyond reach, the excess that will stay
 * @param binding the limits without an alarm that shaped the step
 * @param restraints the levers' ramps and ranges that did
 * @param refused whole steps that the plan wants, but that would do harm now
 */
public record Advice(
    List<Shift> shifts,
    OptionalDouble clearS,
    Map<Integer, Double> remaining,
    List<Limit> binding,
    List<Restraint> restraints,
    Planning planning,
    List<Shift> refused) {

  public Advice(
      List<Shift> shifts,
      OptionalDouble clearS,
      Map<Integer, Double> remaining,
      List<Limit> binding,
      List<Restraint> restraints,
      Planning planning) {
    this(shifts, clearS, remaining, binding, restraints, planning, List.of());
  }

  public static final Advice NONE =
      new Advice(
          List.of(), OptionalDouble.empty(), Map.of(), List.of(), List.of(), Planning.COMPLETE);

  public Advice withShifts(List<Shift> others) {
    return withShifts(others, refused);
  }

  Advice withShifts(List<Shift> others, List<Shift> harmful) {
    return new Advice(others, clearS, remaining, binding, restraints, planning, harmful);
  }

  /** Together with that for another island. */
  Advice and(Advice other) {
    Map<Integer, Double> both = new TreeMap<>(remaining);
    both.putAll(other.remaining);
    return new Advice(
        joined(shifts, other.shifts),
        clearS.isPresent() && other.clearS.isPresent()
            ? OptionalDouble.of(Math.max(clearS.getAsDouble(), other.clearS.getAsDouble()))
            : OptionalDouble.empty(),
        both,
        joined(binding, other.binding),
        joined(restraints, other.restraints),
        planning == Planning.COMPLETE ? other.planning : planning,
        joined(refused, other.refused));
  }

  private static <T> List<T> joined(List<T> first, List<T> second) {
    return Stream.concat(first.stream(), second.stream()).toList();
  }
}
