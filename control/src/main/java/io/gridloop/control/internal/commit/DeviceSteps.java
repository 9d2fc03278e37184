package io.gridloop.control.internal.commit;

import io.gridloop.control.internal.levers.Lever;
import io.gridloop.control.internal.levers.Shift;
import io.gridloop.control.internal.state.Stored;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Supplier;
import java.util.stream.Stream;

/**
 * What each stepped device has been asked for, and so what it may be asked for next: one step at a
 * time, at its own pace, within its daily count, and never to and fro.
 */
final class DeviceSteps {
  private static final long DAY_MS = 86_400_000;

  /** Steps wear a device, so one is not taken back for so long. Load may always be shed again. */
  private static final long DWELL_IN_CORRECTION_MS = 300_000;

  /** The same while restoring, which must not keep load waiting. */
  private static final long DWELL_MS = 60_000;

  /**
   * A step that a plan has wanted in vain so often, because it would do harm, is planned around.
   * Otherwise the plan waits for it for ever.
   */
  private static final int MAX_REFUSALS = 5;

  /** As long as a lever that does not follow rests at first. */
  private static final long BAR_MS = 120_000;

  /** A tap changer may wait so long before its first step. */
  private static final double PATIENCE_S = 60;

  @Stored
  private static final class Entry {
    final ResponseTimer timer = new ResponseTimer();
    String name = "";
    long commandedMs;
    double setPoint;
    double direction;

    boolean unresponsive;
    int refusals;
    double barredDirection;
    long barredUntilMs;

    /** Only kept for one with a daily count. */
    final Deque<Long> stepsMs = new ArrayDeque<>();
  }

  @Stored private final SortedMap<Integer, Entry> entries = new TreeMap<>();

  /** Takes this cycle's readings of the devices that owe a step. */
  void observe(Supplier<List<Lever>> levers, long nowMs) {
    entries
        .values()
        .forEach(entry -> entry.stepsMs.removeIf(timeMs -> Math.abs(nowMs - timeMs) >= DAY_MS));
    if (entries.values().stream().noneMatch(entry -> entry.timer.isRunning())) {
      return;
    }
    for (Lever lever : levers.get()) {
      Entry entry = entries.get(lever.id());
      if (entry == null || !entry.timer.isRunning()) {
        continue;
      }
      if (lever.position().value() != entry.setPoint - entry.direction) {
        entry.timer.answered();
        entry.unresponsive = false;

      } else if (entry.timer.hasRunFor(
          PATIENCE_S + lever.stepping().orElseThrow().stepS(), nowMs)) {
        // A single command may have been lost, which is no fault of the device's.
        if (entry.timer.startedBefore(entry.commandedMs)) {
          entry.timer.failed(nowMs);
          entry.unresponsive = true;
        }
        entry.timer.stop();
        entry.stepsMs.pollLast();
      }
    }
  }

  /** The lever, with no more travel than it may make now. */
  Lever restrict(Lever lever, long nowMs, boolean correcting) {
    if (!lever.isStepped()) {
      return lever;
    }
    Lever.Stepping rules = lever.stepping().orElseThrow();
    Entry entry = entries.getOrDefault(lever.id(), new Entry());
    long sinceMs = Math.abs(nowMs - entry.commandedMs);
    double left =
        entry.timer.rests(nowMs)
            ? 0
            : Math.max(
                0, rules.dailySteps() - entry.stepsMs.size() + (entry.timer.isRunning() ? 1 : 0));
    DoubleUnaryOperator room =
        direction -> {
          boolean barred =
              correcting
                  && direction == entry.barredDirection
                  && nowMs < entry.barredUntilMs
                  && entry.barredUntilMs - nowMs <= BAR_MS;
          boolean dwells =
              direction == -entry.direction
                  && sinceMs < (correcting ? DWELL_IN_CORRECTION_MS : DWELL_MS)
                  && !(lever.rank() == Lever.Rank.LOAD && direction > 0);
          return barred || dwells ? 0 : Math.min(left, lever.travel().room(direction));
        };
    boolean ready =
        (rules.readMs() > entry.commandedMs || nowMs < entry.commandedMs)
            && sinceMs >= 1000 * rules.stepS();
    double stride = lever.travel().scale();
    // One that must wait falls just short of a whole step in this cycle, however quick it is.
    return lever.with(
        new Lever.Travel(
            stride,
            stride,
            room.applyAsDouble(-1),
            room.applyAsDouble(1),
            ready ? lever.travel().head() : -0.01 * stride),
        lever.price());
  }

  /** Notes the steps of a command, and those that were left out of it since they would do harm. */
  void commanded(List<Shift> shifts, List<Shift> refused, long nowMs) {
    for (Shift shift : shifts) {
      Lever lever = shift.lever();
      if (lever.isStepped()) {
        Entry entry = entries.computeIfAbsent(lever.id(), id -> new Entry());
        if (!entry.timer.isRunning() || entry.direction != shift.change()) {
          entry.timer.start(nowMs);
          if (Double.isFinite(lever.stepping().orElseThrow().dailySteps())) {
            entry.stepsMs.add(nowMs);
          }
        }
        entry.name = lever.elements().get(0);
        entry.commandedMs = nowMs;
        entry.direction = shift.change();
        entry.setPoint = lever.position().value() + shift.change();
        entry.refusals = 0;
      }
    }
    for (Shift shift : refused) {
      Entry entry = entries.computeIfAbsent(shift.lever().id(), id -> new Entry());
      if (++entry.refusals >= MAX_REFUSALS) {
        // When the bar ends, one more refusal renews it.
        entry.barredDirection = shift.change();
        entry.barredUntilMs = nowMs + BAR_MS;
      }
    }
  }

  Stream<String> unresponsive(long nowMs) {
    return entries.values().stream()
        .filter(entry -> entry.unresponsive && !entry.timer.excuses(nowMs))
        .map(entry -> entry.name);
  }
}
