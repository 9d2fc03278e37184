package io.gridloop.control.internal.security;

import io.gridloop.control.internal.estimation.Estimate;
import io.gridloop.grid.Grid;
import io.gridloop.grid.OperatingPoint;
import io.gridloop.grid.Range;
import io.gridloop.grid.internal.Newton;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The outer loop of a {@link PostOutageFlow}: which voltage regulators hold their targets, and what
 * the others inject.
 */
final class ReactiveLimitsLoop {
  /** Regulators are reviewed once the mismatch is this small. */
  private static final double ROUGH_MVA = 5;

  /** Twice the power flow's own tolerance, so that its rounding switches nothing. */
  private static final double TOLERANCE_MVAR = 0.1;

  private static final double TOLERANCE_PU = 1e-4;

  /** After so many rounds none is released, which ends any cycle of switching. */
  private static final int MAX_RELEASING_ROUNDS = 5;

  /** By bus: what its regulators inject. */
  final double[] mvar;

  final Newton.Given given;

  private final Grid grid;
  private final Range[] ranges;
  private final int[] buses;
  private int rounds;

  /**
   * The injections are those that remain, and it takes them over. Both kinds of MVAr hold the
   * regulators' former share.
   */
  ReactiveLimitsLoop(
      Estimate before,
      Grid grid,
      double[] injectionMw,
      double[] injectionMvar,
      double[] formerMvar) {
    this.grid = grid;
    int count = grid.buses().size();
    boolean[] regulating = new boolean[count];
    mvar = new double[count];
    double[] beforeMvar = new double[count];
    double[] targetPu = new double[count];
    Arrays.setAll(targetPu, before::voltagePu);
    given = new Newton.Given(injectionMw, injectionMvar, regulating, targetPu, 1);
    ranges = new Range[count];
    buses = IntStream.range(0, count).filter(bus -> grid.regulatedBus(bus) >= 0).toArray();
    for (int bus = 0; bus < count; bus++) {
      if (before.grid().regulatedBus(bus) >= 0) {
        beforeMvar[bus] =
            Double.isNaN(before.regulatorMvar(bus))
                ? formerMvar[bus] + grid.buses().get(bus).loadMvar()
                : before.regulatorMvar(bus);
        injectionMvar[bus] -= beforeMvar[bus];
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
      add(bus, ranges[bus].clamp(beforeMvar[bus]));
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
  boolean review(Newton newton, OperatingPoint point, double worstMva) {
    if (!(worstMva < ROUGH_MVA)) {
      return false;
    }
    boolean[] regulating = given.regulated();
    boolean changed = false;
    for (int bus : buses) {
      add(bus, regulating[bus] ? newton.regulatorMvar(given, bus) : 0);
      Range range = ranges[bus];
      double abovePu =
          point.voltagePu[grid.regulatedBus(bus)] - given.targetPu()[grid.regulatedBus(bus)];
      if (regulating[bus] && range.excess(mvar[bus]) > TOLERANCE_MVAR) {
        add(bus, range.clamp(mvar[bus]) - mvar[bus]);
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
    newton.clearRemoteMvar();
    rounds++;
    return changed;
  }

  private void add(int bus, double moreMvar) {
    mvar[bus] += moreMvar;
    given.injectionMvar()[bus] += moreMvar;
  }
}
