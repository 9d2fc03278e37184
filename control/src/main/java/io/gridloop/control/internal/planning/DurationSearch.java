package io.gridloop.control.internal.planning;

import io.gridloop.control.internal.simplex.DualSimplex.Status;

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

  /** For a plan that only sets a pace. */
  private static final double ROUGH_PRECISION = 0.2;

  /** Last cycle's length stands while time is worth its price within this factor. */
  private static final double STILL_GOOD = 1.5;

  private static final double FIRST_JUMP = 0.12;
  private static final double MAX_JUMP = 0.3;
  private static final int HALVINGS_OF_A_BOUND = 14;

  private final double cyclePriceMw;
  private final double roughCycles;
  private final double maxCycles;

  /** Plans of more than {@code roughCycles} need not be exact. */
  DurationSearch(double cyclePriceMw, double roughCycles, double maxCycles) {
    this.cyclePriceMw = cyclePriceMw;
    this.roughCycles = roughCycles;
    this.maxCycles = maxCycles;
  }

  /**
   * Starts at the program's own cycles, and leaves it at the best.
   *
   * @param continuing whether that start is what remains of the last cycle's plan
   */
  Status run(Program program, boolean continuing) {
    program.allowRoughPast(roughCycles);
    double low = 1;
    double high = maxCycles;
    boolean lowTried = false;
    boolean highTried = false;
    double stride = 0;
    double jump = continuing ? 2 * PRECISION : FIRST_JUMP;
    for (boolean first = true; ; first = false) {
      Status status = program.solve();
      double cycles = program.cycles();
      if (status == Status.OUT_OF_WORK
          || (status == Status.INFEASIBLE
              && (cycles == maxCycles || program.rulesOut(maxCycles)))) {
        return status;
      }
      double next;
      if (status == Status.INFEASIBLE) {
        low = leastCycles(program);
        lowTried = true;
        // New rows may have ruled out what was solved before.
        highTried &= high > low;
        high = highTried ? high : maxCycles;
        next =
            !highTried
                ? Math.min(high, low * (1 + jump))
                : isNarrow(low, high) ? high : (low + high) / 2;
        jump = Math.min(MAX_JUMP, 2 * jump);
      } else {
        double worth = program.valueOfTime() / cyclePriceMw;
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

  /** The length to start from in the next search, a little further downhill. */
  double nextGuess(Program solved) {
    return solved.cycles()
        * (1 + (solved.valueOfTime() > cyclePriceMw ? PRECISION : -PRECISION) / 2);
  }

  private double precision(double cycles) {
    return cycles > roughCycles ? ROUGH_PRECISION : Math.max(PRECISION, LEAST_CYCLES / cycles);
  }

  private boolean isNarrow(double low, double high) {
    return high <= low * (1 + 1.01 * precision(low));
  }

  private double leastCycles(Program program) {
    double ruledOut = program.cycles();
    double open = maxCycles;
    for (int i = 0; i < HALVINGS_OF_A_BOUND; i++) {
      double middle = Math.sqrt(ruledOut * open);
      if (program.rulesOut(middle)) {
        ruledOut = middle;
      } else {
        open = middle;
      }
    }
    return open;
  }

  /** What the search minimizes. */
  double totalMw(Program solved) {
    return solved.movementMw() + cyclePriceMw * solved.cycles();
  }
}
