package io.gridloop.simulator.scoring;

import io.gridloop.grid.Devices;
import io.gridloop.grid.Dispatch;
import io.gridloop.grid.Generator;
import io.gridloop.grid.Grid;
import io.gridloop.grid.Range;
import io.gridloop.schemas.avro.AgcCommand;
import io.gridloop.schemas.avro.DeviceSetPoint;
import io.gridloop.schemas.avro.Measurement;
import io.gridloop.schemas.avro.Quality;
import io.gridloop.schemas.avro.Quantity;
import io.gridloop.schemas.avro.Reading;
import io.gridloop.schemas.avro.SetPoint;
import io.gridloop.simulator.plant.Plant;
import io.gridloop.simulator.plant.Units;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.stream.Stream;

/**
 * Checks, from the plant's side, every command that is applied.
 *
 * <p>A set-point keeps its ramp if the unit can reach it from where it was at one of its last
 * reports, by the end of the commanded cycle and the lead that the settings allow.
 */
public final class CommandMonitor {
  private static final int REMEMBERED_REPORTS = 2;
  private static final int KEPT_REPORTS = 16;
  private static final int MAX_BREACHES = 100;
  private static final double ROUNDING = 1e-6;

  private record Report(Instant time, double value) {}

  private final int cycleS;
  private final double leadS;
  private final Map<String, NavigableMap<Instant, Double>> outputs = new HashMap<>();
  private final Map<String, NavigableMap<Instant, Double>> targets = new HashMap<>();
  private final List<String> breaches = new ArrayList<>();
  private long lastSequence = Long.MIN_VALUE;

  public CommandMonitor(int cycleS, double leadS) {
    this.leadS = leadS;
    this.cycleS = cycleS;
  }

  /** Notes a record that reached the controller. */
  public void delivered(Measurement measurement, Grid grid) {
    for (Reading reading : measurement.getReadings()) {
      if (reading.getQuality() != Quality.GOOD) {
        continue;
      }
      boolean ofUnit =
          reading.getQuantity() == Quantity.P_MW || reading.getQuantity() == Quantity.V_TARGET_PU;
      if (ofUnit
          ? Units.controlledUnit(grid, reading.getElement()) >= 0
          : reading.getQuantity() == Quantity.V_PU
              && grid.regulatorsOf(grid.ordinalOf(reading.getElement())).length > 0) {
        NavigableMap<Instant, Double> reports =
            (reading.getQuantity() == Quantity.P_MW ? outputs : targets)
                .computeIfAbsent(reading.getElement(), id -> new TreeMap<>());
        reports.put(reading.getTime(), reading.getValue());
        if (reports.size() > KEPT_REPORTS) {
          reports.pollFirstEntry();
        }
      }
    }
  }

  /** Call before the plant obeys. */
  public void applied(AgcCommand command, int second, Instant now, Plant plant) {
    check(
        command.getSequence() > lastSequence,
        second,
        "a command was applied twice or out of order");
    check(now.isBefore(command.getExpiresAt()), second, "a command was applied after its expiry");
    lastSequence = Math.max(lastSequence, command.getSequence());
    command.getDeviceSetPoints().forEach(setPoint -> checkDevice(setPoint, second, plant));
    Grid grid = plant.grid();
    for (SetPoint setPoint : command.getSetPoints()) {
      String id = setPoint.getGenerator();
      int g = Units.controlledUnit(grid, id);
      if (g < 0) {
        continue;
      }
      Generator unit = grid.generators().get(g);
      Dispatch dispatch = unit.dispatch();
      if (setPoint.getPMw() != null) {
        List<Report> reports =
            lastReports(outputs, id, command, new Report(now, plant.outputMw(g)));
        check(
            keepsRange(unit.rangeMw(), setPoint.getPMw(), reports),
            second,
            id + " was sent outside its MW range");
        check(
            keepsRamp(
                reports,
                setPoint.getPMw(),
                dispatch.rampUpMwPerS(),
                dispatch.rampDownMwPerS(),
                command),
            second,
            id + " was sent beyond its MW ramp");
      }
      if (setPoint.getVTargetPu() != null) {
        // A bus's voltage is a report of its target too, and so is any other unit that holds it.
        int held =
            grid.isRegulating(g)
                ? grid.regulatedBus(grid.busOfGenerator(g))
                : grid.busOfGenerator(g);
        List<Report> reports =
            Stream.concat(
                    Stream.of(grid.buses().get(held).id()),
                    grid.unitsRegulating(held).mapToObj(other -> grid.generators().get(other).id()))
                .flatMap(
                    witness ->
                        lastReports(targets, witness, command, new Report(now, plant.targetPu(g)))
                            .stream())
                .toList();
        check(
            keepsRange(grid.voltageLimitsPu(held), setPoint.getVTargetPu(), reports),
            second,
            id + " was sent outside its voltage range");
        check(
            keepsRamp(
                reports,
                setPoint.getVTargetPu(),
                dispatch.rampPuPerS(),
                dispatch.rampPuPerS(),
                command),
            second,
            id + " was sent beyond its voltage ramp");
      }
    }
  }

  private void checkDevice(DeviceSetPoint setPoint, int second, Plant plant) {
    Devices devices = plant.grid().devices();
    int d = devices.indexOf(setPoint.getDevice());
    boolean offered = d >= 0 && devices.get(d).terms().controllable();
    check(offered, second, setPoint.getDevice() + " was commanded, but is not offered");
    if (offered) {
      double position = setPoint.getPosition();
      check(
          devices.get(d).range().excess(position) <= ROUNDING,
          second,
          setPoint.getDevice() + " was sent outside its range");
      check(
          !devices.get(d).kind().isStepped()
              || (position == Math.rint(position)
                  && Math.abs(position - plant.devices().position(d)) <= 1),
          second,
          setPoint.getDevice() + " was not sent one whole step");
    }
  }

  private static List<Report> lastReports(
      Map<String, NavigableMap<Instant, Double>> all,
      String unit,
      AgcCommand command,
      Report present) {
    Stream<Report> reported =
        all
            .getOrDefault(unit, new TreeMap<>())
            .headMap(command.getIssuedAt(), true)
            .descendingMap()
            .entrySet()
            .stream()
            .limit(REMEMBERED_REPORTS)
            .map(entry -> new Report(entry.getKey(), entry.getValue()));
    return Stream.concat(Stream.of(present), reported).toList();
  }

  /** A unit that was found outside its range may be asked to come back only part of the way. */
  private static boolean keepsRange(Range range, double value, List<Report> reports) {
    return reports.stream()
        .anyMatch(report -> range.including(report.value()).excess(value) <= ROUNDING);
  }

  private boolean keepsRamp(
      List<Report> reports, double value, double upPerS, double downPerS, AgcCommand command) {
    return reports.stream()
        .anyMatch(
            report -> {
              double seconds =
                  cycleS
                      + leadS
                      + Math.max(
                          0,
                          Duration.between(report.time(), command.getIssuedAt()).toMillis()
                              / 1000.0);
              return new Range(-downPerS * seconds, upPerS * seconds).excess(value - report.value())
                  <= ROUNDING;
            });
  }

  private void check(boolean holds, int second, String breach) {
    if (!holds && breaches.size() < MAX_BREACHES) {
      breaches.add(second + " s: " + breach);
    }
  }

  public List<String> breaches() {
    return List.copyOf(breaches);
  }
}
