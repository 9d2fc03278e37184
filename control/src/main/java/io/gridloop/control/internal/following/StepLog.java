package io.gridloop.control.internal.following;

import io.gridloop.control.internal.estimation.Estimate;
import io.gridloop.control.internal.levers.Lever;
import io.gridloop.control.internal.levers.Shift;
import io.gridloop.control.internal.levers.SteppedDevice;
import io.gridloop.control.internal.state.StateReader;
import io.gridloop.control.internal.state.StateWriter;
import io.gridloop.grid.Device;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Stream;

/**
 * What each stepped device has been asked for, and so what it may be asked for next: one step at a
 * time, at its own pace, within its daily count, and never to and fro.
 */
public final class StepLog {
  private static final long DAY_MS = 86_400_000;

  /** How long after a step it may be taken back. Load may always be shed again. */
  private static final long DWELL_IN_CORRECTION_MS = 300_000;

  private static final long DWELL_MS = 60_000;

  /**
   * A step that a plan has wanted in vain so often, because it would do harm, is planned around.
   */
  private static final int MAX_REFUSALS = 5;

  private static final long BAR_MS = 120_000;

  /** One that has not made a step this long after it was first asked is planned around. */
  private static final long PATIENCE_MS = 60_000;

  private static final long REST_MS = 300_000;

  private static final class Entry {
    String name = "";
    long commandedMs;
    double setPoint;
    double direction;

    /** When the step that it has yet to make was first asked for; 0 if there is none. */
    long owedSinceMs;

    long restsUntilMs;
    boolean unresponsive;
    int refusals;
    double barredDirection;
    long barredUntilMs;

    /** Only kept for one with a daily count. */
    final Deque<Long> stepsMs = new ArrayDeque<>();
  }

  private final SortedMap<Integer, Entry> entries = new TreeMap<>();

  /** Takes this cycle's reading of a lever, and returns it with what it may do now. */
  public Lever restrict(Lever lever, Estimate estimate, boolean correcting) {
    if (!(lever instanceof SteppedDevice stepped)) {
      return lever;
    }
    Device device = stepped.seat().device();
    long nowMs = estimate.nowMs();
    double left =
        device.terms().dailySteps() == 0 ? Double.POSITIVE_INFINITY : device.terms().dailySteps();
    Entry entry = entries.get(lever.id());
    if (entry == null) {
      return stepped.within(left, left, true);
    }
    long sinceMs = Math.abs(nowMs - entry.commandedMs);
    boolean seen =
        estimate.frame().currentMs(estimate.frame().points().position(stepped.seat().index()))
                > entry.commandedMs
            || nowMs < entry.commandedMs;
    observe(entry, lever.position().value(), nowMs, device);
    entry.stepsMs.removeIf(timeMs -> Math.abs(nowMs - timeMs) >= DAY_MS);
    double room =
        isBefore(nowMs, entry.restsUntilMs)
            ? 0
            : Math.max(0, left - entry.stepsMs.size() + (entry.owedSinceMs == 0 ? 0 : 1));
    DoubleUnaryOperator roomTo =
        direction ->
            (direction == entry.barredDirection
                        && correcting
                        && isBefore(nowMs, entry.barredUntilMs))
                    || (direction == -entry.direction
                        && sinceMs < (correcting ? DWELL_IN_CORRECTION_MS : DWELL_MS)
                        && !(lever.rank() == Lever.Rank.LOAD && direction > 0))
                ? 0
                : room;
    return stepped.within(
        roomTo.applyAsDouble(-1),
        roomTo.applyAsDouble(1),
        seen && sinceMs >= 1000 * device.stepS());
  }

  /** A clock that has been set back must not make a wait endless. */
  private static boolean isBefore(long nowMs, long endMs) {
    return nowMs < endMs && endMs - nowMs <= REST_MS;
  }

  private static void observe(Entry entry, double position, long nowMs, Device device) {
    if (entry.owedSinceMs != 0 && position != entry.setPoint - entry.direction) {
      entry.owedSinceMs = 0;
      entry.unresponsive = false;
    } else if (entry.owedSinceMs != 0
        && nowMs - entry.owedSinceMs > PATIENCE_MS + 1000 * device.stepS()) {
      // A single command may have been lost, which is no fault of the device's.
      entry.unresponsive |= entry.commandedMs > entry.owedSinceMs;
      entry.restsUntilMs = entry.commandedMs > entry.owedSinceMs ? nowMs + REST_MS : 0;
      entry.owedSinceMs = 0;
      entry.stepsMs.pollLast();
    }
  }

  /** Notes the steps of a command, and those that were left out of it since they would do harm. */
  public void commanded(List<Shift> shifts, List<Shift> refused, long nowMs) {
    for (Shift shift : shifts) {
      if (shift.lever() instanceof SteppedDevice stepped) {
        Entry entry = entries.computeIfAbsent(stepped.id(), id -> new Entry());
        if (entry.owedSinceMs == 0 || entry.direction != shift.change()) {
          entry.owedSinceMs = nowMs;
          if (stepped.seat().device().terms().dailySteps() > 0) {
            entry.stepsMs.add(nowMs);
          }
        }
        entry.name = stepped.seat().device().id();
        entry.commandedMs = nowMs;
        entry.direction = shift.change();
        entry.setPoint = stepped.position().value() + shift.change();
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

  public Stream<String> unresponsive() {
    return entries.values().stream().filter(entry -> entry.unresponsive).map(entry -> entry.name);
  }

  public void clear() {
    entries.clear();
  }

  public void write(StateWriter out) {
    out.putAll(
        entries.entrySet(),
        each -> {
          Entry entry = each.getValue();
          out.putInt(each.getKey())
              .putString(entry.name)
              .putLong(entry.commandedMs)
              .putEach(entry.setPoint, entry.direction, entry.barredDirection)
              .putLong(entry.owedSinceMs)
              .putLong(entry.restsUntilMs)
              .putLong(entry.barredUntilMs)
              .putBoolean(entry.unresponsive)
              .putInt(entry.refusals)
              .putAll(entry.stepsMs, out::putLong);
        });
  }

  public void read(StateReader in) {
    in.forEach(
        () -> {
          Entry entry = new Entry();
          entries.put(in.getInt(), entry);
          entry.name = in.getString();
          entry.commandedMs = in.getLong();
          entry.setPoint = in.getDouble();
          entry.direction = in.getDouble();
          entry.barredDirection = in.getDouble();
          entry.owedSinceMs = in.getLong();
          entry.restsUntilMs = in.getLong();
          entry.barredUntilMs = in.getLong();
          entry.unresponsive = in.getBoolean();
          entry.refusals = in.getInt();
          entry.stepsMs.addAll(in.getAll(in::getLong));
        });
  }
}
