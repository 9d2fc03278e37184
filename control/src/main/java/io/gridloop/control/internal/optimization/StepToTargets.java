package io.gridloop.control.internal.optimization;

import io.gridloop.control.internal.levers.Lever;
import io.gridloop.control.internal.limits.Limit;
import io.gridloop.lp.Cost;
import io.gridloop.lp.Solution;
import io.gridloop.lp.Work;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/** One cycle's moves that go as far toward their targets as a {@link Goal} allows. */
public final class StepToTargets {
  /**
   * How one lever is drawn, in its scale.
   *
   * @param target within one cycle's reach
   * @param gain of each unit toward it
   * @param loss of each unit any other way; more than the gain
   * @param down with {@code up}, how far it may go any other way
   */
  public record Pull(double target, double gain, double loss, double down, double up) {
    public static final Pull NONE = new Pull(0, 0, 1, 0, 0);

    Cost cost() {
      return new Cost(
          new double[] {target < 0 ? target : -down, 0, target > 0 ? target : up},
          new double[] {target < 0 ? gain : -loss, target > 0 ? -gain : loss});
    }
  }

  private final RedispatchProgram program;
  private final double[] moves;

  /** Stepped levers may be drawn, so that the others make room for them, but do not move here. */
  public StepToTargets(
      LinearIsland island, Goal goal, IntFunction<Pull> pulls, WarmStart start, Work work) {
    program = new RedispatchProgram(island, goal, j -> pulls.apply(j).cost(), work);
    program.startFrom(start);
    Solution.Status status = program.solve();
    moves =
        status == Solution.Status.INFEASIBLE
            ? new double[island.levers().size()]
            : program.moves().clone();
    boolean exact = status == Solution.Status.OPTIMAL;
    for (int j = 0; j < moves.length; j++) {
      exact &= moves[j] == 0 || !island.levers().get(j).isStepped();
      moves[j] = island.levers().get(j).isStepped() ? 0 : moves[j];
    }
    double share = exact ? 1 : program.safeShare(island.response(moves, work));
    Arrays.setAll(moves, j -> share * moves[j]);
  }

  /** As much of some moves as makes nothing worse without those of the stepped levers. */
  public static double[] toward(LinearIsland island, double[] wanted, WarmStart start, Work work) {
    List<Lever> levers = island.levers();
    IntPredicate drawn = j -> wanted[j] != 0 && !levers.get(j).isStepped();
    if (IntStream.range(0, wanted.length).noneMatch(drawn)) {
      return new double[wanted.length];
    }
    return new StepToTargets(
            island,
            Goal.noWorse(island),
            j -> {
              double gain = levers.get(j).price() * island.scale(j);
              return drawn.test(j) ? new Pull(wanted[j], gain, 2 * gain, 0, 0) : Pull.NONE;
            },
            new WarmStart(start.rows(), List.of()),
            work)
        .moves();
  }

  public double[] moves() {
    return moves;
  }

  /** The limits without an alarm that hold it back. */
  public List<Limit> binding() {
    return program.binding();
  }
}
