package io.gridloop.control.internal.fit;

import io.gridloop.control.internal.meters.Power;
import io.gridloop.control.internal.meters.Suspects;
import io.gridloop.control.internal.topology.Points;
import io.gridloop.control.internal.windows.Frame;
import io.gridloop.grid.Grid;
import io.gridloop.grid.PiSection;
import io.gridloop.grid.equations.Admittances;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The weighted linear equations of one kind of power. The unknowns are the flows a and b into the
 * two ends of each branch, and a level u at each bus: its angle in mrad for MW, and its voltage in
 * thousandths of a pu for MVAr.
 *
 * <pre>
 *   FROM, TO   a = reading, b = reading
 *   LOSS       a + b = the model's loss
 *   DROP       ratio·u_from − u_to − slope·(a − b)/2 = what the model leaves
 *   BALANCE    the flows into a bus's branches = its units − its load − its shunt
 *   LEVEL      u = reading
 * </pre>
 *
 * Only LOSS and DROP rest on impedances, and they weigh so little that wrong ones move nothing that
 * is metered.
 */
final class MeasurementEquations {
  /** What an equation states. A branch has the first four, and a bus the other two. */
  enum Kind {
    FROM,
    TO,
    LOSS,
    DROP,
    BALANCE,
    LEVEL
  }

  /** The weight of an equation that says nothing. It keeps the fit regular. */
  static final double FREE = 1e-7;

  static final double PER_PU = 1000;

  /** Sigmas, as shares of what the model gives. */
  private static final double OF_DROP = 0.25;

  private static final double OF_LOSS = 0.35;
  private static final double OF_CHARGING = 0.1;
  private static final double OF_SHUNT = 0.5;

  /** Tap changers and phase shifters move without telling the model. In thousandths. */
  private static final double OF_TAP = 5;

  private static final double OF_SHIFT = 20;

  private static final List<Kind> KINDS = List.of(Kind.values());

  final Scan scan;
  final Power power;
  final double[] value;
  final double[] weight;
  final double[] slope;
  final double[] ratio;

  /**
   * Whether the branch has unknowns. One that is believed open has them too, if it is metered, in
   * case it is not.
   */
  final boolean[] present;

  private final Grid grid;
  private final Points points;
  private final int firstOfBuses;

  MeasurementEquations(Scan scan, Power power, @Nullable BranchState[] states) {
    this.scan = scan;
    this.power = power;
    grid = scan.grid();
    points = scan.points();
    firstOfBuses = 4 * states.length;
    value = new double[firstOfBuses + 2 * grid.buses().size()];
    weight = new double[value.length];
    Arrays.fill(weight, FREE);
    slope = new double[states.length];
    ratio = new double[states.length];
    present = new boolean[states.length];
    for (int b = 0; b < states.length; b++) {
      addBranch(b, states[b]);
    }
    for (int bus = 0; bus < grid.buses().size(); bus++) {
      if (grid.isLiveHub(bus)) {
        addBus(bus);
      }
    }
    for (int id : scan.suspects().leftOut()) {
      if (equationOf(id) >= 0) {
        weight[equationOf(id)] = FREE;
      }
    }
  }

  static int meter(int end) {
    return 4 * (end / 2) + end % 2;
  }

  static int loss(int branch) {
    return 4 * branch + 2;
  }

  static int drop(int branch) {
    return 4 * branch + 3;
  }

  int balance(int bus) {
    return firstOfBuses + 2 * bus;
  }

  int level(int bus) {
    return balance(bus) + 1;
  }

  Kind kind(int equation) {
    return KINDS.get(equation < firstOfBuses ? equation % 4 : 4 + equation % 2);
  }

  /** The position of the equation's branch or bus. */
  int place(int equation) {
    return equation < firstOfBuses ? equation / 4 : (equation - firstOfBuses) / 2;
  }

  /** Whether it has no reading, and no model, that could be wrong. */
  boolean isFree(int equation) {
    return weight[equation] <= FREE;
  }

  double variance(int equation) {
    return 1 / weight[equation];
  }

  /** What {@link Suspects} calls an equation that is no meter's. */
  int idOf(int equation) {
    return -1 - 2 * equation - (power == Power.ACTIVE ? 0 : 1);
  }

  /** The inverse of {@link #idOf}; -1 for a meter, or for the other kind of power. */
  int equationOf(int id) {
    return id < 0 && idOf((-1 - id) / 2) == id ? (-1 - id) / 2 : -1;
  }

  private void put(int equation, double z, double sigma) {
    if (!Double.isNaN(z + sigma)) {
      value[equation] = z;
      weight[equation] = Math.max(2 * FREE, 1 / (sigma * sigma));
    }
  }

