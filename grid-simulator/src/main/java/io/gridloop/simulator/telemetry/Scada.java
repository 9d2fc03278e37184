package io.gridloop.simulator.telemetry;

import io.gridloop.grid.Device;
import io.gridloop.grid.Grid;
import io.gridloop.grid.OperatingPoint;
import io.gridloop.schemas.AvroSerde;
import io.gridloop.schemas.avro.Measurement;
import io.gridloop.schemas.avro.Quality;
import io.gridloop.schemas.avro.Quantity;
import io.gridloop.schemas.avro.Reading;
import io.gridloop.simulator.plant.DeviceStates;
import io.gridloop.simulator.plant.Plant;
import io.gridloop.simulator.scenario.Equipment;
import io.gridloop.simulator.scenario.Faults;
import io.gridloop.simulator.scenario.Scenario;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.DoubleSupplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Scans the plant into measurement records.
 *
 * <p>Each bus is a substation and a source, which reports the bus, its units, and the branches that
 * start there. With one record per scan, there is one source for all. Open branches and stopped
 * units report zeros and no status, so a lost switching record has to be inferred. A breaker
 * reports its position alone, and an element that is not metered reports nothing.
 */
public final class Scada {
  private static final String WHOLE_GRID = "ems";

  /** The meters of one element. {@code branch} is -1 for other elements. */
  private record Bay(String station, int branch, List<Meter> meters) {}

  private final List<Bay> bays = new ArrayList<>();
  private final Scenario.Reporting reporting;
  private final Faults faults;
  private final Equipment equipment;
  private final Random random;
  private final Random errors;
  private final List<Instrument> late = new ArrayList<>();
  private final Grid model;
  private final long stations;
  private int nextHeartbeatS;

  public Scada(
      Plant plant,
      Scenario.Reporting reporting,
      Faults faults,
      Equipment equipment,
      Random random,
      boolean scheduled) {
    this.equipment = equipment;
    // Its own stream, so that faults fall alike on any equipment.
    errors = new Random(new SplittableRandom(~faults.seed()).nextLong());
    this.reporting = reporting;
    this.faults = faults;
    this.random = random;
    model = plant.grid();
    OperatingPoint point = plant.point();
    if (plant.frequencyHz().isPresent()) {
      bays.add(
          new Bay(
              station(model.slack()),
              -1,
              List.of(meter("", Quantity.FREQUENCY_HZ, () -> plant.frequencyHz().orElseThrow()))));
    }
    IntStream.range(0, model.buses().size())
        .filter(bus -> model.buses().get(bus).metered())
        .forEach(
            bus -> {
              String id = station(bus);
              bays.add(
                  new Bay(
                      id,
                      -1,
                      List.of(
                          meter(id, Quantity.V_PU, () -> point.voltagePu[bus]),
                          meter(id, Quantity.P_MW, () -> plant.loadMw(bus)),
                          meter(id, Quantity.Q_MVAR, () -> plant.loadMvar(bus)))));
            });
    IntStream.range(0, model.generators().size())
        .filter(g -> model.generators().get(g).metered())
        .forEach(
            g -> {
              String id = model.generators().get(g).id();
              bays.add(
                  new Bay(
                      station(model.busOfGenerator(g)),
                      -1,
                      List.of(
                          meter(id, Quantity.P_MW, () -> plant.outputMw(g)),
                          meter(id, Quantity.Q_MVAR, () -> plant.outputMvar(g)),
                          meter(id, Quantity.V_TARGET_PU, () -> plant.targetPu(g)),
                          meter(
                              id,
                              Quantity.SCHEDULE,
                              () -> scheduled ? plant.scheduleMw(g) : Double.NaN))));
            });
    IntStream.range(0, model.devices().size())
        .filter(d -> model.devices().get(d).terms().controllable())
        .forEach(
            d ->
                bays.add(
                    new Bay(
                        station(model.devices().busOf(d)),
                        -1,
                        metersOfDevice(plant.devices(), d))));
    IntStream.range(0, model.branches().size())
        .filter(b -> model.branches().get(b).metered())
        .forEach(
            b -> {
              String id = model.branches().get(b).id();
              bays.add(
                  new Bay(
                      station(model.busOfEnd(2 * b)),
                      b,
                      model.branches().get(b).isBreaker()
                          ? List.of(
                              meter(
                                  id,
                                  Quantity.IN_SERVICE,
                                  () -> plant.grid().branches().get(b).inService() ? 1 : 0))
                          : List.of(
                              meter(id, Quantity.P_FROM_MW, () -> point.flowMw[2 * b]),
                              meter(id, Quantity.Q_FROM_MVAR, () -> point.flowMvar[2 * b]),
                              meter(id, Quantity.P_TO_MW, () -> point.flowMw[2 * b + 1]),
                              meter(id, Quantity.Q_TO_MVAR, () -> point.flowMvar[2 * b + 1]))));
            });
    stations = bays.stream().map(Bay::station).distinct().count();
  }

  /** Steps and energy are counted, not measured. */
  private List<Meter> metersOfDevice(DeviceStates states, int d) {
    Device device = model.devices().get(d);
    Equipment.Meters exact = Equipment.IDEAL.metersOf(device.id());
    return List.of(
        new Meter(
            device.id(),
            Quantity.POSITION,
            List.of(),
            instrument(
                () -> states.position(d),
                Quantity.POSITION,
                device.kind().isStepped() ? exact : equipment.metersOf(device.id()))),
        new Meter(
            device.id(),
            Quantity.STORED_MWH,
            List.of(),
            instrument(
                () -> device.kind() == Device.Kind.BATTERY ? states.storedMwh(d) : Double.NaN,
                Quantity.STORED_MWH,
                exact)));
  }

