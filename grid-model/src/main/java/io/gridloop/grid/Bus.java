package io.gridloop.grid;

/**
 * A node of the network.
 *
 * @param baseKv nominal line-to-line voltage; 0 if unknown
 * @param shuntMw drawn by the shunt at 1 pu
 * @param shuntMvar injected by the shunt at 1 pu
 * @param startVoltagePu with {@code startAngleDeg}, where a power flow starts to search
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
    boolean inService)
    implements Element {
  public Bus {
    Checks.id(id);
    Checks.name(id, name);
    Checks.require(
        Checks.finite(baseKv, loadMw, loadMvar, shuntMw, shuntMvar, startVoltagePu, startAngleDeg),
        id,
        "its load, shunt and voltage must be finite numbers");
  }

  public Bus withLoad(double mw, double mvar) {
    return new Bus(
        id,
        name,
        baseKv,
        mw,
        mvar,
        shuntMw,
        shuntMvar,
        voltageLimitsPu,
        startVoltagePu,
        startAngleDeg,
        inService);
  }

  public Bus withVoltageLimits(Range limitsPu) {
    return new Bus(
        id,
        name,
        baseKv,
        loadMw,
        loadMvar,
        shuntMw,
        shuntMvar,
        limitsPu,
        startVoltagePu,
        startAngleDeg,
        inService);
  }
}
