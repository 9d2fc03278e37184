package io.gridloop.control;

import io.gridloop.control.Cycle.Restraint;
import io.gridloop.grid.Grid;
import io.gridloop.grid.OperatingPoint;
import io.gridloop.grid.Range;
import io.gridloop.grid.equations.AcJacobian;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The LP behind the coupled law's plan: straight-line moves of all levers, at constant rates.
 *
 * <p>Variable r_j is lever j's rate as a share of its ramp, so ramps are bounds. The <em>pace</em>
 * s is the share of the plan that one cycle does, so the plan lasts cycle/s and moves lever j by
 * stride_j·r_j/s. A limit with the gradient a and the headroom h becomes
 *
 * <pre>   Σ a_j·stride_j·r_j − h·s ≤ 0</pre>
 *
 * Rows are added only when a solution would break them, which one forward solve finds out. |S| is
 * convex in P and Q, so a rating gets a tangent at each point where it would be broken.
 */
final class PlanProgram implements AutoCloseable {
  private static final int MAX_ROUNDS = 40;
  private static final int MAX_ROWS_PER_ROUND = 12;
  private static final double SIGNIFICANT = 1e-7;
  private static final double SETTLED = 0.03;

  /** The end of a long plan may be this rough, as a share of the change; it is planned again. */
  private static final double ROUGHNESS = 0.01;

  private static final double MVAR_TOLERANCE = 0.05;

  /** A lever at the rate r leads the straight line by r·(1 − r) strides at most. */
  private static final double BULGE = 0.25;

  /** A row for a limit, or for the reactive range of a bus. */
  private record Cut(int row, int limit, boolean reactive) {}

  private record Breach(int limit, boolean reactive, double severity) {}

  private final Limits limits;
  private final Estimate estimate;
  private final Grid grid;
  private final Aims aims;
  private final AcJacobian jacobian;
  private final List<Lever> levers;
  private final Settings settings;
  private final LinearProgram lp;
  private final double[] costs;
  private final int paceVariable;
  private final List<Cut> cuts = new ArrayList<>();
  private final Map<Integer, Integer> rangeRows = new TreeMap<>();

  /** For relief: by limit, the variable for how far it stays over its aim, times the pace. */
  private final Map<Integer, Integer> shortfalls = new TreeMap<>();

  private final Map<Integer, Double> shortfallValues = new TreeMap<>();
  private double[] rates;
  private double[] endState;
  private double pace;

  PlanProgram(
      Limits limits,
      Aims aims,
      AcJacobian jacobian,
      List<Lever> levers,
      Settings settings,
      Deadline deadline) {
    this.limits = limits;
    this.estimate = limits.estimate;
    this.grid = estimate.grid;
    this.aims = aims;
    this.jacobian = jacobian;
    this.levers = levers;
    this.settings = settings;
    lp = new LinearProgram(deadline);
    double mwPerPu = settings.get(Setting.VOLTAGE_COST_MW_PER_PU);
    costs =
        levers.stream()
            .mapToDouble(
                lever -> lever.stride() * lever.costWeight() * (lever.isVoltage() ? mwPerPu : 1))
            .toArray();
    IntStream.range(0, costs.length)
        .forEach(j -> lp.addVariable(0, levers.get(j).room() > 0 ? 1 : 0, costs[j]));
    paceVariable = lp.addVariable(0, 1, 0);
    rates = new double[levers.size()];
    endState = new double[2 * grid.buses().size()];
    double[] slackMw = new double[endState.length];
    jacobian.addInjectionGradient(grid.slack(), 1, 0, slackMw);
    // The slack keeps its MW, so the moves must cover any change of losses.
    lp.addRow(0, 0, coefficients(slackMw, 1));
  }

