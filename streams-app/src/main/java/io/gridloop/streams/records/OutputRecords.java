package io.gridloop.streams.records;

import io.gridloop.control.Cycle;
import io.gridloop.control.Redispatch;
import io.gridloop.control.Settings;
import io.gridloop.schemas.AvroSerde;
import io.gridloop.schemas.avro.AgcCommand;
import io.gridloop.schemas.avro.DataFlag;
import io.gridloop.schemas.avro.Decision;
import io.gridloop.schemas.avro.Delivery;
import io.gridloop.schemas.avro.DeviceMove;
import io.gridloop.schemas.avro.DeviceSetPoint;
import io.gridloop.schemas.avro.Effect;
import io.gridloop.schemas.avro.FlagCause;
import io.gridloop.schemas.avro.FlagKind;
import io.gridloop.schemas.avro.GridState;
import io.gridloop.schemas.avro.HoldReason;
import io.gridloop.schemas.avro.InputRange;
import io.gridloop.schemas.avro.Move;
import io.gridloop.schemas.avro.MoveKind;
import io.gridloop.schemas.avro.OffSchedule;
import io.gridloop.schemas.avro.Planning;
import io.gridloop.schemas.avro.Purpose;
import io.gridloop.schemas.avro.RejectedRecord;
import io.gridloop.schemas.avro.RejectionCause;
import io.gridloop.schemas.avro.Restraint;
import io.gridloop.schemas.avro.RestraintKind;
import io.gridloop.schemas.avro.SafeRange;
import io.gridloop.schemas.avro.SecurityReport;
import io.gridloop.schemas.avro.SetPoint;
import io.gridloop.schemas.avro.ValueUnit;
import io.gridloop.schemas.avro.Violation;
import io.gridloop.schemas.avro.ViolationKind;
import io.gridloop.schemas.avro.WindowClosure;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Maps the control module's cycles to output records. */
public final class OutputRecords {

  private static final int MAX_REJECTED_BYTES = 1 << 16;
  private static final int MAX_DETAIL_LENGTH = 1000;

  private OutputRecords() {}

  public static Decision decision(
      Cycle cycle, Settings settings, List<InputRange> inputs, @Nullable Long previousSequence) {
    Cycle.Verdict verdict = cycle.verdict();
    Cycle.Window window = cycle.window();
    Cycle.Data data = cycle.data();
    // In the order in which they matter. Every move is there, and every input that the audit needs.
    RecordRoom room = new RecordRoom();
    inputs.forEach(range -> room.reserve(range.getTopic()));
    verdict.moves().forEach(move -> room.reserve(move.generator()));
    List<Violation> violations =
        room.worst(verdict.violations()).stream().map(OutputRecords::violation).toList();
    List<Cycle.Flag> flags = room.first(data.flags(), flag -> flag.element() + flag.detail());
    List<String> unresponsive = room.first(data.unresponsiveUnits(), id -> id);
    List<String> deadBuses = room.first(data.supply().deadBuses(), id -> id);
    List<String> unprotected = room.first(data.unprotected().elements(), id -> id);
    List<Cycle.Restraint> restraints = room.first(verdict.restraints(), Cycle.Restraint::element);
    List<SafeRange> safeRanges =
        room.first(cycle.redispatch().safeRanges(), Redispatch.SafeRange::generator).stream()
            .map(range -> new SafeRange(range.generator(), range.mw().min(), range.mw().max()))
            .toList();
    List<OffSchedule> offSchedule =
        room
            .first(cycle.redispatch().offSchedule(), offset -> offset.element() + offset.signal())
            .stream()
            .map(
                offset ->
                    new OffSchedule(
                        offset.element(),
                        offset.signal().name(),
                        offset.value(),
                        offset.schedule(),
                        offset.cause()))
            .toList();
    SecurityReport security =
        cycle.security().map(report -> SecurityRecords.report(report, room)).orElse(null);
    List<DeviceMove> deviceMoves =
        movesOf(cycle, true)
            .map(
                move ->
                    new DeviceMove(
                        move.generator(), move.step(), move.setPoint(), effects(move, room)))
            .toList();
    List<Move> moves =
        movesOf(cycle, false)
            .map(
                move ->
                    new Move(
                        move.generator(),
                        MoveKind.valueOf(move.kind().name()),
                        move.step(),
                        move.setPoint(),
                        effects(move, room)))
            .toList();
    return new Decision(
        cycle.sequence(),
        Instant.ofEpochMilli(window.startMs()),
        Instant.ofEpochMilli(window.endMs()),
        WindowClosure.valueOf(window.closedBy().name()),
        GridState.valueOf(verdict.state().name()),
        verdict.hold().map(hold -> HoldReason.valueOf(hold.reason().name())).orElse(null),
        verdict
            .hold()
            .map(Cycle.Hold::detail)
            .orElse(detail(verdict.planning(), !verdict.moves().isEmpty())),
        Delivery.valueOf(cycle.delivery().name()),
        verdict.objective(),
        verdict.penalizedObjective(),
        boxed(verdict.estimatedClearS()),
        violations,
        moves,
        restraints.stream()
            .map(
                limit -> new Restraint(limit.element(), RestraintKind.valueOf(limit.kind().name())))
            .toList(),
        data.coverage(),
        data.ageS(),
        boxed(data.frequencyHz()),
        flags.stream()
            .map(
                flag ->
                    new DataFlag(
                        flag.element(),
                        FlagKind.valueOf(flag.kind().name()),
                        flag.detail(),
                        flag.signal().map(Enum::name).orElse(""),
                        FlagCause.valueOf(flag.cause().name()),
                        flag.factor()))
            .toList(),
        window.modelId(),
        window.topologyVersion(),
        settings.law(),
        settings.changes(),
        inputs,
        previousSequence,
        AvroSerde.FORMAT_VERSION,
        verdict.violationCount(),
        Planning.valueOf(verdict.planning().name()),
        data.supply().islands(),
        deadBuses,
        data.supply().deadBusCount(),
        data.supply().lostLoadMw(),
        unprotected,
        data.unprotected().unmeasuredCount(),
        data.unprotected().outsideZoneCount(),
        unresponsive,
        deviceMoves,
        Purpose.valueOf(cycle.redispatch().purpose().name()),
        offSchedule,
        cycle.redispatch().offScheduleCount(),
        safeRanges,
        security,
        cycle.redispatch().shedLoadMw(),
        verdict.guard());
  }

