package io.gridloop.control.internal.strategy;

import io.gridloop.control.Redispatch;
import io.gridloop.control.internal.commit.Commitments;
import io.gridloop.control.internal.estimation.Estimate;
import io.gridloop.control.internal.levers.Lever;
import io.gridloop.control.internal.limits.Assessment;
import io.gridloop.control.internal.limits.Limit;
import io.gridloop.control.internal.limits.WatchedLimit;
import io.gridloop.control.internal.planning.Law;
import io.gridloop.control.internal.planning.Plan;
import io.gridloop.control.internal.sensitivity.Agc;
import io.gridloop.control.internal.sensitivity.Linearization;
import io.gridloop.grid.Grid;
import io.gridloop.grid.equations.AcJacobian;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Ends the present violations, and those that a battery would cause by running out. */
public record Curative(Law law, Linearization linearization) implements Strategy {
  /**
   * The others are asked now for what a battery will lose in so many cycles. With one, they come
   * too late.
   */
  private static final double HANDOVER_CYCLES = 2;

  @Override
  public Optional<Plan> propose(Situation situation) {
    Assessment assessment = situation.assessment();
    Commitments commitments = situation.commitments();
    boolean givesWay =
        commitments.ledger().isActive()
            && situation.levers().get().stream().anyMatch(commitments::mustGiveWay);
    if (assessment.alarms().isEmpty() && !givesWay) {
      return Optional.empty();
    }
    // Without a deadline, no load is shed for want of a lever that may soon be back.
    boolean waits =
        commitments.awaitsUnit(situation.nowMs())
            && assessment.alarms().stream().allMatch(limit -> limit.permittedS().isEmpty());
    List<Lever> levers =
        situation.usable(true).stream()
            .filter(lever -> !waits || lever.rank() != Lever.Rank.LOAD)
            .map(lever -> withAgc(lever, assessment.estimate()))
            .toList();
    Optional<Plan> handover = givesWay ? handover(assessment, levers) : Optional.empty();
    return handover.isPresent() || assessment.alarms().isEmpty()
        ? handover
        : Optional.of(
            law.plan(assessment, levers, situation.searches().curative(), situation.hurried()));
  }

  /**
   * A plan keeps the reference's MW as they are, so it would pay for a battery's MW with those of
   * units. After a unit's trip AGC is raising those. So while AGC has more than a battery's stride
   * to make up, the battery moves only that way, and nothing pays for it.
   */
  private static Lever withAgc(Lever lever, Estimate estimate) {
    if (lever.rank() != Lever.Rank.STORE) {
      return lever;
    }
    Grid grid = estimate.grid();
    double surplusMw = Agc.surplusMw(estimate, grid.references()[grid.islandOf(lever.bus())]);
    Lever.Travel travel = lever.travel();
    if (!(Math.abs(surplusMw) > travel.scale())) {
      return lever;
    }
    return lever
        .unbalanced()
        .with(
            new Lever.Travel(
                travel.strideDown(),
                travel.strideUp(),
                Math.min(travel.roomDown(), Math.max(0, -surplusMw)),
                Math.min(travel.roomUp(), Math.max(0, surplusMw)),
                travel.head()),
            lever.price());
  }

  /**
   * Has other levers take over from those that must give way, before a limit shows it. Empty if
   * none would.
   */
  private Optional<Plan> handover(Assessment assessment, List<Lever> levers) {
    AcJacobian jacobian = linearization.at(assessment.estimate());
    double[] state = new double[jacobian.size()];
    levers.forEach(lever -> lever.addTo(state, HANDOVER_CYCLES * lever.forced()));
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
    Set<Integer> alarmed =
        Stream.concat(assessment.alarms().stream(), pushed.stream())
            .map(Limit::id)
            .collect(Collectors.toSet());
    Assessment coming =
        assessment.revised(
            pushed,
            limit -> limit.valueAfter(jacobian, state),
            limit -> alarmed.contains(limit.id()));
    Plan plan =
        law.plan(
            coming, levers.stream().filter(lever -> lever.forced() == 0).toList(), Map.of(), false);
    return Optional.of(plan.serving(Redispatch.Purpose.CORRECT, assessment));
  }
}
