package io.gridloop.grid.cases;

import static java.util.Objects.requireNonNull;

import io.gridloop.grid.Branch;
import io.gridloop.grid.Bus;
import io.gridloop.grid.Device;
import io.gridloop.grid.Dispatch;
import io.gridloop.grid.Element;
import io.gridloop.grid.Generator;
import io.gridloop.grid.Grid;
import io.gridloop.grid.InputException;
import io.gridloop.grid.Location;
import io.gridloop.grid.Range;
import io.gridloop.grid.Rating;
import io.gridloop.grid.Spelling;
import io.gridloop.grid.internal.InputLimits;
import io.gridloop.grid.internal.LoadedBuses;
import io.gridloop.grid.internal.UnitsRow;
import io.gridloop.grid.text.Table;
import io.gridloop.grid.text.TextFile;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Lays a CSV file of ratings, ramps, controllable units, devices and the zone over a grid. An empty
 * cell changes nothing.
 */
final class OverlayFile implements DeviceKeys.Source {
  private static final Map<Class<?>, List<String>> COLUMNS =
      Map.of(
          Branch.class,
          List.of("rating_mva", "rating_a", "temporary_rating", "temporary_s", "metered"),
          Generator.class,
          List.of(
              "controllable",
              "cost",
              "ramp_mw_per_s",
              "ramp_up_mw_per_s",
              "ramp_down_mw_per_s",
              "ramp_pu_per_s",
              "delay_s",
              "deadband_mw",
              "min_mw",
              "max_mw",
              "variable",
              "metered"),
          Bus.class,
          List.of("min_voltage_pu", "max_voltage_pu", "latitude", "longitude", "metered"));

  private final Table table;
  private final List<String> keys;

  /** What the row of units says of temporary ratings, which are in their branch's own unit. */
  private Optional<Rating.Unit> temporaryUnit = Optional.empty();

  private OverlayFile(Table table) {
    this.table = table;
    keys = table.header().stream().map(Table::key).toList();
  }

  static Grid apply(Grid grid, TextFile file, Set<String> loadedLater) {
    try (Table table =
        new Table(file, names -> Table.find(names, "element") >= 0, "a column called element")) {
      return new OverlayFile(table).applyTo(grid, new LoadedBuses(grid, loadedLater));
    }
  }

  private Grid applyTo(Grid grid, LoadedBuses loaded) {
    List<String> known =
        Stream.concat(COLUMNS.values().stream(), Stream.of(DeviceKeys.ALL))
            .flatMap(List::stream)
            .distinct()
            .sorted()
            .toList();
    for (String key : keys) {
      if (!known.contains(key)
          && !key.isEmpty()
          && !key.equals("element")
          && !Table.isRemark(key)) {
        throw table.fault(String.valueOf(Spelling.unknown("column", key, known).getMessage()));
      }
      if (!key.isEmpty() && keys.indexOf(key) != keys.lastIndexOf(key)) {
        throw table.fault("the column '" + key + "' is there twice");
      }
    }
    Map<String, Element> changed = new LinkedHashMap<>();
    Map<String, Device> devices = new LinkedHashMap<>();
    grid.devices().all().forEach(device -> devices.put(device.id(), device));
    for (boolean first = true; table.next(); first = false) {
      String id = text("element");
      if (first && grid.ordinalOf(id) < 0 && !devices.containsKey(id) && isUnits()) {
        readUnits();
        continue;
      }
      for (int column = 0; column < keys.size(); column++) {
        if (keys.get(column).isEmpty() && !table.text(column).isEmpty()) {
          throw table.fault("column " + (column + 1) + " has a value, but no name");
        }
      }
      if (grid.ordinalOf(id) < 0 && (devices.containsKey(id) || !text("kind").isEmpty())) {
        requireOnly(DeviceKeys.ALL, known, id);
        devices.put(
            id,
            table.check(
                () ->
                    loaded.checked(
                        DeviceKeys.read(id, Optional.ofNullable(devices.get(id)), this, grid))));
        continue;
      }
      Element element = table.check(() -> grid.element(id));
      requireOnly(requireNonNull(COLUMNS.get(element.getClass())), known, element.id());
      Element earlier = changed.getOrDefault(element.id(), element);
      Element before = table.check(() -> earlier.withMetered(flag("metered", earlier.metered())));
      changed.put(
          element.id(),
          table.check(
              () ->
                  before instanceof Branch branch
                      ? rated(branch, grid)
                      : before instanceof Generator unit
                          ? dispatched(unit)
                          : limited((Bus) before)));
    }
    return table.check(
        () -> grid.with(changed.values()).withDevices(List.copyOf(devices.values())));
  }

  /** A word where a number belongs tells a row of units from a row whose id is misspelt. */
  private boolean isUnits() {
    return UnitsRow.fits(table)
        && keys.stream().anyMatch(key -> unitsOf(key).isPresent() && !text(key).isEmpty());
  }

  private void readUnits() {
    for (String key : keys) {
      unitsOf(key).ifPresent(units -> UnitsRow.require(table, keys.indexOf(key), units));
    }
    temporaryUnit =
        Optional.of(UnitsRow.unit(table, keys.indexOf("temporary_rating")))
            .filter(unit -> !unit.isEmpty())
            .map(unit -> unit.equals("mva") ? Rating.Unit.MVA : Rating.Unit.AMPERE);
  }

