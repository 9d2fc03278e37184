package io.gridloop.control.internal.planning;

import io.gridloop.control.Settings;
import io.gridloop.control.internal.levers.Lever;
import io.gridloop.control.internal.levers.SaturatedTarget;
import io.gridloop.control.internal.levers.Shift;
import io.gridloop.control.internal.limits.Alarms;
import io.gridloop.control.internal.limits.Assessment;
import io.gridloop.control.internal.limits.Limit;
import io.gridloop.control.internal.limits.Uncertainty;
import io.gridloop.control.internal.limits.WatchedLimit;
import io.gridloop.control.internal.simplex.Work;
import io.gridloop.grid.Grid;
import io.gridloop.grid.equations.AcJacobian;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** One island's part of an assessment, linearized: what its programs are built from. */
final class Island {
  /**
   * A last step much smaller than a deadband or the noise would show nowhere, and be repeated until
   * it did.
   */
  private static final double PAST_DEADBAND = 0.25;

  private final AcJacobian jacobian;
  private final Settings settings;
  private final int reference;
  private final Function<WatchedLimit, OptionalDouble> permittedS;
  private final List<Lever> levers;
  private final Limit[] limits;
  private final int[] ids;
  private final int[] alarms;
  private final boolean[] alarmed;
  private final double[] excess;
  private final double[] margin;
  private final double[] scales;
  private final double[] unchanged;

  /**
   * Limits are addressed by their place here.
   *
   * @param limits of all islands, in the order of their ids
   */
  Island(
      int island,
      Assessment assessment,
      List<Lever> levers,
      List<Limit> limits,
      AcJacobian jacobian,
      Settings settings) {
    Grid grid = assessment.estimate().grid();
    this.jacobian = jacobian;
    this.settings = settings;
    reference = grid.references()[island];
    permittedS = assessment.permittedS();
    boolean only = grid.references().length == 1;
    this.levers =
        only
            ? levers
            : levers.stream().filter(lever -> grid.islandOf(lever.bus()) == island).toList();
    this.limits =
        (only
                ? limits
                : limits.stream().filter(limit -> grid.islandOf(limit.bus()) == island).toList())
            .toArray(new Limit[0]);
    scales = this.levers.stream().mapToDouble(lever -> lever.travel().scale()).toArray();
    unchanged = new double[jacobian.size()];
    ids = new int[this.limits.length];
    Arrays.setAll(ids, i -> this.limits[i].id());
    alarms =
        assessment.alarms().stream()
            .mapToInt(limit -> placeOf(limit.id()))
            .filter(place -> place >= 0)
            .toArray();
    alarmed = new boolean[ids.length];
    Arrays.stream(alarms).forEach(place -> alarmed[place] = true);
    excess = new double[ids.length];
    margin = new double[ids.length];
    Uncertainty uncertainty = assessment.uncertainty();
    for (int i = 0; i < ids.length; i++) {
      excess[i] = this.limits[i].excess();
      if (this.limits[i] instanceof WatchedLimit limit) {
        margin[i] =
            limit.margin(settings)
                + uncertainty.doubt(limit)
                + Alarms.CLEAR_SIGMAS * limit.sigma(limit.value())
                + Alarms.PAST_GUARD * uncertainty.guard(limit)
                + (alarmed[i]
                    ? uncertainty.drift(limit)
                        + PAST_DEADBAND * limit.deadband()
                        + limit.sigma(limit.value())
                        + uncertainty.onItsWay(limit)
                    : Math.max(0, uncertainty.onItsWay(limit)));
        margin[i] = Math.min(margin[i], limit.span() / 1.0005);
      }
    }
  }

  Settings settings() {
    return settings;
  }

  int reference() {
    return reference;
  }

  List<Lever> levers() {
    return levers;
  }

  /** A lever's unit in a program: its longer stride. */
  double scale(int lever) {
    return scales[lever];
  }

  int size() {
    return limits.length;
  }

  Limit limit(int place) {
    return limits[place];
  }

  /** Negative if the island has no such limit in this cycle. */
  int placeOf(int id) {
    return Arrays.binarySearch(ids, id);
  }

  int[] alarms() {
    return alarms;
  }

  boolean isAlarmed(int place) {
    return alarmed[place];
  }

  /** Whether the limit counts in L. */
  boolean counts(int place) {
    return limits[place] instanceof WatchedLimit limit && limit.standsForElement();
  }

