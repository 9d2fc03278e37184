package io.gridloop.control.internal.guard;

import io.gridloop.control.Cycle;
import io.gridloop.control.Setting;
import io.gridloop.control.Settings;
import io.gridloop.control.internal.estimation.Estimate;
import io.gridloop.control.internal.levers.Lever;
import io.gridloop.control.internal.levers.Levers;
import io.gridloop.control.internal.levers.Shift;
import io.gridloop.control.internal.sensitivity.Agc;
import io.gridloop.grid.Grid;
import io.gridloop.grid.equations.AcJacobian;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The ways in which the grid may answer a step. Each is a change of its state, in the linear model.
 */
final class Answers {
  /** A late unit goes on for this many cycles before a new set-point can stop it. */
  private static final double CYCLES_ON_THE_WAY = 2;

  /** So much of a lead may only make up for a meter's error, and move nothing. */
  private static final double SIGMAS = 2;

  /** Each regulator that is tried alone costs a solve. */
  private static final int MAX_TRIED_ALONE = 16;

  private final Estimate estimate;
  private final AcJacobian jacobian;
  private final long cycleMs;

  /** By unit, what AGC has yet to do, if it is seen to be at work. */
  private final Map<Integer, Double> agcMw;

  Answers(Estimate estimate, AcJacobian jacobian, Settings settings) {
    this.estimate = estimate;
    this.jacobian = jacobian;
    cycleMs = settings.millis(Setting.CYCLE_S);
    Map<Integer, Double> pending = Agc.pending(estimate).mw();
    agcMw = Agc.isSeenAtWork(estimate, pending, settings) ? pending : Map.of();
  }

  /** If every lever makes just its step. */
  double[] asPlanned(List<Shift> shifts) {
    return state(shifts, Shift::change);
  }

  /** All of them. Shed load acts at once, and AGC shares it out later, so both moments count. */
  List<double[]> all(List<Shift> shifts) {
    List<double[]> states = new ArrayList<>();
    List<Shift> atOnce =
        shifts.stream()
            .map(shift -> new Shift(shift.lever().beforeAgc(), shift.change(), shift.lead()))
            .toList();
    for (ToDoubleFunction<Shift> move : moves(shifts)) {
      states.add(state(shifts, move));
      if (shifts.stream().anyMatch(shift -> shift.lever().rank() == Lever.Rank.LOAD)) {
        states.add(state(atOnce, move));
      }
    }
    states.addAll(withRegulatorsTakingHold(states.get(0)));
    return states;
  }

  /**
   * A unit may make just its step, go for its set-point as fast as it can, or be pulled back from
   * where AGC has taken it. A regulator whose MVAr are not known may be at its limit.
   */
  private List<ToDoubleFunction<Shift>> moves(List<Shift> shifts) {
    List<ToDoubleFunction<Shift>> moves = new ArrayList<>(List.of(Shift::change));
    if (shifts.stream().anyMatch(shift -> shift.lead() != 0)) {
      moves.add(shift -> ramped(shift, toSetPoint(shift), 1));
      moves.add(shift -> ramped(shift, toSetPoint(shift), CYCLES_ON_THE_WAY));
    }
    if (shifts.stream().anyMatch(shift -> unseenByAgc(shift.lever()) != 0)) {
      moves.add(shift -> ramped(shift, shift.change() - unseenByAgc(shift.lever()), 1));
    }
    List<Integer> unsure =
        shifts.stream()
            .filter(shift -> Levers.maySaturateUnseen(estimate, shift.lever()))
            .sorted(Comparator.comparingDouble(shift -> -Math.abs(shift.change())))
            .map(shift -> shift.lever().id())
            .toList();
    Stream.concat(
            Stream.of(Set.copyOf(unsure)).filter(all -> all.size() > 1),
            unsure.stream().limit(MAX_TRIED_ALONE).map(Set::of))
        .forEach(
            idle -> moves.add(shift -> idle.contains(shift.lever().id()) ? 0 : shift.change()));
    return moves;
  }

  private static double toSetPoint(Shift shift) {
    return shift.change()
        + Math.copySign(
            Math.max(0, Math.abs(shift.lead()) - SIGMAS * shift.lever().position().sigma()),
            shift.lead());
  }

  private static double ramped(Shift shift, double way, double cycles) {
    return shift.lever().isStepped()
        ? way
        : Math.copySign(Math.min(Math.abs(way), cycles * shift.lever().travel().stride(way)), way);
  }

  /** How far AGC may take a unit between its reading and the arrival of its set-point. */
  private double unseenByAgc(Lever lever) {
    if (lever.kind() != Cycle.Move.Kind.ACTIVE_POWER) {
      return 0;
    }
    int unit = lever.control().index();
    long cycles =
        (estimate.nowMs() - estimate.frame().currentMs(estimate.frame().points().outputMw(unit)))
                / cycleMs
            + 1;
    double mw = agcMw.getOrDefault(unit, 0.0);
    return Math.copySign(Math.min(Math.abs(mw), cycles * lever.travel().stride(mw)), mw);
  }

  /**
   * A regulator at its reactive limit lets its voltage go, until that comes back to its target.
   * From there on it holds it.
   */
  private List<double[]> withRegulatorsTakingHold(double[] planned) {
    Grid grid = estimate.grid();
    List<double[]> states = new ArrayList<>();
    for (int bus = 0; bus < grid.buses().size() && states.size() < MAX_TRIED_ALONE; bus++) {
      if (grid.regulatorsOf(bus).length > 0
          && !estimate.isHeld(bus)
          && estimate.knowsVoltage(bus)
          && !estimate.isTargetReadOffVoltage(bus)) {
        double gap = estimate.targetPu(bus) - estimate.voltagePu(bus);
        double past = planned[AcJacobian.voltage(bus)] - gap;
        if (past * gap > 0) {
          double[] perMvar = new double[planned.length];
          perMvar[AcJacobian.voltage(grid.regulatorsOf(bus)[0])] = 1;
          jacobian.solve(perMvar);
          double mvar = -past / perMvar[AcJacobian.voltage(bus)];
          states.add(
              IntStream.range(0, planned.length)
                  .mapToDouble(i -> planned[i] + mvar * perMvar[i])
                  .toArray());
        }
      }
    }
    return states;
  }

  private double[] state(List<Shift> shifts, ToDoubleFunction<Shift> move) {
    double[] state = new double[jacobian.size()];
    shifts.forEach(shift -> shift.lever().addTo(state, move.applyAsDouble(shift)));
    jacobian.solve(state);
    return state;
  }
}
