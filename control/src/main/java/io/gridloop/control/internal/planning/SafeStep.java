package io.gridloop.control.internal.planning;

import io.gridloop.control.Setting;
import io.gridloop.control.internal.simplex.DualSimplex.Status;
import io.gridloop.control.internal.simplex.Work;
import java.util.Arrays;

/**
 * One cycle's most relief, with nothing made worse. It needs no plan, and always has an answer: if
 * its search is cut short, that is the best part of any solution so far that breaks no limit.
 */
final class SafeStep {
  /** A cycle that gains less than this is not worth a command. */
  private static final double LEAST_RELIEF_MVA = 0.003;

  private final Island island;
  private final Goal goal;
  private final Program program;
  private final boolean complete;
  private double[] best;
  private double bestGainMva = LEAST_RELIEF_MVA;

  SafeStep(Island island, Goal goal, WarmStart start, Work work) {
    this.island = island;
    this.goal = goal;
    best = new double[island.levers().size()];
    program = new Program(island, goal, 1, work);
    program.startFrom(start);
    complete =
        program.solve(() -> consider(program.safeShare(program.endState()))) == Status.OPTIMAL;
    if (complete) {
      consider(1);
    }
  }

  private void consider(double share) {
    double[] state = Arrays.stream(program.endState()).map(change -> share * change).toArray();
    double gainMva = -island.settings().get(Setting.MIN_RELIEF) * share * program.movementMw();
    for (int place : island.alarms()) {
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
      best = Arrays.stream(program.moves()).map(move -> share * move).toArray();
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

  Program program() {
    return program;
  }
}
