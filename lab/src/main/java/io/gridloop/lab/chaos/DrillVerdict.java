package io.gridloop.lab.chaos;

import io.gridloop.control.Setting;
import io.gridloop.control.Settings;
import io.gridloop.schemas.Decisions;
import io.gridloop.schemas.avro.AgcCommand;
import io.gridloop.schemas.avro.Decision;
import io.gridloop.schemas.avro.Delivery;
import io.gridloop.simulator.scoring.Result;
import io.gridloop.streams.Audit;
import io.gridloop.streams.client.Connection;
import io.gridloop.streams.client.TopicReader;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * What the topics and the plant show after a drill.
 *
 * @param audited how many decisions the audit recomputed
 */
record DrillVerdict(long audited, List<String> faults) {
  static DrillVerdict of(
      Connection connection, String gridId, Settings settings, Result result, boolean resumed) {
    List<String> faults = new ArrayList<>(result.breaches());
    if (!resumed || result.outcome() != Result.Outcome.CLEARED) {
      faults.add(resumed ? "not cleared: " + result.cause() : "no command came after the fault");
    }
    Audit.Report audit = Audit.run(connection, gridId);
    audit.differences().forEach(difference -> faults.add("the audit differs at " + difference));
    List<Long> windows = new ArrayList<>();
    List<Long> meant = new ArrayList<>();
    List<Long> sent = new ArrayList<>();
    Set<Long> late = new HashSet<>();
    long cycleMs = settings.millis(Setting.CYCLE_S);
    try (TopicReader reader =
        new TopicReader(
            connection, List.of(connection.topics().decisions(), connection.topics().commands()))) {
      reader.readToEnd(
          record -> {
            if (record.topic().equals(connection.topics().decisions())) {
              Decision decision =
                  connection.serde(Decision.class).decode(record.value(), record.headers());
              windows.add(decision.getWindowStart().toEpochMilli());
              if (decision.getDelivery() == Delivery.CLOSED_LOOP && Decisions.moves(decision)) {
                meant.add(decision.getSequence());
              }
            } else {
              AgcCommand command =
                  connection.serde(AgcCommand.class).decode(record.value(), record.headers());
              sent.add(command.getSequence());
              if (record.timestamp() > command.getExpiresAt().toEpochMilli() + cycleMs) {
                late.add(command.getSequence());
              }
            }
          });
    }
    // Those that were on their way when their broker died are logged late too. Two windows can be
    // fresh at once, and share a commit. That holds up the third, which is then backlog.
    if (late.stream()
        .anyMatch(
            sequence ->
                late.contains(sequence + cycleMs) && late.contains(sequence + 2 * cycleMs))) {
      faults.add("commands were sent for the backlog");
    }
    if (IntStream.range(1, windows.size())
        .anyMatch(i -> windows.get(i) - windows.get(i - 1) != cycleMs)) {
      faults.add("a window has no decision, or two");
    }
    if (!sent.equals(meant)) {
      faults.add("the commands are not those of the decisions");
    }
    return new DrillVerdict(audit.same(), faults);
  }
}
