package io.gridloop.grid.equations;

import io.gridloop.grid.Grid;
import io.gridloop.grid.OperatingPoint;
import io.gridloop.grid.PiSection;
import java.util.Arrays;
import java.util.List;

/**
 * The two admittances of every branch end, scaled by the base MVA so that powers come out in MW.
 *
 * <p>The current into an end is I = y_own·U + y_mutual·U_far. With the series admittance y, the
 * shunts y_f and y_t, and the complex ratio a = tap·exp(j·shift):
 *
 * <pre>
 *   from end: y_own = (y + y_f)/|a|²   y_mutual = −y/conj(a)
 *   to end:   y_own =  y + y_t         y_mutual = −y/a
 * </pre>
 *
 * Both are zero on a branch that is not live.
 */
public final class Admittances {
  public final double[] ownG;
  public final double[] ownB;
  public final double[] mutualG;
  public final double[] mutualB;

  public Admittances(Grid grid) {
    this(2 * grid.branches().size());
    for (int branch = 0; branch < grid.branches().size(); branch++) {
      if (grid.isLive(branch)) {
        set(branch, grid.branches().get(branch).section(), grid.baseMva());
      }
    }
  }

  private Admittances(int ends) {
    ownG = new double[ends];
    ownB = new double[ends];
    mutualG = new double[ends];
    mutualB = new double[ends];
  }

  public Admittances copy() {
    Admittances copy = new Admittances(ownG.length);
    System.arraycopy(ownG, 0, copy.ownG, 0, ownG.length);
    System.arraycopy(ownB, 0, copy.ownB, 0, ownG.length);
    System.arraycopy(mutualG, 0, copy.mutualG, 0, ownG.length);
    System.arraycopy(mutualB, 0, copy.mutualB, 0, ownG.length);
    return copy;
  }

  /** Opens a branch. */
  public void clear(int branch) {
    for (double[] values : List.of(ownG, ownB, mutualG, mutualB)) {
      Arrays.fill(values, 2 * branch, 2 * branch + 2, 0);
    }
  }

  /** Gives a live branch another section. */
  public void set(int branch, PiSection pi, double baseMva) {
    int from = 2 * branch;
    double scale = baseMva / (pi.resistance() * pi.resistance() + pi.reactance() * pi.reactance());
    double g = scale * pi.resistance();
    double b = -scale * pi.reactance();
    double tap = pi.tapRatio();
    double cos = Math.cos(Math.toRadians(pi.phaseShiftDeg())) / tap;
    double sin = Math.sin(Math.toRadians(pi.phaseShiftDeg())) / tap;
    ownG[from] = (g + baseMva * pi.fromConductance()) / (tap * tap);
    ownB[from] = (b + baseMva * pi.fromSusceptance()) / (tap * tap);
    mutualG[from] = -(g * cos - b * sin);
    mutualB[from] = -(b * cos + g * sin);
    ownG[from + 1] = g + baseMva * pi.toConductance();
    ownB[from + 1] = b + baseMva * pi.toSusceptance();
    mutualG[from + 1] = -(g * cos + b * sin);
    mutualB[from + 1] = -(b * cos - g * sin);
  }

  /** Sets an end's flow, S = U·conj(I), from the point's voltages and the angle to the far end. */
  public void setFlow(Grid grid, OperatingPoint point, int end, double cosAngle, double sinAngle) {
    double own = point.voltagePu[grid.busOfEnd(end)];
    double both = own * point.voltagePu[grid.busOfEnd(end ^ 1)];
    point.flowMw[end] =
        own * own * ownG[end] + both * (mutualG[end] * cosAngle + mutualB[end] * sinAngle);
    point.flowMvar[end] =
        -own * own * ownB[end] + both * (mutualG[end] * sinAngle - mutualB[end] * cosAngle);
  }

  /** What one end of a live branch implies for the other. */
  public record FarEnd(double voltagePu, double flowMw, double flowMvar) {}

  /** Follows the voltage and flow at an end through the branch; angles are not needed. */
  public FarEnd across(int end, double voltagePu, double flowMw, double flowMvar) {
    // With U real: y_mutual·U_far = conj(S)/U − y_own·U.
    double re = flowMw / voltagePu - ownG[end] * voltagePu;
    double im = -flowMvar / voltagePu - ownB[end] * voltagePu;
    double norm = mutualG[end] * mutualG[end] + mutualB[end] * mutualB[end];
    double farRe = (re * mutualG[end] + im * mutualB[end]) / norm;
    double farIm = (im * mutualG[end] - re * mutualB[end]) / norm;
    int far = end ^ 1;
    double currentRe = ownG[far] * farRe - ownB[far] * farIm + mutualG[far] * voltagePu;
    double currentIm = ownG[far] * farIm + ownB[far] * farRe + mutualB[far] * voltagePu;
    return new FarEnd(
        Math.sqrt(farRe * farRe + farIm * farIm),
        farRe * currentRe + farIm * currentIm,
        farIm * currentRe - farRe * currentIm);
  }
}
