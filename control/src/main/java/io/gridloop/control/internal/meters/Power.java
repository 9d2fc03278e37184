package io.gridloop.control.internal.meters;

import io.gridloop.control.internal.topology.Points;
import io.gridloop.control.internal.windows.Frame;
import io.gridloop.grid.Grid;

/** MW or MVAr. The balances of each hold by themselves. */
public enum Power {
  ACTIVE,
  REACTIVE;

  public int flow(Points points, int end) {
    return this == ACTIVE ? points.flowMw(end) : points.flowMvar(end);
  }

  public int load(Points points, int bus) {
    return this == ACTIVE ? points.loadMw(bus) : points.loadMvar(bus);
  }

  public int output(Points points, int unit) {
    return this == ACTIVE ? points.outputMw(unit) : points.outputMvar(unit);
  }

  /** What devices feed in at a hub, besides its load and units. */
  public double fed(Frame frame, Grid grid, int hub) {
    return this == ACTIVE ? frame.fedMw(grid, hub) : 0;
  }

  /** What a bus's shunt draws at 1 pu. */
  public double shunt(Grid grid, int bus) {
    return this == ACTIVE ? grid.shuntMw(bus) : -grid.shuntMvar(bus);
  }
}
