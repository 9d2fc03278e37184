package io.gridloop.grid.cases;

import io.gridloop.grid.Branch;
import io.gridloop.grid.Bus;
import io.gridloop.grid.Device;
import io.gridloop.grid.Element;
import io.gridloop.grid.Grid;
import io.gridloop.grid.InputException;
import io.gridloop.grid.Range;
import io.gridloop.grid.Spelling;
import io.gridloop.grid.text.Table;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.Stream;

/** Reads a device from the keys that scenarios and overlays share. */
public final class DeviceKeys {
  /** Where the keys are looked up. */
  public interface Source {
    /** Empty if the key is not given. */
    String text(String key);

    double number(String key, double fallback);

    boolean flag(String key, boolean fallback);
  }

  private static final List<String> COMMON = List.of("kind", "controllable", "cost");
  private static final List<String> OF_STEPS =
      List.of("min_step", "max_step", "step_s", "daily_steps");

  /** Of all kinds. */
  public static final List<String> ALL =
      Arrays.stream(Device.Kind.values()).flatMap(kind -> of(kind).stream()).distinct().toList();

  private DeviceKeys() {}

  private static List<String> of(Device.Kind kind) {
    List<String> own =
        switch (kind) {
          case BATTERY ->
              List.of("bus", "min_mw", "max_mw", "ramp_mw_per_s", "energy_mwh", "stored_mwh");
          case HVDC -> List.of("from", "to", "min_mw", "max_mw", "ramp_mw_per_s");
          case PHASE_SHIFTER -> List.of("branch", "step_deg");
          case TAP_CHANGER -> List.of("branch", "step_pu");
          case SHUNT -> List.of("bus", "step_mvar");
          case SHEDDABLE_LOAD -> List.of("bus", "step_mw");
        };
    return Stream.of(own, kind.isStepped() ? OF_STEPS : List.<String>of(), COMMON)
        .flatMap(List::stream)
        .toList();
  }

  /**
   * A new device, which is offered, or a change of one that is known.
   *
   * @throws InputException if a key is missing, does not go with the kind, or names no such element
   */
  public static Device read(String id, Optional<Device> known, Source keys, Grid grid) {
    Device.Kind kind =
        known.isPresent() && keys.text("kind").isEmpty()
            ? known.get().kind()
            : kind(keys.text("kind"));
    for (String key : ALL) {
      if (!keys.text(key).isEmpty() && !of(kind).contains(key)) {
        throw new InputException(key + " does not apply to a " + Table.key(kind.name()));
      }
    }
    Optional<Device> old = known.filter(device -> device.kind() == kind);
    ToDoubleBiFunction<String, Function<Device, Double>> needed =
        (key, before) -> {
          double value = keys.number(key, old.map(before).orElse(Double.NaN));
          if (Double.isNaN(value)) {
            throw new InputException("a " + Table.key(kind.name()) + " needs " + key);
          }
          return value;
        };
    String element =
        place(
            keys,
            of(kind).get(0),
            old.map(Device::element),
            grid,
            kind.isOnBranch() ? Branch.class : Bus.class);
    Device.Terms terms = terms(keys, old.map(Device::terms).orElse(Device.Terms.OFFERED));
    if (kind.isStepped()) {
      Range steps =
          new Range(
              keys.number("min_step", old.map(device -> device.range().min()).orElse(0.0)),
              needed.applyAsDouble("max_step", device -> device.range().max()));
      return Device.stepped(
              id,
              kind,
              element,
              needed.applyAsDouble(of(kind).get(1), Device::stepSize),
              steps,
              needed.applyAsDouble("step_s", Device::stepS))
          .withTerms(terms);
    }
    double maxMw = needed.applyAsDouble("max_mw", device -> device.range().max());
    double energyMwh =
        kind == Device.Kind.BATTERY ? needed.applyAsDouble("energy_mwh", Device::energyMwh) : 0;
    return new Device(
        id,
        kind,
        element,
        kind == Device.Kind.HVDC ? place(keys, "to", old.map(Device::toBus), grid, Bus.class) : "",
        new Range(
            keys.number("min_mw", old.map(device -> device.range().min()).orElse(-maxMw)), maxMw),
        old.map(Device::startMw).orElse(0.0),
        1,
        0,
        needed.applyAsDouble("ramp_mw_per_s", Device::rampMwPerS),
        energyMwh,
        keys.number(
            "stored_mwh",
            old.filter(device -> device.energyMwh() == energyMwh)
                .map(Device::storedMwh)
                .orElse(energyMwh / 2)),
        terms);
  }

  private static Device.Kind kind(String name) {
    List<String> names =
        Arrays.stream(Device.Kind.values()).map(kind -> Table.key(kind.name())).toList();
    if (name.isEmpty()) {
      throw new InputException("a device needs a kind: " + String.join(", ", names));
    }
    return Arrays.stream(Device.Kind.values())
        .filter(kind -> Table.key(kind.name()).equals(Table.key(name)))
        .findFirst()
        .orElseThrow(() -> Spelling.unknown("kind", name, names));
  }

  private static String place(
      Source keys, String key, Optional<String> before, Grid grid, Class<? extends Element> kind) {
    return keys.text(key).isEmpty()
        ? before.orElseThrow(() -> new InputException("it needs the key " + key))
        : grid.element(keys.text(key), kind).id();
  }

  private static Device.Terms terms(Source keys, Device.Terms before) {
    double dailySteps = keys.number("daily_steps", before.dailySteps());
    if (dailySteps != Math.rint(dailySteps)
        || (dailySteps < 1 && !keys.text("daily_steps").isEmpty())) {
      throw new InputException(
          "daily_steps must be a whole number above 0; to keep a device still, set controllable to"
              + " false");
    }
    return new Device.Terms(
        keys.flag("controllable", before.controllable()),
        keys.number("cost", before.costWeight()),
        (int) dailySteps);
  }
}
