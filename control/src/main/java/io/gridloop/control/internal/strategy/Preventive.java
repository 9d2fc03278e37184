package io.gridloop.control.internal.strategy;

import io.gridloop.control.Cycle;
import io.gridloop.control.Redispatch;
import io.gridloop.control.Setting;
import io.gridloop.control.internal.levers.Lever;
import io.gridloop.control.internal.limits.Assessment;
import io.gridloop.control.internal.optimization.Optimizer;
import io.gridloop.control.internal.planning.CoupledLaw;
import io.gridloop.control.internal.planning.Plan;
import java.util.List;
import java.util.Optional;

/**
 * Keeps the flows after the listed outages within their limits, by the coupled law. No harm has
 * been done yet, so it is more careful than a correction, and uses neither batteries nor load.
 */
public final class Preventive implements Strategy {
  /**
   * It cannot check voltages after an outage, and at their usual price the targets would cause
   * violations.
   */
  private static final double VOLTAGE_PRICE_FACTOR = 100;

  /**
   * A MW must relieve this much more to be worth moving. At the usual worth, two fifths more would
   * move for no gain.
   */
  private static final double MIN_RELIEF_FACTOR = 10;

  private final CoupledLaw law;

  public Preventive(Optimizer given) {
    double minRelief = Math.min(1, MIN_RELIEF_FACTOR * given.settings().get(Setting.MIN_RELIEF));
    law =
        new CoupledLaw(
            new Optimizer(
                given.settings().with(Setting.MIN_RELIEF.key(), String.valueOf(minRelief)),
                given.linearization(),
                given.solvers()));
  }

  @Override
  public Optional<Plan> propose(Situation situation) {
    return situation
        .secured()
        .map(secured -> plan(secured, situation).serving(Redispatch.Purpose.SECURE, secured));
  }

  private Plan plan(Assessment secured, Situation situation) {
    if (secured.alarms().isEmpty()) {
      return Plan.idle(secured);
    }
    List<Lever> levers =
        situation.usable(true).stream()
            .filter(lever -> lever.rank().compareTo(Lever.Rank.STORE) < 0)
            .map(
                lever ->
                    lever.kind() == Cycle.Move.Kind.VOLTAGE
                        ? lever.with(lever.travel(), VOLTAGE_PRICE_FACTOR * lever.price())
                        : lever)
            .toList();
    return law.plan(
        secured.with(secured.margins().whileSecuring()),
        levers,
        situation.searches().preventive(),
        false);
  }
}
