package io.gridloop.control.internal.planning;

import io.gridloop.control.internal.optimization.RedispatchProgram;
import io.gridloop.lp.Solution;

/**
 * Finds how many cycles a plan should take: the least of its movement plus a price for each cycle.
 *
 * <p>The movement is convex in the cycles, and each solution gives its slope. So the search strides
 * until that slope has passed the price, and then halves the bracket. Where there is no solution,
 * the proof of that says how many cycles are needed at least. Close to that edge the program is at
 * its hardest, so the search jumps well clear of it.
 */
final class DurationSearch {
  /** The cost is flat around its least, and the plan is made again in the next cycle. */
  private static final double PRECISION = 0.01;

  /** And a short plan need not be right to less than this. */
  private static final double LEAST_CYCLES = 0.15;

  /** For a plan that only gives an estimate. On a large grid, each solve of one is dear. */
  private static final double ROUGH_PRECISION = 0.2;

  /**
   * Last cycle's length stands while time is worth its price within this factor, which saves a
   * large grid a tenth of its time.
   */
  private static final double STILL_GOOD = 1.5;

  /** How far past the least feasible length it jumps. */
  private static final double JUMP = 0.12;

  private final double cyclePriceMw;

  private final double roughCycles;
  private final double dueCycles;
  private final double maxCycles;

  /**
   * Plans of more than {@code roughCycles} only give an estimate, and are not followed. One takes
   * more than {@code dueCycles} only if none is quicker.
   */
  DurationSearch(double cyclePriceMw, double roughCycles, double dueCycles, double maxCycles) {
    this.dueCycles = dueCycles;
    this.cyclePriceMw = cyclePriceMw;
    this.roughCycles = roughCycles;
    this.maxCycles = maxCycles;
  }

  /**
   * Starts at the program's own cycles, and leaves it at the best.
   *
   * @param continuing whether that start is what remains of the last cycle's plan
   */
  Solution.Status run(RedispatchProgram program, boolean continuing) {

    double low = 1;
    double high = maxCycles;
    boolean lowTried = false;
    boolean highTried = false;
    double stride = 0;
    double jump = continuing ? 2 * PRECISION : JUMP;
    for (boolean first = true; ; first = false) {
      Solution.Status status = program.solve();
      double cycles = program.cycles();
      if (status == Solution.Status.OUT_OF_WORK
          || (status == Solution.Status.INFEASIBLE
              && (cycles == maxCycles || program.rulesOut(maxCycles)))) {
        return status;
      }
      double next;
      if (status == Solution.Status.INFEASIBLE) {
        low = leastCycles(program);
        lowTried = true;
        // New rows may have ruled out what was solved before.
        highTried &= high > low;
        high = highTried ? high : maxCycles;
        next =
            !highTried
                ? Math.min(high, low * (1 + jump))
                : isNarrow(low, high) ? high : (low + high) / 2;
        // Without a proof to go by, the jumps grow.
        jump = low > cycles * (1 + PRECISION) ? JUMP : 2 * jump;
      } else {
        // Past a deadline, time is worth any price.
        double worth = cycles > dueCycles ? 0 : program.valueOfTime() / cyclePriceMw;
        boolean longer = worth > 1;
        low = longer ? cycles : low;
        high = longer ? high : cycles;
        lowTried |= longer;
        highTried |= !longer;
        if (isNarrow(low, high)
            || (first && continuing && Math.max(worth, 1 / worth) < STILL_GOOD)) {
          return status;
        }
        stride = Math.max(2 * stride, (continuing ? 1 : 3) * precision(cycles));
        next =
            lowTried && highTried
                ? (low + high) / 2
                : Math.max(
                    low, Math.min(high, longer ? cycles * (1 + stride) : cycles / (1 + stride)));
      }
      program.setCycles(next);
    }
  }

  private double precision(double cycles) {
    return cycles > roughCycles ? ROUGH_PRECISION : Math.max(PRECISION, LEAST_CYCLES / cycles);
  }

  private boolean isNarrow(double low, double high) {
    return high <= low * (1 + 1.01 * precision(low));
  }

  private double leastCycles(RedispatchProgram program) {
    double ruledOut = program.cycles();
    double open = maxCycles;
    while (open > ruledOut * (1 + PRECISION / 10)) {
      double middle = Math.sqrt(ruledOut * open);
      if (program.rulesOut(middle)) {
        ruledOut = middle;
      } else {
        open = middle;
      }
    }
    return open;
  }
}
