package io.gridloop.control.internal.windows;

import io.gridloop.control.Cycle;
import io.gridloop.control.Cycle.Closure;
import io.gridloop.control.Refusal;
import io.gridloop.control.Setting;
import io.gridloop.control.Settings;
import io.gridloop.control.Telemetry;
import io.gridloop.control.internal.state.StateReader;
import io.gridloop.control.internal.state.Stored;
import io.gridloop.control.internal.topology.Points;
import io.gridloop.control.internal.topology.Refusals;
import io.gridloop.control.internal.topology.TopologyHistory;
import io.gridloop.grid.Grid;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Sorts one grid's readings into windows on its own event time, and closes them into frames.
 *
 * <p>A reading for a closed window is not lost: it becomes the held value if it is the newest. The
 * work for a reading is constant; the work for closing a window is linear in the grid's size.
 */
public final class Windows {
  private static final int MAX_OPEN_WINDOWS = 32;

  /** A longer run of windows without any data is passed over. */
  private static final int MAX_SILENT_WINDOWS = 15;

  private final TopologyHistory history;
  @Stored private final GridClock clock;
  private final long cycleMs;
  private final long graceMs;
  private final long maxAgeMs;
  @Stored private final TreeMap<Long, OpenWindow> open = new TreeMap<>();
  private final Deque<Frame> closed = new ArrayDeque<>();
  private Points points;
  @Stored private Values held;

  /** What makes the oldest open window complete. */
  @Stored private boolean[] expected;

  /** The start of the oldest open window; 0 before the first reading. */
  @Stored private long oldestMs;

  /** How many windows the watchdog has closed since the last reading for an open one. */
  @Stored private int watchdogCloses;

  private @Nullable Map<Long, List<Integer>> heldBySource;

  /** The last window to close, for the next to use: fresh memory costs more than the readings. */
  private @Nullable OpenWindow spare;

  private Grid requiredFor;
  private boolean[] required;

  public Windows(Settings settings, TopologyHistory history) {
    this.history = history;
    clock = new GridClock(settings);
    cycleMs = settings.millis(Setting.CYCLE_S);
    graceMs = settings.millis(Setting.GRACE_S);
    maxAgeMs = settings.millis(Setting.MAX_AGE_S);
    requiredFor = history.current().grid();
    points = new Points(requiredFor);
    held = new Values(points.size());
    required = points.required(requiredFor);
    expected = required;
  }

  /** Moves on to the model that is in force at the record's time, and resolves the record in it. */
  public Batch resolve(Telemetry telemetry, long receivedMs, Refusals refusals) {
    if (history.hasModelDueBy(Long.MAX_VALUE)) {
      long timeMs = Batch.latestMs(telemetry);
      while (history.hasModelDueBy(timeMs)
          && (oldestMs == 0 || timeMs <= clock.horizonMs(receivedMs))) {
        changeModel(timeMs);
      }
    }
    return new Batch(telemetry, receivedMs, points, refusals);
  }

  private void changeModel(long timeMs) {
    if (open.containsKey(oldestMs) && timeMs >= oldestMs + cycleMs) {
      closeOldest(Closure.GRACE);
    }
    history.nextModel();
    Points next = new Points(history.current().grid());
    int[] origin = next.counterpartsIn(points);
    points = next;
    held = held.rearranged(origin);
    heldBySource = null;
    open.replaceAll((start, window) -> window.rearranged(origin));
    expect(new boolean[points.size()]);
  }

  public void add(Batch batch, Refusals refusals) {
    if (batch.latestMs == 0) {
      return;
    }
    if (oldestMs == 0) {
      restartAt(batch.latestMs, batch.receivedMs);
    }
    if (!clock.hasRoomFor(batch.source)) {
      refusals.add(
          Refusal.Cause.OVER_LIMIT, () -> "a grid may have " + GridClock.MAX_SOURCES + " sources");
      return;
    }
    long clockMs = batch.clockMs(clock.horizonMs(batch.receivedMs));
    if (clock.observe(batch.source, clockMs, batch.receivedMs)) {
      restartAt(clockMs, batch.receivedMs);
      clock.observe(batch.source, clockMs, batch.receivedMs);
    }
    place(
        batch,
        clock.leadMs(clockMs, batch.receivedMs),
        clock.horizonMs(batch.receivedMs),
        refusals);
    closeWhatIsDue();
  }

