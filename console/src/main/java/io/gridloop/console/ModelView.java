package io.gridloop.console;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.gridloop.schemas.avro.Availability;
import io.gridloop.schemas.avro.BranchSpec;
import io.gridloop.schemas.avro.BusSpec;
import io.gridloop.schemas.avro.DeviceKind;
import io.gridloop.schemas.avro.DeviceSpec;
import io.gridloop.schemas.avro.GeneratorSpec;
import io.gridloop.schemas.avro.ModelPart;
import io.gridloop.schemas.avro.Quality;
import io.gridloop.schemas.avro.Quantity;
import io.gridloop.schemas.avro.RatingChange;
import io.gridloop.schemas.avro.RatingSpec;
import io.gridloop.schemas.avro.RatingUnit;
import io.gridloop.schemas.avro.Reading;
import io.gridloop.schemas.avro.Switching;
import io.gridloop.schemas.avro.ValueUnit;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;

/** One grid's model as the console needs it, with the switchings and ratings since. */
final class ModelView {
  final List<BusSpec> buses;
  final List<BranchSpec> branches;
  final List<GeneratorSpec> units;
  final Trace.Names names;
  final Map<String, Integer> busIndex;
  final Map<String, Integer> branchIndex;
  final Map<String, Integer> unitIndex;
  final Set<String> outOfService = new HashSet<>();
  private final Map<String, Optional<RatingSpec>> ratings = new HashMap<>();
  private final Map<String, DeviceSpec> devices = new LinkedHashMap<>();
  private final Set<String> offered = new HashSet<>();
  private final Map<String, Double> positions = new HashMap<>();
  private final Map<String, Double> storedMwh = new HashMap<>();

  ModelView(Collection<ModelPart> parts) {
    buses = parts.stream().flatMap(part -> part.getBuses().stream()).toList();
    busIndex = index(buses, BusSpec::getId);
    branches =
        parts.stream()
            .flatMap(part -> part.getBranches().stream())
            .filter(
                branch ->
                    busIndex.containsKey(branch.getFromBus())
                        && busIndex.containsKey(branch.getToBus()))
            .toList();
    branchIndex = index(branches, BranchSpec::getId);
    units =
        parts.stream()
            .flatMap(part -> part.getGenerators().stream())
            .filter(unit -> busIndex.containsKey(unit.getBus()))
            .toList();
    unitIndex = index(units, GeneratorSpec::getId);
    parts.stream()
        .flatMap(part -> part.getDevices().stream())
        .filter(
            device ->
                busIndex.containsKey(device.getElement())
                    || branchIndex.containsKey(device.getElement()))
        .forEach(device -> devices.put(device.getId(), device));
    devices.values().stream()
        .filter(DeviceSpec::getControllable)
        .forEach(device -> offered.add(device.getId()));
    names =
        new Trace.Names(
            branches.stream().map(BranchSpec::getId).toList(),
            buses.stream().map(BusSpec::getId).toList(),
            units.stream().map(GeneratorSpec::getId).toList(),
            buses.stream().map(BusSpec::getMinVoltagePu).toList(),
            buses.stream().map(BusSpec::getMaxVoltagePu).toList());
    branches.stream()
        .filter(branch -> !branch.getInService())
        .forEach(branch -> outOfService.add(branch.getId()));
    units.stream()
        .filter(unit -> !unit.getInService())
        .forEach(unit -> outOfService.add(unit.getId()));
  }

  private static <T> Map<String, Integer> index(List<T> elements, Function<T, String> id) {
    Map<String, Integer> index = new HashMap<>();
    IntStream.range(0, elements.size()).forEach(i -> index.put(id.apply(elements.get(i)), i));
    return index;
  }

  void apply(Object change) {
    if (change instanceof RatingChange rerated && branchIndex.containsKey(rerated.getBranch())) {
      ratings.put(rerated.getBranch(), Optional.ofNullable(rerated.getRating()));
    } else if (change instanceof Availability offer && devices.containsKey(offer.getGenerator())) {
      if (offer.getControllable()) {
        offered.add(offer.getGenerator());
      } else {
        offered.remove(offer.getGenerator());
      }
    } else if (change instanceof Switching switching && switching.getInService()) {
      outOfService.remove(switching.getElement());
    } else if (change instanceof Switching switching
        && (branchIndex.containsKey(switching.getElement())
            || unitIndex.containsKey(switching.getElement()))) {
      outOfService.add(switching.getElement());
    }
  }

