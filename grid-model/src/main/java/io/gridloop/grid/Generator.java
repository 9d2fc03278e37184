package io.gridloop.grid;

/**
 * A generating unit. Power is positive into the grid.
 *
 * @param outputMvar what it injects if it has no regulator
 * @param voltageTargetPu of the bus that it regulates; 0 if it has no regulator
 * @param metered false leaves it out of the controller's zone
 */
public record Generator(
    String id,
    String bus,
    double outputMw,
    double outputMvar,
    Range rangeMw,
    Range rangeMvar,
    double voltageTargetPu,
    Dispatch dispatch,
    boolean inService,
    Regulation regulation,
    boolean metered)
    implements Element {
  public Generator {
    Checks.id(id);
    Checks.require(
        Checks.finite(outputMw, outputMvar, voltageTargetPu) && voltageTargetPu >= 0,
        id,
        "its output must be finite and its voltage target positive");
  }

  /** A metered unit that regulates its own bus, if any. */
  public Generator(
      String id,
      String bus,
      double outputMw,
      double outputMvar,
      Range rangeMw,
      Range rangeMvar,
      double voltageTargetPu,
      Dispatch dispatch,
      boolean inService) {
    this(
        id,
        bus,
        outputMw,
        outputMvar,
        rangeMw,
        rangeMvar,
        voltageTargetPu,
        dispatch,
        inService,
        Regulation.LOCAL,
        true);
  }

  public boolean hasRegulator() {
    return voltageTargetPu > 0;
  }

  public Generator withOutputMw(double value) {
    return new Generator(
        id,
        bus,
        value,
        outputMvar,
        rangeMw,
        rangeMvar,
        voltageTargetPu,
        dispatch,
        inService,
        regulation,
        metered);
  }

  public Generator withRangeMw(Range value) {
    return new Generator(
        id,
        bus,
        outputMw,
        outputMvar,
        value,
        rangeMvar,
        voltageTargetPu,
        dispatch,
        inService,
        regulation,
        metered);
  }

  public Generator withRangeMvar(Range value) {
    return new Generator(
        id,
        bus,
        outputMw,
        outputMvar,
        rangeMw,
        value,
        voltageTargetPu,
        dispatch,
        inService,
        regulation,
        metered);
  }

  public Generator withVoltageTargetPu(double value) {
    return new Generator(
        id,
        bus,
        outputMw,
        outputMvar,
        rangeMw,
        rangeMvar,
        value,
        dispatch,
        inService,
        regulation,
        metered);
  }

  public Generator withDispatch(Dispatch value) {
    return new Generator(
        id,
        bus,
        outputMw,
        outputMvar,
        rangeMw,
        rangeMvar,
        voltageTargetPu,
        value,
        inService,
        regulation,
        metered);
  }

  public Generator withInService(boolean value) {
    return new Generator(
        id,
        bus,
        outputMw,
        outputMvar,
        rangeMw,
        rangeMvar,
        voltageTargetPu,
        dispatch,
        value,
        regulation,
        metered);
  }

  @Override
  public Generator withMetered(boolean value) {
    return new Generator(
        id,
        bus,
        outputMw,
        outputMvar,
        rangeMw,
        rangeMvar,
        voltageTargetPu,
        dispatch,
        inService,
        regulation,
        value);
  }

  /** Without a regulator if it has no reactive range to regulate with. */
  public Generator withoutIdleRegulator() {
    return !hasRegulator() || rangeMvar.min() < rangeMvar.max()
        ? this
        : new Generator(
            id,
            bus,
            outputMw,
            rangeMvar.max(),
            rangeMw,
            rangeMvar,
            0,
            dispatch,
            inService,
            regulation,
            metered);
  }
}
