package io.gridloop.control.internal.explanation;

import io.gridloop.control.Cycle;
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
import io.gridloop.control.internal.planning.Plan;
import io.gridloop.grid.equations.AcJacobian;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.Stream;

/** Words the judgement on an assessment. */
public record Verdicts(Assessment assessment, Settings settings) {
  private static final int MAX_VIOLATIONS = 1000;

  public Verdict secure() {
    return verdict(State.SECURE, Optional.empty(), Plan.Outlook.NONE, List.of());
  }

  public Verdict holding(Hold hold) {
    return verdict(
        hold.reason() == Hold.Reason.STALE_DATA ? State.STALE : State.HOLDING,
        Optional.of(hold),
        Plan.Outlook.NONE,
        List.of());
  }

  /** Without its moves. */
  public Verdict acting(Plan plan, AcJacobian jacobian) {
    return verdict(
        plan.outlook().remaining().isEmpty() ? State.CORRECTING : State.BEYOND_REACH,
        Optional.empty(),
        plan.outlook(),
        new Explanation(plan, jacobian, settings).restraints());
  }

  private Verdict verdict(
      State state, Optional<Hold> hold, Plan.Outlook outlook, List<Restraint> restraints) {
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
            .map(limit -> violation(limit, outlook))
            .toList();
    return new Verdict(
        state,
        hold,
        totals.l(),
        totals.lPrime(),
        state == State.CORRECTING ? outlook.clearS() : OptionalDouble.empty(),
        worst,
        List.of(),
        restraints,
        broken.size(),
        outlook.planning());
  }

  private Violation violation(WatchedLimit limit, Plan.Outlook outlook) {
    Double stays = outlook.remaining().get(limit.id());
    double clearS =
        stays == null
            ? outlook.clearS().orElse(Double.POSITIVE_INFINITY)
            : Double.POSITIVE_INFINITY;
    OptionalDouble leftS = assessment.permittedS().apply(limit);
    return limit.violation(
        stays == null
            ? OptionalDouble.empty()
            : OptionalDouble.of(limit.inOwnUnit(Math.min(stays, limit.excess()))),
        leftS,
        leftS.isPresent() && clearS > leftS.getAsDouble());
  }

  /** The moves of a plan, with what they serve. */
  public List<Move> moves(Plan plan, AcJacobian jacobian) {
    return new Explanation(plan, jacobian, settings).moves();
  }

  /** The verdict, with further moves. */
  public static Verdict with(Verdict verdict, List<Move> more) {
    return more.isEmpty()
        ? verdict
        : changed(
            verdict,
            Stream.concat(verdict.moves().stream(), more.stream()).toList(),
            verdict.planning());
  }

  /** The verdict, with these moves in place of its own. */
  public static Verdict withOnly(Verdict verdict, List<Move> moves) {
    return changed(verdict, moves, verdict.planning());
  }

  /**
   * The verdict, with what the guard had to say. A correction of which nothing is left is a hold.
   */
  public static Verdict guarded(Verdict verdict, String words) {
    boolean stopped =
        !words.isEmpty() && verdict.state() == State.CORRECTING && verdict.moves().isEmpty();
    return new Verdict(
        stopped ? State.HOLDING : verdict.state(),
        stopped ? Optional.of(new Hold(Hold.Reason.UNSAFE_STEP, words)) : verdict.hold(),
        verdict.objective(),
        verdict.penalizedObjective(),
        stopped ? OptionalDouble.empty() : verdict.estimatedClearS(),
        verdict.violations(),
        verdict.moves(),
        verdict.restraints(),
        verdict.violationCount(),
        verdict.planning(),
        words);
  }

  public static Verdict hurried(Verdict verdict) {
    return changed(verdict, verdict.moves(), Cycle.Planning.HURRIED);
  }

  private static Verdict changed(Verdict verdict, List<Move> moves, Cycle.Planning planning) {
    return new Verdict(
        verdict.state(),
        verdict.hold(),
        verdict.objective(),
        verdict.penalizedObjective(),
        verdict.estimatedClearS(),
        verdict.violations(),
        moves,
        verdict.restraints(),
        verdict.violationCount(),
        planning,
        verdict.guard());
  }
}