  /** Keeps the latest reading of each device. */
  void note(Reading reading) {
    if ((reading.getQuantity() == Quantity.POSITION || reading.getQuantity() == Quantity.STORED_MWH)
        && reading.getQuality() == Quality.GOOD
        && Double.isFinite(reading.getValue())
        && devices.containsKey(reading.getElement())) {
      (reading.getQuantity() == Quantity.POSITION ? positions : storedMwh)
          .put(reading.getElement(), reading.getValue());
    }
  }

  boolean isStepped(String device) {
    return devices.containsKey(device) && devices.get(device).getStepS() > 0;
  }

  /** For example "step 2", or "12.5 MW". */
  String position(String device, double value) {
    DeviceSpec spec = devices.get(device);
    return !isStepped(device) || spec == null
        ? String.format(Locale.ROOT, "%.1f MW", value)
        : spec.getKind() == DeviceKind.SHEDDABLE_LOAD
            ? Words.plain(value * spec.getStepSize(), 4) + " MW shed"
            : "step " + Math.round(value);
  }

  /** Those that are offered. */
  ArrayNode deviceStates() {
    ArrayNode list = Json.MAPPER.createArrayNode();
    devices.values().stream()
        .filter(device -> offered.contains(device.getId()))
        .forEach(
            device -> {
              Double position = positions.get(device.getId());
              Double stored = storedMwh.get(device.getId());
              list.addObject()
                  .put("element", device.getId())
                  .put("inUse", position != null && Math.abs(position) > 0.05)
                  .put(
                      "text",
                      Words.of(device.getKind())
                          + ", "
                          + (position == null ? "no reading" : position(device.getId(), position))
                          + (stored == null
                              ? ""
                              : String.format(
                                  Locale.ROOT,
                                  ", %.1f of %.1f MWh",
                                  stored,
                                  device.getEnergyMwh())));
            });
    return list;
  }

  int bus(String id) {
    return requireNonNull(busIndex.get(id));
  }

  private Optional<RatingSpec> rating(int branch) {
    return ratings.getOrDefault(
        branches.get(branch).getId(), Optional.ofNullable(branches.get(branch).getRating()));
  }

  /** NaN for an unrated branch. */
  double loadingPercent(int branch, double mva, double voltagePu) {
    RatingSpec rating = rating(branch).orElse(null);
    if (rating == null || rating.getUnit() != RatingUnit.AMPERE) {
      return rating == null ? Double.NaN : 100 * mva / rating.getLimit();
    }
    double kv =
        buses.get(bus(branches.get(branch).getFromBus())).getBaseKv()
            * (voltagePu > 0 ? voltagePu : 1);
    return 100 * 1000 * mva / (Math.sqrt(3) * kv) / rating.getLimit();
  }

  ValueUnit unitOf(String element) {
    Integer branch = branchIndex.get(element);
    return branch == null
        ? ValueUnit.PU
        : rating(branch).filter(rating -> rating.getUnit() == RatingUnit.AMPERE).isPresent()
            ? ValueUnit.AMPERE
            : ValueUnit.MVA;
  }

  ObjectNode toJson() {
    ObjectNode json = Json.object();
    ArrayNode busList = json.putArray("buses");
    buses.forEach(
        bus ->
            busList
                .addObject()
                .put("id", bus.getId())
                .put("name", bus.getName())
                .put("min", Math.max(0, bus.getMinVoltagePu()))
                .put("max", Math.min(9, bus.getMaxVoltagePu()))
                .put("latitude", bus.getLatitude())
                .put("longitude", bus.getLongitude()));
    ArrayNode branchList = json.putArray("branches");
    branches.forEach(
        branch ->
            branchList
                .addObject()
                .put("id", branch.getId())
                .put("from", bus(branch.getFromBus()))
                .put("to", bus(branch.getToBus())));
    ArrayNode unitList = json.putArray("units");
    units.forEach(
        unit -> unitList.addObject().put("id", unit.getId()).put("bus", bus(unit.getBus())));
    ArrayNode deviceList = json.putArray("devices");
    devices
        .values()
        .forEach(
            device ->
                deviceList
                    .addObject()
                    .put("id", device.getId())
                    .put(
                        "bus",
                        bus(
                            branchIndex.containsKey(device.getElement())
                                ? branches.get(branchIndex.get(device.getElement())).getFromBus()
                                : device.getElement())));
    return json;
  }
}
