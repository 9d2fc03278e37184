package io.gridloop.control.internal.guard;

import io.gridloop.control.Settings;
import io.gridloop.control.internal.estimation.Estimate;
import io.gridloop.control.internal.limits.Assessment;
import io.gridloop.control.internal.limits.Limits;
import io.gridloop.control.internal.limits.WatchedLimit;
import io.gridloop.grid.equations.AcJacobian;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * What a change adds to the sum of all violations, if each element turns out as its worst story has
 * it.
 *
 * @param mva with voltages at their weight; negative for relief
 * @param element whose violation grows most; empty if none does
 */
record Harm(double mva, String element) {
  /** A limit that is further inside than this share of its span is out of one step's reach. */
  private static final double NEAR = 0.5;

  /**
   * The share by which the effect on a value without a reading of its own may be worse than
   * predicted.
   */
  private static final double UNSURE = 0.2;

  /** The stories of one estimate. */
  static final class Scales {
    /** An element's excess in one story: of a bus's band, or of a rating at its worse end. */
    private record Excess(WatchedLimit limit, double before, double after) {
      Excess orWorse(Excess other) {
        return new Excess(limit, Math.max(before, other.before), Math.max(after, other.after));
      }
    }

    private final List<WatchedLimit> near;
    private final List<WatchedLimit> inOtherStories;
    private final Estimate estimate;
    private final AcJacobian jacobian;
    private final Settings settings;

    Scales(Assessment assessment, AcJacobian jacobian, Settings settings) {
      this.jacobian = jacobian;
      this.settings = settings;
      estimate = assessment.estimate();
      near =
          assessment.watched().stream()
              .filter(limit -> limit.isPresent() && limit.excess() > -NEAR * limit.span())
              .toList();
      inOtherStories =
          Limits.inStories(
              estimate,
              Stream.concat(
                      estimate.precision().stories().stream(),
                      estimate.precision().hedges().stream())
                  .toList());
    }

    /** Of a change of state. */
    Harm of(double[] state) {
      Set<String> inDoubt =
          inOtherStories.stream().map(WatchedLimit::element).collect(Collectors.toSet());
      Map<String, Excess> estimated = new LinkedHashMap<>();
      for (WatchedLimit limit : near) {
        Excess excess = excess(limit, state);
        if (excess.before() > 0
            || excess.after() > 0
            || (!inDoubt.isEmpty() && inDoubt.contains(limit.element()))) {
          estimated.merge(limit.element(), excess, Excess::orWorse);
        }
      }
      Map<String, Double> rises = new LinkedHashMap<>();
      Stream.concat(
              estimated.values().stream(),
              inOtherStories.stream().map(limit -> excess(limit, state)))
          .forEach(excess -> rises.merge(excess.limit().element(), rise(excess), Math::max));
      return new Harm(
          rises.values().stream().mapToDouble(Double::doubleValue).sum(),
          rises.entrySet().stream()
              .filter(rise -> rise.getValue() > 0)
              .max(Map.Entry.comparingByValue())
              .map(Map.Entry::getKey)
              .orElse(""));
    }

    private Excess excess(WatchedLimit limit, double[] state) {
      return new Excess(
          limit, Math.max(0, limit.excess()), Math.max(0, limit.excessAfter(jacobian, state)));
    }

    private double rise(Excess excess) {
      double rise = excess.limit().weight(settings) * (excess.after() - excess.before());
      return estimate.precision().isDerived(estimate.grid().ordinalOf(excess.limit().element()))
          ? rise + UNSURE * Math.abs(rise)
          : rise;
    }
  }
}