  /**
   * Finds the plan with the least cost: its movement in MW, plus a price for each cycle that it
   * takes. That is the ratio (price + Σ cost_j·r_j)/s, so Dinkelbach's method applies: minimize Σ
   * cost_j·r_j − J·s, with J the cost of the previous solution, until J settles.
   *
   * @return false if no plan with a pace between these ends every alarm
   */
  boolean cheapestPlan(double cyclePriceMw, double slowest, double fastest) {
    lp.setBounds(paceVariable, slowest, fastest);
    aims.alarms().forEach(this::addCut);

    double cost = cyclePriceMw / slowest;
    for (int round = 0; round < MAX_ROUNDS; round++) {
      lp.setCost(paceVariable, -cost);
      if (!lp.solve()) {
        return false;
      }
      readSolution();
      double previous = cost;
      cost = (cyclePriceMw + movementMw()) / pace;
      if (round == MAX_ROUNDS - 1) {
        break;
      }
      boolean settled = Math.abs(cost - previous) < SETTLED * cost;
      // The first solution is only a start for J, and moves everything that helps at all.
      boolean outOfRange = round > 0 && addRangeRows();
      if (!(round > 0 && addBrokenRows()) && !outOfRange && settled && round > 0) {
        break;
      }
    }
    return true;
  }

  double pace() {
    return pace;
  }

  /** Reduces the alarms' weighted excess as far as is worth its price, and lets none grow. */
  void mostRelief(double fixedPace) {
    fixPace(fixedPace);

    for (int limit : aims.alarms()) {
      double over = Math.max(0, aims.miss(limit, limits.value(limit)));
      double cost = limits.standsForElement(limit) ? 1 / settings.get(Setting.MIN_RELIEF) : 0;
      shortfalls.put(limit, lp.addVariable(0, weight(limit) * over * fixedPace * (1 + 1e-9), cost));
      addCut(limit);
    }

    if (!solveWithRows()) {
      throw new LinearProgram.Unsolved("the LP solver found no feasible point", false);
    }
  }

  /** The weighted excess that the plan takes off all limits, less the price of its movement. */
  double netReliefMva() {
    double relief = -settings.get(Setting.MIN_RELIEF) * movementMw();
    for (int limit = 0; limit < limits.size(); limit++) {
      if (limits.isWatched(limit) && limits.standsForElement(limit)) {
        double inside = aims.isAlarmed(limit) ? aims.margin(limit) : 0;
        relief +=
            weight(limit)
                * (Math.max(0, limits.excess(limit) + inside)
                    - Math.max(0, excessAtEnd(limit) + inside));
      }
    }
    return relief;
  }

  /** In one cycle, with voltage moves at their price. */
  private double movementMw() {
    return IntStream.range(0, rates.length).mapToDouble(j -> costs[j] * rates[j]).sum();
  }

  private void fixPace(double fixedPace) {
    lp.setBounds(paceVariable, fixedPace, fixedPace);
    lp.setCost(paceVariable, 0);
    for (int j = 0; j < levers.size(); j++) {
      lp.setBounds(j, 0, Math.min(1, fixedPace * levers.get(j).room() / levers.get(j).stride()));
    }
  }

  private boolean solveWithRows() {
    for (int round = 0; round < MAX_ROUNDS; round++) {
      if (!lp.solve()) {
        return false;
      }
      readSolution();
      if (round == MAX_ROUNDS - 1 || !addBrokenRows()) {
        break;
      }
    }
    return true;
  }

  private void readSolution() {
    rates = lp.values(levers.size());
    pace = lp.value(paceVariable);
    shortfalls.forEach(
        (limit, variable) -> shortfallValues.put(limit, lp.value(variable) / pace / weight(limit)));
    endState = new double[endState.length];
    for (int j = 0; j < levers.size() && pace > 0; j++) {
      endState[levers.get(j).input()] +=
          levers.get(j).sign() * levers.get(j).stride() * rates[j] / pace;
    }
    jacobian.solve(endState);
  }

