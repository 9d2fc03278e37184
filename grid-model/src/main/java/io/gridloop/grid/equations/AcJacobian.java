package io.gridloop.grid.equations;

import io.gridloop.grid.Bus;
import io.gridloop.grid.Grid;
import io.gridloop.grid.OperatingPoint;

/**
 * The exact AC Jacobian, from flows and voltage magnitudes alone.
 *
 * <p>For a branch end with the flow S and the own admittance y, let D = V²·conj(y) and W = S − D. W
 * is the part of S that depends on the far bus, as V·V_far·exp(j(θ − θ_far)). Therefore
 *
 * <pre>
 *   ∂S/∂θ = jW    ∂S/∂θ_far = −jW    ∂S/∂V = (2D + W)/V    ∂S/∂V_far = W/V_far
 * </pre>
 *
 * <p>Vectors have two entries per bus. In a <em>state</em> vector they are {@link #angle} (rad) and
 * {@link #voltage} (pu). In an <em>input</em> vector they are the MW injected, and the MVAr
 * injected or, at a regulated bus, the voltage target. The slack's angle and a dead bus's state do
 * not move; their inputs must be 0. Holds native memory.
 */
public final class AcJacobian implements AutoCloseable {
  private final BusMatrix matrix;
  private Grid grid;
  private Admittances admittances;

  // Per end: ∂P and ∂Q by θ − θ_far, by V and by V_far.
  private final double[] mwByAngle;
  private final double[] mwByOwn;
  private final double[] mwByFar;
  private final double[] mvarByAngle;
  private final double[] mvarByOwn;
  private final double[] mvarByFar;
  private final double[] voltagePu;

  public AcJacobian(Grid grid) {
    this.grid = grid;
    admittances = new Admittances(grid);
    matrix = new BusMatrix(grid, 2);
    int ends = 2 * grid.branches().size();
    mwByAngle = new double[ends];
    mwByOwn = new double[ends];
    mwByFar = new double[ends];
    mvarByAngle = new double[ends];
    mvarByOwn = new double[ends];
    mvarByFar = new double[ends];
    voltagePu = new double[grid.buses().size()];
  }

  public static int angle(int bus) {
    return 2 * bus;
  }

  public static int voltage(int bus) {
    return 2 * bus + 1;
  }

  /** Moves on to another version of the same model. Factorize before the next solve. */
  public void setGrid(Grid version) {
    if (!version.sharesWiringWith(grid)) {
      throw new IllegalArgumentException("another model needs another Jacobian");
    }
    grid = version;
    admittances = new Admittances(version);
  }

  public Admittances admittances() {
    return admittances;
  }

  /** Linearizes at a point. Throws {@link SingularMatrixException} at the nose of the PV curve. */
  public void factorize(OperatingPoint point, boolean[] regulated) {
    factorize(point, regulated, admittances);
  }

  /** The same, with other admittances than the model's. */
  public void factorize(OperatingPoint point, boolean[] regulated, Admittances actual) {
    System.arraycopy(point.voltagePu, 0, voltagePu, 0, voltagePu.length);
    for (int end = 0; end < mwByAngle.length; end++) {
      differentiate(point, actual, end);
    }
    matrix.clear();
    for (int bus = 0; bus < voltagePu.length; bus++) {
      Bus shunt = grid.buses().get(bus);
      if (bus == grid.slack() || !grid.isEnergized(bus)) {
        matrix.addDiagonal(bus, 0, 0, 1);
      } else {
        addBalance(bus, 0, mwByAngle, mwByOwn, mwByFar, shunt.shuntMw());
      }
      if (regulated[bus] || !grid.isEnergized(bus)) {
        matrix.addDiagonal(bus, 1, 1, 1);
      } else {
        addBalance(bus, 1, mvarByAngle, mvarByOwn, mvarByFar, -shunt.shuntMvar());
      }
    }
    matrix.factorize();
  }

