package io.gridloop.control.internal.estimation;

import io.gridloop.control.Cycle;
import io.gridloop.control.internal.state.Stored;
import io.gridloop.control.internal.windows.Frame;
import io.gridloop.grid.Grid;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Keeps track of the dead buses, and of the load that each had when it went dead. */
public final class DeadBuses {
  @Stored private Map<Integer, Double> lostMw = new TreeMap<>();
  private @Nullable Grid checked;

  public Cycle.Supply update(Frame frame, Grid grid, int maxNamed) {
    if (grid != checked) {
      checked = grid;
      Map<Integer, Double> next = new TreeMap<>();
      grid.deadBuses()
          .forEach(
              bus ->
                  next.put(
                      bus,
                      lostMw.getOrDefault(
                          bus,
                          frame.earlier(frame.points().loadMw(bus)) != 0
                              ? frame.earlier(frame.points().loadMw(bus))
                              : grid.buses().get(bus).loadMw())));
      lostMw = next;
    }
    return new Cycle.Supply(
        grid.references().length,
        lostMw.keySet().stream().limit(maxNamed).map(bus -> grid.buses().get(bus).id()).toList(),
        lostMw.size(),
        lostMw.values().stream().mapToDouble(Double::doubleValue).sum());
  }
}
