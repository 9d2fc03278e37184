package io.gridloop.control.internal.limits;

import io.gridloop.control.internal.estimation.Estimate;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.Function;
import java.util.function.Predicate;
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
    Uncertainty uncertainty,
    Function<WatchedLimit, OptionalDouble> permittedS) {

  /** Of a state that is imagined, and so has no past. */
  public static Assessment imagined(Estimate estimate, Predicate<WatchedLimit> alarmed) {
    List<WatchedLimit> watched = Limits.watched(estimate);
    return new Assessment(
        estimate,
        watched,
        watched.stream().filter(alarmed).toList(),
        Uncertainty.none(),
        WatchedLimit::permittedS);
  }

  /** With further limits, whose ids come after all others, and with other alarms. */
  public Assessment with(
      List<? extends WatchedLimit> more, List<? extends WatchedLimit> otherAlarms) {
    return new Assessment(
        estimate,
        Stream.concat(watched.stream(), more.stream()).toList(),
        List.copyOf(otherAlarms),
        uncertainty,
        permittedS);
  }
}
