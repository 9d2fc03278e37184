package io.gridloop.lp;

import java.util.Optional;
import java.util.stream.IntStream;

/** What a solve has found. Values and prices are by variable, and final only if it is optimal. */
public final class Solution {
  /** How a solve ended. */
  public enum Status {
    OPTIMAL,
    INFEASIBLE,
    OUT_OF_WORK,
    /** Rounding has got the better of the solver. Nobody outside this package is given this. */
    UNSOUND
  }

  /**
   * Why there is no solution: a combination of the rows is missed at best by the shortfall.
   *
   * @param relief by column, how much that would fall if its upper bound, or if negative its lower,
   *     gave way by 1
   */
  @SuppressWarnings("ArrayRecordComponent") // It is never compared.
  public record Proof(double shortfall, double[] relief) {}

  /** Of the residual check, relative to the size of what is compared. */
  private static final double TOLERANCE = 1e-6;

  private final LinearProblem problem;
  private final Status status;
  private final double[] values;
  private final double[] prices;
  private final LpSolver.Basis basis;
  private final Optional<Proof> proof;

  /** Values and prices are those of the rows as they are scaled. */
  Solution(
      LinearProblem problem,
      Status status,
      double[] values,
      double[] prices,
      LpSolver.Basis basis,
      Optional<Proof> proof) {
    this.problem = problem;
    this.status = status;
    this.values = values;
    this.prices = prices;
    this.basis = basis;
    this.proof = proof;
  }

  public Status status() {
    return status;
  }

  public double value(int variable) {
    return values[variable] / problem.scale(variable);
  }

  /**
   * What one more unit of a variable would be worth: y_i for a row, and −c_j − Σ y_i·a_ij for a
   * column.
   */
  public double price(int variable) {
    return prices[variable] * problem.scale(variable);
  }

  public LpSolver.Basis basis() {
    return basis;
  }

  /** After {@link Status#INFEASIBLE}, if the solver has one. */
  public Optional<Proof> proof() {
    return proof;
  }

  /**
   * Whether it is the optimum, judged from the problem alone. The rows are computed anew from the
   * columns, and the columns' prices from the rows'. Then every variable must be within its bounds,
   * and its price must be a slope of its cost there. NaN fails.
   */
  boolean passesResidualCheck() {
    int columns = problem.columns();
    int[] moved = IntStream.range(0, columns).filter(j -> values[j] != 0).toArray();
    double[] columnPrices = Vectors.times(-1, problem.linear());
    double priceSize = 1;
    for (int v = columns; v < values.length; v++) {
      priceSize += Math.abs(prices[v]);
    }
    for (int v = columns; v < values.length; v++) {
      double[] coefficients = problem.row(v).coefficients();
      double value = 0;
      for (int j : moved) {
        value += coefficients[j] * values[j];
      }
      if (!isSlopeAt(problem.cost(v), value, prices[v], priceSize)) {

        return false;
      }
      Vectors.addScaled(columnPrices, -prices[v], coefficients, columns);
    }
    for (int j = 0; j < columns; j++) {
      if (!isSlopeAt(
          problem.cost(j), values[j], columnPrices[j], priceSize + Math.abs(columnPrices[j]))) {

        return false;
      }
    }
    return true;
  }

  private static boolean isSlopeAt(Cost cost, double value, double price, double priceSize) {
    double near = TOLERANCE * (1 + Math.abs(value));
    return Double.isFinite(value + price)
        && cost.slope(cost.segmentOf(value - near)) <= price + TOLERANCE * priceSize
        && cost.slope(cost.segmentOf(value + near)) >= price - TOLERANCE * priceSize;
  }
}
