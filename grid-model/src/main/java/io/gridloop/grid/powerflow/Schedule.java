package io.gridloop.grid.powerflow;

import io.gridloop.grid.Generator;
import io.gridloop.grid.Grid;

/** What a power flow is given, per bus. It starts as the grid's own loads and outputs. */
public final class Schedule {
  /** Generation less load. Ignored at the slack. */
  public final double[] injectionMw;

  /** Generation less load. Ignored where the voltage is regulated. */
  public final double[] injectionMvar;

  public final boolean[] regulated;

  /** Of units that disagree, the last one's target holds, as in MATPOWER. */
  public final double[] targetPu;

  public Schedule(Grid grid) {
    int size = grid.buses().size();
    injectionMw = new double[size];
    injectionMvar = new double[size];
    regulated = new boolean[size];
    targetPu = new double[size];
    for (int bus = 0; bus < size; bus++) {
      injectionMw[bus] = -grid.buses().get(bus).loadMw();
      injectionMvar[bus] = -grid.buses().get(bus).loadMvar();
    }
    for (int g = 0; g < grid.generators().size(); g++) {
      Generator unit = grid.generators().get(g);
      int bus = grid.busOfGenerator(g);
      if (grid.isRunning(g)) {
        injectionMw[bus] += unit.outputMw();
        if (unit.hasRegulator()) {
          regulated[bus] = true;
          targetPu[bus] = unit.voltageTargetPu();
        } else {
          injectionMvar[bus] += unit.outputMvar();
        }
      }
    }
  }
}
