package io.gridloop.lab.safety;

import io.gridloop.grid.Grid;
import io.gridloop.schemas.avro.AgcCommand;
import io.gridloop.simulator.plant.Plant;
import io.gridloop.simulator.scenario.Scenario;

/**
 * What one command does to the true violation. Copies of the plant run on, obeying it or holding
 * still.
 *
 * <p>AGC answers every passing imbalance, and a command that uses a unit's ramp holds AGC back.
 * Neither is the command's own effect. So harm counts only as far as it shows both with AGC at
 * work, and with the reference left to take up the imbalance.
 */
final class CommandTrial {
  /** The paper's k·μ: the MVA of overload that weigh as much as 1 pu. */
  private static final double MVA_PER_PU = 500;

  /** Less harm does not count, however exact the meters. */
  static final double TOLERANCE_MVA = 0.05;

  /** A meter's noise is taken as so many sigmas of one reading. */
  private static final double SIGMAS = 2;

  /**
   * @param harmMva what it adds to the sum of all violations; negative for a helpful one
   * @param noiseMva of the meters on the limits that it makes worse
   * @param element whose violation grows most
   */
  record Effect(double harmMva, double noiseMva, String element) {
    boolean isHarmful() {
      return harmMva > Math.max(TOLERANCE_MVA, noiseMva);
    }
  }

  private final Scenario scenario;

  /** Until the latest unit has had a cycle to answer. */
  private final int horizonS;

  CommandTrial(Scenario scenario, int cycleS) {
    this.scenario = scenario;
    horizonS =
        cycleS
            + scenario.grid().generators().stream()
                .mapToInt(unit -> scenario.equipment().ofUnit(unit.id()).delayS())
                .max()
                .orElse(0);
  }

  Effect of(AgcCommand command, Plant plant, int second) {
    Effect own = of(command, plant, second, false);
    if (!own.isHarmful()) {
      return own;
    }
    Effect real = of(command, plant, second, true);
    return real.harmMva() < own.harmMva()
        ? new Effect(Math.max(0, real.harmMva()), real.noiseMva(), real.element())
        : own;
  }

  private Effect of(AgcCommand command, Plant plant, int second, boolean withAgc) {
    try (Plant obeying = plant.copy(withAgc);
        Plant holding = plant.copy(withAgc)) {
      obeying.obey(command);
      holding.holdPresentValues();
      if (!runOn(holding, second)) {
        return new Effect(0, 0, "");
      }
      if (!runOn(obeying, second)) {
        return new Effect(Double.POSITIVE_INFINITY, 0, "the whole grid");
      }
      // A command that only stops what earlier ones began makes nothing worse.
      Effect effect = compare(obeying, holding);
      Effect sinceNow = compare(obeying, plant);
      return !withAgc && effect.harmMva() > 0 && sinceNow.harmMva() < effect.harmMva()
          ? new Effect(Math.max(0, sinceNow.harmMva()), effect.noiseMva(), effect.element())
          : effect;
    }
  }

  private boolean runOn(Plant plant, int fromS) {
    boolean solved = true;
    for (int second = fromS; solved && second < fromS + horizonS; second++) {
      plant.advance(second);
      solved = plant.solve().isEmpty();
    }
    return solved;
  }

  private Effect compare(Plant obeying, Plant holding) {
    Grid grid = obeying.grid();
    double harm = 0;
    double variance = 0;
    double most = 0;
    String worst = "";
    for (int ordinal = 0; ordinal < grid.buses().size() + grid.branches().size(); ordinal++) {
      double rise = violationMva(obeying, ordinal) - violationMva(holding, ordinal);
      harm += rise;
      if (rise > 0) {
        variance += Math.pow(noiseMva(grid, ordinal), 2);
        worst = rise > most ? grid.element(ordinal).id() : worst;
        most = Math.max(most, rise);
      }
    }
    return new Effect(harm, Math.sqrt(variance), worst);
  }

  private static double violationMva(Plant plant, int ordinal) {
    int branch = ordinal - plant.grid().buses().size();
    return Math.max(
        0, branch < 0 ? MVA_PER_PU * plant.voltageExcessPu(ordinal) : plant.overloadMva(branch));
  }

  private double noiseMva(Grid grid, int ordinal) {
    MeterErrors errors = new MeterErrors(scenario, grid.element(ordinal).id());
    int branch = ordinal - grid.buses().size();
    return branch < 0
        ? MVA_PER_PU * (SIGMAS * errors.sigmaPu() + errors.blurPu())
        : SIGMAS * errors.sigmaMva(grid.ratingMva(branch)) + errors.blurMva();
  }
}