  private String station(int bus) {
    return model.buses().get(bus).id();
  }

  private Meter meter(String element, Quantity quantity, DoubleSupplier truth) {
    Equipment.Meters kind =
        (quantity == Quantity.SCHEDULE ? Equipment.IDEAL : equipment).metersOf(element);
    boolean fitted =
        element.isEmpty() || Instrument.reports(kind, model.element(element), quantity);
    return new Meter(
        element,
        quantity,
        faults.schedule(),
        instrument(fitted ? truth : () -> Double.NaN, quantity, kind));
  }

  private Instrument instrument(DoubleSupplier truth, Quantity quantity, Equipment.Meters kind) {
    Instrument instrument = new Instrument(truth, quantity, kind, errors);
    if (instrument.isLate()) {
      late.add(instrument);
    }
    return instrument;
  }

  /** Call in every second, before any scan of that second. */
  public void watch() {
    late.forEach(Instrument::sample);
  }

  /** The records of one scan, taken at the given second of the run and time of the grid. */
  public List<Measurement> scan(int second, Instant time) {
    Set<Integer> stale =
        faults.staleBranches() == 0
            ? Set.of()
            : random
                .ints(0, model.branches().size())
                .distinct()
                .limit(faults.staleBranches())
                .boxed()
                .collect(Collectors.toSet());
    boolean heartbeat = reporting.heartbeatS() > 0 && second >= nextHeartbeatS;
    nextHeartbeatS = heartbeat ? second + reporting.heartbeatS() : nextHeartbeatS;
    List<Measurement> records = new ArrayList<>();
    Map<String, Instant> heartbeats = new LinkedHashMap<>();
    for (Bay bay : bays) {
      Instant stationTime = clockOf(bay.station(), second, time);
      if (stationTime != null) {
        List<Reading> readings =
            read(
                bay,
                second,
                stationTime,
                stale.contains(bay.branch()) || isFrozen(bay.station(), second));
        if (!readings.isEmpty()) {
          records.add(new Measurement(bay.station(), readings, null, AvroSerde.FORMAT_VERSION));
        }
        if (heartbeat) {
          heartbeats.put(bay.station(), stationTime);
        }
      }
    }
    if (reporting.recordPerScan()) {
      return merged(
          records,
          !heartbeats.isEmpty() && heartbeats.size() == stations
              ? Collections.min(heartbeats.values())
              : null);
    }
    heartbeats.forEach(
        (station, at) ->
            records.add(new Measurement(station, List.of(), at, AvroSerde.FORMAT_VERSION)));
    return records;
  }

  private List<Reading> read(Bay bay, int second, Instant time, boolean stale) {
    List<Reading> readings = new ArrayList<>(bay.meters().size());
    for (Meter meter : bay.meters()) {
      double value = meter.read(second, stale, faults, random);
      Quality quality = meter.quality(second);
      if (!Double.isNaN(value)
          && (reporting.heartbeatS() == 0 || meter.isException(value, quality, reporting))) {
        readings.add(
            new Reading(tagOf(meter.element, second), meter.quantity, value, time, quality));
      }
    }
    return readings;
  }

  private boolean isFrozen(String station, int second) {
    for (Faults.Scheduled scheduled : faults.schedule()) {
      if (scheduled.covers(second)
          && scheduled.fault() instanceof Faults.Frozen frozen
          && includes(frozen.sources(), station)) {
        return true;
      }
    }
    return false;
  }

  /** The name under which an element's values are sent. */
  private String tagOf(String element, int second) {
    for (Faults.Scheduled scheduled : faults.schedule()) {
      if (scheduled.covers(second)
          && scheduled.fault() instanceof Faults.Swapped pair
          && (pair.branch().equals(element) || pair.other().equals(element))) {
        return pair.branch().equals(element) ? pair.other() : pair.branch();
      }
    }
    return element;
  }

  /** One record, or as few as a broker with default limits takes. */
  private static List<Measurement> merged(List<Measurement> records, @Nullable Instant heartbeat) {
    List<Measurement> merged = new ArrayList<>();
    List<Reading> readings = new ArrayList<>();
    int bytes = 0;
    for (Measurement record : records) {
      if (bytes > 600_000) {
        merged.add(new Measurement(WHOLE_GRID, readings, null, AvroSerde.FORMAT_VERSION));
        readings = new ArrayList<>();
        bytes = 0;
      }
      readings.addAll(record.getReadings());
      bytes +=
          record.getReadings().size() * (20 + record.getReadings().get(0).getElement().length());
    }
    if (!readings.isEmpty() || heartbeat != null) {
      merged.add(new Measurement(WHOLE_GRID, readings, heartbeat, AvroSerde.FORMAT_VERSION));
    }
    return merged;
  }

  /** What the station's clock shows; null while it is blacked out. */
  private @Nullable Instant clockOf(String station, int second, Instant time) {
    Instant shown = time;
    for (Faults.Scheduled scheduled : faults.schedule()) {
      if (scheduled.covers(second)
          && scheduled.fault() instanceof Faults.Blackout blackout
          && includes(blackout.sources(), station)) {
        return null;
      }
      if (scheduled.covers(second)
          && scheduled.fault() instanceof Faults.Skew skew
          && includes(skew.sources(), station)) {
        shown = shown.plusMillis(Math.round(1000 * skew.seconds()));
      }
    }
    return shown;
  }

  private static boolean includes(Set<String> sources, String station) {
    return sources.isEmpty() || sources.contains(station);
  }
}
