package io.gridloop.control.internal.sensitivity;

import io.gridloop.control.Cycle;
import io.gridloop.control.internal.estimation.Estimate;
import io.gridloop.grid.Grid;
import io.gridloop.grid.equations.AcJacobian;
import java.util.SortedMap;
import java.util.TreeMap;

/**
 * Changes of the controls: MW by unit, voltage targets by regulated bus, and positions by device.
 */
public record Step(
    SortedMap<Integer, Double> mw,
    SortedMap<Integer, Double> targetPu,
    SortedMap<Integer, Double> positions) {
  public static Step none() {
    return new Step(new TreeMap<>(), new TreeMap<>(), new TreeMap<>());
  }

  /** The changes of one kind. */
  public SortedMap<Integer, Double> of(Cycle.Move.Kind kind) {
    return switch (kind) {
      case ACTIVE_POWER -> mw;
      case VOLTAGE -> targetPu;
      case DEVICE -> positions;
    };
  }

  public boolean isEmpty() {
    return mw.isEmpty() && targetPu.isEmpty() && positions.isEmpty();
  }

  /** As an input vector of the {@link AcJacobian}, less what can have no effect now. */
  double[] inputs(Estimate estimate, AcJacobian jacobian) {
    Grid grid = estimate.grid();
    double[] inputs = new double[jacobian.size()];
    mw.forEach(
        (unit, change) ->
            inputs[AcJacobian.angle(grid.busOfGenerator(unit))] +=
                grid.isControlled(unit) ? change : 0);
    targetPu.forEach(
        (bus, change) -> inputs[jacobian.target(bus)] += estimate.isHeld(bus) ? change : 0);
    positions.forEach((device, change) -> inputs[jacobian.device(device)] += change);
    return inputs;
  }
}
