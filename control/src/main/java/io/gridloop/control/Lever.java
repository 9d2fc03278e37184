package io.gridloop.control;

import io.gridloop.control.Cycle.Restraint;
import io.gridloop.grid.Dispatch;
import io.gridloop.grid.Grid;
import io.gridloop.grid.Range;
import io.gridloop.grid.equations.AcJacobian;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/**
 * One way to move one control: a unit's MW or a bus's voltage target, up or down. Splitting the
 * directions makes |Δ| linear and lets each have its own ramp.
 *
 * @param index the unit, or for a voltage the bus
 * @param input its place in an input vector of the {@link AcJacobian}
 * @param sign 1 for up, -1 for down
 * @param stride how far its ramp lets it go in one cycle
 * @param room how far its range lets it go at all
 */
record Lever(
    boolean isVoltage,
    int index,
    int input,
    int sign,
    double stride,
    double room,
    double costWeight) {

  /** Smaller steps are the solver's rounding. */
  private static final double MIN_SHARE_OF_STRIDE = 1e-6;

  /** Both directions of every control that may move and whose present value is known. */
  static List<Lever> all(Estimate estimate, Settings settings) {
    Grid grid = estimate.grid;
    double cycleS = settings.get(Setting.CYCLE_S);
    List<Lever> levers = new ArrayList<>();
    for (int g = 0; g < grid.generators().size(); g++) {
      double mw = estimate.outputMw[g];
      if (grid.isControlled(g) && !Double.isNaN(mw)) {
        Dispatch dispatch = dispatch(grid, g, settings);
        Range range = grid.generators().get(g).rangeMw().including(mw);
        int input = AcJacobian.angle(grid.busOfGenerator(g));
        levers.add(
            new Lever(
                false,
                g,
                input,
                1,
                dispatch.rampUpMwPerS() * cycleS,
                range.max() - mw,
                dispatch.costWeight()));
        levers.add(
            new Lever(
                false,
                g,
                input,
                -1,
                dispatch.rampDownMwPerS() * cycleS,
                mw - range.min(),
                dispatch.costWeight()));
      }
    }
    for (int bus = 0; bus < grid.buses().size(); bus++) {
      double target = estimate.targetPu[bus];
      double stride =
          estimate.regulated[bus] && !Double.isNaN(target)
              ? voltageRamp(grid, bus, settings) * cycleS
              : 0;
      if (stride > 0) {
        Range range = grid.buses().get(bus).voltageLimitsPu().including(target);
        levers.add(
            new Lever(true, bus, AcJacobian.voltage(bus), 1, stride, range.max() - target, 1));
        levers.add(
            new Lever(true, bus, AcJacobian.voltage(bus), -1, stride, target - range.min(), 1));
      }
    }
    return levers;
  }

  private static Dispatch dispatch(Grid grid, int unit, Settings settings) {
    return grid.generators()
        .get(unit)
        .dispatch()
        .orRamps(settings.get(Setting.RAMP_MW_PER_S), settings.get(Setting.RAMP_PU_PER_S));
  }

  /**
   * Units on a bus share a target, so the slowest sets its ramp, and one that is excluded fixes it.
   */
  private static double voltageRamp(Grid grid, int bus, Settings settings) {
    return Arrays.stream(grid.generatorsAt(bus))
        .filter(grid::isRegulating)
        .mapToDouble(g -> grid.isControlled(g) ? dispatch(grid, g, settings).rampPuPerS() : 0)
        .min()
        .orElse(0);
  }

  /** The most that it can do in one cycle, as a share of its stride. */
  double reach() {
    return Math.min(1, room / stride);
  }

  /** What a whole stride does to a quantity, given that quantity's gradient by the inputs. */
  double effect(double[] gradient) {
    return sign * stride * gradient[input];
  }

  /** Moves each lever by a share of its stride. */
  static Step step(List<Lever> levers, double[] shares) {
    Step step = Step.none();
    for (int j = 0; j < levers.size(); j++) {
      Lever lever = levers.get(j);
      if (shares[j] > MIN_SHARE_OF_STRIDE) {
        (lever.isVoltage ? step.targetPu() : step.mw())
            .merge(
                lever.index,
                lever.sign * Math.min(shares[j] * lever.stride, Math.min(lever.stride, lever.room)),
                Double::sum);
      }
    }
    return step;
  }

  /** Names its unit, or for a voltage every regulating unit of the bus. */
  Stream<Restraint> restraints(Grid grid, boolean byRange) {
    if (isVoltage) {
      return regulators(
          grid, index, byRange ? Restraint.Kind.VOLTAGE_RANGE : Restraint.Kind.VOLTAGE_RAMP);
    }
    return Stream.of(
        new Restraint(
            grid.generators().get(index).id(),
            byRange ? Restraint.Kind.MW_RANGE : Restraint.Kind.RAMP));
  }

  static Stream<Restraint> regulators(Grid grid, int bus, Restraint.Kind kind) {
    return Arrays.stream(grid.generatorsAt(bus))
        .filter(grid::isRegulating)
        .mapToObj(g -> new Restraint(grid.generators().get(g).id(), kind));
  }
}
