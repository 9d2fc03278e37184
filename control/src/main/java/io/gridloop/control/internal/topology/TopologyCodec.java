package io.gridloop.control.internal.topology;

import io.gridloop.control.TopologyEvent.Change;
import io.gridloop.control.TopologyEvent.Offer;
import io.gridloop.control.TopologyEvent.Part;
import io.gridloop.control.TopologyEvent.Rerate;
import io.gridloop.control.TopologyEvent.Switch;
import io.gridloop.control.internal.state.StateReader;
import io.gridloop.control.internal.state.StateWriter;
import io.gridloop.grid.Branch;
import io.gridloop.grid.Bus;
import io.gridloop.grid.Contingency;
import io.gridloop.grid.Dispatch;
import io.gridloop.grid.Generator;
import io.gridloop.grid.PiSection;
import io.gridloop.grid.Range;
import io.gridloop.grid.Rating;
import io.gridloop.grid.Regulation;
import io.gridloop.grid.VoltageDependence;
import java.util.List;
import java.util.Optional;

/** The stored form of topology events. */
final class TopologyCodec {
  private static final int SWITCH = 0;
  private static final int RERATE = 1;
  private static final int OFFER = 2;

  private TopologyCodec() {}

  static void write(StateWriter out, Part part) {
    out.putLong(part.timeMs())
        .putString(part.modelId())
        .putInt(part.part())
        .putInt(part.parts())
        .putEach(part.baseMva())
        .putString(part.slackBus());
    out.putAll(part.buses(), bus -> write(out, bus));
    out.putAll(part.branches(), branch -> write(out, branch));
    out.putAll(part.generators(), unit -> write(out, unit));
    out.putAll(part.devices(), device -> DeviceCodec.write(out, device));
    out.putAll(
        part.contingencies(),
        outage -> out.putString(outage.id()).putAll(outage.elements(), out::putString));
  }

  static void write(StateWriter out, Change change) {
    out.putLong(change.timeMs()).putString(change.element());
    if (change instanceof Switch switched) {
      out.putInt(SWITCH).putBoolean(switched.inService());
    } else if (change instanceof Rerate rerate) {
      write(out.putInt(RERATE), rerate.rating());
    } else if (change instanceof Offer offer) {
      out.putInt(OFFER).putBoolean(offer.controllable());
    }
  }

  private static void write(StateWriter out, Bus bus) {
    out.putString(bus.id())
        .putString(bus.name())
        .putEach(
            bus.baseKv(),
            bus.loadMw(),
            bus.loadMvar(),
            bus.shuntMw(),
            bus.shuntMvar(),
            bus.voltageLimitsPu().min(),
            bus.voltageLimitsPu().max(),
            bus.startVoltagePu(),
            bus.startAngleDeg())
        .putBoolean(bus.inService());
    VoltageDependence load = bus.dependence();
    out.putEach(load.currentMw(), load.currentMvar(), load.admittanceMw(), load.admittanceMvar())
        .putBoolean(bus.reference())
        .putBoolean(bus.metered());
  }

  private static void write(StateWriter out, Branch branch) {
    PiSection pi = branch.section();
    out.putString(branch.id())
        .putString(branch.fromBus())
        .putString(branch.toBus())
        .putEach(
            pi.resistance(),
            pi.reactance(),
            pi.fromConductance(),
            pi.fromSusceptance(),
            pi.toConductance(),
            pi.toSusceptance(),
            pi.tapRatio(),
            pi.phaseShiftDeg());
    write(out, branch.rating());
    out.putBoolean(branch.inService()).putString(branch.kind().name()).putBoolean(branch.metered());
  }

  private static void write(StateWriter out, Rating rating) {
    out.putEach(rating.limit())
        .putString(rating.unit().name())
        .putAll(rating.temporary(), step -> out.putEach(step.limit(), step.durationS()));
  }

