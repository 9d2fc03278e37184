package io.gridloop.control.internal.explanation;

import io.gridloop.control.Cycle;
import io.gridloop.control.Redispatch;
import io.gridloop.control.Settings;
import io.gridloop.control.internal.levers.Lever;
import io.gridloop.control.internal.limits.Assessment;
import io.gridloop.control.internal.limits.WatchedLimit;
import io.gridloop.grid.Grid;
import io.gridloop.grid.Range;
import io.gridloop.grid.equations.AcJacobian;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The MW ranges within which dispatch cannot undo a correction.
 *
 * <p>A balanced change leaves a limit's excess as it is when a constant is taken off every unit's
 * effect. With the median taken off, those above it do harm by rising, and those below it by
 * falling. Each gets the same MW of room that way, so that all together just use up what the limit
 * has to spare.
 */
public final class SafeRanges {
  /** A limit binds when it is within this share of its span. */
  private static final double NEAR = 0.03;

  /** Each costs a solve. */
  private static final int MAX_LIMITS = 24;

  /** A smaller effect, in MVA per MW, is the rounding of none. */
  private static final double NO_EFFECT = 1e-4;

  private SafeRanges() {}

  /** Only those that are narrower than the unit's own. */
  public static List<Redispatch.SafeRange> of(
      Assessment assessment, List<Lever> levers, AcJacobian jacobian, Settings settings) {
    Grid grid = assessment.estimate().grid();
    List<Lever> units =
        levers.stream().filter(lever -> lever.kind() == Cycle.Move.Kind.ACTIVE_POWER).toList();
    double[] down = units.stream().mapToDouble(unit -> unit.travel().roomDown()).toArray();
    double[] up = units.stream().mapToDouble(unit -> unit.travel().roomUp()).toArray();
    List<WatchedLimit> binding =
        assessment.watched().stream()
            .filter(
                limit ->
                    Double.isFinite(limit.span())
                        && limit.excess() > -NEAR * limit.span() - 4 * limit.sigma(limit.value())
                        && limit.standsForElement())
            .sorted(Comparator.comparingDouble(limit -> -limit.excess() / limit.span()))
            .limit(MAX_LIMITS)
            .toList();
    for (WatchedLimit limit : binding) {
      double[] gradient = limit.gradientByInputs(limit.weight(settings), jacobian);
      int[] own =
          IntStream.range(0, units.size())
              .filter(u -> grid.islandOf(units.get(u).bus()) == grid.islandOf(limit.bus()))
              .toArray();
      double[] effects =
          Arrays.stream(own).mapToDouble(u -> units.get(u).effect(gradient)).toArray();
      double median =
          Arrays.stream(effects).sorted().skip(effects.length / 2).findFirst().orElse(0);
      double roomMw =
          limit.weight(settings)
              * Math.max(0, -limit.excess() - limit.margin(settings))
              / Arrays.stream(effects).map(effect -> Math.abs(effect - median)).sum();
      for (int i = 0; i < own.length; i++) {
        if (Math.abs(effects[i] - median) > NO_EFFECT) {
          double[] harmful = effects[i] > median ? up : down;
          harmful[own[i]] = Math.min(harmful[own[i]], roomMw);
        }
      }
    }
    return IntStream.range(0, units.size())
        .filter(
            u ->
                down[u] < units.get(u).travel().roomDown()
                    || up[u] < units.get(u).travel().roomUp())
        .mapToObj(
            u ->
                new Redispatch.SafeRange(
                    units.get(u).elements().get(0),
                    new Range(
                        units.get(u).position().value() - down[u],
                        units.get(u).position().value() + up[u])))
        .toList();
  }
}
