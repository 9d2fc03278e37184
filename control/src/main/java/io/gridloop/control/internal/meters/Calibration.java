package io.gridloop.control.internal.meters;

import static java.util.Objects.requireNonNull;

import io.gridloop.control.internal.windows.Frame;
import io.gridloop.grid.Grid;
import io.gridloop.grid.PiSection;
import io.gridloop.grid.Range;
import io.gridloop.grid.equations.Admittances;

/**
 * Corrects a branch's reactance for one cycle, where its readings prove the model wrong.
 *
 * <p>The MVAr that a branch consumes is x·|I|², which gives x. The voltage at its far end then
 * checks that x: a wrong reactance explains both residuals at once, and a wrong reading explains
 * only one.
 */
public final class Calibration {

  /** Of a residual. Among thousands of branches, noise must never pass for a wrong reactance. */
  private static final double SIGMAS = 6;

  private static final double FLOOR_MVAR = 0.005;

  /** Beyond these it is a wrong reading, not a wrong model. */
  private static final Range PLAUSIBLE_FACTOR = new Range(0.25, 12);

  /** The most of the voltage residual that a true correction leaves. */
  private static final double UNEXPLAINED = 0.2;

  private Calibration() {}

  /** Returns the model's own admittances if nothing needs correcting. */
  public static Admittances apply(
      Frame frame, Grid grid, Admittances model, BranchCheck[] checks, Noise noise) {
    Admittances corrected = model;
    for (BranchCheck check : checks) {
      if (check == null
          || Double.isNaN(check.residualPu())
          || !(Math.abs(check.residualMvar())
              > FLOOR_MVAR
                  + 2 * noise.blurMva()
                  + SIGMAS
                      * noise.flow()
                      * Math.hypot(
                          check.fromMvar(),
                          frame.value(frame.points().flowMvar(2 * check.branch() + 1))))) {
        continue;
      }
      corrected = corrected == model ? model.copy() : corrected;
      PiSection pi = grid.branches().get(check.branch()).section();
      if (!fit(frame, grid, corrected, check, pi)) {
        corrected.set(check.branch(), pi, grid.baseMva());
      }
    }
    return corrected;
  }

  /**
   * The consumed MVAr is linear in x but for the far end's charging, so one secant step finds it.
   */
  private static boolean fit(
      Frame frame, Grid grid, Admittances admittances, BranchCheck before, PiSection pi) {
    int branch = before.branch();
    admittances.set(branch, pi.withReactance(1.1 * pi.reactance()), grid.baseMva());
    BranchCheck probe = requireNonNull(BranchCheck.of(frame, grid, admittances, branch));
    double factor =
        1 + 0.1 * before.residualMvar() / (before.residualMvar() - probe.residualMvar());
    if (!(PLAUSIBLE_FACTOR.excess(factor) <= 0)) {
      return false;
    }
    admittances.set(branch, pi.withReactance(factor * pi.reactance()), grid.baseMva());
    return Math.abs(requireNonNull(BranchCheck.of(frame, grid, admittances, branch)).residualPu())
        < UNEXPLAINED * Math.abs(before.residualPu());
  }
}
