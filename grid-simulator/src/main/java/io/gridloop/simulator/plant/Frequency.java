package io.gridloop.simulator.plant;

import io.gridloop.simulator.scenario.Scenario;

/**
 * The paper's frequency loop for one island, integrated between two power flows.
 *
 * <pre>
 *   dΔf/dt = −(K_S/T_S)·imbalance    load: +D·Δf    droop: −Δf/R    AGC: −K^a·∫Δf dt
 * </pre>
 */
final class Frequency {
  static final double NOMINAL_HZ = 50;

  /**
   * With the paper's constants the loop has a pole near 1.1/s, which steps of 1 s would not
   * resolve.
   */
  private static final int MIN_STEPS_PER_S = 20;

  private final Scenario.Dynamics dynamics;
  private final int stepsPerS;
  private double deviationHz;

  Frequency(Scenario.Dynamics dynamics) {
    this.dynamics = dynamics;
    double polePerS =
        dynamics.gainHzPerMw()
            / dynamics.timeConstantS()
            * (dynamics.dampingMwPerHz() + 1 / dynamics.droopHzPerMw());
    stepsPerS = (int) Math.min(10_000, Math.max(MIN_STEPS_PER_S, Math.ceil(10 * polePerS)));
  }

  /** An island that splits off starts at the frequency that it had. */
  Frequency copy() {
    Frequency copy = new Frequency(dynamics);
    copy.deviationHz = deviationHz;
    return copy;
  }

  double hz() {
    return NOMINAL_HZ + deviationHz;
  }

  /** Of all controlled units together. */
  double droopMw() {
    return -deviationHz / dynamics.droopHzPerMw();
  }

  /** Of all loads together. */
  double dampingMw() {
    return dynamics.dampingMwPerHz() * deviationHz;
  }

  /**
   * Runs one second on from a power flow in which the reference made this much more than its
   * nominal MW.
   */
  void advance(double imbalanceMw, Units units, int island) {
    double step = 1.0 / stepsPerS;
    double fixedMw = imbalanceMw - dampingMw() + units.controlledMw(island, droopMw());
    for (int i = 0; i < stepsPerS; i++) {
      double deficitMw = fixedMw + dampingMw() - units.controlledMw(island, droopMw());
      deviationHz -= step * dynamics.gainHzPerMw() / dynamics.timeConstantS() * deficitMw;
      units.raiseSetPoints(island, -step * dynamics.agcGainMw() * deviationHz);
      units.ramp(island, step);
    }
  }
}
