package io.gridloop.control.internal.levers;

import io.gridloop.control.Cycle.Effect;
import io.gridloop.control.Cycle.Move;
import io.gridloop.control.Cycle.Restraint;
import io.gridloop.control.Setting;
import io.gridloop.control.Settings;
import io.gridloop.control.internal.estimation.Estimate;
import io.gridloop.control.internal.meters.Noise;
import io.gridloop.control.internal.sensitivity.Step;
import io.gridloop.grid.Generator;
import io.gridloop.grid.Grid;
import io.gridloop.grid.Range;
import io.gridloop.grid.equations.AcJacobian;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/**
 * The voltage target of a bus, which all units that regulate it share.
 *
 * @param input its place among the Jacobian's inputs
 */
public record VoltageTarget(
    Grid grid, int bus, int input, Lever.Position position, Lever.Travel travel, double price)
    implements Lever {
  /**
   * Those that are known, and that a regulator holds. With {@code restore}, the saturated ones too.
   */
  static void addAll(
      Estimate estimate, AcJacobian jacobian, Settings settings, List<Lever> levers) {
    Grid grid = estimate.grid();
    boolean restores = settings.text(Setting.RESTORE).equals("true");
    for (int bus = 0; bus < grid.buses().size(); bus++) {
      double targetPu = estimate.targetPu(bus);
      boolean wanted =
          estimate.isHeld(bus)
              || (restores && estimate.knowsVoltage(bus) && !estimate.isTargetReadOffVoltage(bus));
      double stride =
          wanted && !Double.isNaN(targetPu)
              ? ramp(grid, bus, settings) * settings.get(Setting.CYCLE_S)
              : 0;
      if (stride > 0) {
        VoltageTarget target =
            new VoltageTarget(
                grid,
                bus,
                jacobian.target(bus),
                position(estimate, bus),
                Travel.of(targetPu, range(estimate, bus), stride, stride),
                settings.get(Setting.VOLTAGE_COST_MW_PER_PU));
        levers.add(
            estimate.isHeld(bus)
                ? target
                : new SaturatedTarget(target, estimate.point().voltagePu[bus] - targetPu));
      }
    }
  }

  /**
   * A regulator that stops at its reactive limit lets the voltage go, and meters must have room to
   * show that.
   */
  private static Range range(Estimate estimate, int bus) {
    Range band = estimate.grid().voltageLimitsPu(bus);
    Noise noise = estimate.precision().noise();
    boolean maySaturate =
        Arrays.stream(estimate.grid().regulatorsOf(bus))
            .anyMatch(
                at ->
                    !estimate
                        .grid()
                        .regulatorRangeMvar(at)
                        .orElse(Range.UNLIMITED)
                        .equals(Range.UNLIMITED));
    double room =
        maySaturate
            ? Math.min(2 * noise.voltagePu() + noise.blurPu(), (band.max() - band.min()) / 4)
            : 0;
    return new Range(band.min() + room, band.max() - room);
  }

  private static Position position(Estimate estimate, int bus) {
    Grid grid = estimate.grid();
    Noise noise = estimate.precision().noise();

    double delayS =
        grid.unitsRegulating(bus)
            .mapToDouble(g -> grid.generators().get(g).dispatch().response().delayS())
            .max()
            .orElse(0);
    return new Position(
        estimate.targetPu(bus),
        (estimate.isTargetReadOffVoltage(bus) ? noise.voltagePu() : 0)
            + noise.resolution().pu() / 4,
        delayS,
        0,
        Double.NaN);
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
  public List<Move> moves(double change, double lead, List<Effect> effects) {
    return units()
        .map(
            unit ->
                new Move(
                    unit, Move.Kind.VOLTAGE, change, position.value() + change + lead, effects))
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
