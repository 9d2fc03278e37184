package io.gridloop.control.internal.estimation;

import io.gridloop.control.Cycle.Flag.Cause;
import io.gridloop.control.internal.meters.Suspect;
import io.gridloop.control.internal.meters.Suspects;
import io.gridloop.control.internal.state.Stored;
import io.gridloop.control.internal.windows.Frame;
import io.gridloop.grid.Grid;
import io.gridloop.grid.Range;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * What each bus feeds into the branches that give no news, by what its meters do tell.
 *
 * <p>Buses that such branches join must balance among themselves. What they lack is put down to
 * those whose own MW are least sure.
 */
final class Injections {
  /**
   * How likely a bus is to be the cause: by a unit that was told to move, by a load that has no
   * meter, or by meters that stand still.
   */
  private static final double OF_LED_UNIT = 1000;

  private static final double OF_UNMETERED_LOAD = 30;
  private static final double OF_METERED_BUS = 1e-3;

  /**
   * A unit that falls to nothing from more than this share of its capacity in one cycle has not
   * ramped there.
   */
  private static final double TRIP = 0.1;

  /** By bus and by unit, as believed in the last cycle; NaN if there was no such reading. */
  @Stored private double[] loadMw = {};

  @Stored private double[] outputMw = {};
  @Stored private double[] fedMw = {};

  /**
   * By unit whose reading has not answered its commands: by how much its bus says that it has
   * moved.
   */
  @Stored private final SortedMap<Integer, Double> unseenMw = new TreeMap<>();

  /** In this cycle. */
  private final List<Integer> stopped = new ArrayList<>();

  /**
   * By bus.
   *
   * @param knownMw by branch, the change of its MW; NaN for one that gives no news
   * @param stepMw by unit, the size of the steps that it has been told to make lately
   */
  double[] unexplainedMw(Frame frame, Grid grid, double[] knownMw, IntToDoubleFunction stepMw) {
    int buses = grid.buses().size();
    double[] rest = new double[buses];
    double[] weight = new double[buses];
    int[] group = IntStream.range(0, buses).toArray();
    for (int b = 0; b < knownMw.length; b++) {
      int from = grid.busOfEnd(2 * b);
      int to = grid.busOfEnd(2 * b + 1);
      if (Double.isNaN(knownMw[b])) {
        group[root(group, from)] = root(group, to);
      } else if (knownMw[b] != 0) {
        rest[from] -= knownMw[b];
        rest[to] += knownMw[b];
        weight[from] = weight[to] = OF_METERED_BUS;
      }
    }
    for (int bus = 0; bus < buses; bus++) {
      rest[bus] +=
          change(fed(frame, grid, bus), fedMw, bus) - change(load(frame, grid, bus), loadMw, bus);
      boolean unmetered = Double.isNaN(load(frame, grid, bus)) && grid.buses().get(bus).hasLoad();
      weight[bus] = unmetered ? OF_UNMETERED_LOAD : weight[bus] == 0 ? 1 : weight[bus];
    }
    Map<Integer, Integer> stillUnitAt = new TreeMap<>();
    unseenMw.keySet().removeIf(g -> output(frame, grid, g) != outputMw[g]);
    for (int g = 0; g < outputMw.length; g++) {
      int bus = grid.busOfGenerator(g);
      rest[bus] += change(output(frame, grid, g), outputMw, g);
      if (grid.isRunning(g) && change(output(frame, grid, g), outputMw, g) == 0) {
        weight[bus] = Math.max(weight[bus], stepMw.applyAsDouble(g) > 0 ? OF_LED_UNIT : 1);
        if (stepMw.applyAsDouble(g) > 0
            && output(frame, grid, g) == outputMw[g]
            && frame.currentMs(frame.points().outputMw(g)) >= frame.window().startMs()) {
          stillUnitAt.put(bus, g);
        }
      }
    }
    // A meter that has died leaves its bus out of balance, and a unit that has stopped does not.
    IntStream.range(0, outputMw.length)
        .filter(
            g ->
                grid.isRunning(g)
                    && output(frame, grid, g) == 0
                    && outputMw[g] > TRIP * grid.generators().get(g).rangeMw().max()
                    && Math.abs(rest[grid.busOfGenerator(g)]) < outputMw[g] / 2)
        .forEach(stopped::add);
    double[] lacking = new double[buses];
    double[] total = new double[buses];
    for (int bus = 0; bus < buses; bus++) {
      lacking[root(group, bus)] -= rest[bus];
      total[root(group, bus)] += weight[bus];
    }
    IntToDoubleFunction part =
        bus -> lacking[root(group, bus)] * weight[bus] / total[root(group, bus)];
    stillUnitAt.forEach(
        (bus, g) ->
            unseenMw.merge(
                g,
                new Range(-stepMw.applyAsDouble(g), stepMw.applyAsDouble(g))
                    .clamp(part.applyAsDouble(bus)),
                Double::sum));
    Arrays.setAll(rest, bus -> rest[bus] + part.applyAsDouble(bus));
    return rest;
  }

  private static int root(int[] group, int bus) {
    int at = bus;
    while (group[at] != at) {
      group[at] = group[group[at]];
      at = group[at];
    }
    return at;
  }

  private static double change(double now, double[] last, int index) {
    return Double.isNaN(now - last[index]) ? 0 : now - last[index];
  }

  private static double load(Frame frame, Grid grid, int bus) {
    return grid.isLiveHub(bus) ? frame.value(frame.points().loadMw(bus)) : 0;
  }

  private static double fed(Frame frame, Grid grid, int bus) {
    return frame.fedMw(grid, bus);
  }

  private static double output(Frame frame, Grid grid, int unit) {
    return grid.isRunning(unit) ? frame.value(frame.points().outputMw(unit)) : 0;
  }

  /**
   * Names the units that have stopped, and those whose readings stand still though their buses show
   * that they have moved.
   *
   * @param toleranceMw by unit
   */
  void blame(Frame frame, Suspects suspects, IntToDoubleFunction toleranceMw) {
    unseenMw.forEach(
        (g, mw) -> {
          int point = frame.points().outputMw(g);
          double tolerance = toleranceMw.applyAsDouble(g);
          if (Math.abs(mw) > tolerance && frame.reported(point) == outputMw[g]) {
            suspects.convict(point, Suspect.leftOut(Cause.FROZEN, tolerance / 2, frame.nowMs()));
          }
        });
    stopped.forEach(
        g ->
            suspects.put(
                frame.points().unitStatus(g),
                Suspect.leftOut(Cause.MISSED_SWITCHING, 0, frame.nowMs())));
    stopped.clear();
  }

  /** How many units' readings have changed. */
  long moved(Frame frame, Grid grid) {
    return IntStream.range(0, outputMw.length)
        .filter(g -> change(output(frame, grid, g), outputMw, g) != 0)
        .count();
  }

  void remember(Frame frame, Grid grid) {
    loadMw = all(grid.buses().size(), bus -> load(frame, grid, bus));
    fedMw = all(grid.buses().size(), bus -> fed(frame, grid, bus));
    outputMw = all(grid.generators().size(), g -> output(frame, grid, g));
  }

  private static double[] all(int size, IntToDoubleFunction value) {
    return IntStream.range(0, size).mapToDouble(value).toArray();
  }
}
