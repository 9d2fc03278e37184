package io.gridloop.control;

import io.gridloop.grid.Grid;
import io.gridloop.grid.equations.BusMatrix;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * One of the paper's two LPs: minimize Σ weight·g(τ + Δτ, ε) + ν·Σ|Δu| within ramps and ranges.
 *
 * <p>Most terms are zero and stay so. A term enters the LP only once a step would make it positive,
 * which gives the same optimum with a few rows and a transposed solve for each.
 */
final class PenaltyProgram {
  private static final double TOLERANCE = 1e-9;

  /** Costs are multiplied by this, to keep the smallest above the solver's tolerance. */
  private static final double COST_SCALE = 1e4;

  /**
   * One side of one limit. Its excess τ changes by gain·(Δx_bus − Δx_other), where x is the angle
   * or the voltage.
   */
  record Term(
      int limit, double tau, double epsilon, double weight, int bus, int other, double gain) {
    /** In place of the other bus, for a term on a bus's own voltage. */
    static final int GROUND = -1;

    double change(double[] state) {
      return gain * (state[bus] - (other == GROUND ? 0 : state[other]));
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
  private double[] shares;

  PenaltyProgram(Grid grid, BusMatrix matrix, List<Lever> levers) {
    this.grid = grid;
    this.matrix = matrix;
    this.levers = levers;
    shares = new double[levers.size()];
  }

  void add(Term term) {
    terms.add(term);
  }

  /** L^p or L^v before any step. */
  double penalty() {
    return terms.stream()
        .mapToDouble(term -> term.weight() * Penalty.g(term.tau(), term.epsilon()))
        .sum();
  }

  /**
   * Returns each lever's share of its stride.
   *
   * @param nu the cost of moving by 1 MW or pu
   * @param balanced whether the moves must sum to zero
   */
  double[] solve(double nu, boolean balanced, Deadline deadline) {
    try (LinearProgram lp = new LinearProgram(deadline)) {
      levers.forEach(
          lever ->
              lp.addVariable(
                  0, lever.reach(), COST_SCALE * nu * lever.costWeight() * lever.stride()));
      if (balanced) {
        lp.addRow(
            0, 0, levers.stream().mapToDouble(lever -> lever.sign() * lever.stride()).toArray());
      }
      Map<Integer, Integer> rowOfTerm = new TreeMap<>();
      while (addTermsAtRisk(lp, rowOfTerm)) {
        lp.solveFeasible();
        shares = lp.values(levers.size());
      }
      rowOfTerm.forEach(
          (term, row) -> {
            if (lp.dual(row) != 0) {
              binding.add(terms.get(term));
            }
          });
    }
    return shares;
  }

  private boolean addTermsAtRisk(LinearProgram lp, Map<Integer, Integer> rowOfTerm) {
    double[] state = new double[grid.buses().size()];
    for (int j = 0; j < levers.size(); j++) {
      state[busOf(levers.get(j))] += levers.get(j).sign() * levers.get(j).stride() * shares[j];
    }
    matrix.solve(state);
    int before = rowOfTerm.size();
    for (int t = 0; t < terms.size(); t++) {
      if (terms.get(t).change(state) > terms.get(t).slack() + TOLERANCE
          && !rowOfTerm.containsKey(t)) {
        rowOfTerm.put(t, addRow(lp, terms.get(t)));
      }
    }
    return rowOfTerm.size() > before;
  }

  /** Δτ ≤ slack + Σ pieces. The pieces of g cost more and more, so they fill in order. */
  private int addRow(LinearProgram lp, Term term) {
    double[] gradient = new double[grid.buses().size()];
    gradient[term.bus()] = term.gain();
    if (term.other() != Term.GROUND) {
      gradient[term.other()] = -term.gain();
    }
    matrix.solveTransposed(gradient);
    // Rows and pieces are in weighted units, so that those of voltages and flows are alike in size.
    double scale = 100 * term.weight();
    int row =
        lp.addRow(
            -LinearProgram.INFINITY,
            scale * term.slack(),
            levers.stream()
                .mapToDouble(
                    lever -> scale * lever.sign() * lever.stride() * gradient[busOf(lever)])
                .toArray());
    double cost = COST_SCALE * term.weight() / scale;
    for (int chord = 0; chord < Penalty.CHORDS; chord++) {
      lp.setCoefficient(
          row,
          lp.addVariable(
              0, scale * term.epsilon() / Penalty.CHORDS, cost * Penalty.chordSlope(chord)),
          -1);
    }
    lp.setCoefficient(row, lp.addVariable(0, LinearProgram.INFINITY, cost), -1);
    return row;
  }

  private int busOf(Lever lever) {
    return lever.isVoltage() ? lever.index() : grid.busOfGenerator(lever.index());
  }

  /** The limits whose penalty shaped the step. */
  Stream<Integer> binding() {
    return binding.stream().map(Term::limit);
  }

  /** The levers that went as far as they could. */
  Stream<Cycle.Restraint> restraints() {
    return IntStream.range(0, levers.size())
        .filter(j -> shares[j] > 0 && shares[j] >= levers.get(j).reach() - TOLERANCE)
        .boxed()
        .flatMap(j -> levers.get(j).restraints(grid, levers.get(j).reach() < 1));
  }
}
