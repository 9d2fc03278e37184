package io.gridloop.control;

import io.gridloop.grid.Range;

/** The paper's measures of violation: g, L and L′. */
final class Penalty {
  /** The piecewise-linear g has this many chords across its bend. */
  static final int CHORDS = 8;

  private Penalty() {}

  /** The paper's L, and L′, which also counts what is close to a limit. */
  record Totals(double l, double lPrime) {}

  /** g(τ, ε): 0 up to τ = −2ε/3, τ from ε/3 on, and a cubic between. */
  static double g(double tau, double epsilon) {
    double past = tau + 2 * epsilon / 3;
    return past <= 0 ? 0 : past >= epsilon ? tau : past * past * past / (3 * epsilon * epsilon);
  }

  /** The slope of a chord of g, counted from 0. It does not depend on ε. */
  static double chordSlope(int chord) {
    return (3.0 * chord * chord + 3 * chord + 1) / (3 * CHORDS * CHORDS);
  }

  /** The paper's v̄: half the width of a bus's band. 0 for an open band, which leaves g no bend. */
  static double halfBand(Range limitsPu) {
    double half = (limitsPu.max() - limitsPu.min()) / 2;
    return Double.isFinite(half) ? half : 0;
  }

  static Totals totals(Limits limits, Settings settings) {
    double xi = settings.get(Setting.XI);
    double perMva = 1 / settings.get(Setting.K);
    double perPu = settings.get(Setting.MU);
    double l = 0;
    double lPrime = 0;
    for (int limit = 0; limit < limits.size(); limit++) {
      if (limits.isWatched(limit)) {
        boolean flow = limits.isFlow(limit);
        double excess = limits.excess(limit);
        double width =
            flow ? limits.estimate.grid.ratingMva(limit / 2) : halfBand(limits.range(limit));
        double penalty = g(excess, xi * width);
        if (penalty != 0 && limits.standsForElement(limit)) {
          l += (flow ? perMva : perPu) * Math.max(excess, 0);
          lPrime += (flow ? perMva : perPu) * penalty;
        }
      }
    }
    return new Totals(l, lPrime);
  }
}
