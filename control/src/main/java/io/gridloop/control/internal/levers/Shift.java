package io.gridloop.control.internal.levers;

import io.gridloop.control.internal.sensitivity.Step;
import java.util.ArrayList;
import java.util.List;

/**
 * One cycle's move of one lever.
 *
 * @param lead how much further on its set-point is
 */
public record Shift(Lever lever, double change, double lead) {
  /** Smaller moves are the solver's rounding. */
  private static final double MIN_SHARE_OF_STRIDE = 1e-6;

  /** The moves that are worth sending, each kept within one cycle's reach. */
  public static List<Shift> of(List<Lever> levers, double[] changes) {
    List<Shift> shifts = new ArrayList<>();
    for (int j = 0; j < changes.length; j++) {
      Lever.Travel travel = levers.get(j).travel();
      double size = Math.min(Math.abs(changes[j]), travel.reach(changes[j], 1));
      if (size > MIN_SHARE_OF_STRIDE * travel.scale()) {
        shifts.add(new Shift(levers.get(j), Math.copySign(size, changes[j]), 0));
      }
    }
    return shifts;
  }

  public static Step toStep(List<Shift> shifts) {
    Step step = Step.none();
    shifts.forEach(shift -> shift.lever.addTo(step, shift.change));
    return step;
  }
}
