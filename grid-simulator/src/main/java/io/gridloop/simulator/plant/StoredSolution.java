package io.gridloop.simulator.plant;

import io.gridloop.grid.Grid;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Locale;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Compares the voltages that a case file stores with those of its power flow. */
public final class StoredSolution {
  private static final double AGREEMENT_PU = 0.001;

  private record Gap(int bus, double size) {}

  private record Fit(boolean reactiveLimits, Gap voltage, Gap angle, long busesApart) {}

  private StoredSolution() {}

  /**
   * Empty if the file stores no solution, or the grid has none. The file does not say whether it
   * was solved with reactive limits, so the nearer of the two is reported.
   */
  public static Optional<String> compare(Grid grid) {
    int[] stored =
        IntStream.range(0, grid.buses().size())
            .filter(bus -> grid.isLiveHub(bus) && grid.buses().get(bus).startVoltagePu() > 0)
            .toArray();
    if (Arrays.stream(stored).allMatch(bus -> grid.buses().get(bus).startAngleDeg() == 0)) {
      return Optional.empty();
    }
    return Stream.of(true, false)
        .flatMap(limits -> fit(grid, stored, limits).stream())
        .min(Comparator.comparingLong(fit -> Math.round(1e5 * fit.voltage().size())))
        .map(
            fit ->
                String.format(
                    Locale.ROOT,
                    "From the file's stored solution, ours %s reactive limits is at most %.5f pu"
                        + " away, at %s, and %.3f degrees, at %s; %d of %d buses differ by more"
                        + " than %s pu",
                    fit.reactiveLimits() ? "with" : "without",
                    fit.voltage().size(),
                    grid.buses().get(fit.voltage().bus()).id(),
                    fit.angle().size(),
                    grid.buses().get(fit.angle().bus()).id(),
                    fit.busesApart(),
                    stored.length,
                    AGREEMENT_PU));
  }

  private static Optional<Fit> fit(Grid grid, int[] stored, boolean reactiveLimits) {
    try (PowerFlow flow = new PowerFlow(grid, reactiveLimits)) {
      if (flow.solve().isPresent()) {
        return Optional.empty();
      }
      IntToDoubleFunction voltage =
          bus -> Math.abs(flow.point().voltagePu[bus] - grid.buses().get(bus).startVoltagePu());
      IntToDoubleFunction angle =
          bus ->
              Math.abs(
                  Math.IEEEremainder(
                      flow.angleDeg(bus) - grid.buses().get(bus).startAngleDeg(), 360));
      return Optional.of(
          new Fit(
              reactiveLimits,
              widest(stored, voltage),
              widest(stored, angle),
              Arrays.stream(stored)
                  .filter(bus -> voltage.applyAsDouble(bus) > AGREEMENT_PU)
                  .count()));
    }
  }

  private static Gap widest(int[] buses, IntToDoubleFunction gap) {
    return Arrays.stream(buses)
        .mapToObj(bus -> new Gap(bus, gap.applyAsDouble(bus)))
        .max(Comparator.comparingDouble(Gap::size))
        .orElseThrow();
  }
}
