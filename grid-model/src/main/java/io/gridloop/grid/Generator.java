package io.gridloop.grid;

/**
 * A generating unit. Power is positive into the grid.
 *
 * @param outputMvar what it injects if it has no regulator
 * @param voltageTargetPu 0 if it has no regulator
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
    boolean inService)
    implements Element {
  public Generator {
    Checks.id(id);
    Checks.require(
        Checks.finite(outputMw, outputMvar, voltageTargetPu) && voltageTargetPu >= 0,
        id,
        "its output must be finite and its voltage target positive");
  }

  public boolean hasRegulator() {
    return voltageTargetPu > 0;
  }

  public Generator withOutputMw(double value) {
    return new Generator(
        id, bus, value, outputMvar, rangeMw, rangeMvar, voltageTargetPu, dispatch, inService);
  }

  public Generator withRangeMvar(Range value) {
    return new Generator(
        id, bus, outputMw, outputMvar, rangeMw, value, voltageTargetPu, dispatch, inService);
  }

  public Generator withDispatch(Dispatch value) {
    return new Generator(
        id, bus, outputMw, outputMvar, rangeMw, rangeMvar, voltageTargetPu, value, inService);
  }

  public Generator withInService(boolean value) {
    return new Generator(
        id, bus, outputMw, outputMvar, rangeMw, rangeMvar, voltageTargetPu, dispatch, value);
  }
}
