package io.gridloop.control;

import io.gridloop.grid.Grid;
import io.gridloop.grid.PiSection;
import io.gridloop.grid.equations.Admittances;

/**
 * What a branch's to end reports, less what its from end implies through the model. A residual is
 * NaN if the readings for it are missing or of different moments.
 */
record BranchCheck(
    int branch,
    double fromMw,
    double fromMvar,
    double residualMw,
    double residualMvar,
    double residualPu) {

  /** One check for each branch; null where it is not live or its from end is not measured. */
  static BranchCheck[] all(Frame frame, Grid grid, Admittances admittances) {
    BranchCheck[] checks = new BranchCheck[grid.branches().size()];
    Points points = frame.points;
    for (int b = 0; b < checks.length; b++) {
      int from = 2 * b;
      int mw = points.flowMw(from);
      int voltage = points.voltage(grid.busOfEnd(from));
      int farVoltage = points.voltage(grid.busOfEnd(from + 1));
      if (!grid.isLive(b) || !frame.together(mw, points.flowMvar(from))) {
        continue;
      }
      double voltagePu = frame.value[voltage] > Estimate.MIN_VOLTAGE_PU ? frame.value[voltage] : 1;
      Admittances.FarEnd implied =
          admittances.across(from, voltagePu, frame.value[mw], frame.value[points.flowMvar(from)]);
      checks[b] =
          new BranchCheck(
              b,
              frame.value[mw],
              frame.value[points.flowMvar(from)],
              residual(frame, mw, points.flowMw(from + 1), implied.flowMw()),
              residual(frame, mw, points.flowMvar(from + 1), implied.flowMvar()),
              frame.together(mw, voltage)
                  ? residual(frame, mw, farVoltage, implied.voltagePu())
                  : Double.NaN);
    }
    return checks;
  }

  private static double residual(Frame frame, int reference, int point, double implied) {
    return frame.together(reference, point) ? frame.value[point] - implied : Double.NaN;
  }

  /** The part of the voltage drop that rests on the model's reactance. */
  double dropPu(Grid grid) {
    PiSection pi = grid.branches().get(branch).section();
    double x = Math.abs(pi.reactance());
    double p = fromMw / grid.baseMva();
    return x * (Math.abs(fromMvar / grid.baseMva() + pi.fromSusceptance()) + x * p * p);
  }
}
