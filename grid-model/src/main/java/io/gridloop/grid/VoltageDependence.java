package io.gridloop.grid;

/**
 * The parts of a load that follow the voltage, as MW and MVAr at 1 pu: constant current grows with
 * V, and constant admittance with V². The rest of the load is constant power.
 */
public record VoltageDependence(
    double currentMw, double currentMvar, double admittanceMw, double admittanceMvar) {
  public static final VoltageDependence NONE = new VoltageDependence(0, 0, 0, 0);

  public VoltageDependence {
    if (!Checks.finite(currentMw, currentMvar, admittanceMw, admittanceMvar)) {
      throw new InputException("the parts of a load must be finite numbers");
    }
  }

  public VoltageDependence plus(VoltageDependence other) {
    return new VoltageDependence(
        currentMw + other.currentMw,
        currentMvar + other.currentMvar,
        admittanceMw + other.admittanceMw,
        admittanceMvar + other.admittanceMvar);
  }

  /** How much more the load draws at this voltage than at 1 pu. */
  public double extraMw(double voltagePu) {
    return (voltagePu - 1) * (currentMw + admittanceMw * (voltagePu + 1));
  }

  public double extraMvar(double voltagePu) {
    return (voltagePu - 1) * (currentMvar + admittanceMvar * (voltagePu + 1));
  }
}
