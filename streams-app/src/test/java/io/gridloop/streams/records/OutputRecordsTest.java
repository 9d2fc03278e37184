package io.gridloop.streams.records;

import static org.assertj.core.api.Assertions.assertThat;

import io.gridloop.control.Cycle;
import io.gridloop.control.Settings;
import io.gridloop.schemas.Decisions;
import io.gridloop.schemas.avro.Decision;
import io.gridloop.schemas.avro.Violation;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class OutputRecordsTest {
  @Test
  void aDecisionWithThousandsOfLongNamesFitsItsRecordWithTrueCounts() throws IOException {
    IntFunction<String> id = i -> "é".repeat(245) + i;
    List<Cycle.Effect> effects =
        IntStream.range(0, 3).mapToObj(i -> new Cycle.Effect(id.apply(i), 1)).toList();
    Cycle.Verdict verdict =
        new Cycle.Verdict(
            Cycle.State.CORRECTING,
            Optional.empty(),
            1,
            1,
            OptionalDouble.empty(),
            IntStream.range(0, 1000)
                .mapToObj(
                    i ->
                        new Cycle.Violation(
                            id.apply(i),
                            Cycle.Violation.Kind.OVERLOAD,
                            101 + i,
                            100,
                            Cycle.Violation.Unit.MVA,
                            OptionalDouble.of(1),
                            OptionalDouble.of(1),
                            true))
                .toList(),
            IntStream.range(0, 1150)
                .mapToObj(
                    i -> new Cycle.Move(id.apply(i), Cycle.Move.Kind.ACTIVE_POWER, 1, 1, effects))
                .toList(),
            List.of(),
            7000,
            Cycle.Planning.COMPLETE);
    Cycle cycle =
        new Cycle(
            1,
            new Cycle.Window(0, 4000, Cycle.Closure.COMPLETE, "m", 1),
            Cycle.Delivery.CLOSED_LOOP,
            0,
            1,
            verdict,
            new Cycle.Data(1, 0, OptionalDouble.empty(), List.of()));

    Decision decision = OutputRecords.decision(cycle, Settings.DEFAULTS, List.of(), null);
    assertThat(decision.toByteBuffer().remaining()).isLessThan(1_000_000);
    assertThat(Decisions.violationCount(decision)).isEqualTo(7000);
    assertThat(decision.getMoves()).hasSize(1150);
    assertThat(decision.getViolations())
        .hasSizeBetween(100, 999)
        .last()
        .extracting(Violation::getValue)
        .isEqualTo(1100.0);
  }
}