  private static void write(StateWriter out, Generator unit) {
    Dispatch dispatch = unit.dispatch();
    out.putString(unit.id())
        .putString(unit.bus())
        .putEach(
            unit.outputMw(),
            unit.outputMvar(),
            unit.rangeMw().min(),
            unit.rangeMw().max(),
            unit.rangeMvar().min(),
            unit.rangeMvar().max(),
            unit.voltageTargetPu())
        .putBoolean(dispatch.controllable())
        .putEach(
            dispatch.costWeight(),
            dispatch.rampUpMwPerS(),
            dispatch.rampDownMwPerS(),
            dispatch.rampPuPerS(),
            dispatch.response().delayS(),
            dispatch.response().deadbandMw())
        .putBoolean(dispatch.variable())
        .putBoolean(unit.inService())
        .putString(unit.regulation().bus())
        .putEach(unit.regulation().share())
        .putBoolean(unit.metered());
  }

  static Part readPart(StateReader in) {
    return new Part(
        in.getLong(),
        in.getString(),
        in.getInt(),
        in.getInt(),
        in.getDouble(),
        in.getString(),
        in.getAll(() -> readBus(in)),
        in.getAll(() -> readBranch(in)),
        in.getAll(() -> readGenerator(in)),
        in.version() < 3 ? List.of() : in.getAll(() -> DeviceCodec.read(in)),
        in.version() < 3
            ? List.of()
            : in.getAll(() -> new Contingency(in.getString(), in.getAll(in::getString))));
  }

  static Change readChange(StateReader in) {
    long timeMs = in.getLong();
    String element = in.getString();
    return switch (in.getInt()) {
      case SWITCH -> new Switch(timeMs, element, in.getBoolean());
      case RERATE -> new Rerate(timeMs, element, readRating(in));
      default -> new Offer(timeMs, element, in.getBoolean());
    };
  }

  private static Bus readBus(StateReader in) {
    return new Bus(
        in.getString(),
        in.getString(),
        in.getDouble(),
        in.getDouble(),
        in.getDouble(),
        in.getDouble(),
        in.getDouble(),
        readRange(in),
        in.getDouble(),
        in.getDouble(),
        in.getBoolean(),
        in.version() < 3
            ? VoltageDependence.NONE
            : new VoltageDependence(in.getDouble(), in.getDouble(), in.getDouble(), in.getDouble()),
        in.version() >= 3 && in.getBoolean(),
        readMetered(in),
        Optional.empty());
  }

  private static boolean readMetered(StateReader in) {
    return in.version() < 3 || in.getBoolean();
  }

  private static Branch readBranch(StateReader in) {
    return new Branch(
        in.getString(),
        in.getString(),
        in.getString(),
        new PiSection(
            in.getDouble(),
            in.getDouble(),
            in.getDouble(),
            in.getDouble(),
            in.getDouble(),
            in.getDouble(),
            in.getDouble(),
            in.getDouble()),
        readRating(in),
        in.getBoolean(),
        in.version() < 3 ? Branch.Kind.IMPEDANCE : Branch.Kind.valueOf(in.getString()),
        readMetered(in));
  }

  private static Rating readRating(StateReader in) {
    return new Rating(
        in.getDouble(),
        Rating.Unit.valueOf(in.getString()),
        in.getAll(() -> new Rating.Temporary(in.getDouble(), in.getDouble())));
  }

  private static Generator readGenerator(StateReader in) {
    return new Generator(
        in.getString(),
        in.getString(),
        in.getDouble(),
        in.getDouble(),
        readRange(in),
        readRange(in),
        in.getDouble(),
        new Dispatch(
            in.getBoolean(),
            in.getDouble(),
            in.getDouble(),
            in.getDouble(),
            in.getDouble(),
            in.version() < 3
                ? Dispatch.Response.UNKNOWN
                : new Dispatch.Response(in.getDouble(), in.getDouble()),
            in.version() >= 3 && in.getBoolean()),
        in.getBoolean(),
        in.version() < 3 ? Regulation.LOCAL : new Regulation(in.getString(), in.getDouble()),
        readMetered(in));
  }

  private static Range readRange(StateReader in) {
    return new Range(in.getDouble(), in.getDouble());
  }
}
