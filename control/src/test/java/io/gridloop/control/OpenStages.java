package io.gridloop.control;

import static io.gridloop.control.Rig.scan;
import static io.gridloop.testing.TestGrids.fourBus;

import io.gridloop.control.Telemetry.Sample;
import io.gridloop.control.internal.estimation.Estimate;
import io.gridloop.control.internal.limits.Assessment;
import io.gridloop.control.internal.sensitivity.Linearization;
import io.gridloop.control.internal.windows.Frame;
import io.gridloop.grid.Grid;
import io.gridloop.grid.equations.AcJacobian;
import java.util.ArrayList;
import java.util.List;

/** Opens fresh {@link Stages} for each grid of a test, and closes them all at its end. */
public final class OpenStages implements AutoCloseable {
  private final List<Stages> opened = new ArrayList<>();

  public Stages stages(Grid model) {
    Stages stages = new Stages(model);
    opened.add(stages);
    return stages;
  }

  public Frame frame(Grid model, List<Sample> scan) {
    return stages(model).frame(scan);
  }

  public Estimate estimate(Grid model, List<Sample> scan) {
    return stages(model).estimate(scan);
  }

  /** From an exact scan. */
  public Estimate estimate(Grid grid) {
    return estimate(grid, scan(grid, 0));
  }

  public Assessment assessment(Grid grid) {
    return stages(grid).assessment(scan(grid, 0));
  }

  public Linearization linearization() {
    return stages(fourBus()).optimizer.linearization();
  }

  public AcJacobian jacobian(Estimate estimate) {
    return linearization().at(estimate);
  }

  @Override
  public void close() {
    opened.forEach(Stages::close);
  }
}
