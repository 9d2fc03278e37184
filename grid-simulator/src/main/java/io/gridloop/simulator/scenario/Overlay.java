package io.gridloop.simulator.scenario;

import io.gridloop.grid.Branch;
import io.gridloop.grid.Bus;
import io.gridloop.grid.Dispatch;
import io.gridloop.grid.Element;
import io.gridloop.grid.Generator;
import io.gridloop.grid.Grid;
import io.gridloop.grid.Range;
import io.gridloop.grid.Rating;
import io.gridloop.grid.internal.InputLimits;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;

/** Lays a scenario's {@code limits}, {@code ramps} and {@code units} over its case. */
final class Overlay {
  private static final double MAX = 1e9;
  private static final double MIN_RAMP = 1e-9;

  private Overlay() {}

  static Grid apply(Grid read, Node root) {
    Node limits =
        root.get("limits")
            .withKeys(
                "voltage_band_pu", "ratings_mva", "ratings_a", "rating_basis", "temporary_ratings");
    Grid grid = withBand(read, limits.get("voltage_band_pu"));
    grid = withRatings(grid, limits.get("ratings_mva"), Rating.Unit.MVA);
    grid = withRatings(grid, limits.get("ratings_a"), Rating.Unit.AMPERE);
    grid = withTemporaryRatings(grid, limits.get("temporary_ratings"));
    if (limits.get("rating_basis").choice("mva", "current").equals("current")) {
      grid = inAmperes(grid, limits.get("rating_basis"));
    }
    return withUnits(
        withRamps(grid, root.get("ramps").withKeys("mw_per_s", "pu_per_s")), root.get("units"));
  }

  private static Grid withBand(Grid grid, Node band) {
    if (!band.isGiven()) {
      return grid;
    }
    double width = band.number(0.001, 1);
    return grid.with(
        grid.buses().stream()
            .map(bus -> bus.withVoltageLimits(new Range(1 - width, 1 + width)))
            .toList());
  }

  /** Changes each element that the mapping names. */
  private static <E extends Element> Grid withEach(
      Grid grid, Node mapping, Class<E> kind, BiFunction<E, Node, E> change) {
    List<E> changed =
        mapping.entries().entrySet().stream()
            .map(
                entry ->
                    entry
                        .getValue()
                        .check(
                            () ->
                                change.apply(grid.element(entry.getKey(), kind), entry.getValue())))
            .toList();
    return mapping.check(() -> grid.with(changed));
  }

  private static Grid withRatings(Grid grid, Node ratings, Rating.Unit unit) {
    return withEach(
        grid,
        ratings,
        Branch.class,
        (branch, value) -> {
          double limit =
              value.isGiven() && value.text().equalsIgnoreCase("none")
                  ? 0
                  : value.number(0, MAX, 0);
          return branch.withRating(limit == 0 ? Rating.NONE : new Rating(limit, unit, List.of()));
        });
  }

  private static Grid withTemporaryRatings(Grid grid, Node ratings) {
    return withEach(
        grid,
        ratings,
        Branch.class,
        (branch, steps) -> {
          InputLimits.requireTemporaryRatings(branch.id(), steps.items().size());
          return branch.withRating(
              new Rating(
                  branch.rating().limit(),
                  branch.rating().unit(),
                  steps.items().stream()
                      .map(step -> step.withKeys("limit", "for_s"))
                      .map(
                          step ->
                              new Rating.Temporary(
                                  step.get("limit").number(0, MAX),
                                  step.get("for_s").number(0, MAX)))
                      .toList()));
        });
  }

  /**
   * The paper's variant: every MVA rating becomes the current that carries it at nominal voltage.
   */
  private static Grid inAmperes(Grid grid, Node place) {
    List<Branch> changed = new ArrayList<>();
    for (Branch branch : grid.branches()) {
      Rating rating = branch.rating();
      if (rating.isLimited() && rating.unit() == Rating.Unit.MVA) {
        double baseKv = grid.element(branch.fromBus(), Bus.class).baseKv();
        if (baseKv <= 0) {
          throw place.fault(
              branch.fromBus() + " has no base kV, so its currents cannot be given in amperes");
        }
        double perMva = 1000 / (Math.sqrt(3) * baseKv);
        changed.add(
            branch.withRating(
                new Rating(
                    rating.limit() * perMva,
                    Rating.Unit.AMPERE,
                    rating.temporary().stream()
                        .map(step -> new Rating.Temporary(step.limit() * perMva, step.durationS()))
                        .toList())));
      }
    }
    return grid.with(changed);
  }

  private static Grid withRamps(Grid grid, Node ramps) {
    return grid.with(
        grid.generators().stream()
            .map(
                unit -> {
                  Dispatch old = unit.dispatch();
                  Node mw = ramps.get("mw_per_s");
                  return unit.withDispatch(
                      new Dispatch(
                          old.controllable(),
                          old.costWeight(),
                          mw.number(MIN_RAMP, MAX, old.rampUpMwPerS()),
                          mw.number(MIN_RAMP, MAX, old.rampDownMwPerS()),
                          ramps.get("pu_per_s").number(MIN_RAMP, 1, old.rampPuPerS()),
                          old.response(),
                          old.variable()));
                })
            .toList());
  }

  private static Grid withUnits(Grid grid, Node units) {
    return withEach(
        grid,
        units,
        Generator.class,
        (unit, node) -> {
          node.withKeys(
              "exclude",
              "cost",
              "ramp_up_mw_per_s",
              "ramp_down_mw_per_s",
              "ramp_pu_per_s",
              "variable");
          Dispatch old = unit.dispatch();
          return unit.withDispatch(
              new Dispatch(
                  !node.get("exclude").flag(!old.controllable()),
                  node.get("cost").number(1e-3, 1e6, old.costWeight()),
                  node.get("ramp_up_mw_per_s").number(MIN_RAMP, MAX, old.rampUpMwPerS()),
                  node.get("ramp_down_mw_per_s").number(MIN_RAMP, MAX, old.rampDownMwPerS()),
                  node.get("ramp_pu_per_s").number(MIN_RAMP, 1, old.rampPuPerS()),
                  old.response(),
                  node.get("variable").flag(old.variable())));
        });
  }
}
