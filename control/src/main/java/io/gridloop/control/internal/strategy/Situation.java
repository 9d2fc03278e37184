package io.gridloop.control.internal.strategy;

import io.gridloop.control.internal.commit.Commitments;
import io.gridloop.control.internal.levers.Lever;
import io.gridloop.control.internal.limits.Assessment;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;

/**
 * All that a strategy may look at in one cycle.
 *
 * @param levers found only when they are first asked for, since that takes a factorization
 * @param secured the assessment with the limits after outages, which are its only alarms; empty
 *     unless those are to be kept now
 * @param hurried whether to leave out all but what this cycle's step needs
 */
public record Situation(
    Assessment assessment,
    Supplier<List<Lever>> levers,
    Optional<Assessment> secured,
    Commitments commitments,
    Searches searches,
    boolean closedLoop,
    boolean hurried) {
  public long nowMs() {
    return assessment.estimate().nowMs();
  }

  List<Lever> usable(boolean correcting) {
    return commitments.usable(levers.get(), nowMs(), correcting);
  }

  public Situation securing(Assessment withOutages) {
    return new Situation(
        assessment, levers, Optional.of(withOutages), commitments, searches, closedLoop, hurried);
  }
}