  private boolean addRangeRows() {
    int before = rangeRows.size();
    for (int j = 0; j < levers.size(); j++) {
      double strides = levers.get(j).room() / levers.get(j).stride();
      if (rates[j] > pace * strides + SIGNIFICANT && !rangeRows.containsKey(j)) {
        int row = lp.addRow(-LinearProgram.INFINITY, 0, new double[0]);
        lp.setCoefficient(row, j, 1);
        lp.setCoefficient(row, paceVariable, -strides);
        rangeRows.put(j, row);
      }
    }
    return rangeRows.size() > before;
  }

  private boolean addBrokenRows() {
    List<Breach> breaches = new ArrayList<>();
    for (int limit = 0; limit < limits.size(); limit++) {
      if (limits.isWatched(limit)) {
        double after = limits.valueAfter(limit, jacobian, endState);
        double miss = aims.miss(limit, after);
        double over = miss > 0 ? miss - shortfallValues.getOrDefault(limit, 0.0) : 0;
        if (over > 0 && over > tolerance(limit, after)) {
          breaches.add(new Breach(limit, false, weight(limit) * over));
        }
      } else if (!limits.isFlow(limit) && reactiveExcess(limits.busOf(limit)) > MVAR_TOLERANCE) {
        breaches.add(new Breach(limit, true, reactiveExcess(limits.busOf(limit))));
      }
    }
    breaches.sort(Comparator.comparingDouble(breach -> -breach.severity()));
    breaches.stream()
        .limit(MAX_ROWS_PER_ROUND)
        .forEach(
            breach -> {
              if (breach.reactive()) {
                addReactiveCut(breach.limit());
              } else {
                addCut(breach.limit());
              }
            });
    return !breaches.isEmpty();
  }

  private double tolerance(int limit, double after) {
    double headroom = Math.max(0, -limits.excess(limit));
    double fine =
        Math.min(aims.margin(limit), aims.isAlarmed(limit) ? Double.MAX_VALUE : headroom) / 4;
    return 1e-4 / weight(limit)
        + fine
        + (pace < 0.5 ? ROUGHNESS * Math.abs(after - limits.value(limit)) : 0);
  }

  /** Adds the tangent of a limit at the end of the latest plan; before any, at the estimate. */
  private void addCut(int limit) {
    OperatingPoint point = estimate.point;
    Range aim = aims.of(limit);
    double[] gradient = new double[endState.length];
    double headroom;
    if (limits.isFlow(limit)) {
      double angle =
          Math.atan2(
              point.flowMvar[limit] + jacobian.flowChangeMvar(limit, endState),
              point.flowMw[limit] + jacobian.flowChangeMw(limit, endState));
      int bus = grid.busOfEnd(limit);
      jacobian.addFlowGradient(limit, Math.cos(angle), Math.sin(angle), gradient);
      // A rating in amperes is |S| ≤ aim·V.
      gradient[AcJacobian.voltage(bus)] -= limits.isCurrent(limit) ? aim.max() : 0;
      headroom =
          aim.max() * (limits.isCurrent(limit) ? point.voltagePu[bus] : 1)
              - Math.cos(angle) * point.flowMw[limit]
              - Math.sin(angle) * point.flowMvar[limit];
    } else {
      boolean upper = limits.valueAfter(limit, jacobian, endState) > (aim.min() + aim.max()) / 2;
      gradient[AcJacobian.voltage(limits.busOf(limit))] = upper ? 1 : -1;
      headroom = upper ? aim.max() - limits.value(limit) : limits.value(limit) - aim.min();
    }
    double[] coefficients = coefficients(gradient, weight(limit));
    // Units reach their set-points at full ramp, not together, so within a cycle the value bulges.
    double bulge = aims.isAlarmed(limit) ? 0 : BULGE * Arrays.stream(coefficients).max().orElse(0);
    int row =
        addRow(
            coefficients,
            weight(limit) * headroom - Math.max(0, Math.min(bulge, weight(limit) * headroom)));
    Integer shortfall = shortfalls.get(limit);
    if (shortfall != null) {
      lp.setCoefficient(
          row, shortfall, limits.isCurrent(limit) ? -point.voltagePu[grid.busOfEnd(limit)] : -1);
    }
    cuts.add(new Cut(row, limit, false));
  }

