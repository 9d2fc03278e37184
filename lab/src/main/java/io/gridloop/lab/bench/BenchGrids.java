package io.gridloop.lab.bench;

import io.gridloop.control.Setting;
import io.gridloop.control.Settings;
import io.gridloop.grid.Branch;
import io.gridloop.grid.Bus;
import io.gridloop.grid.Device;
import io.gridloop.grid.Element;
import io.gridloop.grid.Grid;
import io.gridloop.grid.OperatingPoint;
import io.gridloop.grid.Range;
import io.gridloop.grid.Rating;
import io.gridloop.job.Failure;
import io.gridloop.lab.loop.DirectLink;
import io.gridloop.scada.GridRecords;
import io.gridloop.schemas.AvroSerde;
import io.gridloop.schemas.avro.GridState;
import io.gridloop.schemas.avro.Measurement;
import io.gridloop.schemas.avro.Quality;
import io.gridloop.schemas.avro.Reading;
import io.gridloop.simulator.plant.Plant;
import io.gridloop.simulator.scenario.Equipment;
import io.gridloop.simulator.scenario.Faults;
import io.gridloop.simulator.scenario.Scenario;
import io.gridloop.simulator.telemetry.Scada;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;

/** The grids and scans that the benchmarks run on. */
public final class BenchGrids {
  static final Instant START = Instant.parse("2026-01-01T00:00:00Z");

  private static final int MIN_VIOLATIONS = 3;
  private static final int MAX_CANDIDATES = 200;
  private static final int MAX_DEVICES = 300;

  /** An overload is 5 % of the flow, up to this. */
  private static final double MAX_OVERLOAD_MVA = 7.5;

  private BenchGrids() {}

  /** With reactive limits, as a scenario has by default. */
  static Plant solved(Grid grid) {
    Plant plant = new Plant(grid, new Scenario.Physics(true, 3, Optional.empty(), 0));
    Optional<String> failure = plant.solve();
    if (failure.isPresent()) {
      plant.close();
      throw new Failure("the case has no solution: " + failure.get());
    }
    return plant;
  }

  /** The case as it is, with the default ramps where it has none, and its references' true MW. */
  static Grid asItIs(Grid read) {
    Grid grid =
        read.with(
            read.generators().stream()
                .map(
                    unit ->
                        unit.withDispatch(
                            unit.dispatch()
                                .orRamps(
                                    Settings.DEFAULTS.get(Setting.RAMP_MW_PER_S),
                                    Settings.DEFAULTS.get(Setting.RAMP_PU_PER_S))))
                .toList());
    try (Plant base = solved(grid)) {
      return grid.with(
          IntStream.range(0, grid.generators().size())
              .filter(grid::isRunning)
              .mapToObj(g -> grid.generators().get(g).withOutputMw(base.outputMw(g)))
              .toList());
    }
  }

  /**
   * For the benchmarks of transport, whose input must be quiet: without reactive limits, and with
   * the limits that the base case breaks widened.
   */
  public static Grid secure(Grid read) {
    Grid grid =
        asItIs(
            read.with(
                read.generators().stream()
                    .map(unit -> unit.withRangeMvar(Range.UNLIMITED))
                    .toList()));
    try (Plant base = solved(grid)) {
      List<Element> changed = new ArrayList<>();
      for (int i = 0; i < grid.buses().size(); i++) {
        Bus bus = grid.buses().get(i);
        double voltagePu = base.point().voltagePu[i];
        if (base.voltageExcessPu(grid.hubOf(i)) > -0.002) {
          changed.add(
              bus.withVoltageLimits(
                  bus.voltageLimitsPu().including(voltagePu - 0.01).including(voltagePu + 0.01)));
        }
      }
      for (int b = 0; b < grid.branches().size(); b++) {
        if (base.overloadMva(b) > -1) {
          changed.add(
              grid.branches()
                  .get(b)
                  .withRating(Rating.mva(1.1 * (grid.ratingMva(b) + base.overloadMva(b)) + 2)));
        }
      }
      return grid.with(changed);
    }
  }

