package io.gridloop.control.internal.explanation;

import io.gridloop.control.Cycle.Hold;
import io.gridloop.control.Cycle.Move;
import io.gridloop.control.Cycle.Restraint;
import io.gridloop.control.Cycle.State;
import io.gridloop.control.Cycle.Verdict;
import io.gridloop.control.Cycle.Violation;
import io.gridloop.control.Settings;
import io.gridloop.control.internal.limits.Assessment;
import io.gridloop.control.internal.limits.Limit;
import io.gridloop.control.internal.limits.Penalty;
import io.gridloop.control.internal.limits.WatchedLimit;
import io.gridloop.control.internal.planning.Advice;
import io.gridloop.grid.equations.AcJacobian;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * Words the judgement on an assessment.
 *
 * @param permittedS how much longer a limit's present value may last
 */
public record Verdicts(
    Assessment assessment, Function<WatchedLimit, OptionalDouble> permittedS, Settings settings) {
  private static final int MAX_VIOLATIONS = 1000;

  public Verdict secure() {
    return verdict(State.SECURE, Optional.empty(), Advice.NONE, List.of(), List.of());
  }

  public Verdict holding(Hold hold) {
    return verdict(
        hold.reason() == Hold.Reason.STALE_DATA ? State.STALE : State.HOLDING,
        Optional.of(hold),
        Advice.NONE,
        List.of(),
        List.of());
  }

  public Verdict acting(Advice advice, AcJacobian jacobian) {
    Explanation explanation = new Explanation(assessment, advice, jacobian, settings);
    return verdict(
        advice.remaining().isEmpty() ? State.CORRECTING : State.BEYOND_REACH,
        Optional.empty(),
        advice,
        explanation.moves(),
        explanation.restraints());
  }

  private Verdict verdict(
      State state,
      Optional<Hold> hold,
      Advice advice,
      List<Move> moves,
      List<Restraint> restraints) {
    Penalty.Totals totals = Penalty.totals(assessment.watched(), settings);
    List<WatchedLimit> broken =
        assessment.alarms().stream()
            .filter(limit -> limit.standsForElement() && limit.excess() > 0)
            .toList();
    List<Violation> worst =
        broken.stream()
            .sorted(Comparator.comparingDouble(limit -> -limit.weight(settings) * limit.excess()))
            .limit(MAX_VIOLATIONS)
            .sorted(Comparator.comparingInt(Limit::id))
            .map(limit -> violation(limit, advice))
            .toList();
    return new Verdict(
        state,
        hold,
        totals.l(),
        totals.lPrime(),
        state == State.CORRECTING ? advice.clearS() : OptionalDouble.empty(),
        worst,
        moves,
        restraints,
        broken.size(),
        advice.planning());
  }

  private Violation violation(WatchedLimit limit, Advice advice) {
    Double stays = advice.remaining().get(limit.id());
    double clearS =
        stays == null ? advice.clearS().orElse(Double.POSITIVE_INFINITY) : Double.POSITIVE_INFINITY;
    OptionalDouble leftS = permittedS.apply(limit);
    return limit.violation(
        stays == null
            ? OptionalDouble.empty()
            : OptionalDouble.of(limit.inOwnUnit(Math.min(stays, limit.excess()))),
        leftS,
        leftS.isPresent() && clearS > leftS.getAsDouble());
  }

  /** The verdict, with further moves. */
  public static Verdict with(Verdict verdict, List<Move> more) {
    return more.isEmpty()
        ? verdict
        : new Verdict(
            verdict.state(),
            verdict.hold(),
            verdict.objective(),
            verdict.penalizedObjective(),
            verdict.estimatedClearS(),
            verdict.violations(),
            Stream.concat(verdict.moves().stream(), more.stream()).toList(),
            verdict.restraints(),
            verdict.violationCount(),
            verdict.planning());
  }
}
