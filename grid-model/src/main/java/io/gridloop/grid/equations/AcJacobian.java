package io.gridloop.grid.equations;

import io.gridloop.grid.Grid;
import io.gridloop.grid.OperatingPoint;
import io.gridloop.grid.VoltageDependence;
import java.util.Arrays;
import java.util.List;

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
 * injected or, at a bus that its own units regulate, the voltage {@link #target}. A bus that is
 * regulated from elsewhere has one more entry, after all of these: its target as an input, and its
 * regulators' MVAr as a state. A reference's angle and a dead bus's state do not move; their inputs
 * must be 0. Last, each {@link #device} has an entry, which is its move in both kinds of vector.
 * Holds native memory.
 */
public final class AcJacobian implements AutoCloseable {
  private final BusMatrix matrix;
  private final RemoteControls remote;
  private final DeviceTerms devices = new DeviceTerms();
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
    remote = new RemoteControls(grid);
    matrix = new BusMatrix(grid, 2, remote.borders());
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

  /** The length of a vector. */
  public int size() {
    return device(grid.devices().size());
  }

  /** The place of a device's move. One that is not offered has no effect. */
  public int device(int device) {
    return 2 * voltagePu.length + remote.borders().size() + device;
  }

  /** The place of a regulated bus's voltage target among the inputs. */
  public int target(int bus) {
    return remote.placeOf(bus) < 0 ? voltage(bus) : remote.placeOf(bus);
  }

  /** What the regulators at a bus inject for each unit of the state at their {@link #target}. */
  public double regulatorWeight(int bus) {
    return RemoteControls.weight(grid, bus);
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

  /**
   * Linearizes at a point. Throws {@link SingularMatrixException} at the nose of the PV curve.
   *
   * @param regulated by bus, whether the regulators there hold their target
   */
  public void factorize(OperatingPoint point, boolean[] regulated) {
    factorize(point, regulated, admittances);
  }

  /** The same, with other admittances than the model's. */
  public void factorize(OperatingPoint point, boolean[] regulated, Admittances actual) {
    linearize(point, regulated, actual, matrix::factorize);
  }

  /**
   * Quicker, since it may keep the last pivots. So its rounding depends on every factorization
   * since {@link #forgetPivots}.
   */
  public void refactorize(OperatingPoint point, boolean[] regulated, Admittances actual) {
    linearize(point, regulated, actual, matrix::refactorize);
  }

  public void forgetPivots() {
    matrix.forgetPivots();
  }

  private void linearize(
      OperatingPoint point, boolean[] regulated, Admittances actual, Runnable factorization) {
    System.arraycopy(point.voltagePu, 0, voltagePu, 0, voltagePu.length);
    for (int end = 0; end < mwByAngle.length; end++) {
      differentiate(point, actual, end);
    }
    matrix.clear();
    for (int bus = 0; bus < voltagePu.length; bus++) {
      if (grid.isReference(bus) || !grid.isLiveHub(bus)) {
        matrix.addDiagonal(bus, 0, 0, 1);
      } else {
        addBalance(bus, 0, mwByAngle, mwByOwn, mwByFar, drawnMwByVoltage(bus));
      }
      int control = regulated[bus] ? remote.placeOf(grid.regulatedBus(bus)) : -1;
      if ((regulated[bus] && control < 0) || !grid.isLiveHub(bus)) {
        matrix.addDiagonal(bus, 1, 1, 1);
      } else {
        addBalance(bus, 1, mvarByAngle, mvarByOwn, mvarByFar, drawnMvarByVoltage(bus));
      }
      if (control >= 0) {
        matrix.add(voltage(bus), control, -regulatorWeight(bus));
      }
    }
    for (BusMatrix.Border border : remote.borders()) {
      int bus = border.unknownOf();
      boolean held = Arrays.stream(grid.regulatorsOf(bus)).anyMatch(at -> regulated[at]);
      matrix.add(target(bus), held ? voltage(bus) : target(bus), 1);
    }
    factorization.run();
    devices.update(
        grid,
        device(0),
        voltagePu,
        new ByDevice(),
        bus -> !regulated[bus] || remote.placeOf(grid.regulatedBus(bus)) >= 0);
  }

  /** A ratio divides the from bus's voltage, and a shift is taken off its angle. */
  private final class ByDevice implements DeviceTerms.Derivatives {
    @Override
    public DeviceTerms.Term byRatio(int place, int end, double size) {
      boolean from = end % 2 == 0;
      double factor =
          -size
              * voltagePu[grid.busOfEnd(end & ~1)]
              / grid.branches().get(end / 2).section().tapRatio();
      return new DeviceTerms.Term(
          place,
          end,
          factor * (from ? mwByOwn : mwByFar)[end],
          factor * (from ? mvarByOwn : mvarByFar)[end]);
    }

    @Override
    public DeviceTerms.Term byShift(int place, int end, double sizeRad) {
      double factor = end % 2 == 0 ? -sizeRad : sizeRad;
      return new DeviceTerms.Term(place, end, factor * mwByAngle[end], factor * mvarByAngle[end]);
    }
  }

  /** Of a bus's shunt and its load. */
  private double drawnMwByVoltage(int bus) {
    VoltageDependence load = grid.dependence(bus);
    return 2 * voltagePu[bus] * (grid.shuntMw(bus) + load.admittanceMw()) + load.currentMw();
  }

  private double drawnMvarByVoltage(int bus) {
    VoltageDependence load = grid.dependence(bus);
    return 2 * voltagePu[bus] * (load.admittanceMvar() - grid.shuntMvar(bus)) + load.currentMvar();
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
      int bus, int row, double[] byAngle, double[] byOwn, double[] byFar, double drawnByVoltage) {
    matrix.addDiagonal(bus, row, 1, drawnByVoltage);
    for (int end : grid.endsAt(bus)) {
      matrix.addDiagonal(bus, row, 0, byAngle[end]);
      matrix.addDiagonal(bus, row, 1, byOwn[end]);
      matrix.addMutual(end, row, 0, -byAngle[end]);
      matrix.addMutual(end, row, 1, byFar[end]);
    }
  }

  /** Overwrites a change of inputs with the change of state that it causes. */
  public void solve(double[] inputs) {
    devices.inject(inputs);
    double[] own = withoutDevices(inputs);
    matrix.solve(own);
    putBack(own, inputs);
  }

  private double[] withoutDevices(double[] vector) {
    return vector.length == device(0) ? vector : Arrays.copyOf(vector, device(0));
  }

  private static void putBack(double[] part, double[] vector) {
    if (part != vector) {
      System.arraycopy(part, 0, vector, 0, part.length);
    }
  }

  /** Overwrites a quantity's gradient by the state with its gradient by the inputs. */
  public void solveTransposed(double[] gradient) {
    solveTransposed(List.of(gradient));
  }

  /** The same for several, which is quicker than one by one. */
  public void solveTransposed(List<double[]> gradients) {
    List<double[]> own = gradients.stream().map(this::withoutDevices).toList();
    matrix.solveTransposed(own);
    for (int i = 0; i < own.size(); i++) {
      putBack(own.get(i), gradients.get(i));
      devices.gather(gradients.get(i));
    }
  }

  /** The change of an end's MW for a change of state. */
  public double flowChangeMw(int end, double[] state) {
    return change(end, state, mwByAngle[end], mwByOwn[end], mwByFar[end])
        + byDevices(end, 1, 0, state);
  }

  /** The change of an end's MVAr for a change of state. */
  public double flowChangeMvar(int end, double[] state) {
    return change(end, state, mvarByAngle[end], mvarByOwn[end], mvarByFar[end])
        + byDevices(end, 0, 1, state);
  }

  private double byDevices(int end, double mwWeight, double mvarWeight, double[] state) {
    return devices.actsOn(end)
        ? DeviceTerms.change(devices.flows.get(end), mwWeight, mvarWeight, state)
        : 0;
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
    if (devices.actsOn(end)) {
      DeviceTerms.addGradient(devices.flows.get(end), mwWeight, mvarWeight, gradient);
    }
  }

  /** As {@link #addFlowGradient}, for what the units at a bus inject. */
  public void addInjectionGradient(int bus, double mwWeight, double mvarWeight, double[] gradient) {
    gradient[voltage(bus)] +=
        mwWeight * drawnMwByVoltage(bus) + mvarWeight * drawnMvarByVoltage(bus);
    DeviceTerms.addGradient(devices.draws.get(bus), mwWeight, mvarWeight, gradient);
    for (int end : grid.endsAt(bus)) {
      addFlowGradient(end, mwWeight, mvarWeight, gradient);
    }
  }

  /** The change of the MVAr that the units at a bus inject, for a change of state. */
  public double injectionChangeMvar(int bus, double[] state) {
    double sum =
        drawnMvarByVoltage(bus) * state[voltage(bus)]
            + (devices.draws.isEmpty()
                ? 0
                : DeviceTerms.change(devices.draws.get(bus), 0, 1, state));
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
