package io.gridloop.control.internal.limits;

import io.gridloop.control.Setting;
import io.gridloop.control.Settings;
import java.util.List;

/** The paper's measures of violation: g, L and L′. */
public final class Penalty {
  /** The piecewise-linear g has this many chords across its bend. */
  public static final int CHORDS = 8;

  private Penalty() {}

  /** The paper's L, and L′, which also counts what is close to a limit. */
  public record Totals(double l, double lPrime) {}

  /** g(τ, ε): 0 up to τ = −2ε/3, τ from ε/3 on, and a cubic between. */
  public static double g(double tau, double epsilon) {
    double past = tau + 2 * epsilon / 3;
    return past <= 0 ? 0 : past >= epsilon ? tau : past * past * past / (3 * epsilon * epsilon);
  }

  /** The slope of a chord of g, counted from 0. It does not depend on ε. */
  public static double chordSlope(int chord) {
    return (3.0 * chord * chord + 3 * chord + 1) / (3 * CHORDS * CHORDS);
  }

  /** ξ times a rating, or times half a band. An open band leaves g no bend. */
  public static double epsilon(WatchedLimit limit, double xi) {
    return Double.isFinite(limit.span()) ? xi * limit.span() : 0;
  }

  public static Totals totals(List<WatchedLimit> limits, Settings settings) {
    double xi = settings.get(Setting.XI);
    double l = 0;
    double lPrime = 0;
    for (WatchedLimit limit : limits) {
      double excess = limit.excess();
      double penalty = g(excess, epsilon(limit, xi));
      if (penalty != 0 && limit.standsForElement()) {
        double weight = limit.weight(settings) / settings.get(Setting.K);
        l += weight * Math.max(excess, 0);
        lPrime += weight * penalty;
      }
    }
    return new Totals(l, lPrime);
  }
}
