package io.gridloop.control.internal.meters;

import io.gridloop.control.Setting;
import io.gridloop.control.Settings;
import io.gridloop.control.internal.topology.Points;
import io.gridloop.control.internal.windows.Frame;
import io.gridloop.grid.Grid;
import io.gridloop.grid.equations.Admittances;
import java.util.Arrays;
import org.apache.commons.math3.util.KthSelector;

/**
 * The meters' standard deviation, read off how the two ends of branches disagree, or else off the
 * balances of buses. Medians keep a few wrong readings from counting. Exact data gives 0, and then
 * nothing is smoothed or held back.
 *
 * @param flow relative to the reading
 * @param blurMva how far a reading may be off for its resolution, and for a deadband if the grid
 *     reports by exception; likewise {@code blurPu}
 * @param samples how many checks {@code flow} rests on
 */
public record Noise(
    double flow,
    double voltagePu,
    double blurMva,
    double blurPu,
    Resolution resolution,
    int samples) {

  /** Of the absolute values of a normal distribution. */
  private static final double SIGMA_PER_MEDIAN = 1.4826;

  /** Fewer checks give no median that one wrong meter cannot move. */
  private static final int MIN_SAMPLES = 4;

  /** On a smaller flow, a relative error says more of the meter's floor than of its noise. */
  private static final double MIN_FLOW_MW = 5;

  /** Less than this is the rounding of recorded values. */
  private static final double NEGLIGIBLE = 3e-5;

  /** More than these is no noise, but meters that are wrong. */
  private static final double MAX_FLOW = 0.05;

  private static final double MAX_PU = 0.01;

  /** Enough for a steady estimate; on a larger grid, branches are sampled evenly. */
  private static final int MAX_SAMPLES = 300;

  /** With fewer two-ended branches, balances are sampled too. */
  private static final int AMPLE = 30;

  public static Noise of(
      Frame frame,
      Grid grid,
      Admittances admittances,
      BranchCheck[] checks,
      Resolution resolution,
      Settings settings) {
    boolean byException = frame.restsOnHeartbeats();
    int stride = 1 + checks.length / MAX_SAMPLES;
    double[] flows = new double[2 * MAX_SAMPLES + 2];
    double[] voltages = new double[MAX_SAMPLES + 1];
    double[] doubts = new double[voltages.length];
    double leastMw = Math.max(MIN_FLOW_MW, 50 * resolution.mva());
    int flowCount = 0;
    int voltageCount = 0;
    for (int b = 0; b < checks.length; b += stride) {
      BranchCheck check = checks[b];
      if (check == null) {
        continue;
      }
      double mw = Math.abs(check.fromMw());
      if (mw > leastMw && !Double.isNaN(check.residualMw())) {
        // Sizes are compared, so that a wrong sign on every to-end is not taken for noise.
        double toMw = frame.value(frame.points().flowMw(2 * b + 1));
        flows[flowCount++] =
            Math.abs(Math.abs(toMw) - Math.abs(toMw - check.residualMw())) / mw / Math.sqrt(2);
      }
      if (!Double.isNaN(check.residualPu())) {
        doubts[voltageCount] = check.dropPu(grid);
        voltages[voltageCount++] = Math.abs(check.residualPu()) / Math.sqrt(2);
      }
    }
    flowCount =
        flowCount < AMPLE
            ? addBalances(frame, grid, admittances, leastMw, flows, flowCount)
            : flowCount;
    return new Noise(
        sigma(flows, flowCount, MAX_FLOW),
        sigma(voltages, keepSurest(voltages, doubts, voltageCount), MAX_PU),
        resolution.mva() / 2 + (byException ? settings.get(Setting.DEADBAND_MVA) : 0),
        resolution.pu() / 2 + (byException ? settings.get(Setting.DEADBAND_PU) : 0),
        resolution,
        flowCount);
  }

  /** With a relative noise of the flows that is known from elsewhere. */
  public static Noise ofDisplay(
      Frame frame, Resolution resolution, Settings settings, double flow) {
    return new Noise(
        flow,
        0,
        resolution.mva() / 2 + (frame.restsOnHeartbeats() ? settings.get(Setting.DEADBAND_MVA) : 0),
        0,
        resolution,
        0);
  }

  /** Where a branch is metered at its far end only, that end stands in. */
  private static int addBalances(
      Frame frame, Grid grid, Admittances admittances, double leastMw, double[] flows, int count) {
    Points points = frame.points();
    for (int bus = 0; bus < grid.buses().size() && count < flows.length; bus++) {
      int load = points.loadMw(bus);
      double sum =
          frame.measuredMs(load) == 0 && !grid.buses().get(bus).hasLoad() ? 0 : frame.value(load);
      double squares = sum * sum;
      sum += grid.shuntMw(bus) - frame.fedMw(grid, bus);
      for (int end : grid.endsAt(bus)) {
        double mw = grid.isLive(end / 2) ? outflowMw(frame, grid, admittances, bus, end) : 0;
        sum += mw;
        squares += mw * mw;
      }
      for (int g : grid.generatorsAt(bus)) {
        double mw = grid.isRunning(g) ? frame.value(points.outputMw(g)) : 0;
        sum -= mw;
        squares += mw * mw;
      }
      double share = Math.abs(sum) / Math.sqrt(squares);
      if (squares > leastMw * leastMw && share < 3 * MAX_FLOW) {
        flows[count++] = share;
      }
    }
    return count;
  }

  private static double outflowMw(
      Frame frame, Grid grid, Admittances admittances, int bus, int end) {
    Points points = frame.points();
    if (frame.together(points.voltage(bus), points.flowMw(end))) {
      return frame.value(points.flowMw(end));
    }
    int far = end ^ 1;
    return frame.together(points.voltage(bus), points.flowMw(far))
        ? admittances
            .across(
                far,
                frame.value(points.voltage(grid.busOfEnd(far))),
                frame.value(points.flowMw(far)),
                frame.value(points.flowMvar(far)))
            .flowMw()
        : Double.NaN;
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

  private static double sigma(double[] errors, int count, double most) {
    double sigma =
        count < MIN_SAMPLES ? 0 : SIGMA_PER_MEDIAN * smallest(errors, count, (count - 1) / 2);
    return sigma < NEGLIGIBLE ? 0 : Math.min(sigma, most);
  }

  private static double smallest(double[] values, int count, int rank) {
    return new KthSelector().select(Arrays.copyOf(values, count), null, rank);
  }

  /** Whether the readings are as good as any fit of them. */
  public boolean isExact() {
    return flow == 0 && voltagePu == 0 && blurMva == 0 && blurPu == 0;
  }

  /** The sigma by which a flow is judged: never 0, and the wider the less the noise is known. */
  public double judgedMva(double reading) {
    double relative = samples < MIN_SAMPLES ? 0.01 : flow * (1 + 2 / Math.sqrt(samples));
    return Math.sqrt(
        0.0025 + 0.4 * blurMva * blurMva + (2.5e-7 + relative * relative) * reading * reading);
  }

  public double judgedPu() {
    return Math.sqrt(1.6e-7 + 0.4 * blurPu * blurPu + 1.5 * voltagePu * voltagePu);
  }

  /** How far one reading of MW or MVAr is from the truth, at most but for rare cases. */
  public double spreadMva(double reading) {
    return 2.5 * flow * Math.abs(reading) + blurMva;
  }

  /** Of one reading of a unit's or a device's MW. */
  public double sigmaMw(double reading) {
    return flow * Math.abs(reading) + resolution.mva() / 4;
  }
}
