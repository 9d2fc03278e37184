package io.gridloop.control;

import io.gridloop.grid.Grid;
import io.gridloop.grid.OperatingPoint;
import io.gridloop.grid.Range;
import io.gridloop.grid.equations.Admittances;
import java.util.Arrays;

/** What the controller believes about the grid now. The laws see nothing else. */
final class Estimate {
  /** A lower reading on an energized bus is no operating point to linearize at. */
  static final double MIN_VOLTAGE_PU = 0.3;

  private static final double AT_LIMIT_MVAR = 0.01;
  private static final double AT_LIMIT_SHARE = 0.003;
  private static final double OFF_TARGET_PU = 0.002;
  private static final double SETTLED_MW = 0.01;

  final Grid grid;
  final Admittances admittances;
  final Noise noise;

  /** Complete: gaps are filled from the far end, or else from the model with no angle across. */
  final OperatingPoint point;

  final boolean[] busKnown;
  final boolean[] branchKnown;

  /** Per unit; NaN if it is not known, and then the unit is not moved. */
  final double[] outputMw;

  /** Per bus, of its regulating units together; NaN if it is not known. */
  final double[] regulatorMvar;

  /** Per bus: the regulator's target if it is reported, or else the voltage; NaN if neither is. */
  final double[] targetPu;

  /** Whether a regulator holds the bus's voltage. One at a reactive limit does not. */
  final boolean[] regulated;

  Estimate(Frame frame, Grid grid, Admittances admittances, Noise noise) {
    this.grid = grid;
    this.admittances = admittances;
    this.noise = noise;
    int buses = grid.buses().size();
    point = new OperatingPoint(grid);
    busKnown = new boolean[buses];
    branchKnown = new boolean[grid.branches().size()];
    outputMw = new double[grid.generators().size()];
    regulatorMvar = new double[buses];
    targetPu = new double[buses];
    regulated = new boolean[buses];
    for (int bus = 0; bus < buses; bus++) {
      double voltage = frame.value[frame.points.voltage(bus)];
      busKnown[bus] = grid.isEnergized(bus) && voltage > MIN_VOLTAGE_PU;
      point.voltagePu[bus] =
          busKnown[bus] ? voltage : grid.isEnergized(bus) ? impliedVoltage(frame, bus) : 0;
      readRegulator(frame, bus);
    }
    for (int b = 0; b < branchKnown.length; b++) {
      if (grid.isLive(b)) {
        branchKnown[b] = frame.hasFlow(2 * b) || frame.hasFlow(2 * b + 1);
        readFlow(frame, 2 * b);
        readFlow(frame, 2 * b + 1);
      }
    }
    Arrays.setAll(outputMw, g -> frame.value[frame.points.outputMw(g)]);
  }

  private double impliedVoltage(Frame frame, int bus) {
    for (int end : grid.endsAt(bus)) {
      double farPu = frame.value[frame.points.voltage(grid.busOfEnd(end ^ 1))];
      if (grid.isLive(end / 2) && farPu > MIN_VOLTAGE_PU && frame.hasFlow(end ^ 1)) {
        return Math.max(MIN_VOLTAGE_PU, fromFarEnd(frame, end, farPu).voltagePu());
      }
    }
    return 1;
  }

  private Admittances.FarEnd fromFarEnd(Frame frame, int end, double farPu) {
    return admittances.across(
        end ^ 1,
        farPu,
        frame.value[frame.points.flowMw(end ^ 1)],
        frame.value[frame.points.flowMvar(end ^ 1)]);
  }

