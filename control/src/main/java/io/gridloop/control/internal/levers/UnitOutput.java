package io.gridloop.control.internal.levers;

import io.gridloop.control.Cycle.Effect;
import io.gridloop.control.Cycle.Move;
import io.gridloop.control.Cycle.Restraint;
import io.gridloop.control.Setting;
import io.gridloop.control.Settings;
import io.gridloop.control.internal.estimation.Estimate;
import io.gridloop.control.internal.meters.Noise;
import io.gridloop.control.internal.sensitivity.Step;
import io.gridloop.grid.Dispatch;
import io.gridloop.grid.Generator;
import io.gridloop.grid.Grid;
import io.gridloop.grid.Range;
import io.gridloop.grid.equations.AcJacobian;
import java.util.List;
import java.util.stream.Stream;

/** A unit's MW. */
public record UnitOutput(
    int id,
    String generator,
    int bus,
    Lever.Position position,
    Lever.Travel travel,
    double price,
    Lever.Rank rank)
    implements Lever {

  /** Curtailed energy is lost, where a thermal unit's is only shifted. */
  private static final double PRICE_OF_CURTAILING = 2;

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
        Travel travel =
            Travel.of(
                mw,
                dispatch.variable() ? available(unit, estimate.scheduleMw(g)) : unit.rangeMw(),
                dispatch.rampDownMwPerS() * cycleS,
                dispatch.rampUpMwPerS() * cycleS);
        Noise noise = estimate.precision().noise();
        Position position =
            new Position(
                mw,
                noise.flow() * Math.abs(mw) + noise.resolution().mva() / 4,
                dispatch.response().delayS(),
                dispatch.response().deadbandMw(),
                estimate.scheduleMw(g));
        levers.add(
            new UnitOutput(
                g,
                unit.id(),
                grid.busOfGenerator(g),
                position,
                travel,
                dispatch.costWeight() * (dispatch.variable() ? PRICE_OF_CURTAILING : 1),
                dispatch.variable() ? Rank.WIND : Rank.ORDINARY));
      }
    }
  }

  private static Range available(Generator unit, double scheduleMw) {
    return new Range(
        unit.rangeMw().min(),
        unit.rangeMw().clamp(Double.isNaN(scheduleMw) ? unit.outputMw() : scheduleMw));
  }

  @Override
  public boolean isPower() {
    return true;
  }

  @Override
  public double effect(double[] gradient) {
    return gradient[AcJacobian.angle(bus)];
  }

  @Override
  public void addTo(double[] inputs, double change) {
    inputs[AcJacobian.angle(bus)] += change;
  }

  @Override
  public void addTo(Step step, double change) {
    step.mw().put(id, change);
  }

  @Override
  public List<Move> moves(double change, double lead, List<Effect> effects) {
    return List.of(
        new Move(
            generator, Move.Kind.ACTIVE_POWER, change, position.value() + change + lead, effects));
  }

  @Override
  public Stream<Restraint> restraints(boolean byRange) {
    return Stream.of(
        new Restraint(generator, byRange ? Restraint.Kind.MW_RANGE : Restraint.Kind.RAMP));
  }
}
