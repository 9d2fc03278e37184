package io.gridloop.console;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.gridloop.schemas.avro.BranchSpec;
import io.gridloop.schemas.avro.BusSpec;
import io.gridloop.schemas.avro.GeneratorSpec;
import io.gridloop.schemas.avro.ModelPart;
import io.gridloop.schemas.avro.RatingChange;
import io.gridloop.schemas.avro.RatingSpec;
import io.gridloop.schemas.avro.RatingUnit;
import io.gridloop.schemas.avro.Switching;
import io.gridloop.schemas.avro.ValueUnit;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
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
    } else if (change instanceof Switching switching && switching.getInService()) {
      outOfService.remove(switching.getElement());
    } else if (change instanceof Switching switching
        && (branchIndex.containsKey(switching.getElement())
            || unitIndex.containsKey(switching.getElement()))) {
      outOfService.add(switching.getElement());
    }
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
                .put("max", Math.min(9, bus.getMaxVoltagePu())));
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
    return json;
  }
}
