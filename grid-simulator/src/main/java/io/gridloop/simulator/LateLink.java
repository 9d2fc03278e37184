package io.gridloop.simulator;

import io.gridloop.schemas.avro.Measurement;
import io.gridloop.schemas.avro.Mode;
import io.gridloop.schemas.avro.TopologyChange;
import io.gridloop.simulator.scenario.Faults;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.function.Supplier;

/**
 * Hands each second's records on as late as the scenario's {@code controller_late_s} has it, and in
 * their order.
 */
final class LateLink implements Link {
  private record Call(Instant madeAt, Supplier<Replies> work) {}

  private final Link next;
  private final List<Faults.Scheduled> faults;
  private final Instant start;
  private final Deque<Call> waiting = new ArrayDeque<>();

  LateLink(Link next, Faults faults, Instant start) {
    this.next = next;
    this.faults = faults.schedule();
    this.start = start;
  }

  @Override
  public void setMode(Mode mode, Instant now) {
    waiting.add(
        new Call(
            now,
            () -> {
              next.setMode(mode, now);
              return Replies.NONE;
            }));
  }

  @Override
  public Replies exchange(
      Instant now, List<TopologyChange> changes, List<Measurement> measurements) {
    waiting.add(new Call(now, () -> next.exchange(now, changes, measurements)));
    int lateS = lateS(secondsBetween(start, now));
    Replies all = new Replies(new ArrayList<>(), new ArrayList<>());
    while (!waiting.isEmpty() && secondsBetween(waiting.getFirst().madeAt(), now) >= lateS) {
      next.setLateness(secondsBetween(waiting.getFirst().madeAt(), now));
      Replies replies = waiting.removeFirst().work().get();
      all.commands().addAll(replies.commands());
      all.decisions().addAll(replies.decisions());
    }
    return all;
  }

  private int lateS(int second) {
    int most = 0;
    for (Faults.Scheduled scheduled : faults) {
      if (scheduled.covers(second) && scheduled.fault() instanceof Faults.LateController late) {
        most = Math.max(most, late.seconds());
      }
    }
    return most;
  }

  private static int secondsBetween(Instant from, Instant to) {
    return (int) (to.getEpochSecond() - from.getEpochSecond());
  }
}
