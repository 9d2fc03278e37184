package io.gridloop.control.internal.planning;

import io.gridloop.control.Setting;
import io.gridloop.control.internal.optimization.Goal;
import io.gridloop.control.internal.optimization.LinearIsland;
import io.gridloop.control.internal.optimization.RedispatchProgram;
import io.gridloop.control.internal.optimization.WarmStart;
import io.gridloop.lp.Solution;
import io.gridloop.lp.Vectors;
import io.gridloop.lp.Work;

/**
 * One cycle's most relief, with nothing made worse. It needs no plan, and always has an answer: if
 * its search is cut short, that is the best part of any solution so far that breaks no limit.
 */
final class SafeStep {
  /** A cycle that gains less than this is not worth a command. */
  private static final double LEAST_RELIEF_MVA = 0.003;

  private final LinearIsland island;
  private final Goal goal;
  private final RedispatchProgram program;
  private final boolean complete;
  private double[] best;
  private double bestGainMva = LEAST_RELIEF_MVA;

  SafeStep(LinearIsland island, WarmStart start, Work work) {
    this.island = island;
    goal =
        new Goal.Relief(
            island,
            place -> island.counts(place) ? 1 / island.settings().get(Setting.MIN_RELIEF) : 0);
    best = new double[island.levers().size()];
    program = new RedispatchProgram(island, goal, 1, work);
    program.startFrom(start);
    complete =
        program.solve(() -> consider(program.safeShare(program.endState())))
            == Solution.Status.OPTIMAL;
    if (complete) {
      consider(1);
    }
  }

  private void consider(double share) {
    double[] state = Vectors.times(share, program.endState());
    double gainMva = -island.settings().get(Setting.MIN_RELIEF) * share * program.movementMw();
    for (int place : island.alarms().toArray()) {
      if (island.counts(place)) {
        double aim = goal.aim(place);
        gainMva +=
            island.weight(place)
                * (Math.max(aim, island.excess(place))
                    - Math.max(aim, island.excessAfter(place, state)));
      }
    }
    if (gainMva > bestGainMva) {
      bestGainMva = gainMva;
      best = Vectors.times(share, program.moves());
    }
  }

  /** In the levers' scales; all 0 if nothing is worth moving. */
  double[] moves() {
    return best;
  }

  boolean gains() {
    return bestGainMva > LEAST_RELIEF_MVA;
  }

  boolean isComplete() {
    return complete;
  }

  RedispatchProgram program() {
    return program;
  }
}
