package io.gridloop.control;

import com.google.ortools.Loader;
import com.google.ortools.linearsolver.MPConstraint;
import com.google.ortools.linearsolver.MPObjective;
import com.google.ortools.linearsolver.MPSolver;
import com.google.ortools.linearsolver.MPSolverParameters;
import com.google.ortools.linearsolver.MPVariable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** A minimization on OR-Tools that can grow and be solved again. Holds native memory. */
final class LinearProgram implements AutoCloseable {
  static final double INFINITY = Double.POSITIVE_INFINITY;

  /** Smaller coefficients are rounding, and only make the basis ill-conditioned. */
  private static final double NEGLIGIBLE = 1e-9;

  /** The solver gave no optimum. */
  static final class Unsolved extends RuntimeException {
    private static final long serialVersionUID = 1;

    final boolean timedOut;

    Unsolved(String message, boolean timedOut) {
      super(message);
      this.timedOut = timedOut;
    }
  }

  static {
    Loader.loadNativeLibraries();
  }

  private final MPSolver solver =
      new MPSolver("", MPSolver.OptimizationProblemType.CLP_LINEAR_PROGRAMMING);
  private final MPSolverParameters parameters = new MPSolverParameters();
  private final MPObjective objective = solver.objective();
  private final List<MPVariable> variables = new ArrayList<>();
  private final List<MPConstraint> rows = new ArrayList<>();
  private final Deadline deadline;

  LinearProgram(Deadline deadline) {
    this.deadline = deadline;
    // Without presolve, each solve starts from the last basis.
    parameters.setIntegerParam(
        MPSolverParameters.IntegerParam.PRESOLVE,
        MPSolverParameters.PresolveValues.PRESOLVE_OFF.swigValue());
  }

  /** Variables are numbered from 0 as they are added. */
  int addVariable(double min, double max, double cost) {
    MPVariable variable = solver.makeNumVar(min, max, "");
    if (cost != 0) {
      objective.setCoefficient(variable, cost);
    }
    variables.add(variable);
    return variables.size() - 1;
  }

  /**
   * Adds min ≤ Σ coefficients[j]·x_j ≤ max over the first variables, and returns the row's number.
   */
  int addRow(double min, double max, double[] coefficients) {
    rows.add(solver.makeConstraint(min, max));
    for (int j = 0; j < coefficients.length; j++) {
      setCoefficient(rows.size() - 1, j, coefficients[j]);
    }
    return rows.size() - 1;
  }

  void setCoefficient(int row, int variable, double value) {
    if (Math.abs(value) > NEGLIGIBLE) {
      rows.get(row).setCoefficient(variables.get(variable), value);
    }
  }

  void setBounds(int variable, double min, double max) {
    variables.get(variable).setBounds(min, max);
  }

  void setCost(int variable, double cost) {
    objective.setCoefficient(variables.get(variable), cost);
  }

  /** Returns false if the program is infeasible. */
  boolean solve() {
    long remainingMs = deadline.remainingMs();
    if (remainingMs > 0) {
      if (remainingMs < Integer.MAX_VALUE) {
        solver.setTimeLimit(remainingMs);
      }
      MPSolver.ResultStatus status = solver.solve(parameters);
      if (status == MPSolver.ResultStatus.OPTIMAL || status == MPSolver.ResultStatus.INFEASIBLE) {
        return status == MPSolver.ResultStatus.OPTIMAL;
      }
      if (deadline.remainingMs() > 1) {
        throw new Unsolved("the LP solver ended with " + status, false);
      }
    }
    throw new Unsolved("the LP solver ran out of time", true);
  }

  /** For a program in which doing nothing is feasible. */
  void solveFeasible() {
    if (!solve()) {
      throw new Unsolved("the LP solver found no feasible point", false);
    }
  }

  double value(int variable) {
    return variables.get(variable).solutionValue();
  }

  /** The values of the first variables. */
  double[] values(int count) {
    double[] values = new double[count];
    Arrays.setAll(values, this::value);
    return values;
  }

  double reducedCost(int variable) {
    return variables.get(variable).reducedCost();
  }

  double dual(int row) {
    return rows.get(row).dualValue();
  }

  @Override
  public void close() {
    parameters.delete();
    solver.delete();
  }
}