  /**
   * How far the plan would take a regulator out of its reactive range; NaN if that is not known.
   */
  private double reactiveExcess(int bus) {
    if (!estimate.regulated[bus] || bus == grid.slack()) {
      return Double.NaN;
    }
    return reactiveRange(bus)
        .excess(estimate.regulatorMvar[bus] + jacobian.injectionChangeMvar(bus, endState));
  }

  private Range reactiveRange(int bus) {
    double mvar = estimate.regulatorMvar[bus];
    return Double.isNaN(mvar)
        ? Range.UNLIMITED
        : grid.regulatorRangeMvar(bus).orElse(Range.UNLIMITED).including(mvar);
  }

  private void addReactiveCut(int limit) {
    int bus = limits.busOf(limit);
    boolean upper = jacobian.injectionChangeMvar(bus, endState) > 0;
    double[] gradient = new double[endState.length];
    jacobian.addInjectionGradient(bus, 0, upper ? 1 : -1, gradient);
    double mvar = estimate.regulatorMvar[bus];
    cuts.add(
        new Cut(
            addRow(
                coefficients(gradient, 1),
                upper ? reactiveRange(bus).max() - mvar : mvar - reactiveRange(bus).min()),
            limit,
            true));
  }

  private int addRow(double[] coefficients, double headroom) {
    int row = lp.addRow(-LinearProgram.INFINITY, 0, coefficients);
    lp.setCoefficient(row, paceVariable, -headroom);
    return row;
  }

  private double[] coefficients(double[] gradientByState, double weight) {
    jacobian.solveTransposed(gradientByState);
    double[] coefficients = new double[levers.size()];
    Arrays.setAll(coefficients, j -> weight * levers.get(j).effect(gradientByState));
    return coefficients;
  }

  /** Puts voltages on the scale of MVA, as L does. */
  private double weight(int limit) {
    return limits.isFlow(limit) ? 1 : settings.mvaPerPu();
  }

  /** The first cycle of the plan, or all of it if it is shorter. */
  Step firstStep() {
    return Lever.step(levers, Arrays.stream(rates).map(rate -> rate / Math.max(1, pace)).toArray());
  }

  /** A limit's excess at the end of the plan. */
  double excessAtEnd(int limit) {
    return limits.excessOf(limit, limits.valueAfter(limit, jacobian, endState));
  }

  /** The limits without an alarm that bind. */
  List<Integer> guarded() {
    return binding(false).filter(limit -> !aims.isAlarmed(limit)).toList();
  }

  /** The limits of units that the plan would gain by breaking, the most costly first. */
  List<Restraint> restraints() {
    double[] gain = new double[levers.size()];
    Arrays.setAll(gain, j -> -lp.reducedCost(j));
    rangeRows.forEach((j, row) -> gain[j] -= lp.dual(row));
    Stream<Restraint> ofLevers =
        IntStream.range(0, gain.length)
            .filter(j -> gain[j] > SIGNIFICANT)
            .boxed()
            .sorted(Comparator.comparingDouble(j -> -gain[j]))
            .flatMap(
                j ->
                    levers
                        .get(j)
                        .restraints(grid, pace * levers.get(j).room() < levers.get(j).stride()));
    return Stream.concat(
            binding(true)
                .flatMap(
                    limit ->
                        Lever.regulators(grid, limits.busOf(limit), Restraint.Kind.REACTIVE_RANGE)),
            ofLevers)
        .toList();
  }

  private Stream<Integer> binding(boolean reactive) {
    return cuts.stream()
        .filter(cut -> cut.reactive() == reactive && Math.abs(lp.dual(cut.row())) > SIGNIFICANT)
        .map(Cut::limit)
        .distinct();
  }

  @Override
  public void close() {
    lp.close();
  }
}
