package io.gridloop.control.internal.levers;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.gridloop.control.Cycle.Move;
import io.gridloop.control.Setting;
import io.gridloop.control.Settings;
import io.gridloop.control.internal.estimation.Estimate;
import io.gridloop.control.internal.sensitivity.Agc;
import io.gridloop.control.internal.sensitivity.Linearization;
import io.gridloop.control.internal.windows.Frame;
import io.gridloop.grid.Device;
import io.gridloop.grid.Devices;
import io.gridloop.grid.Dispatch;
import io.gridloop.grid.Generator;
import io.gridloop.grid.Grid;
import io.gridloop.grid.Range;
import io.gridloop.grid.equations.AcJacobian;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.function.Supplier;

/** Finds the levers of every kind. */
public final class Levers {
  /** What the moves of one cycle may take in a record, so that a broker's default limit holds. */
  private static final int MAX_MOVE_BYTES = 600_000;

  private static final int BYTES_PER_MOVE = 22;

  private Levers() {}

  /** In the order of their ids. */
  public static List<Lever> all(Estimate estimate, AcJacobian jacobian, Settings settings) {
    List<Lever> levers = new ArrayList<>();
    UnitOutput.addAll(estimate, settings, levers);
    VoltageTarget.addAll(estimate, jacobian, settings, levers);
    addDevices(estimate, jacobian, settings, levers);
    return mayOverflow(estimate.grid()) ? asManyAsFit(levers) : levers;
  }

  /** The same, found when they are first asked for, since that takes a factorization. */
  public static Supplier<List<Lever>> whenNeeded(
      Estimate estimate, Linearization linearization, Settings settings) {
    List<List<Lever>> found = new ArrayList<>(1);
    return () -> {
      if (found.isEmpty()) {
        found.add(all(estimate, linearization.at(estimate), settings));
      }
      return found.get(0);
    };
  }

  /** Those that are offered, have an effect, and whose position is known. */
  private static void addDevices(
      Estimate estimate, AcJacobian jacobian, Settings settings, List<Lever> levers) {
    Grid grid = estimate.grid();
    Devices devices = grid.devices();
    Map<Integer, Map<Integer, Double>> balancing = new HashMap<>();
    IntFunction<Map<Integer, Double>> perMwIn =
        island -> balancing.computeIfAbsent(island, unused -> answerToOneMwLess(estimate, island));
    for (int d = 0; d < devices.size(); d++) {
      if (devices.get(d).terms().controllable()
          && devices.isLive(grid, d)
          && !Double.isNaN(estimate.position(d))) {

        (devices.get(d).kind().isStepped()
                ? SteppedDevice.of(d, jacobian.device(d), estimate, settings, perMwIn)
                : PowerDevice.of(d, jacobian.device(d), estimate, settings))
            .ifPresent(levers::add);
      }
    }
  }

  /** By bus, what AGC changes when an island's load falls by 1 MW. */
  private static Map<Integer, Double> answerToOneMwLess(Estimate estimate, int island) {
    Grid grid = estimate.grid();
    double[] imbalances = new double[grid.references().length];
    imbalances[island] = -1;
    Map<Integer, Double> byBus = new TreeMap<>();
    Agc.sharing(estimate, imbalances)
        .mw()
        .forEach(
            (unit, share) -> {
              if (grid.islandOf(grid.busOfGenerator(unit)) == island) {
                byBus.merge(grid.busOfGenerator(unit), share, Double::sum);
              }
            });
    return byBus;
  }

  /** Of the lever with this id. */
  public static Lever.Control controlOf(Grid grid, int id) {
    int bus = id - grid.generators().size();
    int device = bus - grid.buses().size();
    return device >= 0
        ? control(grid, device, grid.devices().get(device).kind() == Device.Kind.BATTERY)
        : bus >= 0 ? VoltageTarget.control(grid, bus) : UnitOutput.control(grid, id);
  }

  /** Where a unit or a device is connected. */
  public static int hubOf(Grid grid, String element) {
    int device = grid.devices().indexOf(element);
    return device >= 0
        ? grid.hubOf(grid.devices().busOf(device))
        : grid.busOfGenerator(grid.positionOf(grid.element(element)));
  }

  /** Of the lever that moves an element in this way; empty if the grid has no such lever. */
  public static OptionalInt idOf(Grid grid, Move.Kind kind, String element) {
    if (!isOffered(grid, element)
        || (kind == Move.Kind.DEVICE) != (grid.devices().indexOf(element) >= 0)) {
      return OptionalInt.empty();
    } else if (kind == Move.Kind.DEVICE) {
      return OptionalInt.of(control(grid, grid.devices().indexOf(element), false).id());
    }
    int unit = grid.positionOf(grid.element(element));
    int held = grid.regulatedBus(grid.busOfGenerator(unit));
    return kind == Move.Kind.ACTIVE_POWER
        ? OptionalInt.of(unit)
        : held < 0 ? OptionalInt.empty() : OptionalInt.of(grid.generators().size() + held);
  }

