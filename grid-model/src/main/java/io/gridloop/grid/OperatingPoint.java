package io.gridloop.grid;

/**
 * Voltages and branch flows at one instant, solved or measured. Flows are indexed by branch end
 * (see {@link Grid}) and are positive into the branch. The arrays belong to whoever fills them.
 */
public final class OperatingPoint {
  public final double[] voltagePu;
  public final double[] flowMw;
  public final double[] flowMvar;

  /** All zero. */
  public OperatingPoint(Grid grid) {
    voltagePu = new double[grid.buses().size()];
    flowMw = new double[2 * grid.branches().size()];
    flowMvar = new double[flowMw.length];
  }

  public double flowMva(int end) {
    return Math.sqrt(flowMw[end] * flowMw[end] + flowMvar[end] * flowMvar[end]);
  }

  /**
   * What {@link Grid#ratingMva} limits at one end: its MVA, or for a rating in amperes the MVA that
   * its current would carry at nominal voltage.
   */
  public double loadingMva(Grid grid, int end) {
    double voltage = voltagePu[grid.busOfEnd(end)];
    return grid.isRatedByCurrent(end / 2) && voltage > 0 ? flowMva(end) / voltage : flowMva(end);
  }

  /** The end of a branch with the higher {@link #loadingMva}. */
  public int moreLoadedEnd(Grid grid, int branch) {
    return loadingMva(grid, 2 * branch) >= loadingMva(grid, 2 * branch + 1)
        ? 2 * branch
        : 2 * branch + 1;
  }

  /** The MW that leaves a bus through its branches and its shunt. */
  public double injectionMw(Grid grid, int bus) {
    return sumAt(grid, bus, flowMw) + grid.shuntMw(bus) * voltagePu[bus] * voltagePu[bus];
  }

  /** The MVAr that leaves a bus through its branches and its shunt. */
  public double injectionMvar(Grid grid, int bus) {
    return sumAt(grid, bus, flowMvar) - grid.shuntMvar(bus) * voltagePu[bus] * voltagePu[bus];
  }

  private static double sumAt(Grid grid, int bus, double[] flows) {
    double sum = 0;
    for (int end : grid.endsAt(bus)) {
      sum += flows[end];
    }
    return sum;
  }
}
