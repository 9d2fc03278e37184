package io.gridloop.lp;

/**
 * Solves one {@link LinearProblem}, as often as it changes. The result depends on the calls alone,
 * never on a clock. {@link Solvers} makes them.
 */
public interface LpSolver {
  /** Of the problem as it now stands. */
  Solution solve();

  /** A hint from a similar problem. It may change the work, and which of equal optima is found. */
  default void startFrom(Basis basis) {}

  /**
   * Where a solution stands.
   *
   * @param bindingRows those that are on a break of their cost
   * @param basicColumns those that are not, each with its segment
   */
  @SuppressWarnings("ArrayRecordComponent") // It is never compared.
  record Basis(int[] bindingRows, int[] basicColumns, int[] segments) {}
}