  /**
   * Rates the busiest branches below their flows, where units can mend that, until three limits are
   * broken.
   */
  public static Grid violated(Grid given) {
    Grid grid = given;
    try (Plant base = solved(grid)) {
      OperatingPoint point = base.point();
      List<Measurement> scan = scan(base, START);
      Set<String> touched = new HashSet<>();
      int count = base.violations().size();
      Iterator<Integer> busiest =
          IntStream.range(0, grid.branches().size())
              .filter(b -> point.flowMva(2 * b) > 0 && base.overloadMva(b) <= 0)
              .boxed()
              .sorted(Comparator.comparingDouble(b -> -point.flowMva(2 * b)))
              .limit(MAX_CANDIDATES)
              .iterator();
      while (count < MIN_VIOLATIONS && busiest.hasNext()) {
        int b = busiest.next();
        Branch branch = grid.branches().get(b);
        double flowMva = point.flowMva(point.moreLoadedEnd(grid, b));
        Grid trial =
            grid.with(
                branch.withRating(
                    Rating.mva(flowMva - Math.min(0.05 * flowMva, MAX_OVERLOAD_MVA))));
        if (!touched.contains(branch.fromBus())
            && !touched.contains(branch.toBus())
            && canMend(trial, branch.id(), scan)) {
          grid = trial;
          touched.addAll(List.of(branch.fromBus(), branch.toBus()));
          count++;
        }
      }
      if (count < MIN_VIOLATIONS) {
        throw new Failure(
            "this grid has no three branches, apart from each other, whose overloads its units can"
                + " clear");
      }
      return grid;
    }
  }

  private static boolean canMend(Grid grid, String branch, List<Measurement> scan) {
    try (DirectLink link = new DirectLink(Settings.DEFAULTS)) {
      return link
          .exchange(START, GridRecords.model(grid, "bench", START), scan)
          .decisions()
          .stream()
          .anyMatch(
              decision ->
                  decision.getEstimatedClearS() != null
                      ? decision.getEstimatedClearS() < 600
                      : decision.getState() == GridState.BEYOND_REACH
                          && decision.getViolations().stream()
                              .anyMatch(
                                  violation ->
                                      violation.getElement().equals(branch)
                                          && violation.getRemaining() == null));
    }
  }

  /** One scan, as one record per element. */
  static List<Measurement> scan(Plant state, Instant time) {
    return new Scada(
            state,
            Scenario.Reporting.EVERY_ELEMENT,
            Faults.NONE,
            Equipment.IDEAL,
            new Random(0),
            false)
        .scan(0, time);
  }

  /** The scan's records at another time. */
  static List<Measurement> restamped(List<Measurement> scan, Instant time) {
    return scan.stream()
        .map(
            record ->
                new Measurement(
                    record.getSource(),
                    record.getReadings().stream()
                        .map(
                            reading ->
                                new Reading(
                                    reading.getElement(),
                                    reading.getQuantity(),
                                    reading.getValue(),
                                    time,
                                    Quality.GOOD))
                        .toList(),
                    null,
                    AvroSerde.FORMAT_VERSION))
        .toList();
  }

  /** Offers up to 300 devices, of each kind in turn, at evenly spread places. */
  static Grid withDevices(Grid grid) {
    List<Bus> loaded =
        IntStream.range(0, grid.buses().size())
            .filter(grid::isLiveHub)
            .mapToObj(grid.buses()::get)
            .filter(bus -> bus.loadMw() > 5)
            .toList();
    List<Branch> live =
        IntStream.range(0, grid.branches().size())
            .filter(grid::isLive)
            .mapToObj(grid.branches()::get)
            .toList();
    int count = Math.min(MAX_DEVICES, Math.min(loaded.size(), live.size()));
    Device.Kind[] kinds = Device.Kind.values();
    return grid.withDevices(
        IntStream.range(0, count)
            .mapToObj(
                i -> {
                  Device.Kind kind = kinds[i % kinds.length];
                  String id = "device-" + i;
                  String bus = loaded.get(i * loaded.size() / count).id();
                  Branch branch = live.get(i * live.size() / count);
                  Range steps = new Range(-5, 5);
                  return switch (kind) {
                    case BATTERY ->
                        new Device(
                            id,
                            kind,
                            bus,
                            "",
                            new Range(-30, 30),
                            0,
                            1,
                            0,
                            2,
                            60,
                            30,
                            Device.Terms.OFFERED);
                    case HVDC ->
                        new Device(
                            id,
                            kind,
                            branch.fromBus(),
                            branch.toBus(),
                            new Range(-50, 50),
                            0,
                            1,
                            0,
                            1,
                            0,
                            0,
                            Device.Terms.OFFERED);
                    case PHASE_SHIFTER -> Device.stepped(id, kind, branch.id(), 0.5, steps, 10);
                    case TAP_CHANGER -> Device.stepped(id, kind, branch.id(), 0.005, steps, 10);
                    case SHUNT -> Device.stepped(id, kind, bus, 5, steps, 30);
                    case SHEDDABLE_LOAD -> Device.stepped(id, kind, bus, 1, new Range(0, 5), 4);
                  };
                })
            .map(device -> device.withControllable(true))
            .toList());
  }
}
