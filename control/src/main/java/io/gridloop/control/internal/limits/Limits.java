package io.gridloop.control.internal.limits;

import io.gridloop.control.Cycle;
import io.gridloop.control.internal.estimation.Estimate;
import io.gridloop.control.internal.estimation.Precision;
import io.gridloop.control.internal.sensitivity.OutageFactors;
import io.gridloop.grid.Branch;
import io.gridloop.grid.Bus;
import io.gridloop.grid.Grid;
import io.gridloop.grid.Range;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Finds the limits of every kind that apply to an estimate, in the order of their ids. */
public final class Limits {
  private Limits() {}

  /** Those of the zone whose value is known. */
  public static List<WatchedLimit> watched(Estimate estimate) {
    Grid grid = estimate.grid();
    List<WatchedLimit> limits = new ArrayList<>(2 * grid.branches().size() + grid.buses().size());
    for (int b = 0; b < grid.branches().size(); b++) {
      if (estimate.knowsFlow(b) && hasRating(grid, b) && grid.branches().get(b).metered()) {
        limits.add(new FlowLimit(estimate, 2 * b));
        limits.add(new FlowLimit(estimate, 2 * b + 1));
      }
    }
    for (int bus = 0; bus < grid.buses().size(); bus++) {
      if (estimate.knowsVoltage(bus) && hasBand(estimate, bus) && grid.buses().get(bus).metered()) {
        limits.add(new VoltageLimit(estimate, bus));
      }
    }
    return limits;
  }

  /**
   * The watched limits, and those that raise no alarm but that a plan keeps: the regulators'
   * ranges, what is in doubt, and what can be seen of the elements beside the zone.
   */
  public static List<Limit> kept(Estimate estimate, List<WatchedLimit> watched) {
    Grid grid = estimate.grid();
    List<Limit> limits = new ArrayList<>();
    watched.forEach(limit -> limits.add(limit.forPlans()));
    for (int b = 0; b < grid.branches().size(); b++) {
      if (!grid.branches().get(b).metered() && estimate.knowsFlow(b) && hasRating(grid, b)) {
        limits.addAll(List.of(new FlowLimit(estimate, 2 * b), new FlowLimit(estimate, 2 * b + 1)));
      }
    }
    for (int bus = 0; bus < grid.buses().size(); bus++) {
      boolean seen =
          estimate.impliesVoltage(bus)
              || (estimate.knowsVoltage(bus) && !grid.buses().get(bus).metered());
      if (seen && hasBand(estimate, bus)) {
        limits.add(new VoltageLimit(estimate, bus));
      }
    }

    for (int bus = 0; bus < grid.buses().size(); bus++) {
      double mvar = estimate.regulatorMvar(bus);
      if (estimate.isRegulating(bus) && !grid.isReference(bus) && !Double.isNaN(mvar)) {
        Range range = grid.regulatorRangeMvar(bus).orElse(Range.UNLIMITED);
        if (!range.equals(Range.UNLIMITED)) {
          // A regulator that has stopped at its limit must not seem to have room for its meter's
          // error.
          double spread =
              Math.min(
                  estimate.precision().noise().spreadMva(mvar), (range.max() - range.min()) / 4);
          limits.add(
              new ReactiveLimit(
                  grid,
                  bus,
                  mvar,
                  new Range(range.min() + spread, range.max() - spread).including(mvar)));
        }
      }
    }
    Map<String, Integer> counts = new HashMap<>();
    for (WatchedLimit told : inStories(estimate, estimate.precision().stories())) {
      int slot =
          Precision.MAX_STORIES * grid.ordinalOf(told.element())
              + counts.merge(told.element(), 1, Integer::sum)
              - 1;
      // After the ids of the branch ends, the voltages and the regulators.
      limits.add(new StoryLimit(2 * grid.branches().size() + 2 * grid.buses().size() + slot, told));
    }
    limits.sort(Comparator.comparingInt(Limit::id));
    return limits;
  }

  /** The limits of what is in doubt, once for each of these stories. */
  public static List<WatchedLimit> inStories(Estimate estimate, List<Precision.Story> stories) {
    Grid grid = estimate.grid();
    List<WatchedLimit> limits = new ArrayList<>();
    for (Precision.Story story : stories) {
      int b = story.ordinal() - grid.buses().size();
      if (b < 0 && hasBand(estimate, story.ordinal())) {
        limits.add(new VoltageLimit(estimate, story.ordinal(), story.value()));
      } else if (b >= 0 && hasRating(grid, b)) {
        limits.add(
            new FlowLimit(
                estimate,
                2 * b,
                grid.ratingMva(b),
                story.value(),
                story.mvar(),
                estimate.voltagePu(grid.busOfEnd(2 * b))));
      }
    }
    return limits;
  }

  /** The elements that have a limit, but are not {@link #watched}. */
  public static Cycle.Unprotected unprotected(Estimate estimate, int maxNamed) {
    Grid grid = estimate.grid();
    List<String> unmeasured = new ArrayList<>();
    List<String> outside = new ArrayList<>();
    for (int b = 0; b < grid.branches().size(); b++) {
      Branch branch = grid.branches().get(b);
      if (hasRating(grid, b) && !(branch.metered() && estimate.knowsFlow(b))) {
        (branch.metered() ? unmeasured : outside).add(branch.id());
      }
    }
    for (int i = 0; i < grid.buses().size(); i++) {
      Bus bus = grid.buses().get(i);
      if (!(bus.metered() && estimate.knowsVoltage(i)) && hasBand(estimate, i)) {
        (bus.metered() ? unmeasured : outside).add(bus.id());
      }
    }
    return new Cycle.Unprotected(
        Stream.concat(unmeasured.stream(), outside.stream()).limit(maxNamed).toList(),
        unmeasured.size(),
        outside.size());
  }

  private static boolean hasRating(Grid grid, int branch) {
    return grid.isLive(branch) && Double.isFinite(grid.ratingMva(branch));
  }

  private static boolean hasBand(Estimate estimate, int bus) {
    Range band = estimate.grid().voltageLimitsPu(bus);
    return estimate.grid().isLiveHub(bus)
        && !estimate.isHeld(bus)
        && (Double.isFinite(band.min()) || Double.isFinite(band.max()));
  }

  /**
   * What a branch may carry after one outage.
   *
   * @param outage its place in the list
   */
  public static WatchedLimit afterOutage(
      Estimate estimate, int outage, OutageFactors flow, double limitMva) {
    return new OutageLimit(estimate, outage, flow, limitMva);
  }
}
