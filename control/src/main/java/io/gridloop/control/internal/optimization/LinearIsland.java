package io.gridloop.control.internal.optimization;

import io.gridloop.control.Settings;
import io.gridloop.control.internal.levers.Lever;
import io.gridloop.control.internal.levers.Shift;
import io.gridloop.control.internal.limits.Assessment;
import io.gridloop.control.internal.limits.Limit;
import io.gridloop.control.internal.limits.Margins;
import io.gridloop.control.internal.limits.WatchedLimit;
import io.gridloop.grid.Grid;
import io.gridloop.grid.equations.AcJacobian;
import io.gridloop.lp.Solvers;
import io.gridloop.lp.Vectors;
import io.gridloop.lp.Work;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * One island of an assessment, linearized. It is immutable. Limits and levers are addressed by
 * their places here, and moves are given in the levers' {@link #scale}s.
 */
public final class LinearIsland {

  private final AcJacobian jacobian;
  private final Settings settings;
  private final Solvers solvers;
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

  LinearIsland(
      int reference,
      Assessment assessment,
      List<Lever> levers,
      List<Limit> limits,
      Optimizer optimizer) {
    Grid grid = assessment.estimate().grid();
    int island = grid.islandOf(reference);
    this.reference = reference;
    jacobian = optimizer.linearization().at(assessment.estimate());
    settings = optimizer.settings();
    solvers = optimizer.solvers();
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

    for (int i = 0; i < ids.length; i++) {
      excess[i] = this.limits[i].excess();
      if (this.limits[i] instanceof WatchedLimit limit) {
        margin[i] = assessment.margins().forPlan(limit, alarmed[i], settings);
      }
    }
  }

  public Settings settings() {
    return settings;
  }

  public int reference() {
    return reference;
  }

  public List<Lever> levers() {
    return levers;
  }

  /** A lever's unit in a program: its longer stride. */
  public double scale(int lever) {
    return scales[lever];
  }

  public int size() {
    return limits.length;
  }

  public Limit limit(int place) {
    return limits[place];
  }

  /** Negative if the island has no such limit in this cycle. */
  public int placeOf(int id) {
    return Arrays.binarySearch(ids, id);
  }

  public IntStream alarms() {
    return Arrays.stream(alarms);
  }

  public boolean isAlarmed(int place) {
    return alarmed[place];
  }

  /** Whether the limit counts in L. */
  public boolean counts(int place) {
    return limits[place] instanceof WatchedLimit limit && limit.standsForElement();
  }

  public double excess(int place) {
    return excess[place];
  }

  public double excessAfter(int place, double[] state) {
    return limits[place].excessAfter(jacobian, state);
  }

  /** See {@link Margins#forPlan}. */
  public double margin(int place) {
    return margin[place];
  }

  public double weight(int place) {
    return limits[place].weight(settings);
  }

  /** How much longer a broken limit may stay so; infinite if it does not say. */
  public double permittedS(int place) {
    return limits[place] instanceof WatchedLimit limit && excess[place] > 0
        ? permittedS.apply(limit).orElse(Double.POSITIVE_INFINITY)
        : Double.POSITIVE_INFINITY;
  }

  /** Shifts, by lever and in the levers' {@link #scale}s. */
  public double[] moves(List<Shift> shifts) {
    Map<Integer, Double> changes =
        shifts.stream().collect(Collectors.toMap(shift -> shift.lever().id(), Shift::change));
    return IntStream.range(0, scales.length)
        .mapToDouble(j -> changes.getOrDefault(levers.get(j).id(), 0.0) / scales[j])
        .toArray();
  }

  /** The inverse of {@link #moves}. */
  public List<Shift> shifts(double[] moves) {
    return Shift.of(
        levers, IntStream.range(0, moves.length).mapToDouble(j -> moves[j] * scales[j]).toArray());
  }

  /**
   * The change of state that one shift causes; for a saturated target, if its regulators took hold.
   */
  double[] response(Shift shift, Work work) {
    Lever lever = shift.lever();
    double[] state = emptyGradient();
    lever.addTo(state, shift.change());
    lever.saturation().ifPresent(limit -> state[AcJacobian.voltage(limit.regulatorBus())] = 1);
    jacobian.solve(state);
    work.spend(solveCost());
    return lever.saturation().isEmpty()
        ? state
        : Vectors.times(shift.change() / state[AcJacobian.voltage(lever.bus())], state);
  }

  Solvers solvers() {
    return solvers;
  }

  /** The alarms' weighted excess, in MVA. */
  public double totalExcess() {
    return Arrays.stream(alarms)
        .filter(this::counts)
        .mapToDouble(place -> weight(place) * Math.max(0, excess[place]))
        .sum();
  }

  /** The change of state that moves cause, given in the levers' {@link #scale}s. */
  public double[] response(double[] moves, Work work) {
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
    double[] coefficients = coefficients(List.of(gradient), work).get(0);
    Arrays.setAll(coefficients, j -> levers.get(j).isBalanced() ? coefficients[j] : 0);
    return coefficients;
  }

  /** Turns gradients by the state, which it overwrites, into what each lever's scale does. */
  List<double[]> coefficients(List<double[]> gradients, Work work) {
    jacobian.solveTransposed(gradients);
    work.spend(gradients.size() * solveCost());
    return gradients.stream().map(this::byLever).toList();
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

  /** Of an alarm; see {@link WatchedLimit#subject}. */
  public String subject(int place) {
    return ((WatchedLimit) limits[place]).subject();
  }
}
