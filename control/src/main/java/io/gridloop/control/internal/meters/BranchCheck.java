package io.gridloop.control.internal.meters;

import io.gridloop.control.internal.topology.Points;
import io.gridloop.control.internal.windows.Frame;
import io.gridloop.grid.Grid;
import io.gridloop.grid.PiSection;
import io.gridloop.grid.equations.Admittances;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * What a branch's to end reports, less what its from end implies through the model. A residual is
 * NaN if the readings for it are missing or of different moments.
 */
public record BranchCheck(
    int branch,
    double fromMw,
    double fromMvar,
    double residualMw,
    double residualMvar,
    double residualPu) {

  /** One check for each branch. */
  public static BranchCheck[] all(Frame frame, Grid grid, Admittances admittances) {
    BranchCheck[] checks = new BranchCheck[grid.branches().size()];
    Arrays.setAll(checks, branch -> of(frame, grid, admittances, branch));
    return checks;
  }

  /** Null if the branch is not live, or its from end is not measured. */
  static @Nullable BranchCheck of(Frame frame, Grid grid, Admittances admittances, int branch) {
    Points points = frame.points();
    int from = 2 * branch;
    int mw = points.flowMw(from);
    int mvar = points.flowMvar(from);
    if (!grid.isLive(branch) || !frame.together(mw, mvar)) {
      return null;
    }
    int voltage = points.voltage(grid.busOfEnd(from));
    double voltagePu = frame.value(voltage) > Frame.MIN_VOLTAGE_PU ? frame.value(voltage) : 1;
    Admittances.FarEnd implied =
        admittances.across(from, voltagePu, frame.value(mw), frame.value(mvar));
    return new BranchCheck(
        branch,
        frame.value(mw),
        frame.value(mvar),
        residual(frame, mw, points.flowMw(from + 1), implied.flowMw()),
        residual(frame, mw, points.flowMvar(from + 1), implied.flowMvar()),
        frame.together(mw, voltage)
            ? residual(frame, mw, points.voltage(grid.busOfEnd(from + 1)), implied.voltagePu())
            : Double.NaN);
  }

  private static double residual(Frame frame, int reference, int point, double implied) {
    return frame.together(reference, point) ? frame.value(point) - implied : Double.NaN;
  }

  /** The part of the voltage drop that rests on the model's reactance. */
  double dropPu(Grid grid) {
    PiSection pi = grid.branches().get(branch).section();
    double x = Math.abs(pi.reactance());
    double p = fromMw / grid.baseMva();
    return x * (Math.abs(fromMvar / grid.baseMva() + pi.fromSusceptance()) + x * p * p);
  }
}
