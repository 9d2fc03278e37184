package io.gridloop.control.internal.levers;

import io.gridloop.control.Cycle;
import io.gridloop.control.Setting;
import io.gridloop.control.Settings;
import io.gridloop.control.internal.estimation.Estimate;
import io.gridloop.control.internal.meters.Noise;
import io.gridloop.grid.Generator;
import io.gridloop.grid.Grid;
import io.gridloop.grid.Range;
import io.gridloop.grid.equations.AcJacobian;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/** The voltage target of a bus, which all units that regulate it share. */
final class VoltageTarget {
  private VoltageTarget() {}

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
        boolean held = estimate.isHeld(bus);
        levers.add(
            new Lever(
                control(grid, bus),
                held ? Lever.Inputs.of(jacobian.target(bus)) : Lever.Inputs.NONE,
                position(estimate, bus),
                Lever.Travel.of(targetPu, range(estimate, bus), stride, stride),
                settings.get(Setting.VOLTAGE_COST_MW_PER_PU),
                Lever.Rank.ORDINARY,
                0,
                Optional.empty(),
                held
                    ? Optional.empty()
                    : Optional.of(
                        new Lever.Saturation(
                            estimate.voltagePu(bus) - targetPu, grid.regulatorsOf(bus)[0]))));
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

  private static Lever.Position position(Estimate estimate, int bus) {
    Grid grid = estimate.grid();
    Noise noise = estimate.precision().noise();

    double delayS =
        grid.unitsRegulating(bus)
            .mapToDouble(g -> grid.generators().get(g).dispatch().response().delayS())
            .max()
            .orElse(0);
    return new Lever.Position(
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

  static Lever.Control control(Grid grid, int bus) {
    return new Lever.Control(
        grid.generators().size() + bus,
        Cycle.Move.Kind.VOLTAGE,
        bus,
        bus,
        false,
        () -> grid.unitsRegulating(bus).mapToObj(g -> grid.generators().get(g).id()).toList());
  }
}
