package io.gridloop.control.internal.fit;

import io.gridloop.control.internal.meters.Noise;
import io.gridloop.control.internal.meters.Suspects;
import io.gridloop.control.internal.topology.Points;
import io.gridloop.control.internal.windows.Frame;
import io.gridloop.grid.Bus;
import io.gridloop.grid.Grid;
import io.gridloop.grid.equations.Admittances;
import java.util.Arrays;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * The readings that describe one moment, and what they are to be fitted with. Those of other
 * moments would contradict them in good faith.
 */
public record Scan(
    Frame frame,
    Grid grid,
    Admittances admittances,
    Noise noise,
    Suspects suspects,
    long momentMs,
    Loads loads,
    Map<Integer, Hint> hints) {

  /**
   * What is known of a flow that has no believed reading. It enters the fit, but is never blamed.
   */
  public record Hint(double value, double sigma) {}

  /** The model's loads, gathered at the hubs. */
  @SuppressWarnings("ArrayRecordComponent")
  public record Loads(double[] mw, double[] mvar, boolean[] hasLoad) {
    static Loads of(Grid grid) {
      int buses = grid.buses().size();
      Loads loads = new Loads(new double[buses], new double[buses], new boolean[buses]);
      // A model without any load says nothing about where there is none.
      Arrays.fill(loads.hasLoad, grid.buses().stream().noneMatch(Bus::hasLoad));
      for (int i = 0; i < buses; i++) {
        Bus bus = grid.buses().get(i);
        loads.mw[grid.hubOf(i)] += bus.loadMw();
        loads.mvar[grid.hubOf(i)] += bus.loadMvar();
        loads.hasLoad[grid.hubOf(i)] |= bus.hasLoad();
      }
      return loads;
    }
  }

  private static final int MAX_SAMPLES = 200;

  /** Of the moment that most flows describe. */
  public static Scan of(
      Frame frame,
      Grid grid,
      Admittances admittances,
      Noise noise,
      Suspects suspects,
      Map<Integer, Hint> hints) {
    long[] times = sampledFlows(frame).mapToLong(frame::currentMs).sorted().toArray();
    return new Scan(
        frame,
        grid,
        admittances,
        noise,
        suspects,
        times.length == 0 ? frame.nowMs() : times[times.length / 2],
        Loads.of(grid),
        hints);
  }

  Scan with(Map<Integer, Hint> others) {
    return new Scan(frame, grid, admittances, noise, suspects, momentMs, loads, others);
  }

  private static IntStream sampledFlows(Frame frame) {
    int ends = 2 * frame.grid().branches().size();
    return IntStream.iterate(0, end -> end < ends, end -> end + 1 + 2 * (ends / 2 / MAX_SAMPLES))
        .map(frame.points()::flowMw)
        .filter(point -> !Double.isNaN(frame.reported(point)));
  }

  Points points() {
    return frame.points();
  }

  /** NaN if the point has no believed value of this moment. */
  double value(int point) {
    return frame.isOf(point, momentMs) ? frame.value(point) : Double.NaN;
  }

  public boolean has(int point) {
    return !Double.isNaN(value(point));
  }

  /** To linearize at, whatever its meter shows. */
  double plausibleVoltagePu(int bus) {
    double reading = frame.value(points().voltage(bus));
    return reading > 0.7 && reading < 1.3 ? reading : 1;
  }

  /** Whether the branch is believed to conduct. */
  boolean conducts(int branch) {
    return grid.isLive(branch) && !suspects.isLeftOut(points().branchStatus(branch));
  }

  /** Whether most flows differ from the last window's, so that one that does not stands out. */
  boolean isMoving() {
    return sampledFlows(frame)
            .map(
                point ->
                    frame.earlier(point) != 0 && frame.reported(point) != frame.earlier(point)
                        ? 1
                        : -1)
            .sum()
        > 0;
  }

  /**
   * Whether the point is a flow of a branch that seems overloaded, so that commands will rest on
   * it.
   */
  boolean drivesCommands(int point) {
    int branch = points().ordinalAt(point) - grid.buses().size();
    if (branch < 0 || branch >= grid.branches().size()) {
      return false;
    }
    int mw =
        point < points().flowMw(2 * branch + 1)
            ? points().flowMw(2 * branch)
            : points().flowMw(2 * branch + 1);
    return MeasurementEquations.square(frame.value(mw))
            + MeasurementEquations.square(frame.value(mw + 1))
        > MeasurementEquations.square(grid.ratingMva(branch));
  }
}
