package io.gridloop.control.internal.optimization;

import io.gridloop.control.internal.levers.Lever;
import io.gridloop.control.internal.levers.Shift;
import io.gridloop.lp.Vectors;
import io.gridloop.lp.Work;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Chooses the moves that cannot be trimmed to fit, such as a tap's step. Each is tried on top of
 * those that have been accepted, and kept if the state then passes a test.
 */
public final class WholeSteps {
  /** Each costs a solve. The others wait for a later cycle. */
  public static final int MAX_TRIED = 12;

  /** Whether a step from one change of state to another may be made. */
  @FunctionalInterface
  public interface Test {
    boolean allows(double[] before, double[] after);
  }

  /** What became of the steps that were tried. */
  public record Choice(List<Shift> made, List<Shift> refused) {}

  private WholeSteps() {}

  /**
   * Tries steps in their order.
   *
   * @param others the moves that are made in any case, in the levers' scales
   */
  public static Choice choose(
      LinearIsland island, double[] others, List<Shift> wanted, Test test, Work work) {
    Choice choice = new Choice(new ArrayList<>(), new ArrayList<>());
    double[] state = island.response(others, work);
    for (Shift step : wanted.subList(0, Math.min(MAX_TRIED, wanted.size()))) {
      double[] after = island.response(step, work);
      Vectors.addScaled(after, 1, state, after.length);
      boolean allowed = test.allows(state, after);
      (allowed ? choice.made() : choice.refused()).add(step);
      state = allowed ? after : state;
    }
    return choice;
  }

  /**
   * One step for each stepped lever that is drawn some way and is ready, the most strongly drawn
   * first.
   */
  public static List<Shift> ready(LinearIsland island, double[] drawn) {
    List<Lever> levers = island.levers();
    return IntStream.range(0, drawn.length)
        .filter(
            j ->
                levers.get(j).isStepped()
                    && drawn[j] != 0
                    && levers.get(j).travel().allowsStep(drawn[j]))
        .boxed()
        .sorted(Comparator.comparingDouble(j -> -Math.abs(drawn[j])))
        .map(j -> new Shift(levers.get(j), Math.signum(drawn[j]), 0))
        .toList();
  }
}
