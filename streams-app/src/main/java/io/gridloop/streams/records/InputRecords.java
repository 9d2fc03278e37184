package io.gridloop.streams.records;

import io.gridloop.control.TopologyEvent;
import io.gridloop.grid.Branch;
import io.gridloop.grid.Bus;
import io.gridloop.grid.Contingency;
import io.gridloop.grid.Device;
import io.gridloop.grid.Dispatch;
import io.gridloop.grid.Generator;
import io.gridloop.grid.InputException;
import io.gridloop.grid.PiSection;
import io.gridloop.grid.Range;
import io.gridloop.grid.Rating;
import io.gridloop.grid.Regulation;
import io.gridloop.grid.VoltageDependence;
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
import io.gridloop.schemas.avro.TopologyChange;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Maps topology records to the control module's events. */
public final class InputRecords {
  private static final int MAX_TEMPORARY_RATINGS = 16;

  private InputRecords() {}

  /** Throws {@link InputException} for an element or a rating that cannot be. */
  public static TopologyEvent event(TopologyChange record) {
    long timeMs = record.getTime().toEpochMilli();
    Object change = record.getChange();
    if (change instanceof ModelPart part) {
      return new TopologyEvent.Part(
          timeMs,
          part.getModelId(),
          part.getPart(),
          part.getParts(),
          part.getBaseMva(),
          part.getSlackBus(),
          each(part.getBuses(), BusSpec::getId, InputRecords::bus),
          each(part.getBranches(), BranchSpec::getId, InputRecords::branch),
          each(part.getGenerators(), GeneratorSpec::getId, InputRecords::generator),
          each(part.getDevices(), DeviceSpec::getId, InputRecords::device),
          each(
              part.getContingencies(),
              ContingencySpec::getId,
              outage -> new Contingency(outage.getId(), outage.getElements())));
    }
    if (change instanceof RatingChange rating) {
      return new TopologyEvent.Rerate(timeMs, rating.getBranch(), rating(rating.getRating()));
    }
    if (change instanceof Availability availability) {
      return new TopologyEvent.Offer(
          timeMs, availability.getGenerator(), availability.getControllable());
    }
    Switching switching = (Switching) change;
    return new TopologyEvent.Switch(timeMs, switching.getElement(), switching.getInService());
  }

  private static <S, E> List<E> each(List<S> specs, Function<S, String> id, Function<S, E> map) {
    List<E> elements = new ArrayList<>(specs.size());
    for (S spec : specs) {
      try {
        elements.add(map.apply(spec));
      } catch (InputException e) {
        throw String.valueOf(e.getMessage()).startsWith(id.apply(spec)) ? e : e.at(id.apply(spec));
      }
    }
    return elements;
  }

  private static Bus bus(BusSpec bus) {
    return new Bus(
        bus.getId(),
        bus.getName(),
        bus.getBaseKv(),
        bus.getLoadMw(),
        bus.getLoadMvar(),
        bus.getShuntMw(),
        bus.getShuntMvar(),
        new Range(bus.getMinVoltagePu(), bus.getMaxVoltagePu()),
        1,
        0,
        bus.getInService(),
        new VoltageDependence(
            bus.getCurrentMw(),
            bus.getCurrentMvar(),
            bus.getAdmittanceMw(),
            bus.getAdmittanceMvar()),
        bus.getReference(),
        bus.getMetered(),
        Optional.empty());
  }

  private static Branch branch(BranchSpec branch) {
    if (branch.getKind() == BranchKind.UNKNOWN) {
      throw new InputException("only a later release of Gridloop knows its kind");
    }
    return new Branch(
        branch.getId(),
        branch.getFromBus(),
        branch.getToBus(),
        new PiSection(
            branch.getResistancePu(),
            branch.getReactancePu(),
            branch.getFromConductancePu(),
            branch.getFromSusceptancePu(),
            branch.getToConductancePu(),
            branch.getToSusceptancePu(),
            branch.getTapRatio(),
            branch.getPhaseShiftDeg()),
        rating(branch.getRating()),
        branch.getInService(),
        Branch.Kind.valueOf(branch.getKind().name()),
        branch.getMetered());
  }

  private static Rating rating(@Nullable RatingSpec rating) {
    if (rating == null) {
      return Rating.NONE;
    }
    if (rating.getUnit() == RatingUnit.UNKNOWN
        || rating.getTemporary().size() > MAX_TEMPORARY_RATINGS) {
      throw new InputException(
          "a rating needs a known unit, and may have "
              + MAX_TEMPORARY_RATINGS
              + " temporary limits");
    }
    return new Rating(
        rating.getLimit(),
        Rating.Unit.valueOf(rating.getUnit().name()),
        rating.getTemporary().stream()
            .map(step -> new Rating.Temporary(step.getLimit(), step.getDurationS()))
            .toList());
  }

  private static Generator generator(GeneratorSpec unit) {
    return new Generator(
        unit.getId(),
        unit.getBus(),
        unit.getOutputMw(),
        unit.getOutputMvar(),
        new Range(unit.getMinMw(), unit.getMaxMw()),
        new Range(
            or(unit.getMinMvar(), Double.NEGATIVE_INFINITY),
            or(unit.getMaxMvar(), Double.POSITIVE_INFINITY)),
        or(unit.getVoltageTargetPu(), 0),
        new Dispatch(
            unit.getControllable(),
            unit.getCostWeight(),
            or(unit.getRampUpMwPerS(), 0),
            or(unit.getRampDownMwPerS(), 0),
            or(unit.getRampPuPerS(), 0),
            new Dispatch.Response(unit.getDelayS(), unit.getDeadbandMw()),
            unit.getVariable()),
        unit.getInService(),
        new Regulation(unit.getRegulatedBus(), unit.getRegulationShare()),
        unit.getMetered());
  }

  private static Device device(DeviceSpec device) {
    if (device.getKind() == DeviceKind.UNKNOWN) {
      throw new InputException("only a later release of Gridloop knows its kind");
    }
    return new Device(
        device.getId(),
        Device.Kind.valueOf(device.getKind().name()),
        device.getElement(),
        device.getToBus(),
        new Range(device.getMin(), device.getMax()),
        device.getStartMw(),
        device.getStepSize(),
        device.getStepS(),
        device.getRampMwPerS(),
        device.getEnergyMwh(),
        0,
        new Device.Terms(device.getControllable(), device.getCostWeight(), device.getDailySteps()));
  }

  private static double or(@Nullable Double value, double fallback) {
    return value == null ? fallback : value;
  }
}
