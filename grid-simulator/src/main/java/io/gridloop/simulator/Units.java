package io.gridloop.simulator;

import io.gridloop.grid.Dispatch;
import io.gridloop.grid.Generator;
import io.gridloop.grid.Grid;
import io.gridloop.grid.Range;
import io.gridloop.grid.powerflow.Schedule;
import io.gridloop.schemas.avro.AgcCommand;
import io.gridloop.schemas.avro.SetPoint;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The generating units under AGC: their set-points, and their ramps towards them.
 *
 * <p>As in the paper's Algorithm 2, set-points start each cycle from the present outputs, which
 * keeps AGC from winding up while the units are ramping.
 */
final class Units {
  /** Without the droop response. */
  final double[] rampedMw;

  final double[] setPointMw;

  /** Per bus: units on one bus share one target. */
  final double[] targetPu;

  final double[] setPointPu;

  /** Each unit's share of AGC and of droop, η: its part of the controlled units' capacity. */
  private final double[] share;

  private final double[] rampPuPerS;
  private final Range[] rangeMw;
  private int[] controlled = {};
  private Grid grid;

  /** Every unit of the grid must have its ramps. */
  Units(Grid grid) {
    this.grid = grid;
    rampedMw = grid.generators().stream().mapToDouble(Generator::outputMw).toArray();
    setPointMw = rampedMw.clone();
    rangeMw =
        grid.generators().stream()
            .map(unit -> unit.rangeMw().including(unit.outputMw()))
            .toArray(Range[]::new);
    targetPu = new Schedule(grid).targetPu;
    setPointPu = targetPu.clone();
    share = new double[rampedMw.length];
    rampPuPerS = new double[targetPu.length];
    setGrid(grid);
  }

  /** A unit that starts does so at the output nearest to zero. */
  void setGrid(Grid version) {
    Arrays.fill(share, 0);
    Arrays.fill(rampPuPerS, Double.POSITIVE_INFINITY);
    for (int g = 0; g < share.length; g++) {
      Generator unit = version.generators().get(g);
      int bus = version.busOfGenerator(g);
      if (version.isRunning(g) && !grid.isRunning(g)) {
        rampedMw[g] = unit.rangeMw().clamp(0);
        setPointMw[g] = rampedMw[g];
      }
      if (version.isRegulating(g)) {
        rampPuPerS[bus] = Math.min(rampPuPerS[bus], unit.dispatch().rampPuPerS());
        if (targetPu[bus] == 0) {
          targetPu[bus] = unit.voltageTargetPu();
          setPointPu[bus] = targetPu[bus];
        }
      }
      if (version.isControlled(g)) {
        share[g] =
            Math.max(
                0, Double.isFinite(unit.rangeMw().max()) ? unit.rangeMw().max() : unit.outputMw());
      }
    }
    double capacity = Arrays.stream(share).sum();
    Arrays.setAll(share, g -> capacity > 0 ? share[g] / capacity : 0);
    controlled = IntStream.range(0, share.length).filter(version::isControlled).toArray();
    grid = version;
  }

  /** With the droop response, which is not ramp-limited. */
  double outputMw(int unit, double droopMw) {
    return grid.isRunning(unit) ? rangeMw[unit].clamp(rampedMw[unit] + share[unit] * droopMw) : 0;
  }

  double controlledMw(double droopMw) {
    double sum = 0;
    for (int g : controlled) {
      sum += outputMw(g, droopMw);
    }
    return sum;
  }

  void holdPresentValues() {
    System.arraycopy(rampedMw, 0, setPointMw, 0, rampedMw.length);
    System.arraycopy(targetPu, 0, setPointPu, 0, targetPu.length);
  }

  /** Set-points for units that are unknown, or not under control, are ignored. */
  void obey(AgcCommand command, double droopMw) {
    holdPresentValues();
    for (SetPoint setPoint : command.getSetPoints()) {
      int g = controlledUnit(grid, setPoint.getGenerator());
      if (g >= 0 && setPoint.getPMw() != null && Double.isFinite(setPoint.getPMw())) {
        setPointMw[g] = rangeMw[g].clamp(setPoint.getPMw() - (outputMw(g, droopMw) - rampedMw[g]));
      }
      if (g >= 0
          && setPoint.getVTargetPu() != null
          && Double.isFinite(setPoint.getVTargetPu())
          && grid.isRegulating(g)) {
        setPointPu[grid.busOfGenerator(g)] = setPoint.getVTargetPu();
      }
    }
  }

  /** The position of a controlled unit, or -1. */
  static int controlledUnit(Grid grid, String id) {
    int g = grid.ordinalOf(id) - grid.buses().size() - grid.branches().size();
    return g >= 0 && grid.isControlled(g) ? g : -1;
  }

  /** Shares an AGC correction among the set-points. */
  void raiseSetPoints(double mw) {
    for (int g : controlled) {
      setPointMw[g] = rangeMw[g].clamp(setPointMw[g] + share[g] * mw);
    }
  }

  void ramp(double seconds) {
    for (int g : controlled) {
      Dispatch dispatch = grid.generators().get(g).dispatch();
      rampedMw[g] +=
          Math.max(
              -dispatch.rampDownMwPerS() * seconds,
              Math.min(dispatch.rampUpMwPerS() * seconds, setPointMw[g] - rampedMw[g]));
    }
    for (int bus = 0; bus < targetPu.length; bus++) {
      double stride = rampPuPerS[bus] * seconds;
      targetPu[bus] += Math.max(-stride, Math.min(stride, setPointPu[bus] - targetPu[bus]));
    }
  }
}
