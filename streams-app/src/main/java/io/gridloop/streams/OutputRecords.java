package io.gridloop.streams;

import io.gridloop.control.Cycle;
import io.gridloop.control.Settings;
import io.gridloop.schemas.AvroSerde;
import io.gridloop.schemas.avro.AgcCommand;
import io.gridloop.schemas.avro.DataFlag;
import io.gridloop.schemas.avro.Decision;
import io.gridloop.schemas.avro.Delivery;
import io.gridloop.schemas.avro.Effect;
import io.gridloop.schemas.avro.FlagKind;
import io.gridloop.schemas.avro.GridState;
import io.gridloop.schemas.avro.HoldReason;
import io.gridloop.schemas.avro.InputRange;
import io.gridloop.schemas.avro.Move;
import io.gridloop.schemas.avro.MoveKind;
import io.gridloop.schemas.avro.RejectedRecord;
import io.gridloop.schemas.avro.RejectionCause;
import io.gridloop.schemas.avro.Restraint;
import io.gridloop.schemas.avro.RestraintKind;
import io.gridloop.schemas.avro.SetPoint;
import io.gridloop.schemas.avro.ValueUnit;
import io.gridloop.schemas.avro.Violation;
import io.gridloop.schemas.avro.ViolationKind;
import io.gridloop.schemas.avro.WindowClosure;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;

/** Maps the control module's cycles to output records. */
final class OutputRecords {
  /** Keeps the decision of a very large grid within one record. */
  private static final int MAX_EXPLAINED_MOVES = 2000;

  private static final int MAX_REJECTED_BYTES = 1 << 16;
  private static final int MAX_DETAIL_LENGTH = 1000;

  private OutputRecords() {}

  static Decision decision(
      Cycle cycle, Settings settings, List<InputRange> inputs, @Nullable Long previousSequence) {
    Cycle.Verdict verdict = cycle.verdict();
    Cycle.Window window = cycle.window();
    Cycle.Data data = cycle.data();
    List<Move> moves = new ArrayList<>();
    verdict.moves().forEach(move -> moves.add(move(move, moves.size() < MAX_EXPLAINED_MOVES)));
    return new Decision(
        cycle.sequence(),
        Instant.ofEpochMilli(window.startMs()),
        Instant.ofEpochMilli(window.endMs()),
        WindowClosure.valueOf(window.closedBy().name()),
        GridState.valueOf(verdict.state().name()),
        verdict.hold().map(hold -> HoldReason.valueOf(hold.reason().name())).orElse(null),
        verdict.hold().map(Cycle.Hold::detail).orElse(""),
        Delivery.valueOf(cycle.delivery().name()),
        verdict.objective(),
        verdict.penalizedObjective(),
        boxed(verdict.estimatedClearS()),
        verdict.violations().stream().map(OutputRecords::violation).toList(),
        moves,
        verdict.restraints().stream()
            .map(
                limit -> new Restraint(limit.element(), RestraintKind.valueOf(limit.kind().name())))
            .toList(),
        data.coverage(),
        data.ageS(),
        boxed(data.frequencyHz()),
        data.flags().stream()
            .map(
                flag ->
                    new DataFlag(
                        flag.element(), FlagKind.valueOf(flag.kind().name()), flag.detail()))
            .toList(),
        window.modelId(),
        window.topologyVersion(),
        settings.law(),
        settings.changes(),
        inputs,
        previousSequence,
        AvroSerde.FORMAT_VERSION);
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

  private static Move move(Cycle.Move move, boolean explained) {
    return new Move(
        move.generator(),
        MoveKind.valueOf(move.kind().name()),
        move.step(),
        move.setPoint(),
        explained
            ? move.effects().stream()
                .map(effect -> new Effect(effect.element(), effect.relief()))
                .toList()
            : List.of());
  }

  static AgcCommand command(Cycle cycle) {
    Map<String, SetPoint> byUnit = new LinkedHashMap<>();
    for (Cycle.Move move : cycle.verdict().moves()) {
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
        AvroSerde.FORMAT_VERSION);
  }

  private static @Nullable Double boxed(OptionalDouble value) {
    return value.isPresent() ? value.getAsDouble() : null;
  }

  static RejectedRecord rejection(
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
