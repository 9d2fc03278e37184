package io.gridloop.control.internal.limits;

import io.gridloop.control.internal.estimation.Estimate;
import java.util.Comparator;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;

/**
 * The grid as a law is given it.
 *
 * @param watched in the order of their ids
 * @param alarms the watched limits that need action
 * @param permittedS how much longer a limit's present value may last; empty if it does not say
 */
public record Assessment(
    Estimate estimate,
    List<WatchedLimit> watched,
    List<WatchedLimit> alarms,
    Margins margins,
    Function<WatchedLimit, OptionalDouble> permittedS) {

  /** Of a state that is imagined, and so has no past. */
  public static Assessment imagined(Estimate estimate, Predicate<WatchedLimit> alarmed) {
    List<WatchedLimit> watched = Limits.watched(estimate);
    return new Assessment(
        estimate,
        watched,
        watched.stream().filter(alarmed).toList(),
        Margins.OF_METERS_ONLY,
        WatchedLimit::permittedS);
  }

  /** With further limits, whose ids come after all others, and with other alarms. */
  public Assessment with(
      List<? extends WatchedLimit> more, List<? extends WatchedLimit> otherAlarms) {
    return new Assessment(
        estimate,
        Stream.concat(watched.stream(), more.stream()).toList(),
        List.copyOf(otherAlarms),
        margins,
        permittedS);
  }

  public Assessment with(Margins others) {
    return new Assessment(estimate, watched, alarms, others, permittedS);
  }

  /**
   * With other values of some limits, in a revised estimate, and with the alarms that are picked
   * from the result. Only for one without limits after outages.
   */
  public Assessment revised(
      List<WatchedLimit> changed,
      ToDoubleFunction<WatchedLimit> value,
      Predicate<WatchedLimit> alarmed) {
    // Voltages have the higher ids, and come first here, since a current depends on them.
    Estimate next =
        changed.isEmpty()
            ? estimate
            : estimate.revised(
                values ->
                    changed.stream()
                        .sorted(Comparator.comparingInt(WatchedLimit::id).reversed())
                        .forEach(
                            limit -> limit.putInto(values.point(), value.applyAsDouble(limit))));
    List<WatchedLimit> limits = changed.isEmpty() ? watched : Limits.watched(next);
    return new Assessment(
        next, limits, limits.stream().filter(alarmed).toList(), margins, permittedS);
  }
}
