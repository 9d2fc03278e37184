package io.gridloop.control.internal.levers;

import io.gridloop.control.Cycle;
import io.gridloop.control.Setting;
import io.gridloop.control.Settings;
import io.gridloop.control.internal.estimation.Estimate;
import io.gridloop.grid.Dispatch;
import io.gridloop.grid.Generator;
import io.gridloop.grid.Grid;
import io.gridloop.grid.Range;
import io.gridloop.grid.equations.AcJacobian;
import java.util.List;

/** A unit's MW. */
final class UnitOutput {

  /** Curtailed energy is lost, where a thermal unit's is only shifted. */
  private static final double PRICE_OF_CURTAILING = 2;

  private UnitOutput() {}

  /**
   * Those of the zone's controlled units whose output is known. One that is scheduled below its
   * minimum is starting or stopping.
   */
  static void addAll(Estimate estimate, Settings settings, List<Lever> levers) {
    Grid grid = estimate.grid();
    double cycleS = settings.get(Setting.CYCLE_S);
    for (int g = 0; g < grid.generators().size(); g++) {
      Generator unit = grid.generators().get(g);
      double mw = estimate.outputMw(g);
      if (grid.isControlled(g)
          && unit.metered()
          && !Double.isNaN(mw)
          && !(estimate.scheduleMw(g) < unit.rangeMw().min() - 0.01)) {
        Dispatch dispatch = Levers.dispatch(unit, settings);
        Lever.Travel travel =
            Lever.Travel.of(
                mw,
                dispatch.variable() ? available(unit, estimate.scheduleMw(g)) : unit.rangeMw(),
                dispatch.rampDownMwPerS() * cycleS,
                dispatch.rampUpMwPerS() * cycleS);
        int bus = grid.busOfGenerator(g);
        levers.add(
            new Lever(
                control(grid, g),
                Lever.Inputs.of(AcJacobian.angle(bus)),
                new Lever.Position(
                    mw,
                    estimate.precision().noise().sigmaMw(mw),
                    dispatch.response().delayS(),
                    dispatch.response().deadbandMw(),
                    estimate.scheduleMw(g)),
                travel,
                dispatch.costWeight() * (dispatch.variable() ? PRICE_OF_CURTAILING : 1),
                dispatch.variable() ? Lever.Rank.WIND : Lever.Rank.ORDINARY));
      }
    }
  }

  private static Range available(Generator unit, double scheduleMw) {
    return new Range(
        unit.rangeMw().min(),
        unit.rangeMw().clamp(Double.isNaN(scheduleMw) ? unit.outputMw() : scheduleMw));
  }

  static Lever.Control control(Grid grid, int g) {
    return new Lever.Control(
        g,
        Cycle.Move.Kind.ACTIVE_POWER,
        g,
        grid.busOfGenerator(g),
        true,
        () -> List.of(grid.generators().get(g).id()));
  }
}
