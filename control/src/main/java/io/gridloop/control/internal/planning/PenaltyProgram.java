package io.gridloop.control.internal.planning;

import io.gridloop.control.Cycle;
import io.gridloop.control.internal.levers.Lever;
import io.gridloop.control.internal.levers.Shift;
import io.gridloop.control.internal.limits.Penalty;
import io.gridloop.control.internal.optimization.RowGenerator;
import io.gridloop.grid.Grid;
import io.gridloop.grid.equations.BusMatrix;
import io.gridloop.lp.Cost;
import io.gridloop.lp.LinearProblem;
import io.gridloop.lp.Solution;
import io.gridloop.lp.Solvers;
import io.gridloop.lp.Work;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * One of the paper's two LPs: minimize Σ weight·g(τ + Δτ, ε) + ν·Σ|Δu| within ramps and ranges.
 *
 * <p>Most terms are zero and stay so. A term enters the LP only once a step would make it positive,
 * which gives the same optimum with a few rows and a transposed solve for each.
 */
public final class PenaltyProgram {
  private static final double TOLERANCE = 1e-9;

  /** Every term that is positive needs its row, so a round adds many. */
  private static final int ROWS_PER_ROUND = 100;

  /** Costs are multiplied by this, to keep the smallest above the solver's tolerance. */
  private static final double COST_SCALE = 1e4;

  /**
   * One side of one limit. Its excess τ changes by gain·(Δx_bus − Δx_other), where x is the angle
   * or the voltage.
   */
  public record Term(
      int limit, double tau, double epsilon, double weight, int bus, int other, double gain) {
    /** In place of the other bus, for a term on a bus's own voltage. */
    static final int GROUND = -1;

    public double change(double[] state) {
      return gain * (state[bus] - (other == GROUND ? 0 : state[other]));
    }

    double penalty(double change) {
      return weight * Penalty.g(tau + change, epsilon);
    }

    /** How far τ may rise before g does. */
    double slack() {
      return -2 * epsilon / 3 - tau;
    }
  }

  private final Grid grid;
  private final BusMatrix matrix;
  private final List<Lever> levers;
  private final List<Term> terms = new ArrayList<>();
  private final List<Term> binding = new ArrayList<>();
  private double[] changes;

  public PenaltyProgram(Grid grid, BusMatrix matrix, List<Lever> levers) {
    this.grid = grid;
    this.matrix = matrix;
    this.levers = levers;
    changes = new double[levers.size()];
  }

  public void add(Term term) {
    terms.add(term);
  }

  /** L^p or L^v before any step. */
  double penalty() {
    return terms.stream().mapToDouble(term -> term.penalty(0)).sum();
  }

  /**
   * Returns false if the work ran out. The step is then the solution so far with the least penalty.
   *
   * @param nu the cost of moving a lever by 1 MW or pu
   */
  public boolean solve(ToDoubleFunction<Lever> nu, Solvers solvers, Work work) {
    Cost[] costs = new Cost[levers.size()];
    Arrays.setAll(
        costs,
        j -> {
          Lever.Travel travel = levers.get(j).travel();
          return Cost.distance(
              COST_SCALE * nu.applyAsDouble(levers.get(j)) * travel.scale(),
              travel.reach(-1, 1) / travel.scale(),
              travel.reach(1, 1) / travel.scale());
        });
    LinearProblem problem = new LinearProblem(costs, new double[costs.length]);
    for (int island :
        levers.stream()
            .filter(Lever::isPower)
            .mapToInt(lever -> grid.islandOf(lever.bus()))
            .distinct()
            .toArray()) {
      problem.addRow(
          levers.stream()
              .mapToDouble(
                  lever -> grid.islandOf(lever.bus()) == island ? lever.travel().scale() : 0)
              .toArray(),
          Cost.exactly(0));
    }
    TermRows rows = new TermRows(problem, work);
    RowGenerator<Integer> generator =
        new RowGenerator<>(solvers.of(problem, work), rows, work, ROWS_PER_ROUND);
    // Without a positive term, no step is worth its cost.
    if (!generator.addWorst(rows.brokenBy(new double[costs.length]))) {
      return true;
    }
    if (generator.solve(rows::keepIfBest) != Solution.Status.OPTIMAL) {
      return false;
    }
    changes = rows.trial;
    rows.variables.forEach(
        (term, row) -> {
          if (Math.abs(generator.solution().price(row)) > TOLERANCE) {
            binding.add(terms.get(term));
          }
        });
    return true;
  }

