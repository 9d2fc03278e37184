package io.gridloop.control.internal.sensitivity;

import io.gridloop.grid.Grid;
import io.gridloop.grid.equations.Admittances;
import io.gridloop.grid.equations.BusMatrix;
import java.util.Arrays;

/**
 * The paper's fast-decoupled sensitivities: MW moves angles only, and voltage moves MVAr only.
 *
 * <pre>
 *   B′·Δδ = Δp                  ΔP_ij = −b_ij·(Δδ_i − Δδ_j)
 *   ΔV_l = −B_ll⁻¹·B_lg·ΔV_g    ΔQ_ij = −b_ij·(ΔV_i − ΔV_j)
 * </pre>
 *
 * Both matrices are constant for a topology and stay sparse: they are factorized, never inverted.
 * B″ is factorized again when a unit reaches or leaves a reactive limit. Vectors have an entry per
 * bus. A target that is held from elsewhere counts as held at its own bus. Holds native memory.
 */
public final class DecoupledModel implements AutoCloseable {
  public final Grid grid;

  /** B′, with each reference's angle fixed. */
  public final BusMatrix angles;

  /** B″, in which the row of a regulated bus only says that its voltage is its target. */
  public final BusMatrix voltages;

  private final Admittances admittances;
  private boolean[] regulated = {};

  public DecoupledModel(Grid grid) {
    this.grid = grid;
    admittances = new Admittances(grid);
    angles = new BusMatrix(grid, 1);
    voltages = new BusMatrix(grid, 1);
    for (int bus = 0; bus < grid.buses().size(); bus++) {
      if (grid.isReference(bus) || !grid.isLiveHub(bus)) {
        angles.addDiagonal(bus, 0, 0, 1);
        continue;
      }
      for (int end : grid.endsAt(bus)) {
        angles.addDiagonal(bus, 0, 0, stiffness(end));
        angles.addMutual(end, 0, 0, -stiffness(end));
      }
    }
    angles.factorize();
  }

  public void setRegulated(boolean[] now) {
    if (Arrays.equals(regulated, now)) {
      return;
    }
    regulated = new boolean[0];
    voltages.clear();
    for (int bus = 0; bus < now.length; bus++) {
      if (now[bus] || !grid.isLiveHub(bus)) {
        voltages.addDiagonal(bus, 0, 0, 1);
        continue;
      }
      voltages.addDiagonal(bus, 0, 0, -grid.shuntMvar(bus));
      for (int end : grid.endsAt(bus)) {
        voltages.addDiagonal(bus, 0, 0, -admittances.ownB[end]);
        voltages.addMutual(end, 0, 0, -admittances.mutualB[end]);
      }
    }
    voltages.factorize();
    regulated = now.clone();
  }

  /** −b_ij, in MW per rad or MVAr per pu. */
  public double stiffness(int end) {
    return (admittances.mutualB[end] + admittances.mutualB[end ^ 1]) / 2;
  }

  @Override
  public void close() {
    angles.close();
    voltages.close();
  }
}
