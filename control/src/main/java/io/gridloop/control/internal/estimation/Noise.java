package io.gridloop.control.internal.estimation;

import io.gridloop.control.Setting;
import io.gridloop.control.Settings;
import io.gridloop.control.internal.windows.Frame;
import io.gridloop.grid.Grid;
import java.util.Arrays;
import org.apache.commons.math3.util.KthSelector;

/**
 * The meters' standard deviation, read off how the two ends of branches disagree. Medians keep a
 * few wrong readings from counting. Exact data gives 0, and then nothing is smoothed or held back.
 *
 * @param flow relative to the reading
 * @param deadbandMva as for {@code deadbandPu}, 0 unless the grid reports by exception
 */
public record Noise(double flow, double voltagePu, double deadbandMva, double deadbandPu) {
  private static final double SIGMA_PER_MEDIAN = 1.4826;
  private static final int MIN_SAMPLES = 4;
  private static final double MIN_FLOW_MW = 5;

  /** Less than this is the rounding of recorded values. */
  private static final double NEGLIGIBLE = 3e-5;

  /** Enough for a steady estimate; on a larger grid, branches are sampled evenly. */
  private static final int MAX_SAMPLES = 300;

  static Noise of(Frame frame, Grid grid, BranchCheck[] checks, Settings settings) {
    int stride = 1 + checks.length / MAX_SAMPLES;
    double[] flows = new double[checks.length / stride + 1];
    double[] voltages = new double[flows.length];
    double[] doubts = new double[flows.length];
    int flowCount = 0;
    int voltageCount = 0;
    for (int b = 0; b < checks.length; b += stride) {
      BranchCheck check = checks[b];
      if (check == null) {
        continue;
      }
      double mw = Math.abs(frame.value(frame.points().flowMw(2 * b)));
      if (mw > MIN_FLOW_MW && !Double.isNaN(check.residualMw())) {
        flows[flowCount++] = Math.abs(check.residualMw()) / mw;
      }
      if (!Double.isNaN(check.residualPu())) {
        doubts[voltageCount] = check.dropPu(grid);
        voltages[voltageCount++] = Math.abs(check.residualPu());
      }
    }
    boolean byException = frame.restsOnHeartbeats();
    return new Noise(
        sigma(flows, flowCount),
        sigma(voltages, keepSurest(voltages, doubts, voltageCount)),
        byException ? settings.get(Setting.DEADBAND_MVA) : 0,
        byException ? settings.get(Setting.DEADBAND_PU) : 0);
  }

  /** Keeps the third with the least voltage drop, where an error in the reactance matters least. */
  private static int keepSurest(double[] residuals, double[] doubts, int count) {
    if (count < MIN_SAMPLES) {
      return 0;
    }
    double threshold = smallest(doubts, count, Math.max(MIN_SAMPLES - 1, count / 3));
    int kept = 0;
    for (int i = 0; i < count; i++) {
      if (doubts[i] <= threshold) {
        residuals[kept++] = residuals[i];
      }
    }
    return kept;
  }

  /** A residual holds the errors of two readings. */
  private static double sigma(double[] residuals, int count) {
    double sigma =
        count < MIN_SAMPLES
            ? 0
            : SIGMA_PER_MEDIAN * smallest(residuals, count, (count - 1) / 2) / Math.sqrt(2);
    return sigma < NEGLIGIBLE ? 0 : sigma;
  }

  private static double smallest(double[] values, int count, int rank) {
    return new KthSelector().select(Arrays.copyOf(values, count), null, rank);
  }
}
