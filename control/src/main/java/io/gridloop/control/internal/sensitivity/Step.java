package io.gridloop.control.internal.sensitivity;

import io.gridloop.control.internal.estimation.Estimate;
import io.gridloop.control.internal.state.StateReader;
import io.gridloop.control.internal.state.StateWriter;
import io.gridloop.grid.Grid;
import io.gridloop.grid.equations.AcJacobian;
import java.util.List;
import java.util.Map;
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

  void write(StateWriter out) {
    for (Map<Integer, Double> changes : List.of(mw, targetPu, positions)) {
      out.putAll(
          changes.entrySet(), change -> out.putInt(change.getKey()).putEach(change.getValue()));
    }
  }

  static Step read(StateReader in) {
    Step step = none();
    in.forEach(() -> step.mw.put(in.getInt(), in.getDouble()));
    in.forEach(() -> step.targetPu.put(in.getInt(), in.getDouble()));
    if (in.version() >= 3) {
      in.forEach(() -> step.positions.put(in.getInt(), in.getDouble()));
    }
    return step;
  }
}
