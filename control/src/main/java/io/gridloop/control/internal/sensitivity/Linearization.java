package io.gridloop.control.internal.sensitivity;

import io.gridloop.control.internal.estimation.Estimate;
import io.gridloop.grid.Grid;
import io.gridloop.grid.equations.AcJacobian;
import io.gridloop.grid.equations.Admittances;
import org.jspecify.annotations.Nullable;

/**
 * The AC Jacobian at the estimate, kept from cycle to cycle. Its pattern is analysed once per
 * model, its admittances once per topology, and it is factorized at most once per cycle, when first
 * needed.
 */
public final class Linearization implements AutoCloseable {
  private @Nullable AcJacobian jacobian;
  private @Nullable Grid grid;
  private @Nullable Estimate factorizedAt;

  public Admittances admittances(Grid version) {
    return prepared(version).admittances();
  }

  public AcJacobian at(Estimate estimate) {
    AcJacobian prepared = prepared(estimate.grid());
    if (factorizedAt != estimate.unrevised()) {
      factorizedAt = null;
      estimate.unrevised().factorize(prepared);
      factorizedAt = estimate.unrevised();
    }
    return prepared;
  }

  /** The change of state that a step causes, to first order. */
  public double[] response(Estimate estimate, Step step) {
    double[] state = step.inputs(estimate, at(estimate));
    at(estimate).solve(state);
    return state;
  }

  /** For a caller that factorizes it itself. */
  public AcJacobian unfactorized(Grid version) {
    factorizedAt = null;
    return prepared(version);
  }

  /** See {@link AcJacobian#refactorize}. */
  public void forgetPivots() {
    if (jacobian != null) {
      jacobian.forgetPivots();
    }
  }

  private AcJacobian prepared(Grid version) {
    if (jacobian == null || grid == null || !version.sharesWiringWith(grid)) {
      close();
      jacobian = new AcJacobian(version);
    } else if (version != grid) {
      jacobian.setGrid(version);
    }
    grid = version;
    return jacobian;
  }

  @Override
  public void close() {
    if (jacobian != null) {
      jacobian.close();
    }
    jacobian = null;
    factorizedAt = null;
  }
}
