package io.gridloop.lp;

/**
 * Makes the solvers of one controller, and counts how often its own simplex could not be trusted.
 */
public class Solvers {
  private final boolean orTools;
  private long fallbacks;

  /** OR-Tools solves everything, or else only what the simplex cannot. */
  public Solvers(boolean orTools) {
    this.orTools = orTools;
    load(orTools);
  }

  /**
   * Loads the native code of OR-Tools if it is wanted, or throws {@link
   * SolverUnavailableException}.
   */
  public static void load(boolean orTools) {
    if (orTools) {
      OrToolsSolver.load();
    }
  }

  public LpSolver of(LinearProblem problem, Work work) {
    return orTools
        ? new OrToolsSolver(problem, work)
        : checked(new DualSimplex(problem, work), problem, work);
  }

  /** OR-Tools takes a problem over once it has integer columns, or a solve has failed its check. */
  LpSolver checked(LpSolver own, LinearProblem problem, Work work) {
    return new LpSolver() {
      private boolean failed;

      @Override
      public Solution solve() {
        if (!failed && problem.wholeSteps().isEmpty()) {
          Solution solution = own.solve();
          if (!isSound(solution)) {
            // Most often it is only rounding that has added up, which a fresh start takes away.
            own.startFrom(solution.basis());
            solution = own.solve();
            if (!isSound(solution)) {
              failed = true;
              fallbacks++;
            }
          }
          if (!failed) {
            return solution;
          }
        }
        return new OrToolsSolver(problem, work).solve();
      }

      @Override
      public void startFrom(LpSolver.Basis basis) {
        own.startFrom(basis);
      }
    };
  }

  private static boolean isSound(Solution solution) {
    return solution.status() == Solution.Status.OPTIMAL
        ? solution.passesResidualCheck()
        : solution.status() != Solution.Status.UNSOUND;
  }

  public long fallbacks() {
    return fallbacks;
  }
}