  double excess(int place) {
    return excess[place];
  }

  double excessAfter(int place, double[] state) {
    return limits[place].excessAfter(jacobian, state);
  }

  /**
   * How far inside a limit to aim: for the settings, for noise, for old data, and for what AGC,
   * loads and trailing units will do.
   */
  double margin(int place) {
    return margin[place];
  }

  double weight(int place) {
    return limits[place].weight(settings);
  }

  /** How much longer a broken limit may stay so; infinite if it does not say. */
  double permittedS(int place) {
    return limits[place] instanceof WatchedLimit limit && excess[place] > 0
        ? permittedS.apply(limit).orElse(Double.POSITIVE_INFINITY)
        : Double.POSITIVE_INFINITY;
  }

  /** Shifts, by lever and in the levers' {@link #scale}s. */
  double[] moves(List<Shift> shifts) {
    Map<Integer, Double> changes =
        shifts.stream().collect(Collectors.toMap(shift -> shift.lever().id(), Shift::change));
    return IntStream.range(0, scales.length)
        .mapToDouble(j -> changes.getOrDefault(levers.get(j).id(), 0.0) / scales[j])
        .toArray();
  }

  /** The inverse of {@link #moves}. */
  List<Shift> shifts(double[] moves) {
    return Shift.of(
        levers, IntStream.range(0, moves.length).mapToDouble(j -> moves[j] * scales[j]).toArray());
  }

  /** The change of state that one lever's move causes. */
  double[] response(int lever, double change, Work work) {
    double[] moves = new double[scales.length];
    moves[lever] = change / scales[lever];
    return response(moves, work);
  }

  /** The change of state if a saturated target's regulators held it, and it moved. */
  double[] responseIfHeld(SaturatedTarget target, double changePu, Work work) {
    double[] state = emptyGradient();
    state[AcJacobian.voltage(target.regulatorBus())] = 1;
    jacobian.solve(state);
    work.spend(solveCost());
    double factor = changePu / state[AcJacobian.voltage(target.bus())];
    Arrays.setAll(state, i -> factor * state[i]);
    return state;
  }

  /** The alarms' weighted excess, in MVA. */
  double totalExcess() {
    return Arrays.stream(alarms)
        .filter(this::counts)
        .mapToDouble(place -> weight(place) * Math.max(0, excess[place]))
        .sum();
  }

  /** The change of state that moves cause, given in the levers' {@link #scale}s. */
  double[] response(double[] moves, Work work) {
    double[] state = new double[jacobian.size()];
    for (int j = 0; j < moves.length; j++) {
      levers.get(j).addTo(state, moves[j] * scales[j]);
    }
    jacobian.solve(state);
    work.spend(solveCost() + 25.0 * limits.length);
    return state;
  }

  double[] emptyGradient() {
    return new double[jacobian.size()];
  }

  double face(int place, double[] state) {
    return limits[place].face(jacobian, state);
  }

  double presentFace(int place) {
    return face(place, unchanged);
  }

  /** See {@link Limit#addTangent}. */
  double addTangent(int place, double face, double near, double factor, double[] gradient) {
    return limits[place].addTangent(face, near, factor, jacobian, gradient);
  }

  /**
   * What each lever's scale does to the reference's MW. That must not change, so the moves must
   * cover any change of losses. A stepped device moves in its own time, and leaves its part to AGC.
   */
  double[] balance(Work work) {
    double[] gradient = emptyGradient();
    jacobian.addInjectionGradient(reference, 1, 0, gradient);
    double[] coefficients = coefficients(gradient, work);
    Arrays.setAll(coefficients, j -> levers.get(j).isStepped() ? 0 : coefficients[j]);
    return coefficients;
  }

  /** Turns gradients by the state, which it overwrites, into what each lever's scale does. */
  List<double[]> coefficients(List<double[]> gradients, Work work) {
    jacobian.solveTransposed(gradients);
    work.spend(gradients.size() * solveCost());
    return gradients.stream().map(this::byLever).toList();
  }

  double[] coefficients(double[] gradient, Work work) {
    return coefficients(List.of(gradient), work).get(0);
  }

  private double[] byLever(double[] gradient) {
    double[] coefficients = new double[scales.length];
    for (int j = 0; j < coefficients.length; j++) {
      coefficients[j] = scales[j] * levers.get(j).effect(gradient);
    }
    return coefficients;
  }

  private double solveCost() {
    return 16.0 * jacobian.size();
  }
}
