package io.gridloop.simulator;

import io.gridloop.simulator.scenario.Scenario;

/**
 * The paper's frequency loop, integrated between two power flows.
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
   * Runs one second on from a power flow in which the slack made this much more than its nominal
   * MW.
   */
  void advance(double imbalanceMw, Units units) {
    double step = 1.0 / stepsPerS;
    double fixedMw = imbalanceMw - dampingMw() + units.controlledMw(droopMw());
    for (int i = 0; i < stepsPerS; i++) {
      double deficitMw = fixedMw + dampingMw() - units.controlledMw(droopMw());
      deviationHz -= step * dynamics.gainHzPerMw() / dynamics.timeConstantS() * deficitMw;
      units.raiseSetPoints(-step * dynamics.agcGainMw() * deviationHz);
      units.ramp(step);
    }
  }
}