  private void addBranch(int b, @Nullable BranchState state) {
    int from = 2 * b;
    ratio[b] = 1;
    present[b] =
        state != null
            || (!grid.branches().get(b).isBreaker()
                && grid.isLiveHub(grid.busOfEnd(from))
                && grid.isLiveHub(grid.busOfEnd(from + 1))
                && (scan.has(power.flow(points, from)) || scan.has(power.flow(points, from + 1))));
    for (int end = from; present[b] && end < from + 2; end++) {
      double reading = scan.value(power.flow(points, end));
      Scan.Hint hint = Double.isNaN(reading) ? scan.hints().get(power.flow(points, end)) : null;

      put(
          meter(end),
          hint == null ? reading : hint.value(),
          hint == null ? scan.noise().judgedMva(reading) : hint.sigma());
    }
    if (state == null) {
      put(loss(b), 0, present[b] ? 1 + Math.abs(value[meter(from)]) / 5 : Double.NaN);
      return;
    }
    PiSection pi = grid.branches().get(b).section();
    boolean active = power == Power.ACTIVE;
    double shunt =
        grid.baseMva()
            * (active
                ? pi.fromConductance() + pi.toConductance()
                : -pi.fromSusceptance() - pi.toSusceptance())
            * state.fromPu()
            * state.toPu();
    double loss = state.loss(power);
    // A flow without a reading may be far from where it was linearized.
    double unsure =
        switch (state.basis()) {
          case READINGS -> 0;
          case HINTS -> 1;
          case GUESS -> 10;
        };
    put(
        loss(b),
        loss,
        OF_LOSS * Math.abs(loss - shunt)
            + OF_CHARGING * Math.abs(shunt)
            + 0.02
            + unsure
                * (Math.abs(loss - shunt)
                    + (active ? 0.1 : 1)
                    + (isFree(meter(from)) || isFree(meter(from + 1))
                        ? 0
                        : Math.abs(value[meter(from)] + value[meter(from + 1)] - loss))));

    Admittances y = scan.admittances();
    slope[b] =
        PER_PU
            * y.mutualB[from]
            / (y.mutualG[from] * y.mutualG[from] + y.mutualB[from] * y.mutualB[from])
            / state.fromPu()
            / (active ? state.toPu() : 1);
    ratio[b] = active ? 1 : 1 / pi.tapRatio();
    double byFlow = slope[b] * state.through(power);
    double rest =
        PER_PU * (active ? state.angleRad() : ratio[b] * state.fromPu() - state.toPu()) - byFlow;
    double shift = active ? PER_PU * Math.toRadians(pi.phaseShiftDeg()) : 0;
    put(
        drop(b),
        rest,
        OF_DROP * (Math.abs(byFlow) + Math.abs(rest - shift))
            + 0.2
            + (shift != 0 ? OF_SHIFT : 0)
            + (!active && pi.tapRatio() != 1 ? OF_TAP : 0)
            + unsure * (active ? 1 : 3 + Math.abs(rest)));
  }

  private void addBus(int bus) {
    double pu = scan.value(points.voltage(bus));
    if (power == Power.REACTIVE && pu > Frame.MIN_VOLTAGE_PU) {
      put(level(bus), PER_PU * pu, PER_PU * scan.noise().judgedPu());
    }
    double shunt = shunt(bus);
    double fed = fed(bus);
    double sum = fed - shunt;
    double variance =
        square(OF_SHUNT * shunt) + (fed == 0 ? 0 : square(scan.noise().judgedMva(fed)));
    double outputs = 0;
    for (int g : grid.generatorsAt(bus)) {
      if (grid.isRunning(g)) {
        double output = scan.value(power.output(points, g));
        outputs += output;
        variance += square(scan.noise().judgedMva(output));
      }
    }
    double load = load(bus);
    // The model's load is a guess, and a station without one still feeds its auxiliaries.
    variance +=
        square(
            hasLoadMeter(bus)
                ? scan.noise().judgedMva(load)
                : hasLoad(bus)
                    ? (load == 0 ? 500 : 5)
                        + Math.abs(load)
                        + Math.abs(modelLoad(bus, Power.ACTIVE)) / 2
                    : 0.05 + Math.abs(outputs) / 200);
    put(balance(bus), sum + outputs - load, Math.sqrt(variance));
  }

  double fed(int bus) {
    return power.fed(scan.frame(), grid, bus);
  }

  double shunt(int bus) {
    return power.shunt(grid, bus) * square(scan.plausibleVoltagePu(bus));
  }

  /** As metered, or else as the model has it. */
  double load(int bus) {
    return hasLoadMeter(bus) ? scan.value(power.load(points, bus)) : modelLoad(bus, power);
  }

  boolean hasLoadMeter(int bus) {
    return !Double.isNaN(scan.frame().reported(power.load(points, bus)));
  }

  boolean hasLoad(int bus) {
    return scan.loads().hasLoad()[bus];
  }

  private double modelLoad(int bus, Power kind) {
    return (kind == Power.ACTIVE ? scan.loads().mw() : scan.loads().mvar())[bus];
  }

  static double square(double x) {
    return x * x;
  }
}