  /** The terms, each named by its place. */
  private final class TermRows implements RowGenerator.Rows<Integer> {
    final Map<Integer, Integer> variables = new TreeMap<>();
    private final LinearProblem problem;
    private final Work work;
    double[] trial = {};
    private double[] state = {};
    private double least = Double.POSITIVE_INFINITY;

    TermRows(LinearProblem problem, Work work) {
      this.problem = problem;
      this.work = work;
    }

    @Override
    public List<RowGenerator.Breach<Integer>> brokenBy(Solution solution) {
      return brokenBy(
          IntStream.range(0, levers.size())
              .mapToDouble(j -> solution.value(j) * levers.get(j).travel().scale())
              .toArray());
    }

    List<RowGenerator.Breach<Integer>> brokenBy(double[] step) {
      trial = step;
      state = response(step);
      work.spend(10.0 * state.length + 20.0 * terms.size());
      return IntStream.range(0, terms.size())
          .filter(t -> terms.get(t).change(state) > terms.get(t).slack() + TOLERANCE)
          .mapToObj(
              t -> new RowGenerator.Breach<>(t, terms.get(t).penalty(terms.get(t).change(state))))
          .toList();
    }

    @Override
    public List<Integer> add(List<Integer> wanted) {
      wanted.forEach(t -> variables.put(t, addRow(problem, terms.get(t))));
      work.spend(10.0 * state.length * wanted.size());
      return wanted;
    }

    void keepIfBest() {
      double penalty = terms.stream().mapToDouble(term -> term.penalty(term.change(state))).sum();
      changes = penalty < least ? trial : changes;
      least = Math.min(least, penalty);
    }
  }

  private double[] response(double[] trial) {
    double[] state = new double[grid.buses().size()];
    for (int j = 0; j < trial.length; j++) {
      state[levers.get(j).bus()] += trial[j];
    }
    matrix.solve(state);
    return state;
  }

  public List<Shift> shifts() {
    return Shift.of(levers, changes);
  }

  /** The row is Δτ, and its cost g as chords. */
  private int addRow(LinearProblem problem, Term term) {
    double[] gradient = new double[grid.buses().size()];
    gradient[term.bus()] += term.gain();
    if (term.other() != Term.GROUND) {
      gradient[term.other()] -= term.gain();
    }
    matrix.solveTransposed(gradient);
    double[] breaks = new double[Penalty.CHORDS + 3];
    double[] slopes = new double[Penalty.CHORDS + 2];
    for (int chord = 0; chord <= Penalty.CHORDS; chord++) {
      breaks[chord + 1] = term.slack() + chord * term.epsilon() / Penalty.CHORDS;
      slopes[chord + 1] =
          COST_SCALE * term.weight() * (chord < Penalty.CHORDS ? Penalty.chordSlope(chord) : 1);
    }
    breaks[0] = -Cost.INFINITY;
    breaks[breaks.length - 1] = Cost.INFINITY;
    return problem.addRow(
        levers.stream()
            .mapToDouble(lever -> lever.travel().scale() * gradient[lever.bus()])
            .toArray(),
        new Cost(breaks, slopes));
  }

  /** The limits whose penalty shaped the step. */
  Stream<Integer> binding() {
    return binding.stream().map(Term::limit);
  }

  /** The levers that went as far as they could. */
  Stream<Cycle.Restraint> restraints() {
    return shifts().stream()
        .flatMap(
            shift -> {
              Lever.Travel travel = shift.lever().travel();
              double reach = travel.reach(shift.change(), 1);
              return Math.abs(shift.change()) < reach * (1 - TOLERANCE)
                  ? Stream.empty()
                  : shift.lever().restraints(reach < travel.stride(shift.change()));
            });
  }
}