  private static String detail(Cycle.Planning planning, boolean moves) {
    return switch (planning) {
      case COMPLETE -> "";
      case CUT_SHORT -> "the search was cut short; this is the best safe step so far";
      case HURRIED ->
          "the controller is behind time"
              + (moves ? "; this is a safe step, without a new plan" : "");
    };
  }

  private static Violation violation(Cycle.Violation violation) {
    return new Violation(
        violation.element(),
        ViolationKind.valueOf(violation.kind().name()),
        violation.value(),
        violation.limit(),
        ValueUnit.valueOf(violation.unit().name()),
        boxed(violation.remaining()),
        boxed(violation.permittedS()),
        violation.alarm());
  }

  private static Stream<Cycle.Move> movesOf(Cycle cycle, boolean devices) {
    return cycle.verdict().moves().stream()
        .filter(move -> (move.kind() == Cycle.Move.Kind.DEVICE) == devices);
  }

  private static List<Effect> effects(Cycle.Move move, RecordRoom room) {
    return room.first(move.effects(), Cycle.Effect::element).stream()
        .map(effect -> new Effect(effect.element(), effect.relief()))
        .toList();
  }

  public static AgcCommand command(Cycle cycle) {
    Map<String, SetPoint> byUnit = new LinkedHashMap<>();
    for (Cycle.Move move : movesOf(cycle, false).toList()) {
      SetPoint other =
          byUnit.getOrDefault(move.generator(), new SetPoint(move.generator(), null, null));
      Double value = move.setPoint();
      byUnit.put(
          move.generator(),
          move.kind() == Cycle.Move.Kind.VOLTAGE
              ? new SetPoint(move.generator(), other.getPMw(), value)
              : new SetPoint(move.generator(), value, other.getVTargetPu()));
    }
    return new AgcCommand(
        cycle.sequence(),
        Instant.ofEpochMilli(cycle.issuedMs()),
        Instant.ofEpochMilli(cycle.expiresMs()),
        List.copyOf(byUnit.values()),
        AvroSerde.FORMAT_VERSION,
        movesOf(cycle, true)
            .map(move -> new DeviceSetPoint(move.generator(), move.setPoint()))
            .toList());
  }

  private static @Nullable Double boxed(OptionalDouble value) {
    return value.isPresent() ? value.getAsDouble() : null;
  }

  public static RejectedRecord rejection(
      RejectionCause cause, String detail, int count, Envelope origin, byte @Nullable [] value) {
    return new RejectedRecord(
        cause,
        detail.substring(0, Math.min(detail.length(), MAX_DETAIL_LENGTH)),
        count,
        origin.topic(),
        origin.partition(),
        origin.offset(),
        value == null
            ? null
            : ByteBuffer.wrap(value, 0, Math.min(value.length, MAX_REJECTED_BYTES)),
        AvroSerde.FORMAT_VERSION);
  }
}
