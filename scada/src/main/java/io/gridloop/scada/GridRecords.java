package io.gridloop.scada;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.gridloop.grid.Branch;
import io.gridloop.grid.Bus;
import io.gridloop.grid.Contingency;
import io.gridloop.grid.Device;
import io.gridloop.grid.Dispatch;
import io.gridloop.grid.Element;
import io.gridloop.grid.Generator;
import io.gridloop.grid.Grid;
import io.gridloop.grid.Location;
import io.gridloop.grid.PiSection;
import io.gridloop.grid.Rating;
import io.gridloop.schemas.AvroSerde;
import io.gridloop.schemas.avro.Availability;
import io.gridloop.schemas.avro.BranchKind;
import io.gridloop.schemas.avro.BranchSpec;
import io.gridloop.schemas.avro.BusSpec;
import io.gridloop.schemas.avro.ContingencySpec;
import io.gridloop.schemas.avro.DeviceKind;
import io.gridloop.schemas.avro.DeviceSpec;
import io.gridloop.schemas.avro.GeneratorSpec;
import io.gridloop.schemas.avro.ModelPart;
import io.gridloop.schemas.avro.RatingChange;
import io.gridloop.schemas.avro.RatingSpec;
import io.gridloop.schemas.avro.RatingUnit;
import io.gridloop.schemas.avro.Switching;
import io.gridloop.schemas.avro.TemporaryRatingSpec;
import io.gridloop.schemas.avro.TopologyChange;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Maps the grid model to topology records. */
public final class GridRecords {
  /** Leaves room under a broker's default limit of 1 MB, whatever the ids are. */
  private static final int MAX_PART_BYTES = 600_000;

  private static final int BYTES_PER_ELEMENT = 130;

  private GridRecords() {}

  /** A model, in as many parts as it needs. */
  public static List<TopologyChange> model(Grid grid, String modelId, Instant time) {
    List<List<Object>> parts = new ArrayList<>();
    int bytes = MAX_PART_BYTES;
    for (List<?> kind :
        List.of(
            grid.buses(),
            grid.branches(),
            grid.generators(),
            grid.devices().all(),
            grid.contingencies())) {
      for (Object element : kind) {
        if (bytes >= MAX_PART_BYTES) {
          parts.add(new ArrayList<>());
          bytes = 0;
        }
        parts.get(parts.size() - 1).add(element);
        bytes += estimateBytes(element);
      }
    }
    String slack = grid.buses().get(grid.slack()).id();
    return IntStream.range(0, parts.size())
        .mapToObj(
            i ->
                change(
                    time,
                    new ModelPart(
                        modelId,
                        i,
                        parts.size(),
                        grid.baseMva(),
                        slack,
                        only(parts.get(i), Bus.class, GridRecords::bus),
                        only(parts.get(i), Branch.class, GridRecords::branch),
                        only(parts.get(i), Generator.class, GridRecords::generator),
                        only(parts.get(i), Device.class, GridRecords::device),
                        only(
                            parts.get(i),
                            Contingency.class,
                            outage -> new ContingencySpec(outage.id(), outage.elements())))))
        .toList();
  }

  private static int estimateBytes(Object entry) {
    return entry instanceof Element element
        ? bytesOf(element)
        : BYTES_PER_ELEMENT
            + (entry instanceof Device device
                    ? device.id() + device.element() + device.toBus()
                    : ((Contingency) entry).id()
                        + String.join("  ", ((Contingency) entry).elements()))
                .getBytes(UTF_8)
                .length;
  }

  private static int bytesOf(Element element) {
    String text =
        element instanceof Branch branch
            ? branch.fromBus() + branch.toBus()
            : element instanceof Generator unit
                ? unit.bus() + unit.regulation().bus()
                : ((Bus) element).name();
    int temporary = element instanceof Branch branch ? 16 * branch.rating().temporary().size() : 0;
    return BYTES_PER_ELEMENT + temporary + (element.id() + text).getBytes(UTF_8).length;
  }