  private void restartAt(long timeMs, long receivedMs) {
    while (open.containsKey(oldestMs)) {
      closeOldest(Closure.GRACE);
    }
    open.values().forEach(window -> held.absorb(window.values));
    open.clear();
    held = held.until(timeMs);
    heldBySource = null;
    clock.restart(receivedMs);
    moveTo(startOf(timeMs));
    expect(new boolean[points.size()]);
  }

  private void place(Batch batch, long leadMs, long horizonMs, Refusals refusals) {
    OpenWindow window = null;
    long windowMs = 0;
    for (int i = 0; i < batch.size; i++) {
      long timeMs = batch.timesMs[i] - leadMs;
      if (timeMs > horizonMs) {
        refusals.add(Refusal.Cause.IMPLAUSIBLE_TIME, () -> describeAhead(timeMs));
        continue;
      }
      if (timeMs != windowMs) {
        windowMs = timeMs;
        window = windowAt(timeMs);
      }
      Values values = window == null ? held : window.values;
      if (Double.isNaN(batch.values[i])) {
        values.putBad(batch.points[i], timeMs);
      } else {
        if (window == null && held.source[batch.points[i]] != batch.source) {
          heldBySource = null;
        }
        values.putGood(batch.points[i], batch.values[i], timeMs, batch.source);
      }
      if (window != null) {
        window.heard[batch.points[i]] = true;
      }
    }
    if (batch.heartbeatMs > horizonMs) {
      refusals.add(Refusal.Cause.IMPLAUSIBLE_TIME, () -> describeAhead(batch.heartbeatMs));
    } else if (batch.heartbeatMs != 0) {
      beat(batch.source, batch.heartbeatMs - leadMs);
    }
  }

  private String describeAhead(long timeMs) {
    return "the time "
        + Instant.ofEpochMilli(timeMs)
        + " is far ahead of the grid's, "
        + Instant.ofEpochMilli(oldestMs);
  }

  private void beat(long source, long timeMs) {
    OpenWindow window = windowAt(timeMs);
    if (window == null) {
      confirm(source, timeMs);
    } else {
      window.heartbeatsMs.merge(source, timeMs, Math::max);
      forEachHeldBy(source, point -> window.heard[point] = true);
    }
  }

  private void confirm(long source, long timeMs) {
    forEachHeldBy(source, point -> held.confirm(point, timeMs));
  }

  private void forEachHeldBy(long source, IntConsumer action) {
    if (heldBySource == null) {
      heldBySource = held.pointsBySource();
    }
    for (int point : heldBySource.getOrDefault(source, List.of())) {
      // A late reading of bad quality takes a point from its source, but not from this index.
      if (held.source[point] == source) {
        action.accept(point);
      }
    }
  }

  /** Null if that window has closed. */
  private @Nullable OpenWindow windowAt(long timeMs) {
    if (timeMs < oldestMs) {
      return null;
    }
    watchdogCloses = 0;
    OpenWindow window = open.computeIfAbsent(startOf(timeMs), start -> emptyWindow());
    window.latestMs = Math.max(window.latestMs, timeMs);
    return window;
  }

  private OpenWindow emptyWindow() {
    OpenWindow used = spare;
    spare = null;
    return used == null || used.heard.length != points.size()
        ? new OpenWindow(points.size())
        : used.clear();
  }

  private long startOf(long timeMs) {
    return timeMs - timeMs % cycleMs;
  }

  private void closeWhatIsDue() {
    while (!open.isEmpty()) {
      OpenWindow oldest = open.get(oldestMs);
      if (oldest != null && oldest.covers(expected)) {
        closeOldest(Closure.COMPLETE);
      } else if (!clock.hasPassedDeadline() && open.size() <= MAX_OPEN_WINDOWS) {
        return;
      } else if (open.firstKey() - oldestMs > MAX_SILENT_WINDOWS * cycleMs) {
        moveTo(open.firstKey());
        expect(new boolean[points.size()]);
      } else {
        closeOldest(Closure.GRACE);
      }
    }
  }

