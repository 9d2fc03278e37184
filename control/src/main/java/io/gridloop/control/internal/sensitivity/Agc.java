package io.gridloop.control.internal.sensitivity;

import io.gridloop.control.Setting;
import io.gridloop.control.Settings;
import io.gridloop.control.internal.estimation.Estimate;
import io.gridloop.control.internal.windows.Frame;
import io.gridloop.grid.Dispatch;
import io.gridloop.grid.Grid;
import io.gridloop.grid.Range;
import java.util.Arrays;
import java.util.Map;

/** What the controller expects of the plant's AGC. */
public final class Agc {

  /** Less is the rounding of recorded values. */
  private static final double SETTLED_MW = 0.01;

  /** Of the units' ramps. Commands add up to nothing, and noise to far less. */
  private static final double AT_WORK = 0.25;

  private Agc() {}

  /**
   * What it has yet to do in each island: take over the reference's MW beyond its schedule, on the
   * units that have room, in proportion to their capacity.
   */
  public static Step pending(Estimate estimate) {
    return sharing(
        estimate,
        Arrays.stream(estimate.grid().references())
            .mapToDouble(bus -> surplusMw(estimate, bus))
            .toArray());
  }

  /**
   * Whether the units have just been seen to do a good part of what they can toward it, or a
   * switching has just given it work. A reference may be off its schedule for good.
   */
  public static boolean isSeenAtWork(
      Estimate estimate, Map<Integer, Double> pendingMw, Settings settings) {
    Frame frame = estimate.frame();
    double seen = 0;
    double possible = 0;
    for (Map.Entry<Integer, Double> unit : pendingMw.entrySet()) {
      int point = frame.points().outputMw(unit.getKey());
      Dispatch ramps =
          estimate
              .grid()
              .generators()
              .get(unit.getKey())
              .dispatch()
              .orRamps(settings.get(Setting.RAMP_MW_PER_S), settings.get(Setting.RAMP_PU_PER_S));
      if (frame.measuredMs(point) < frame.window().startMs() || frame.earlier(point) == 0) {
        continue;
      }
      seen += Math.signum(unit.getValue()) * (frame.reported(point) - frame.earlier(point));
      possible +=
          (unit.getValue() > 0 ? ramps.rampUpMwPerS() : ramps.rampDownMwPerS())
              * settings.get(Setting.CYCLE_S);
    }
    return seen > AT_WORK * possible || !frame.switchedLately().isEmpty();
  }

  /** What the units at a reference bus make beyond their schedule; NaN if that is not known. */
  public static double surplusMw(Estimate estimate, int reference) {
    Grid grid = estimate.grid();
    return Arrays.stream(grid.generatorsAt(reference))
        .filter(grid::isRunning)
        .mapToDouble(
            g ->
                estimate.outputMw(g)
                    - (Double.isNaN(estimate.scheduleMw(g))
                        ? grid.generators().get(g).outputMw()
                        : estimate.scheduleMw(g)))
        .sum();
  }

  /** How it would share out so many MW in each island. Wind and solar take no part. */
  public static Step sharing(Estimate estimate, double[] surplusMw) {
    Grid grid = estimate.grid();
    double[] capacityMw = new double[surplusMw.length];
    Step step = Step.none();
    for (int g = 0; g < grid.generators().size(); g++) {
      int island = grid.islandOf(grid.busOfGenerator(g));
      if (grid.isControlled(g)
          && !grid.generators().get(g).dispatch().variable()
          && Math.abs(surplusMw[island]) > SETTLED_MW) {
        Range range = grid.generators().get(g).rangeMw();
        double mw = estimate.outputMw(g);
        if (range.max() > 0
            && (surplusMw[island] > 0 ? range.max() - mw : mw - range.min()) > SETTLED_MW) {
          double maxMw = Double.isFinite(range.max()) ? range.max() : Math.abs(mw) + 1;
          step.mw().put(g, maxMw);
          capacityMw[island] += maxMw;
        }
      }
    }
    step.mw()
        .replaceAll(
            (g, maxMw) -> {
              int island = grid.islandOf(grid.busOfGenerator(g));
              return surplusMw[island] * maxMw / capacityMw[island];
            });
    return step;
  }
}