  /** The spellings of a column's unit; empty for a column that holds no numbers. */
  private static Optional<List<String>> unitsOf(String key) {
    return Optional.ofNullable(
        switch (key.replaceFirst("^.*?_(?=(mw_per_s|pu_per_s|[a-z]+)$)", "")) {
          case "mva" -> List.of("MVA");
          case "a" -> List.of("A", "amps");
          case "rating" -> List.of("MVA", "A", "amps");
          case "mw" -> List.of("MW");
          case "mwh" -> List.of("MWh");
          case "mvar" -> List.of("MVAr");
          case "pu" -> List.of("pu");
          case "mw_per_s" -> List.of("MW/s", "MW/sec");
          case "pu_per_s" -> List.of("pu/s", "pu/sec");
          case "s" -> List.of("s", "sec", "seconds");
          case "deg" -> List.of("degrees", "deg", "°");
          case "latitude" -> List.of("degrees", "deg", "°", "°N");
          case "longitude" -> List.of("degrees", "deg", "°", "°E");
          case "step", "steps" -> List.of("steps");
          case "cost" -> List.<String>of();
          default -> null;
        });
  }

  private void requireOnly(List<String> fitting, List<String> known, String id) {
    for (String key : known) {
      if (!text(key).isEmpty() && !fitting.contains(key)) {
        throw table.fault(key + " does not apply to " + id);
      }
    }
  }

  private Branch rated(Branch branch, Grid grid) {
    Rating rating = branch.rating();
    for (Rating.Unit unit : Rating.Unit.values()) {
      double limit = number(unit == Rating.Unit.MVA ? "rating_mva" : "rating_a", Double.NaN);
      if (!Double.isNaN(limit)) {
        rating = limit == 0 ? Rating.NONE : new Rating(limit, unit, List.of());
      }
    }
    if (!text("rating_mva").isEmpty() && !text("rating_a").isEmpty()) {
      throw new InputException("give rating_mva or rating_a, not both");
    }
    if (rating.unit() == Rating.Unit.AMPERE
        && grid.element(branch.fromBus(), Bus.class).baseKv() <= 0) {
      throw new InputException("a rating in amperes needs the base kV of " + branch.fromBus());
    }
    if (!(text("temporary_rating") + text("temporary_s")).isEmpty()) {
      if (temporaryUnit.isPresent() && temporaryUnit.get() != rating.unit()) {
        throw new InputException(
            "the row of units gives temporary_rating in another unit than the rating of "
                + branch.id()
                + ", which is in "
                + (rating.unit() == Rating.Unit.MVA ? "MVA" : "A"));
      }
      InputLimits.requireTemporaryRatings(branch.id(), rating.temporary().size() + 1);
      Rating.Temporary step =
          new Rating.Temporary(
              number("temporary_rating", Double.NaN), number("temporary_s", Double.NaN));
      rating =
          new Rating(
              rating.limit(),
              rating.unit(),
              Stream.concat(rating.temporary().stream(), Stream.of(step)).toList());
    }
    return branch.withRating(rating);
  }

  private Generator dispatched(Generator unit) {
    Dispatch old = unit.dispatch();

    Dispatch dispatch =
        new Dispatch(
            flag("controllable", old.controllable()),
            number("cost", old.costWeight()),
            ramp("ramp_up_mw_per_s", ramp("ramp_mw_per_s", old.rampUpMwPerS())),
            ramp("ramp_down_mw_per_s", ramp("ramp_mw_per_s", old.rampDownMwPerS())),
            ramp("ramp_pu_per_s", old.rampPuPerS()),
            new Dispatch.Response(
                number("delay_s", old.response().delayS()),
                number("deadband_mw", old.response().deadbandMw())),
            flag("variable", old.variable()));
    Range range =
        new Range(number("min_mw", unit.rangeMw().min()), number("max_mw", unit.rangeMw().max()));
    return unit.withRangeMw(range).withDispatch(dispatch);
  }

  @Override
  public boolean flag(String key, boolean fallback) {
    return switch (text(key).toLowerCase(Locale.ROOT)) {
      case "" -> fallback;
      case "true", "yes", "y", "1" -> true;
      case "false", "no", "n", "0" -> false;
      default -> throw new InputException(key + " must be true or false, not '" + text(key) + "'");
    };
  }

  private double ramp(String key, double fallback) {
    if (number(key, 1) <= 0) {
      throw new InputException(
          key + " must be positive; to keep a unit still, set controllable to false");
    }
    return number(key, fallback);
  }

  private Bus limited(Bus bus) {
    Bus placed =
        (text("latitude") + text("longitude")).isEmpty()
            ? bus
            : bus.withLocation(
                new Location(number("latitude", Double.NaN), number("longitude", Double.NaN)));
    return placed.withVoltageLimits(
        new Range(
            number("min_voltage_pu", bus.voltageLimitsPu().min()),
            number("max_voltage_pu", bus.voltageLimitsPu().max())));
  }

  @Override
  public String text(String key) {
    return table.text(keys.indexOf(key));
  }

  @Override
  public double number(String key, double fallback) {
    return table.number(keys.indexOf(key), fallback);
  }
}