  /**
   * Whether a device, or a unit in service, is the controller's to move, even if it cannot be seen
   * or reached now.
   */
  public static boolean isOffered(Grid grid, String element) {
    int device = grid.devices().indexOf(element);
    return device >= 0
        ? grid.devices().get(device).terms().controllable()
        : grid.ordinalOf(element) >= 0
            && grid.element(element) instanceof Generator unit
            && unit.inService()
            && unit.dispatch().controllable()
            && !grid.isReference(grid.busOfGenerator(grid.positionOf(unit)));
  }

  /** Of what a move sets; NaN if it is not known. */
  public static double readingOf(Estimate estimate, Move move) {
    Grid grid = estimate.grid();
    int id = idOf(grid, move.kind(), move.generator()).orElse(-1);
    int bus = id - grid.generators().size();
    return id < 0
        ? Double.NaN
        : switch (move.kind()) {
          case ACTIVE_POWER -> estimate.outputMw(id);
          case VOLTAGE -> estimate.targetPu(bus);
          case DEVICE -> estimate.position(bus - grid.buses().size());
        };
  }

  /** Whether a unit's reading is less than a cycle old, so that no step has been made since. */
  public static boolean isReadLately(Estimate estimate, Move move) {
    Frame frame = estimate.frame();
    int unit = idOf(estimate.grid(), Move.Kind.ACTIVE_POWER, move.generator()).orElse(-1);
    return unit < 0
        || frame.nowMs() - frame.currentMs(frame.points().outputMw(unit))
            < (frame.window().endMs() - frame.window().startMs()) / 2;
  }

  /**
   * Whether a lever is a voltage target whose regulators could be at a reactive limit without a
   * reading to show it.
   */
  public static boolean maySaturateUnseen(Estimate estimate, Lever lever) {
    return lever.kind() == Move.Kind.VOLTAGE
        && Arrays.stream(estimate.grid().regulatorsOf(lever.bus()))
            .anyMatch(
                at ->
                    Double.isNaN(estimate.regulatorMvar(at))
                        && !estimate
                            .grid()
                            .regulatorRangeMvar(at)
                            .orElse(Range.UNLIMITED)
                            .equals(Range.UNLIMITED));
  }

  /** Whether a battery's MW and energy are both known. */
  public static boolean isRead(Estimate estimate, String battery) {
    int device = estimate.grid().devices().indexOf(battery);
    return !Double.isNaN(estimate.position(device))
        && estimate.frame().has(estimate.frame().points().storedMwh(device));
  }

  /** Of a device. Its id comes after those of the units and the voltage targets. */
  static Lever.Control control(Grid grid, int d, boolean isPower) {
    return new Lever.Control(
        grid.generators().size() + grid.buses().size() + d,
        Move.Kind.DEVICE,
        d,
        grid.hubOf(grid.devices().busOf(d)),
        isPower,
        () -> List.of(grid.devices().get(d).id()));
  }

  static Dispatch dispatch(Generator unit, Settings settings) {
    return unit.dispatch()
        .orRamps(settings.get(Setting.RAMP_MW_PER_S), settings.get(Setting.RAMP_PU_PER_S));
  }

  private static boolean mayOverflow(Grid grid) {
    long bytes = 0;
    for (Generator unit : grid.generators()) {
      bytes += 2L * (BYTES_PER_MOVE + 3L * unit.id().length());
    }
    for (Device device : grid.devices().all()) {
      bytes += BYTES_PER_MOVE + 3L * device.id().length();
    }
    return bytes > MAX_MOVE_BYTES;
  }

  /** A command is one record, so of too many levers those that do the most in a cycle are kept. */
  private static List<Lever> asManyAsFit(List<Lever> levers) {
    List<Lever> kept = new ArrayList<>();
    int bytes = 0;
    for (Lever lever :
        levers.stream()
            .sorted(Comparator.comparingDouble(each -> -each.travel().scale() * each.price()))
            .toList()) {
      for (String element : lever.elements()) {
        bytes += BYTES_PER_MOVE + element.getBytes(UTF_8).length;
      }
      if (bytes <= MAX_MOVE_BYTES) {
        kept.add(lever);
      }
    }
    kept.sort(Comparator.comparingInt(Lever::id));
    return kept;
  }
}
