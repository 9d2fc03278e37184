package io.gridloop.control.internal.security;

import io.gridloop.control.internal.estimation.Estimate;
import io.gridloop.grid.Grid;
import io.gridloop.grid.Range;
import java.util.stream.IntStream;

/** The voltage regulators after an outage: which hold their targets, and what the others inject. */
final class Regulators {
  private static final double TOLERANCE_MVAR = 0.1;
  private static final double TOLERANCE_PU = 1e-4;

  /** After so many rounds none is released, which ends any cycle of switching. */
  private static final int MAX_RELEASING_ROUNDS = 5;

  final boolean[] regulating;

  /** By bus: what its regulators inject. */
  final double[] mvar;

  /** By bus: what its regulators injected before. */
  final double[] beforeMvar;

  /** By regulated bus. */
  final double[] targetPu;

  private final Grid grid;
  private final Range[] ranges;
  private final int[] buses;
  private int rounds;

  Regulators(Estimate before, Grid grid) {
    this.grid = grid;
    int count = grid.buses().size();
    regulating = new boolean[count];
    mvar = new double[count];
    beforeMvar = new double[count];
    targetPu = before.point().voltagePu.clone();
    ranges = new Range[count];
    buses = IntStream.range(0, count).filter(bus -> grid.regulatedBus(bus) >= 0).toArray();
    for (int bus = 0; bus < count; bus++) {
      if (before.grid().regulatedBus(bus) >= 0) {
        beforeMvar[bus] =
            Double.isNaN(before.regulatorMvar(bus))
                ? before.point().injectionMvar(before.grid(), bus)
                    + grid.buses().get(bus).loadMvar()
                : before.regulatorMvar(bus);
      }
      regulating[bus] = grid.isReference(bus);
    }
    for (int bus : buses) {
      Range range =
          grid.isReference(bus) ? Range.UNLIMITED : grid.regulatorRangeMvar(bus).orElseThrow();
      // One that holds its target outside its range evidently has more room than the model says.
      boolean same =
          grid == before.grid()
              || grid.regulatorRangeMvar(bus).equals(before.grid().regulatorRangeMvar(bus));
      ranges[bus] = same && before.isRegulating(bus) ? range.including(beforeMvar[bus]) : range;
      regulating[bus] |= before.isRegulating(bus);
      mvar[bus] = ranges[bus].clamp(beforeMvar[bus]);
      int held = grid.regulatedBus(bus);
      targetPu[held] =
          before.isHeld(held) || Double.isNaN(before.targetPu(held))
              ? targetPu[held]
              : before.targetPu(held);
    }
  }

  /**
   * Stops those that have passed their ranges, releases those that may return, and says whether
   * there were any.
   */
  boolean review(double[] voltagePu) {
    boolean changed = false;
    for (int bus : buses) {
      Range range = ranges[bus];
      double abovePu = voltagePu[grid.regulatedBus(bus)] - targetPu[grid.regulatedBus(bus)];
      if (regulating[bus] && range.excess(mvar[bus]) > TOLERANCE_MVAR) {
        mvar[bus] = range.clamp(mvar[bus]);
        regulating[bus] = false;
        changed = true;
      } else if (!regulating[bus]
          && rounds < MAX_RELEASING_ROUNDS
          && range.min() < range.max()
          && (range.max() - mvar[bus] < mvar[bus] - range.min() ? abovePu : -abovePu)
              > TOLERANCE_PU) {
        regulating[bus] = true;
        changed = true;
      }
    }
    rounds++;
    return changed;
  }
}
