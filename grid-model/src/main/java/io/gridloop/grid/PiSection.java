package io.gridloop.grid;

/**
 * A branch's electrical model, in per unit: an ideal transformer at the from end, then a series
 * impedance with a shunt admittance on each side.
 */
public record PiSection(
    double resistance,
    double reactance,
    double fromConductance,
    double fromSusceptance,
    double toConductance,
    double toSusceptance,
    double tapRatio,
    double phaseShiftDeg) {
  /** A smaller impedance makes the equations ill-conditioned, so the readers raise it to this. */
  public static final double MIN_IMPEDANCE_PU = 1e-6;

  public PiSection {
    if (!Checks.finite(
            resistance,
            reactance,
            fromConductance,
            fromSusceptance,
            toConductance,
            toSusceptance,
            tapRatio,
            phaseShiftDeg)
        || tapRatio <= 0) {
      throw new InputException("its impedance must be finite and its tap ratio positive");
    }
    if (resistance == 0 && reactance == 0) {
      throw new InputException("its impedance is zero; give it a small reactance");
    }
  }

  /** A section with its charging split evenly between the ends. */
  public static PiSection of(
      double resistance, double reactance, double charging, double tapRatio, double phaseShiftDeg) {
    return new PiSection(
        resistance, reactance, 0, charging / 2, 0, charging / 2, tapRatio, phaseShiftDeg);
  }

  public PiSection withReactance(double value) {
    return new PiSection(
        resistance,
        value,
        fromConductance,
        fromSusceptance,
        toConductance,
        toSusceptance,
        tapRatio,
        phaseShiftDeg);
  }

  PiSection stepped(double moreRatio, double moreShiftDeg) {
    return new PiSection(
        resistance,
        reactance,
        fromConductance,
        fromSusceptance,
        toConductance,
        toSusceptance,
        tapRatio + moreRatio,
        phaseShiftDeg + moreShiftDeg);
  }
}