  private void differentiate(OperatingPoint point, Admittances actual, int end) {
    boolean live = grid.isLive(end / 2);
    double own = live ? voltagePu[grid.busOfEnd(end)] : 1;
    double far = live ? voltagePu[grid.busOfEnd(end ^ 1)] : 1;
    double dMw = own * own * actual.ownG[end];
    double dMvar = -own * own * actual.ownB[end];
    double wMw = live ? point.flowMw[end] - dMw : 0;
    double wMvar = live ? point.flowMvar[end] - dMvar : 0;
    mwByAngle[end] = -wMvar;
    mvarByAngle[end] = wMw;
    mwByOwn[end] = (2 * dMw + wMw) / own;
    mvarByOwn[end] = (2 * dMvar + wMvar) / own;
    mwByFar[end] = wMw / far;
    mvarByFar[end] = wMvar / far;
  }

  private void addBalance(
      int bus, int row, double[] byAngle, double[] byOwn, double[] byFar, double shunt) {
    matrix.addDiagonal(bus, row, 1, 2 * shunt * voltagePu[bus]);
    for (int end : grid.endsAt(bus)) {
      matrix.addDiagonal(bus, row, 0, byAngle[end]);
      matrix.addDiagonal(bus, row, 1, byOwn[end]);
      matrix.addMutual(end, row, 0, -byAngle[end]);
      matrix.addMutual(end, row, 1, byFar[end]);
    }
  }

  /** Overwrites a change of inputs with the change of state that it causes. */
  public void solve(double[] inputs) {
    matrix.solve(inputs);
  }

  /** Overwrites a quantity's gradient by the state with its gradient by the inputs. */
  public void solveTransposed(double[] gradient) {
    matrix.solveTransposed(gradient);
  }

  /** The change of an end's MW for a change of state. */
  public double flowChangeMw(int end, double[] state) {
    return change(end, state, mwByAngle[end], mwByOwn[end], mwByFar[end]);
  }

  /** The change of an end's MVAr for a change of state. */
  public double flowChangeMvar(int end, double[] state) {
    return change(end, state, mvarByAngle[end], mvarByOwn[end], mvarByFar[end]);
  }

  private double change(int end, double[] state, double byAngle, double byOwn, double byFar) {
    int own = grid.busOfEnd(end);
    int far = grid.busOfEnd(end ^ 1);
    return byAngle * (state[angle(own)] - state[angle(far)])
        + byOwn * state[voltage(own)]
        + byFar * state[voltage(far)];
  }

  /** Adds the gradient, by the state, of {@code mwWeight·P + mvarWeight·Q} at an end. */
  public void addFlowGradient(int end, double mwWeight, double mvarWeight, double[] gradient) {
    int own = grid.busOfEnd(end);
    int far = grid.busOfEnd(end ^ 1);
    double byAngle = mwWeight * mwByAngle[end] + mvarWeight * mvarByAngle[end];
    gradient[angle(own)] += byAngle;
    gradient[angle(far)] -= byAngle;
    gradient[voltage(own)] += mwWeight * mwByOwn[end] + mvarWeight * mvarByOwn[end];
    gradient[voltage(far)] += mwWeight * mwByFar[end] + mvarWeight * mvarByFar[end];
  }

  /** As {@link #addFlowGradient}, for all that leaves a bus through its branches and its shunt. */
  public void addInjectionGradient(int bus, double mwWeight, double mvarWeight, double[] gradient) {
    Bus shunt = grid.buses().get(bus);
    gradient[voltage(bus)] +=
        2 * voltagePu[bus] * (mwWeight * shunt.shuntMw() - mvarWeight * shunt.shuntMvar());
    for (int end : grid.endsAt(bus)) {
      addFlowGradient(end, mwWeight, mvarWeight, gradient);
    }
  }

  /** The change of the MVAr that leaves a bus, for a change of state. */
  public double injectionChangeMvar(int bus, double[] state) {
    double sum = -2 * voltagePu[bus] * grid.buses().get(bus).shuntMvar() * state[voltage(bus)];
    for (int end : grid.endsAt(bus)) {
      sum += flowChangeMvar(end, state);
    }
    return sum;
  }

  @Override
  public void close() {
    matrix.close();
  }
}
