package io.gridloop.control.internal.meters;

import io.gridloop.control.internal.topology.Points;
import io.gridloop.control.internal.windows.Frame;
import io.gridloop.grid.Grid;
import org.jspecify.annotations.Nullable;

/** What the readings at a bus add up to, which should be nothing. */
public record Balance(double sum) {
  /**
   * Null unless all of them are there, and of one moment. A bus without load in the model needs no
   * reading of it.
   */
  public static @Nullable Balance of(Frame frame, Grid grid, int bus, Power power) {
    Points points = frame.points();
    int voltage = points.voltage(bus);
    int load = power.load(points, bus);
    double sum =
        frame.measuredMs(load) == 0 && !grid.buses().get(bus).hasLoad()
            ? 0
            : term(frame, voltage, load);

    sum +=
        power.shunt(grid, bus) * frame.value(voltage) * frame.value(voltage)
            - power.fed(frame, grid, bus);
    for (int end : grid.endsAt(bus)) {
      double flow = grid.isLive(end / 2) ? term(frame, voltage, power.flow(points, end)) : 0;
      sum += flow;
    }
    for (int g : grid.generatorsAt(bus)) {
      double output = grid.isRunning(g) ? term(frame, voltage, power.output(points, g)) : 0;
      sum -= output;
    }
    return Double.isNaN(sum) || !grid.isLiveHub(bus) ? null : new Balance(sum);
  }

  private static double term(Frame frame, int reference, int point) {
    return frame.together(reference, point) ? frame.value(point) : Double.NaN;
  }
}
