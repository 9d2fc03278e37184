package io.gridloop.streams.testing;

import io.gridloop.grid.Generator;
import io.gridloop.grid.Grid;
import io.gridloop.grid.OperatingPoint;
import io.gridloop.schemas.avro.BranchSpec;
import io.gridloop.schemas.avro.BusSpec;
import io.gridloop.schemas.avro.GeneratorSpec;
import io.gridloop.schemas.avro.Measurement;
import io.gridloop.schemas.avro.ModelPart;
import io.gridloop.schemas.avro.Quality;
import io.gridloop.schemas.avro.Quantity;
import io.gridloop.schemas.avro.RatingSpec;
import io.gridloop.schemas.avro.Reading;
import io.gridloop.schemas.avro.TopologyChange;
import io.gridloop.testing.TestGrids;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;

/** Input records for a two-unit grid, without the simulator. */
public final class Records {
  public static final Instant START = Instant.parse("2026-03-02T10:00:00Z");

  /** Its third branch is 5 MVA over its rating. */
  public static final Grid GRID = TestGrids.overloaded(TestGrids.fourBus(), "branch-3", 5);

  private static final OperatingPoint POINT = TestGrids.solve(GRID);

  private Records() {}

  public static TopologyChange model(Instant time) {
    List<BusSpec> buses =
        GRID.buses().stream()
            .map(
                bus ->
                    BusSpec.newBuilder()
                        .setId(bus.id())
                        .setLoadMw(bus.loadMw())
                        .setMinVoltagePu(0.94)
                        .setMaxVoltagePu(1.06)
                        .build())
            .toList();
    List<BranchSpec> branches =
        GRID.branches().stream()
            .map(
                branch ->
                    BranchSpec.newBuilder()
                        .setId(branch.id())
                        .setFromBus(branch.fromBus())
                        .setToBus(branch.toBus())
                        .setResistancePu(branch.section().resistance())
                        .setReactancePu(branch.section().reactance())
                        .setFromSusceptancePu(0.01)
                        .setToSusceptancePu(0.01)
                        .setRating(
                            branch.rating().isLimited()
                                ? RatingSpec.newBuilder().setLimit(branch.rating().limit()).build()
                                : null)
                        .build())
            .toList();
    List<GeneratorSpec> units =
        GRID.generators().stream()
            .map(
                unit ->
                    GeneratorSpec.newBuilder()
                        .setId(unit.id())
                        .setBus(unit.bus())
                        .setOutputMw(output(unit))
                        .setMinMw(0)
                        .setMaxMw(200)
                        .setVoltageTargetPu(1.02)
                        .build())
            .toList();
    return new TopologyChange(
        time, new ModelPart("m", 0, 1, 100.0, "bus-1", buses, branches, units), 1);
  }

  private static double output(Generator unit) {
    return POINT.injectionMw(GRID, GRID.ordinalOf(unit.bus()));
  }

  /** A record for each element. */
  public static List<Measurement> scan(Instant time) {
    List<Measurement> records = new ArrayList<>();
    IntStream.range(0, 4)
        .forEach(
            bus ->
                records.add(
                    of("bus-" + (bus + 1), time, Map.of(Quantity.V_PU, POINT.voltagePu[bus]))));
    GRID.generators()
        .forEach(
            unit ->
                records.add(
                    of(
                        unit.id(),
                        time,
                        Map.of(
                            Quantity.P_MW,
                            output(unit),
                            Quantity.Q_MVAR,
                            POINT.injectionMvar(GRID, GRID.ordinalOf(unit.bus()))))));
    IntStream.range(0, 5)
        .forEach(
            b ->
                records.add(
                    of(
                        "branch-" + (b + 1),
                        time,
                        Map.of(
                            Quantity.P_FROM_MW,
                            POINT.flowMw[2 * b],
                            Quantity.Q_FROM_MVAR,
                            POINT.flowMvar[2 * b],
                            Quantity.P_TO_MW,
                            POINT.flowMw[2 * b + 1],
                            Quantity.Q_TO_MVAR,
                            POINT.flowMvar[2 * b + 1]))));
    return records;
  }

  public static Measurement of(String element, Instant time, Map<Quantity, Double> values) {
    return new Measurement(
        "rtu",
        new TreeMap<>(values)
            .entrySet().stream()
                .map(
                    value ->
                        new Reading(element, value.getKey(), value.getValue(), time, Quality.GOOD))
                .toList(),
        null,
        1);
  }
}