  /** Whether the watchdog has anything left to close: data, or else one window to call stale. */
  public boolean awaitsInput() {
    return oldestMs != 0 && watchdogCloses < 2;
  }

  public boolean hasOpenData() {
    return open.containsKey(oldestMs);
  }

  /** Closes the oldest window although its time has not come. */
  public void closeByWatchdog() {
    watchdogCloses = hasOpenData() ? 1 : 2;
    closeOldest(Closure.WATCHDOG);
  }

  public void closeAll() {
    while (!open.isEmpty()) {
      moveTo(open.firstKey());
      closeOldest(Closure.GRACE);
    }
  }

  private void closeOldest(Closure closure) {
    OpenWindow window = open.remove(oldestMs);
    long endMs = oldestMs + cycleMs;
    double[] earlier = held.value.clone();
    if (window != null) {
      held.absorb(window.values);
      heldBySource = null;
      window.heartbeatsMs.forEach(this::confirm);
    }
    long dataMs = window == null ? oldestMs : window.latestMs;
    history.applyChanges(dataMs);
    Cycle.Window bounds =
        new Cycle.Window(oldestMs, endMs, closure, history.modelId(), history.version());
    long nowMs = closure == Closure.COMPLETE ? dataMs : endMs + graceMs;
    Frame.Arrival arrival =
        window == null
            ? Frame.Arrival.NEVER
            : closure != Closure.WATCHDOG && clock.closesLate(nowMs)
                ? Frame.Arrival.LATE
                : Frame.Arrival.ON_TIME;
    closed.add(
        new Frame(bounds, history.current(), points, held, earlier, nowMs, maxAgeMs, arrival));
    moveTo(endMs);
    expect(window == null ? new boolean[points.size()] : window.heard);
    spare = window;
  }

  private void moveTo(long startMs) {
    oldestMs = startMs;
    clock.setDeadline(startMs + cycleMs + graceMs);
  }

  /**
   * Few plants measure everything, so the next window expects the required points that were heard
   * lately, and the optional ones of the last window. Knowing too little, it expects a full scan.
   */
  private void expect(boolean[] lastHeard) {
    Grid grid = history.current().grid();
    boolean changed = grid != requiredFor;
    if (changed) {
      requiredFor = grid;
      required = points.required(grid);
    }
    int wanted = 0;
    int known = 0;
    expected = new boolean[lastHeard.length];
    for (int point = 0; point < expected.length; point++) {
      if (required[point]) {
        boolean lately = oldestMs - held.heardMs[point] <= maxAgeMs;
        expected[point] = lately || lastHeard[point];
        wanted++;
        known += lately ? 1 : 0;
      } else {
        expected[point] = lastHeard[point] && !changed;
      }
    }
    if (4 * known < wanted) {
      expected = required;
    }
    open.values().forEach(OpenWindow::rewind);
  }

  public Points points() {
    return points;
  }

  public @Nullable Frame nextFrame() {
    return closed.poll();
  }

  public boolean hasFrame() {
    return !closed.isEmpty();
  }

  /** State from a run with another cycle length keeps its values and loses its open windows. */
  public void read(StateReader in) {
    in.fill(this);
    clock.recount();
    // Flags come padded, and an earlier release stored fewer points.
    expected = Arrays.copyOf(expected, points.size());
    int storedPoints = held.value.length;
    int[] origin =
        IntStream.range(0, points.size())
            .map(point -> point < storedPoints ? point : Points.NONE)
            .toArray();
    held = held.rearranged(origin);
    open.replaceAll((start, window) -> window.rearranged(origin));
    if (oldestMs % cycleMs != 0 || open.keySet().stream().anyMatch(start -> start % cycleMs != 0)) {
      open.values().forEach(window -> held.absorb(window.values));
      open.clear();
      moveTo(startOf(oldestMs) + cycleMs);
    }
  }
}