  private void readFlow(Frame frame, int end) {
    if (frame.hasFlow(end)) {
      point.flowMw[end] = frame.value[frame.points.flowMw(end)];
      point.flowMvar[end] = frame.value[frame.points.flowMvar(end)];
    } else if (frame.hasFlow(end ^ 1)) {
      Admittances.FarEnd implied = fromFarEnd(frame, end, point.voltagePu[grid.busOfEnd(end ^ 1)]);
      point.flowMw[end] = implied.flowMw();
      point.flowMvar[end] = implied.flowMvar();
    } else {
      double shiftRad = Math.toRadians(grid.branches().get(end / 2).section().phaseShiftDeg());
      admittances.setFlow(
          grid, point, end, Math.cos(shiftRad), Math.sin(end % 2 == 0 ? shiftRad : -shiftRad));
    }
  }

  private void readRegulator(Frame frame, int bus) {
    targetPu[bus] = busKnown[bus] ? point.voltagePu[bus] : Double.NaN;
    regulated[bus] = bus == grid.slack();
    if (grid.generatorsAt(bus).length == 0) {
      return;
    }
    for (int g : grid.generatorsAt(bus)) {
      if (grid.isRegulating(g)) {
        regulatorMvar[bus] += frame.value[frame.points.outputMvar(g)];
        targetPu[bus] =
            frame.value[frame.points.target(g)] > MIN_VOLTAGE_PU
                ? frame.value[frame.points.target(g)]
                : targetPu[bus];
      }
    }
    double shortfallPu = targetPu[bus] - point.voltagePu[bus];
    regulated[bus] |=
        grid.regulatorRangeMvar(bus)
            .filter(
                range ->
                    !isHeldAt(range.max(), regulatorMvar[bus], shortfallPu)
                        && !isHeldAt(-range.min(), -regulatorMvar[bus], -shortfallPu))
            .isPresent();
  }

  /**
   * A regulator that is well past its modelled limit, and still on target, evidently has no such
   * limit.
   */
  private boolean isHeldAt(double maxMvar, double mvar, double shortfallPu) {
    double tolerance = AT_LIMIT_MVAR + AT_LIMIT_SHARE * Math.abs(mvar);
    return mvar >= maxMvar - tolerance
        && (mvar <= maxMvar + tolerance || shortfallPu > OFF_TARGET_PU + 3 * noise.voltagePu());
  }

  /** The share of buses, branches and units in service that have a usable value. */
  double coverage() {
    int total = 0;
    int known = 0;
    for (int bus = 0; bus < busKnown.length; bus++) {
      total += grid.isEnergized(bus) ? 1 : 0;
      known += busKnown[bus] ? 1 : 0;
    }
    for (int b = 0; b < branchKnown.length; b++) {
      total += grid.isLive(b) ? 1 : 0;
      known += branchKnown[b] ? 1 : 0;
    }
    for (int g = 0; g < outputMw.length; g++) {
      total += grid.isRunning(g) ? 1 : 0;
      known += grid.isRunning(g) && !Double.isNaN(outputMw[g]) ? 1 : 0;
    }
    return (double) known / total;
  }

  /**
   * What AGC has yet to do: take over the slack's MW beyond its schedule, on the units that have
   * room, in proportion to their capacity.
   */
  Step pendingAgc() {
    double surplusMw =
        Arrays.stream(grid.generatorsAt(grid.slack()))
            .filter(grid::isRunning)
            .mapToDouble(g -> outputMw[g] - grid.generators().get(g).outputMw())
            .sum();
    Step step = Step.none();
    for (int g = 0; g < outputMw.length && Math.abs(surplusMw) > SETTLED_MW; g++) {
      Range range = grid.generators().get(g).rangeMw();
      if (grid.isControlled(g)
          && range.max() > 0
          && (surplusMw > 0 ? range.max() - outputMw[g] : outputMw[g] - range.min()) > SETTLED_MW) {
        step.mw().put(g, Double.isFinite(range.max()) ? range.max() : Math.abs(outputMw[g]) + 1);
      }
    }
    double capacityMw = step.mw().values().stream().mapToDouble(Double::doubleValue).sum();
    step.mw().replaceAll((unit, maxMw) -> surplusMw * maxMw / capacityMw);
    return step;
  }
}