  public static TopologyChange switching(String element, boolean inService, Instant time) {
    return change(time, new Switching(element, inService));
  }

  public static TopologyChange rating(String branch, Rating rating, Instant time) {
    return change(time, new RatingChange(branch, spec(rating)));
  }

  public static TopologyChange availability(String generator, boolean controllable, Instant time) {
    return change(time, new Availability(generator, controllable));
  }

  private static TopologyChange change(Instant time, Object change) {
    return new TopologyChange(time, change, AvroSerde.FORMAT_VERSION);
  }

  private static <E, R> List<R> only(List<Object> elements, Class<E> kind, Function<E, R> map) {
    return elements.stream().filter(kind::isInstance).map(kind::cast).map(map).toList();
  }

  private static BusSpec bus(Bus bus) {
    return new BusSpec(
        bus.id(),
        bus.name(),
        bus.baseKv(),
        bus.loadMw(),
        bus.loadMvar(),
        bus.shuntMw(),
        bus.shuntMvar(),
        bus.voltageLimitsPu().min(),
        bus.voltageLimitsPu().max(),
        bus.inService(),
        bus.dependence().currentMw(),
        bus.dependence().currentMvar(),
        bus.dependence().admittanceMw(),
        bus.dependence().admittanceMvar(),
        bus.reference(),
        bus.metered(),
        bus.location().map(Location::latitude).orElse(null),
        bus.location().map(Location::longitude).orElse(null));
  }

  private static BranchSpec branch(Branch branch) {
    PiSection pi = branch.section();
    return new BranchSpec(
        branch.id(),
        branch.fromBus(),
        branch.toBus(),
        pi.resistance(),
        pi.reactance(),
        pi.fromConductance(),
        pi.fromSusceptance(),
        pi.toConductance(),
        pi.toSusceptance(),
        pi.tapRatio(),
        pi.phaseShiftDeg(),
        spec(branch.rating()),
        branch.inService(),
        BranchKind.valueOf(branch.kind().name()),
        branch.metered());
  }

  private static @Nullable RatingSpec spec(Rating rating) {
    return rating.isLimited()
        ? new RatingSpec(
            rating.limit(),
            RatingUnit.valueOf(rating.unit().name()),
            rating.temporary().stream()
                .map(step -> new TemporaryRatingSpec(step.limit(), step.durationS()))
                .toList())
        : null;
  }

  private static GeneratorSpec generator(Generator unit) {
    Dispatch dispatch = unit.dispatch();
    return new GeneratorSpec(
        unit.id(),
        unit.bus(),
        unit.outputMw(),
        unit.outputMvar(),
        unit.rangeMw().min(),
        unit.rangeMw().max(),
        finite(unit.rangeMvar().min()),
        finite(unit.rangeMvar().max()),
        positive(unit.voltageTargetPu()),
        dispatch.controllable(),
        dispatch.costWeight(),
        positive(dispatch.rampUpMwPerS()),
        positive(dispatch.rampDownMwPerS()),
        positive(dispatch.rampPuPerS()),
        unit.inService(),
        unit.regulation().bus(),
        unit.regulation().share(),
        unit.metered(),
        dispatch.response().delayS(),
        dispatch.response().deadbandMw(),
        dispatch.variable());
  }

  private static DeviceSpec device(Device device) {
    return new DeviceSpec(
        device.id(),
        DeviceKind.valueOf(device.kind().name()),
        device.element(),
        device.toBus(),
        device.range().min(),
        device.range().max(),
        device.startMw(),
        device.stepSize(),
        device.stepS(),
        device.rampMwPerS(),
        device.energyMwh(),
        device.terms().controllable(),
        device.terms().costWeight(),
        device.terms().dailySteps());
  }

  private static @Nullable Double finite(double value) {
    return Double.isFinite(value) ? value : null;
  }

  private static @Nullable Double positive(double value) {
    return value > 0 ? value : null;
  }
}
