package io.gridloop.control.internal.limits;

import io.gridloop.control.Cycle.Restraint;
import io.gridloop.control.Cycle.Violation;
import io.gridloop.control.Setting;
import io.gridloop.control.Settings;
import io.gridloop.control.internal.estimation.Estimate;
import io.gridloop.grid.Grid;
import io.gridloop.grid.OperatingPoint;
import io.gridloop.grid.Range;
import io.gridloop.grid.equations.AcJacobian;
import java.util.Arrays;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The band of a bus whose voltage no regulator holds. Values are pu. */
final class VoltageLimit implements WatchedLimit {

  private final Estimate estimate;

  private final int bus;
  private final double valuePu;
  private final Range band;

  /** The values that have no excess. */
  private final Range allowed;

  VoltageLimit(Estimate estimate, int bus) {
    this(estimate, bus, estimate.voltagePu(bus));
  }

  VoltageLimit(Estimate estimate, int bus, double valuePu) {
    this(estimate, bus, valuePu, estimate.grid().voltageLimitsPu(bus));
  }

  private VoltageLimit(Estimate estimate, int bus, double valuePu, Range allowed) {
    this.valuePu = valuePu;
    this.allowed = allowed;
    this.estimate = estimate;
    this.bus = bus;

    band = estimate.grid().voltageLimitsPu(bus);
  }

  /**
   * As a plan must keep it. Regulators at a reactive limit take hold again once the voltage is back
   * at their target. The linear model has them as a load, so on that side it may go on by as much
   * as their range would then take off it.
   */
  @Override
  public Limit forPlans() {
    Grid grid = estimate.grid();
    double targetPu = estimate.targetPu(bus);
    double mvar = estimate.regulatorMvar(bus);
    if (grid.regulatedBus(bus) != bus
        || Double.isNaN(mvar)
        || estimate.isTargetReadOffVoltage(bus)
        || !(band.excess(targetPu) <= 1e-6)) {
      return this;
    }
    Range range = grid.regulatorRangeMvar(bus).orElseThrow();
    // No bus is stiffer than if all its neighbours stood still.
    double mvarPerPu =
        Arrays.stream(grid.endsAt(bus))
            .mapToDouble(end -> Math.abs(estimate.admittances().ownB[end]))
            .sum();
    double roomPu = Math.min(span(), (range.max() - range.min()) / mvarPerPu);
    return new VoltageLimit(
        estimate,
        bus,
        valuePu,
        range.max() - mvar < mvar - range.min()
            ? new Range(band.min(), band.max() + roomPu)
            : new Range(band.min() - roomPu, band.max()));
  }

  /** After those of the branch ends. */
  @Override
  public int id() {
    return 2 * estimate.grid().branches().size() + bus;
  }

  @Override
  public int bus() {
    return bus;
  }

  @Override
  public String element() {
    return estimate.grid().buses().get(bus).id();
  }

  @Override
  public boolean standsForElement() {
    return true;
  }

  @Override
  public double value() {
    return valuePu;
  }

  @Override
  public void putInto(OperatingPoint point, double value) {
    point.voltagePu[bus] = value;
  }

  @Override
  public Violation.Kind kindOf(double value) {
    return side(value) > 0 ? Violation.Kind.OVERVOLTAGE : Violation.Kind.UNDERVOLTAGE;
  }

  @Override
  public double valueAfter(AcJacobian jacobian, double[] state) {
    return value() + state[AcJacobian.voltage(bus)];
  }

  @Override
  public double excessOf(double value) {
    return allowed.excess(value);
  }

  @Override
  public double face(AcJacobian jacobian, double[] state) {
    return side(valueAfter(jacobian, state));
  }

  /** 1 if the nearer bound is the upper one, else -1. */
  private int side(double value) {
    return value - allowed.max() >= allowed.min() - value ? 1 : -1;
  }

  @Override
  public double addTangent(
      double face, double near, double factor, AcJacobian jacobian, double[] gradient) {
    gradient[AcJacobian.voltage(bus)] += factor * face;
    return face > 0 ? value() - allowed.max() : allowed.min() - value();
  }

  @Override
  public double weight(Settings settings) {
    return settings.get(Setting.K) * settings.get(Setting.MU);
  }

  @Override
  public long currentMs() {
    return estimate.voltageCurrentMs(bus);
  }

  @Override
  public double sigma(double value) {
    return estimate.precision().sigmaPu(bus);
  }

  @Override
  public double deadband() {
    return estimate.precision().noise().blurPu();
  }

  @Override
  public double margin(Settings settings) {
    return settings.get(Setting.MARGIN_PU);
  }

  @Override
  public double span() {
    return (band.max() - band.min()) / 2;
  }

  @Override
  public double inOwnUnit(double value) {
    return value;
  }

  @Override
  public OptionalDouble permittedS() {
    return OptionalDouble.empty();
  }

  @Override
  public Violation violation(OptionalDouble remaining, OptionalDouble permittedS, boolean alarm) {
    boolean over = side(value()) > 0;
    return new Violation(
        element(),
        kindOf(value()),
        value(),
        over ? band.max() : band.min(),
        Violation.Unit.PU,
        remaining,
        permittedS,
        alarm);
  }

  @Override
  public Stream<Restraint> restraints() {
    return Stream.of(new Restraint(element(), Restraint.Kind.BUS_VOLTAGE));
  }

  /** To a law, a unit at a reactive limit is a load. */
  @Override
  public Stream<Restraint> exhaustedNearby() {
    Grid grid = estimate.grid();
    return IntStream.concat(
            IntStream.of(bus),
            IntStream.concat(
                Arrays.stream(grid.regulatorsOf(bus)),
                Arrays.stream(grid.endsAt(bus)).map(end -> grid.busOfEnd(end ^ 1))))
        .filter(near -> !estimate.isRegulating(near))
        .boxed()
        .flatMap(near -> ReactiveLimit.restraints(grid, near));
  }
}
