package io.gridloop.grid;

import java.util.Optional;

/**
 * A node of the network.
 *
 * @param baseKv nominal line-to-line voltage; 0 if unknown
 * @param loadMw with {@code loadMvar}, the whole load at 1 pu
 * @param shuntMw drawn by the shunt at 1 pu
 * @param shuntMvar injected by the shunt at 1 pu
 * @param startVoltagePu with {@code startAngleDeg}, where a power flow starts to search; 0 if the
 *     case stores none
 * @param reference whether it takes up the imbalance of an island that does not hold the slack
 * @param metered false leaves it out of the controller's zone
 */
public record Bus(
    String id,
    String name,
    double baseKv,
    double loadMw,
    double loadMvar,
    double shuntMw,
    double shuntMvar,
    Range voltageLimitsPu,
    double startVoltagePu,
    double startAngleDeg,
    boolean inService,
    VoltageDependence dependence,
    boolean reference,
    boolean metered,
    Optional<Location> location)
    implements Element {
  public Bus {
    Checks.id(id);
    Checks.name(id, name);
    Checks.require(
        Checks.finite(baseKv, loadMw, loadMvar, shuntMw, shuntMvar, startVoltagePu, startAngleDeg),
        id,
        "its load, shunt and voltage must be finite numbers");
  }

  /** A metered bus whose load is constant power. */
  public Bus(
      String id,
      String name,
      double baseKv,
      double loadMw,
      double loadMvar,
      double shuntMw,
      double shuntMvar,
      Range voltageLimitsPu,
      double startVoltagePu,
      double startAngleDeg,
      boolean inService) {
    this(
        id,
        name,
        baseKv,
        loadMw,
        loadMvar,
        shuntMw,
        shuntMvar,
        voltageLimitsPu,
        startVoltagePu,
        startAngleDeg,
        inService,
        VoltageDependence.NONE,
        false,
        true,
        Optional.empty());
  }

  public boolean hasLoad() {
    return loadMw != 0 || loadMvar != 0;
  }

  public Bus withLoad(double mw, double mvar) {
    return with(mw, mvar, voltageLimitsPu, reference, metered);
  }

  public Bus withVoltageLimits(Range limitsPu) {
    return with(loadMw, loadMvar, limitsPu, reference, metered);
  }

  public Bus withReference(boolean value) {
    return with(loadMw, loadMvar, voltageLimitsPu, value, metered);
  }

  @Override
  public Bus withMetered(boolean value) {
    return with(loadMw, loadMvar, voltageLimitsPu, reference, value);
  }

  private Bus with(double mw, double mvar, Range limitsPu, boolean isReference, boolean isMetered) {
    return new Bus(
        id,
        name,
        baseKv,
        mw,
        mvar,
        shuntMw,
        shuntMvar,
        limitsPu,
        startVoltagePu,
        startAngleDeg,
        inService,
        dependence,
        isReference,
        isMetered,
        location);
  }

  public Bus withLocation(Location value) {
    return with(shuntMvar, Optional.of(value));
  }

  Bus withMoreShuntMvar(double mvar) {
    return with(shuntMvar + mvar, location);
  }

  private Bus with(double injectedMvar, Optional<Location> place) {
    return new Bus(
        id,
        name,
        baseKv,
        loadMw,
        loadMvar,
        shuntMw,
        injectedMvar,
        voltageLimitsPu,
        startVoltagePu,
        startAngleDeg,
        inService,
        dependence,
        reference,
        metered,
        place);
  }
}
