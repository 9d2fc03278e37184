package io.gridloop.control.internal.levers;

import io.gridloop.control.Cycle.Effect;
import io.gridloop.control.Cycle.Move;
import io.gridloop.control.Cycle.Restraint;
import io.gridloop.control.Setting;
import io.gridloop.control.Settings;
import io.gridloop.control.internal.estimation.Estimate;
import io.gridloop.control.internal.sensitivity.Step;
import io.gridloop.grid.Generator;
import io.gridloop.grid.Grid;
import io.gridloop.grid.equations.AcJacobian;
import java.util.List;
import java.util.stream.Stream;

/**
 * The voltage target of a bus, which all units that regulate it share.
 *
 * @param input its place among the Jacobian's inputs
 */
public record VoltageTarget(
    Grid grid, int bus, int input, double targetPu, Lever.Travel travel, double price)
    implements Lever {
  /** Those that are known, and that a regulator holds. */
  static void addAll(
      Estimate estimate, AcJacobian jacobian, Settings settings, List<Lever> levers) {
    Grid grid = estimate.grid();
    for (int bus = 0; bus < grid.buses().size(); bus++) {
      double targetPu = estimate.targetPu(bus);
      double stride =
          estimate.isHeld(bus) && !Double.isNaN(targetPu)
              ? ramp(grid, bus, settings) * settings.get(Setting.CYCLE_S)
              : 0;
      if (stride > 0) {
        levers.add(
            new VoltageTarget(
                grid,
                bus,
                jacobian.target(bus),
                targetPu,
                Travel.of(targetPu, grid.voltageLimitsPu(bus), stride, stride),
                settings.get(Setting.VOLTAGE_COST_MW_PER_PU)));
      }
    }
  }

  /** The slowest unit sets the ramp, and one that may not be moved fixes the target. */
  private static double ramp(Grid grid, int bus, Settings settings) {
    double slowest = grid.regulatorsOf(bus).length == 0 ? 0 : Double.POSITIVE_INFINITY;
    for (int at : grid.regulatorsOf(bus)) {
      for (int g : grid.generatorsAt(at)) {
        Generator unit = grid.generators().get(g);
        if (grid.isRegulating(g)) {
          slowest =
              Math.min(
                  slowest,
                  grid.isControlled(g) && unit.metered()
                      ? Levers.dispatch(unit, settings).rampPuPerS()
                      : 0);
        }
      }
    }
    return slowest;
  }

  @Override
  public int id() {
    return grid.generators().size() + bus;
  }

  @Override
  public boolean isPower() {
    return false;
  }

  @Override
  public double effect(double[] gradient) {
    return gradient[input];
  }

  @Override
  public void addTo(double[] inputs, double change) {
    inputs[input] += change;
  }

  @Override
  public void addTo(Step step, double change) {
    step.targetPu().put(bus, change);
  }

  @Override
  public List<Move> moves(double change, List<Effect> effects) {
    return units()
        .map(unit -> new Move(unit, Move.Kind.VOLTAGE, change, targetPu + change, effects))
        .toList();
  }

  @Override
  public Stream<Restraint> restraints(boolean byRange) {
    return units()
        .map(
            unit ->
                new Restraint(
                    unit, byRange ? Restraint.Kind.VOLTAGE_RANGE : Restraint.Kind.VOLTAGE_RAMP));
  }

  private Stream<String> units() {
    return grid.unitsRegulating(bus).mapToObj(g -> grid.generators().get(g).id());
  }
}
