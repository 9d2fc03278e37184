package io.gridloop.grid;

/**
 * A control other than a generator. Its <em>position</em> is MW for a battery or an HVDC link, and
 * otherwise a count of steps from the model's own angle, ratio, shunt or load.
 *
 * @param element the bus or branch that it acts on; for a link, the sending bus
 * @param toBus of a link; otherwise empty
 * @param range of its position
 * @param startMw what the model's loads or units already hold of it
 * @param stepSize in degrees, pu, MVAr at 1 pu, or MW; 1 for a device without steps
 * @param stepS the least time between two steps
 * @param storedMwh when a simulation starts
 */
public record Device(
    String id,
    Kind kind,
    String element,
    String toBus,
    Range range,
    double startMw,
    double stepSize,
    double stepS,
    double rampMwPerS,
    double energyMwh,
    double storedMwh,
    Terms terms) {

  private static final double MAX_POSITION = 1e6;

  /** What it is, and so what its position means. */
  public enum Kind {
    /** MW into the grid. */
    BATTERY,
    /** MW from its first bus to its second, without losses. */
    HVDC,
    /** Adds to a branch's phase shift. */
    PHASE_SHIFTER,
    /** Adds to a branch's tap ratio. */
    TAP_CHANGER,
    /** Adds capacitance. */
    SHUNT,
    /** Takes load off, at the load's power factor. */
    SHEDDABLE_LOAD;

    public boolean isStepped() {
      return this != BATTERY && this != HVDC;
    }

    public boolean isOnBranch() {
      return this == PHASE_SHIFTER || this == TAP_CHANGER;
    }
  }

  /**
   * How the user has offered it.
   *
   * @param costWeight relative to its kind's usual price
   * @param dailySteps the most that it may be asked for in 24 hours; 0 for no limit
   */
  public record Terms(boolean controllable, double costWeight, int dailySteps) {
    public static final Terms NOT_OFFERED = new Terms(false, 1, 0);
    public static final Terms OFFERED = new Terms(true, 1, 0);

    public Terms {
      if (!(costWeight > 0
          && Double.isFinite(costWeight)
          && dailySteps >= 0
          && dailySteps <= 10_000)) {
        throw new InputException(
            "a device's cost must be positive, and its daily steps from 0 to 10000");
      }
    }
  }

  public Device {
    Checks.id(id);
    Checks.require(
        Checks.finite(startMw, stepSize, stepS, rampMwPerS, energyMwh, storedMwh)
            && range.min() >= -MAX_POSITION
            && range.max() <= MAX_POSITION,
        id,
        "its figures must be finite, and its range within a million");
    Checks.require(
        range.excess(startMw) <= 0, id, "its range must hold its present position, " + startMw);
    Checks.require(
        kind == Kind.HVDC ? !toBus.equals(element) : toBus.isEmpty(),
        id,
        "a link joins two buses, and any other device has one place");
    if (kind.isStepped()) {
      Checks.require(stepSize != 0 && stepS > 0, id, "it needs a step, and a time between steps");
      Checks.require(
          range.min() == Math.rint(range.min())
              && range.max() == Math.rint(range.max())
              && startMw == 0,
          id,
          "its steps must be whole numbers, counted from 0");
      Checks.require(
          kind != Kind.SHEDDABLE_LOAD || (stepSize > 0 && range.min() == 0),
          id,
          "load can only be taken off");
    } else {
      Checks.require(rampMwPerS > 0 && stepSize == 1, id, "it needs a ramp, and has no steps");
    }
    Checks.require(
        storedMwh >= 0 && storedMwh <= energyMwh,
        id,
        "what it has stored must be from 0 to its energy");
    Checks.require(
        kind != Kind.BATTERY || !terms.controllable() || energyMwh > 0,
        id,
        "a battery that is offered needs its energy_mwh");
  }

  /** One that moves by steps, and is not offered yet. */
  public static Device stepped(
      String id, Kind kind, String element, double stepSize, Range range, double stepS) {
    return new Device(id, kind, element, "", range, 0, stepSize, stepS, 0, 0, 0, Terms.NOT_OFFERED);
  }

  public Device withTerms(Terms value) {
    return new Device(
        id,
        kind,
        element,
        toBus,
        range,
        startMw,
        stepSize,
        stepS,
        rampMwPerS,
        energyMwh,
        storedMwh,
        value);
  }

  public Device withControllable(boolean value) {
    return withTerms(new Terms(value, terms.costWeight(), terms.dailySteps()));
  }
}
