package io.gridloop.grid.powerflow;

import io.gridloop.grid.Generator;
import io.gridloop.grid.Grid;

/** What a power flow is given, per hub. It starts as the grid's own loads and outputs. */
public final class Schedule {
  /** Generation less the load at 1 pu. Ignored at a reference. */
  public final double[] injectionMw;

  /** Generation less the load at 1 pu, without the regulators that hold their target. */
  public final double[] injectionMvar;

  /** Whether the regulators at the bus hold their target, there or elsewhere. */
  public final boolean[] regulated;

  /** By regulated bus. Of units that disagree, the last one's target holds, as in MATPOWER. */
  public final double[] targetPu;

  /** How the voltage-dependent parts of the loads compare with the model's. */
  public double loadFactor = 1;

  public Schedule(Grid grid) {
    int size = grid.buses().size();
    injectionMw = new double[size];
    injectionMvar = new double[size];
    regulated = new boolean[size];
    targetPu = new double[size];
    for (int bus = 0; bus < size; bus++) {
      injectionMw[grid.hubOf(bus)] -= grid.buses().get(bus).loadMw();
      injectionMvar[grid.hubOf(bus)] -= grid.buses().get(bus).loadMvar();
    }
    for (int g = 0; g < grid.generators().size(); g++) {
      Generator unit = grid.generators().get(g);
      int bus = grid.busOfGenerator(g);
      if (grid.isRunning(g)) {
        injectionMw[bus] += unit.outputMw();
        if (unit.hasRegulator()) {
          regulated[bus] = true;
          targetPu[grid.regulatedBus(bus)] = unit.voltageTargetPu();
        } else {
          injectionMvar[bus] += unit.outputMvar();
        }
      }
    }
  }
}
