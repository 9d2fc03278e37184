package io.gridloop.lab.safety;

import io.gridloop.simulator.scenario.Equipment;
import io.gridloop.simulator.scenario.Scenario;

/** How far an element's sound meters are off in a scenario. */
record MeterErrors(Scenario scenario, String element) {
  private Equipment.Meters meters() {
    return scenario.equipment().metersOf(element);
  }

  double sigmaMva(double reading) {
    return Math.abs(reading)
        * Math.hypot(Math.hypot(meters().bias(), meters().noise()), scenario.faults().flowNoise());
  }

  double sigmaPu() {
    return Math.hypot(
        Math.hypot(meters().biasPu(), meters().noisePu()), scenario.faults().voltageNoisePu());
  }

  /** By resolution and deadband. */
  double blurMva() {
    return meters().resolutionMw() / 2
        + (scenario.reporting().heartbeatS() > 0 ? scenario.reporting().deadbandMva() : 0);
  }

  double blurPu() {
    return meters().resolutionPu() / 2
        + (scenario.reporting().heartbeatS() > 0 ? scenario.reporting().deadbandPu() : 0);
  }
}
