package io.gridloop.control.internal.planning;

import io.gridloop.control.internal.levers.Lever;
import io.gridloop.control.internal.limits.Assessment;
import io.gridloop.control.internal.limits.WatchedLimit;
import io.gridloop.control.internal.sensitivity.Linearization;
import io.gridloop.grid.equations.AcJacobian;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Has other levers take over from those that must give way, before a limit shows it. */
public final class Handover {
  /** The others are asked now for what will be lost in so many cycles. */
  private static final double CYCLES_AHEAD = 2;

  private Handover() {}

  /** Empty if no lever's forced move would break a limit. */
  public static Optional<Advice> advise(
      Assessment assessment, List<Lever> levers, Law law, Linearization linearization) {
    if (levers.stream().allMatch(lever -> lever.forced() == 0)) {
      return Optional.empty();
    }
    AcJacobian jacobian = linearization.at(assessment.estimate());
    double[] state = new double[jacobian.size()];
    levers.forEach(lever -> lever.addTo(state, CYCLES_AHEAD * lever.forced()));
    jacobian.solve(state);
    List<WatchedLimit> pushed =
        assessment.watched().stream()
            .filter(
                limit ->
                    limit.value() > 0
                        && limit.excessAfter(jacobian, state) > Math.max(0, limit.excess()))
            .toList();
    if (pushed.isEmpty()) {
      return Optional.empty();
    }
    double[] now = pushed.stream().mapToDouble(WatchedLimit::value).toArray();
    pushed.forEach(limit -> limit.setValue(limit.valueAfter(jacobian, state)));
    try {
      return Optional.of(
          law.advise(
              assessment.with(
                  List.of(),
                  Stream.concat(assessment.alarms().stream(), pushed.stream())
                      .distinct()
                      .sorted(Comparator.comparingInt(WatchedLimit::id))
                      .toList()),
              levers.stream().filter(lever -> lever.forced() == 0).toList(),
              new PlanMemory(),
              false));
    } finally {
      IntStream.range(0, now.length).forEach(i -> pushed.get(i).setValue(now[i]));
    }
  }
}
