package io.gridloop.lp;

import com.google.ortools.Loader;
import com.google.ortools.linearsolver.MPConstraintProto;
import com.google.ortools.linearsolver.MPModelProto;
import com.google.ortools.linearsolver.MPModelRequest;
import com.google.ortools.linearsolver.MPSolutionResponse;
import com.google.ortools.linearsolver.MPSolver;
import com.google.ortools.linearsolver.MPVariableProto;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Solves from nothing with OR-Tools: GLOP, or SCIP where there are integer columns. Both stop by a
 * count, not by a clock, and leave Ctrl-C alone, which CLP does not.
 *
 * <p>Each segment of a cost becomes a bounded variable with its slope as its price, and a
 * constraint says that the segments add up to their column or row. Its dual is that variable's
 * price, negated.
 */
record OrToolsSolver(LinearProblem problem, Work work) implements LpSolver {
  /** Far more than a program of a grid takes. They only end a solve that has lost its way. */
  private static final String GLOP_LIMITS = "max_deterministic_time: 5 ";

  private static final String SCIP_LIMITS = "limits/totalnodes = 10000\nmisc/catchctrlc = FALSE\n";

  /**
   * The rows come scaled, and the dual method suits bounded columns. GLOP's last check is absolute,
   * and would refuse optima with large prices.
   */
  private static final String GLOP_METHOD =
      "use_preprocessing: false use_dual_simplex: true use_scaling: false"
          + " change_status_to_imprecise: false";

  /** In a scaled row, smaller coefficients are rounding, and a value this near a break is on it. */
  private static final double ZERO = 1e-9;

  private static boolean loaded;

  static synchronized void load() {
    try {
      if (!loaded) {
        Loader.loadNativeLibraries();
        // The loader keeps some failures to itself, so only a call tells.
        loaded = MPSolver.infinity() > 0;
      }
    } catch (RuntimeException | LinkageError e) {
      throw new SolverUnavailableException(
          "OR-Tools' native code cannot be loaded on "
              + System.getProperty("os.name")
              + " "
              + System.getProperty("os.arch")
              + " ("
              + e.getMessage()
              + "). It needs this platform's archive, and a temporary folder that it may write to"
              + " and run from. The setting solver=simplex does without it",
          e);
    }
  }

  @Override
  public Solution solve() {
    load();
    double[] values = new double[problem.variables()];
    double[] prices = new double[values.length];
    Solution.Status status =
        work.isSpent() ? Solution.Status.OUT_OF_WORK : solveInto(values, prices);
    int[] basic =
        IntStream.range(0, problem.columns()).filter(j -> !isOnBreak(j, values[j])).toArray();
    return new Solution(
        problem,
        status,
        values,
        prices,
        new LpSolver.Basis(
            IntStream.range(problem.columns(), values.length)
                .filter(v -> isOnBreak(v, values[v]))
                .toArray(),
            basic,
            Arrays.stream(basic).map(j -> problem.cost(j).segmentOf(values[j])).toArray()),
        Optional.empty());
  }

  private Solution.Status solveInto(double[] values, double[] prices) {
    boolean linear = problem.wholeSteps().isEmpty();
    MPSolutionResponse response =
        MPSolver.solveWithProto(
            MPModelRequest.newBuilder()
                .setModel(model())
                .setSolverType(
                    linear
                        ? MPModelRequest.SolverType.GLOP_LINEAR_PROGRAMMING
                        : MPModelRequest.SolverType.SCIP_MIXED_INTEGER_PROGRAMMING)
                .setSolverSpecificParameters(linear ? GLOP_LIMITS + GLOP_METHOD : SCIP_LIMITS)
                .build());
    // About a twentieth of what it takes, so that a small grid's search gets all the rounds that it
    // needs.
    work.spend(problem.columns() * (1000 + 25.0 * (values.length - problem.columns())));
    switch (response.getStatus()) {
      case MPSOLVER_OPTIMAL -> {}
      case MPSOLVER_INFEASIBLE -> {
        return Solution.Status.INFEASIBLE;
      }
      case MPSOLVER_NOT_SOLVED, MPSOLVER_FEASIBLE -> {
        return Solution.Status.OUT_OF_WORK;
      }
      default ->
          throw new IllegalStateException(
              "OR-Tools ended with " + response.getStatus() + " " + response.getStatusStr());
    }
    for (int v = 0; v < values.length; v++) {
      prices[v] = linear ? -response.getDualValue(v) : 0;
      if (v < problem.columns()) {
        double value = response.getVariableValue(v);
        values[v] = problem.wholeSteps().containsKey(v) ? unit(v) * Math.rint(value) : value;
      } else {
        values[v] = Vectors.dot(problem.row(v).coefficients(), values);
      }
    }
    return Solution.Status.OPTIMAL;
  }

  /** An integer column counts in its steps. */
  private double unit(int column) {
    return problem.wholeSteps().getOrDefault(column, 1.0);
  }

  private MPModelProto model() {
    MPModelProto.Builder model = MPModelProto.newBuilder();
    double[] units = new double[problem.columns()];
    for (int j = 0; j < units.length; j++) {
      units[j] = unit(j);
      Cost cost = problem.cost(j);
      model.addVariable(
          variable(
                  cost.breakAt(0) / units[j],
                  cost.breakAt(cost.segments()) / units[j],
                  problem.linear()[j] * units[j])
              .setIsInteger(problem.wholeSteps().containsKey(j)));
    }
    for (int v = 0; v < problem.variables(); v++) {
      MPConstraintProto.Builder sum = MPConstraintProto.newBuilder();
      if (v < units.length) {
        sum.addVarIndex(v).addCoefficient(units[v]);
      } else {
        double[] coefficients = problem.row(v).coefficients();
        for (int j = 0; j < units.length; j++) {
          if (Math.abs(coefficients[j]) > ZERO) {
            sum.addVarIndex(j).addCoefficient(coefficients[j] * units[j]);
          }
        }
      }
      // The first segment runs between its own breaks, and each other one adds its width at most.
      Cost cost = problem.cost(v);
      for (int s = 0; s < cost.segments(); s++) {
        sum.addVarIndex(model.getVariableCount()).addCoefficient(-1);
        model.addVariable(
            s == 0
                ? variable(cost.breakAt(0), cost.breakAt(1), cost.slope(0))
                : variable(0, cost.width(s), cost.slope(s)));
      }
      model.addConstraint(sum.setLowerBound(0).setUpperBound(0));
    }
    return model.build();
  }

  private static MPVariableProto.Builder variable(double min, double max, double price) {
    return MPVariableProto.newBuilder()
        .setLowerBound(min)
        .setUpperBound(max)
        .setObjectiveCoefficient(price);
  }

  private boolean isOnBreak(int variable, double value) {
    Cost cost = problem.cost(variable);
    double near = ZERO * (1 + Math.abs(value));
    return cost.segmentOf(value - near) != cost.segmentOf(value + near);
  }
}
