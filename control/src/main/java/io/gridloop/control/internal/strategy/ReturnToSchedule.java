package io.gridloop.control.internal.strategy;

import io.gridloop.control.Redispatch;
import io.gridloop.control.Setting;
import io.gridloop.control.internal.commit.Ledger;
import io.gridloop.control.internal.estimation.Estimate;
import io.gridloop.control.internal.levers.Lever;
import io.gridloop.control.internal.limits.Assessment;
import io.gridloop.control.internal.limits.Limit;
import io.gridloop.control.internal.limits.Limits;
import io.gridloop.control.internal.optimization.Optimizer;
import io.gridloop.control.internal.planning.Plan;
import java.util.List;
import java.util.Optional;

/**
 * Takes the levers that the controller has moved back toward their homes, as far as the limits
 * allow.
 */
public record ReturnToSchedule(Optimizer optimizer) implements Strategy {
  @Override
  public Optional<Plan> propose(Situation situation) {
    Ledger ledger = situation.commitments().ledger();
    if (!situation.closedLoop() || !ledger.mayReturn(situation.nowMs())) {
      return Optional.empty();
    }
    Assessment basis =
        situation.secured().orElse(situation.assessment()).with(List.of(), List.of());
    Estimate estimate = basis.estimate();
    List<Lever> levers = situation.usable(false);
    List<Limit> limits =
        Limits.kept(estimate, basis.watched()).stream()
            .filter(limit -> !limit.mayBeReached())
            .toList();
    long turn = estimate.windowMs() / optimizer.settings().millis(Setting.CYCLE_S);
    return Optional.of(
        optimizer
            .islands(
                levers.stream().filter(lever -> ledger.wayHome(lever) != 0).mapToInt(Lever::bus),
                basis,
                levers,
                limits)
            .stream()
            .map(
                island ->
                    new ReturnStep(island, ledger, turn, optimizer.workForStep(estimate.grid(), 1))
                        .plan(basis))
            .reduce(Plan::and)
            .orElse(Plan.idle(basis))
            .serving(Redispatch.Purpose.RESTORE, basis));
  }
}
