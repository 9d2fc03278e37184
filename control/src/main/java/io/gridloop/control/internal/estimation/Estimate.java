package io.gridloop.control.internal.estimation;

import io.gridloop.control.Cycle.Flag;
import io.gridloop.control.internal.meters.Noise;
import io.gridloop.control.internal.topology.Points;
import io.gridloop.control.internal.windows.Frame;
import io.gridloop.grid.Branch;
import io.gridloop.grid.Grid;
import io.gridloop.grid.OperatingPoint;
import io.gridloop.grid.PiSection;
import io.gridloop.grid.Range;
import io.gridloop.grid.equations.AcJacobian;
import io.gridloop.grid.equations.Admittances;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What the controller believes about the grid now. The strategies see nothing else. It is
 * immutable: a later view of it is a {@link #revised} copy.
 */
public final class Estimate {

  /** The rounding of a recorded MVAr. */
  private static final double AT_LIMIT_MVAR = 0.01;

  /** One that is this near would stop within a step, and the linear model with it. */
  private static final double AT_LIMIT_SHARE = 0.003;

  /** A regulator in earnest holds its target closer than this. */
  private static final double OFF_TARGET_PU = 0.002;

  private final Frame frame;
  private final Points points;
  private final Grid grid;
  private final Admittances admittances;
  private final Precision precision;
  private final List<Flag> flags;
  private final OperatingPoint point;
  private final boolean[] busKnown;
  private final boolean[] busImplied;
  private final boolean[] branchKnown;
  private final double[] outputMw;
  private final double[] regulatorMvar;
  private final double[] targetPu;
  private final boolean[] regulating;
  private final boolean[] held;
  private final double[] positions;
  private final Estimate unrevised;

  /** Copies of an estimate's values, to be changed. */
  @SuppressWarnings("ArrayRecordComponent") // It is never compared.
  public record Revision(
      OperatingPoint point,
      double[] outputMw,
      double[] regulatorMvar,
      double[] targetPu,
      double[] positions) {}

  Estimate(Frame frame, Grid grid, Admittances admittances, Precision precision, List<Flag> flags) {
    this.frame = frame;
    this.grid = grid;
    this.admittances = admittances;
    this.precision = precision;
    this.flags = List.copyOf(flags);
    unrevised = this;
    points = frame.points();
    int buses = grid.buses().size();
    point = new OperatingPoint(grid);
    busKnown = new boolean[buses];
    busImplied = new boolean[buses];
    branchKnown = new boolean[grid.branches().size()];
    outputMw = new double[grid.generators().size()];
    regulatorMvar = new double[buses];
    targetPu = new double[buses];
    regulating = new boolean[buses];
    held = new boolean[buses];
    for (int bus = 0; bus < buses; bus++) {
      double voltage = frame.value(points.voltage(bus));
      busKnown[bus] = grid.isLiveHub(bus) && voltage > Frame.MIN_VOLTAGE_PU;
      point.voltagePu[bus] =
          busKnown[bus] ? voltage : grid.isLiveHub(bus) ? impliedVoltage(bus) : 0;
      targetPu[bus] = grid.regulatorsOf(bus).length == 0 ? Double.NaN : readTarget(bus);
    }
    for (int bus = 0; bus < buses; bus++) {
      if (grid.regulatedBus(bus) >= 0) {
        readRegulator(bus);
      } else if (grid.isReference(bus)) {
        regulating[bus] = true;
        held[bus] = true;
      }
    }
    for (int b = 0; b < branchKnown.length; b++) {
      if (grid.isLive(b)) {
        branchKnown[b] = frame.hasFlow(2 * b) || frame.hasFlow(2 * b + 1);
        readFlow(2 * b);
        readFlow(2 * b + 1);
      }
    }
    Arrays.setAll(outputMw, g -> frame.value(points.outputMw(g)));
    positions = new double[grid.devices().size()];
    Arrays.setAll(positions, d -> frame.value(points.position(d)));
  }

  private Estimate(
      Estimate before,
      Grid grid,
      Admittances admittances,
      boolean[] regulating,
      Revision values,
      @Nullable Estimate unrevised) {
    this.grid = grid;
    this.admittances = admittances;
    this.regulating = regulating;
    this.unrevised = unrevised == null ? this : unrevised;
    point = values.point();
    outputMw = values.outputMw();
    regulatorMvar = values.regulatorMvar();
    targetPu = values.targetPu();
    positions = values.positions();
    frame = before.frame;
    points = before.points;
    precision = before.precision;
    flags = before.flags;
    busKnown = before.busKnown;
    busImplied = before.busImplied;
    branchKnown = before.branchKnown;
    held = new boolean[regulating.length];
    for (int bus = 0; bus < held.length; bus++) {
      held[grid.regulatedBus(bus) < 0 ? bus : grid.regulatedBus(bus)] |= regulating[bus];
    }
  }

  /** A copy with small changes, for which the same Jacobian serves. */
  public Estimate revised(Consumer<Revision> change) {
    Revision values =
        new Revision(
            copyOfPoint(),
            outputMw.clone(),
            regulatorMvar.clone(),
            targetPu.clone(),
            positions.clone());
    change.accept(values);
    return new Estimate(this, grid, admittances, regulating, values, unrevised);
  }

  /** The estimate that this one is a revision of, or else itself. The Jacobian is taken there. */
  public Estimate unrevised() {
    return unrevised;
  }

  /**
   * What would be believed after an outage. The arguments are taken over.
   *
   * @param regulators by bus, whether those there would hold their target
   */
  public Estimate afterOutage(
      Grid rest, Admittances left, OperatingPoint solved, boolean[] regulators, double[] mvar) {
    return new Estimate(
        this,
        rest,
        left,
        regulators,
        new Revision(solved, outputMw, mvar, targetPu, positions),
        null);
  }

  private double impliedVoltage(int bus) {
    for (int end : grid.endsAt(bus)) {
      double farPu = frame.value(points.voltage(grid.busOfEnd(end ^ 1)));
      if (grid.isLive(end / 2) && farPu > Frame.MIN_VOLTAGE_PU && frame.hasFlow(end ^ 1)) {
        busImplied[bus] = true;
        return Math.max(Frame.MIN_VOLTAGE_PU, fromFarEnd(end, farPu).voltagePu());
      }
    }
    return 1;
  }

  private Admittances.FarEnd fromFarEnd(int end, double farPu) {
    return admittances.across(
        end ^ 1, farPu, frame.value(points.flowMw(end ^ 1)), frame.value(points.flowMvar(end ^ 1)));
  }

  private void readFlow(int end) {
    if (frame.hasFlow(end)) {
      point.flowMw[end] = frame.value(points.flowMw(end));
      point.flowMvar[end] = frame.value(points.flowMvar(end));
    } else if (frame.hasFlow(end ^ 1)) {
      Admittances.FarEnd implied = fromFarEnd(end, point.voltagePu[grid.busOfEnd(end ^ 1)]);
      point.flowMw[end] = implied.flowMw();
      point.flowMvar[end] = implied.flowMvar();
    } else if (busKnown[grid.busOfEnd(end)] && busKnown[grid.busOfEnd(end ^ 1)]) {
      double shiftRad = Math.toRadians(grid.branches().get(end / 2).section().phaseShiftDeg());
      admittances.setFlow(
          grid, point, end, Math.cos(shiftRad), Math.sin(end % 2 == 0 ? shiftRad : -shiftRad));
    } else {
      // A guessed voltage would drive a false current through a stiff branch, so none is assumed.
      PiSection pi = grid.branches().get(end / 2).section();
      double inner = point.voltagePu[grid.busOfEnd(end)] / (end % 2 == 0 ? pi.tapRatio() : 1);
      point.flowMvar[end] =
          -grid.baseMva()
              * inner
              * inner
              * (end % 2 == 0 ? pi.fromSusceptance() : pi.toSusceptance());
    }
  }

  private double readTarget(int bus) {
    double reported = frame.value(targetPoint(bus));
    return reported > Frame.MIN_VOLTAGE_PU ? reported : Double.NaN;
  }

  /**
   * Where a bus's target is read: from its last unit that reports one, or else from its voltage.
   */
  public int targetPoint(int bus) {
    int found = points.voltage(bus);
    for (int at : grid.regulatorsOf(bus)) {
      for (int g : grid.generatorsAt(at)) {
        found =
            grid.isRegulating(g) && frame.value(points.target(g)) > Frame.MIN_VOLTAGE_PU
                ? points.target(g)
                : found;
      }
    }
    return found;
  }

  /** Whether no unit reports the bus's target. */
  public boolean isTargetReadOffVoltage(int bus) {
    return targetPoint(bus) == points.voltage(bus);
  }

  private void readRegulator(int bus) {
    for (int g : grid.generatorsAt(bus)) {
      regulatorMvar[bus] += grid.isRegulating(g) ? frame.value(points.outputMvar(g)) : 0;
    }
    int regulated = grid.regulatedBus(bus);
    double shortfallPu = targetPu[regulated] - point.voltagePu[regulated];
    Range range = grid.regulatorRangeMvar(bus).orElseThrow();
    // A regulator without any range holds nothing, whether or not its MVAr is known.
    boolean limited =
        isHeldAt(range.max(), regulatorMvar[bus], shortfallPu)
            || isHeldAt(-range.min(), -regulatorMvar[bus], -shortfallPu)
            || (range.min() == range.max() && Double.isNaN(regulatorMvar[bus]));
    regulating[bus] = grid.isReference(bus) || !limited;
    held[regulated] |= regulating[bus];
  }

  /**
   * A regulator that is well past its modelled limit, and still on target, evidently has no such
   * limit.
   */
  private boolean isHeldAt(double maxMvar, double mvar, double shortfallPu) {

    double tolerance = AT_LIMIT_MVAR + AT_LIMIT_SHARE * Math.abs(mvar);
    Noise noise = precision.noise();
    boolean offTarget = shortfallPu > OFF_TARGET_PU + 3 * noise.voltagePu();
    return offTarget
        ? mvar >= maxMvar - tolerance - noise.spreadMva(mvar)
        : Math.abs(mvar - maxMvar) <= tolerance;
  }

  /** The readings that it rests on. */
  public Frame frame() {
    return frame;
  }

  /** As the readings show it. */
  public Grid grid() {
    return grid;
  }

  public Precision precision() {
    return precision;
  }

  /** The readings and switch states that were not believed. */
  public List<Flag> flags() {
    return flags;
  }

  /** The hubs at the ends of frozen branches. All the readings of such a station may be frozen. */
  public Set<Integer> besideFrozenBranches() {
    return flags.stream()
        .filter(flag -> flag.cause() == Flag.Cause.FROZEN)
        .flatMap(
            flag ->
                grid.element(flag.element()) instanceof Branch branch
                    ? Stream.of(branch.fromBus(), branch.toBus())
                    : Stream.empty())
        .map(bus -> grid.hubOf(grid.ordinalOf(bus)))
        .collect(Collectors.toSet());
  }

  /** Complete: gaps are filled from the far end, or else from the model with no angle across. */
  public OperatingPoint copyOfPoint() {
    OperatingPoint copy = new OperatingPoint(grid);
    System.arraycopy(point.voltagePu, 0, copy.voltagePu, 0, copy.voltagePu.length);
    System.arraycopy(point.flowMw, 0, copy.flowMw, 0, copy.flowMw.length);
    System.arraycopy(point.flowMvar, 0, copy.flowMvar, 0, copy.flowMvar.length);
    return copy;
  }

  public double voltagePu(int bus) {
    return point.voltagePu[bus];
  }

  public double flowMw(int end) {
    return point.flowMw[end];
  }

  public double flowMvar(int end) {
    return point.flowMvar[end];
  }

  /** See {@link OperatingPoint#loadingMva}. */
  public double loadingMva(int end) {
    return point.loadingMva(grid, end);
  }

  public int moreLoadedEnd(int branch) {
    return point.moreLoadedEnd(grid, branch);
  }

  /**
   * The model's, but for the reactances that the readings have corrected. Copy them to change them.
   */
  public Admittances admittances() {
    return admittances;
  }

  public void factorize(AcJacobian jacobian) {
    jacobian.factorize(point, regulating, admittances);
  }

  public long nowMs() {
    return frame.nowMs();
  }

  public long windowMs() {
    return frame.window().startMs();
  }

  public boolean knowsVoltage(int bus) {
    return busKnown[bus];
  }

  /** Whether it has no reading, but follows from a neighbour's and the flow between them. */
  public boolean impliesVoltage(int bus) {
    return busImplied[bus];
  }

  public boolean knowsFlow(int branch) {
    return branchKnown[branch];
  }

  /** When the reading behind a bus's voltage was last known to hold. */
  public long voltageCurrentMs(int bus) {
    return frame.currentMs(points.voltage(bus));
  }

  public long flowCurrentMs(int end) {
    return frame.currentMs(points.flowMw(frame.hasFlow(end) ? end : end ^ 1));
  }

  /** NaN if it is not known, and then the unit is not moved. */
  public double outputMw(int unit) {
    return outputMw[unit];
  }

  /** As measured; NaN if it is not. */
  public double scheduleMw(int unit) {
    return frame.value(points.scheduleMw(unit));
  }

  /** NaN if it is not known, and then the device is not moved. */
  public double position(int device) {
    return positions[device];
  }

  /** Of the regulating units at a bus together; NaN if it is not known. */
  public double regulatorMvar(int bus) {
    return regulatorMvar[bus];
  }

  /** Of a regulated bus: its target if that is reported, or else its voltage; NaN if neither is. */
  public double targetPu(int bus) {
    return targetPu[bus];
  }

  /** Whether the regulators at a bus hold their target. Those at a reactive limit do not. */
  public boolean isRegulating(int bus) {
    return regulating[bus];
  }

  /** Whether a regulator, there or elsewhere, holds the bus's voltage. */
  public boolean isHeld(int bus) {
    return held[bus];
  }

  /** The share of the zone's buses, branches and units in service that have a usable value. */
  public double coverage() {
    int total = 0;
    int known = 0;
    for (int bus = 0; bus < busKnown.length; bus++) {
      if (grid.isLiveHub(bus) && grid.buses().get(bus).metered()) {
        total++;
        known += busKnown[bus] ? 1 : 0;
      }
    }
    for (int b = 0; b < branchKnown.length; b++) {
      if (grid.isLive(b) && grid.branches().get(b).metered()) {
        total++;
        known += branchKnown[b] ? 1 : 0;
      }
    }
    for (int g = 0; g < outputMw.length; g++) {
      if (grid.isRunning(g) && grid.generators().get(g).metered()) {
        total++;
        known += Double.isNaN(outputMw[g]) ? 0 : 1;
      }
    }
    return total == 0 ? 0 : (double) known / total;
  }
}
