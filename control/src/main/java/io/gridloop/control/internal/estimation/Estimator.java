package io.gridloop.control.internal.estimation;

import io.gridloop.control.Cycle.Flag;
import io.gridloop.control.Settings;
import io.gridloop.control.internal.windows.Frame;
import io.gridloop.grid.Grid;
import io.gridloop.grid.equations.Admittances;
import java.util.List;

/** Takes a frame, and the grid that its readings show, to an estimate. */
public final class Estimator {
  private Estimator() {}

  /** Overwrites in the frame what it does not believe. */
  public static Estimate estimate(Frame frame, Grid grid, Admittances model, Settings settings) {
    frame.gatherAtHubs(grid);
    BranchCheck[] checks = BranchCheck.all(frame, grid, model);
    Noise noise = Noise.of(frame, grid, checks, settings);
    Admittances admittances = Calibration.apply(frame, grid, model, checks, noise);
    if (admittances != model) {
      checks = BranchCheck.all(frame, grid, admittances);
      noise = Noise.of(frame, grid, checks, settings);
    }
    List<Flag> flags = new Screening(frame, grid, admittances, noise).run(checks);
    return new Estimate(frame, grid, admittances, noise, flags);
  }
}
