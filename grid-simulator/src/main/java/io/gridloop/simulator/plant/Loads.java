package io.gridloop.simulator.plant;

import io.gridloop.grid.Bus;
import io.gridloop.grid.Grid;
import java.util.List;
import java.util.Random;

/** What each bus draws at 1 pu and the nominal frequency. */
final class Loads {
  private static final double DAY_S = 86_400;
  private static final double WANDER_KEPT = 0.999;

  private final double[] baseMw;
  private final double[] baseMvar;

  /** By bus: how far its load has wandered, as a share. */
  private final double[] wander;

  private final double[] scheduleMw;

  /** By bus: what its devices have been told to shed. */
  final double[] shedMw;

  private double factor = 1;

  Loads(Grid grid) {
    List<Bus> buses = grid.buses();
    baseMw = buses.stream().mapToDouble(Bus::loadMw).toArray();
    baseMvar = buses.stream().mapToDouble(Bus::loadMvar).toArray();
    scheduleMw = baseMw.clone();
    wander = new double[baseMw.length];
    shedMw = new double[baseMw.length];
  }

  Loads(Loads other) {
    baseMw = other.baseMw.clone();
    baseMvar = other.baseMvar.clone();
    scheduleMw = other.scheduleMw.clone();
    wander = other.wander.clone();
    shedMw = other.shedMw.clone();
    factor = other.factor;
  }

  void add(int bus, double mw, double mvar) {
    baseMw[bus] += mw;
    baseMvar[bus] += mvar;
  }

  void schedule(int bus, double mw, double mvarPerMw) {
    double changeMw = (mw - scheduleMw[bus]) * (1 + wander[bus]);
    add(bus, changeMw, changeMw * mvarPerMw);
    scheduleMw[bus] = mw;
  }

  /** Lets every load take one step of a random walk, which is drawn back slowly. */
  void wander(double sigma, Random random) {
    for (int bus = 0; bus < wander.length; bus++) {
      double next = Math.max(-0.9, WANDER_KEPT * wander[bus] + sigma * random.nextGaussian());
      baseMw[bus] *= (1 + next) / (1 + wander[bus]);
      baseMvar[bus] *= (1 + next) / (1 + wander[bus]);
      wander[bus] = next;
    }
  }

  /** Moves along the daily curve. */
  void swing(double amplitude, int second) {
    factor = 1 - amplitude * Math.sin(2 * Math.PI * second / DAY_S);
  }

  double factor() {
    return factor;
  }

  /** No more can be shed than there is. */
  double shedMw(int bus) {
    return Math.max(0, Math.min(shedMw[bus], factor * baseMw[bus]));
  }

  double mw(int bus) {
    return factor * baseMw[bus] - shedMw(bus);
  }

  double mvar(int bus) {
    return factor * baseMvar[bus]
        - (shedMw(bus) > 0 ? shedMw(bus) * baseMvar[bus] / baseMw[bus] : 0);
  }
}
