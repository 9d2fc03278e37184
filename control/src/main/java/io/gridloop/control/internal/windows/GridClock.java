package io.gridloop.control.internal.windows;

import io.gridloop.control.Setting;
import io.gridloop.control.Settings;
import io.gridloop.control.internal.state.Stored;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Predicate;

/**
 * One grid's event time, as its sources report it.
 *
 * <p>No single source sets it, so one fast clock cannot make the others late. A deadline has passed
 * when a quorum of the active sources is past it, or when one is and the log's own time agrees,
 * given the sources' median offset from it. Time far from the grid's is <em>dissent</em>; when most
 * sources have dissented for a whole cycle, it is the grid's clock that has jumped.
 */
final class GridClock {
  static final int MAX_SOURCES = 20_000;

  @Stored
  private static final class Source {
    long latestMs;
    long offsetMs;
    long receivedMs;
    long dissentSinceMs;
    long dissentReceivedMs;
    boolean dissents;
  }

  private final long cycleMs;
  private final long maxAgeMs;
  private final long maxLeadMs;
  @Stored private final Map<Long, Source> sources = new HashMap<>();
  @Stored private long deadlineMs;
  @Stored private long receivedAtCloseMs;
  @Stored private long lastReceivedMs;
  @Stored private long prunedAtMs;
  @Stored private long usualOffsetMs;
  @Stored private long closedAtMs;
  @Stored private long closeIntervalMs;
  @Stored private long medianOffsetMs;
  @Stored private boolean witnessed;
  private int pastDeadline;
  private int dissenters;

  GridClock(Settings settings) {
    cycleMs = settings.millis(Setting.CYCLE_S);
    maxAgeMs = settings.millis(Setting.MAX_AGE_S);
    maxLeadMs = Math.max(settings.millis(Setting.MAX_LEAD_S), 2 * cycleMs);
  }

  boolean hasRoomFor(long source) {
    return sources.size() < MAX_SOURCES || sources.containsKey(source);
  }

  /** The latest time to believe. It grows while nothing arrives, so an outage is not a jump. */
  long horizonMs(long receivedMs) {
    return deadlineMs + maxLeadMs + Math.max(0, receivedMs - receivedAtCloseMs);
  }

  /**
   * How far a source's clock is fast, if enough others can tell and it is within the horizon; else
   * 0. Left as it is, such a source's readings would wait in future windows, and be taken for fresh
   * there.
   */
  long leadMs(long timeMs, long receivedMs) {
    boolean fast = sources.size() > 2 && timeMs > horizonMs(receivedMs) - maxLeadMs + cycleMs / 2;
    return fast && timeMs <= horizonMs(receivedMs)
        ? Math.max(0, timeMs - receivedMs - medianOffsetMs)
        : 0;
  }

  /** Starts afresh at a record that was received at the given time. */
  void restart(long receivedMs) {
    sources.clear();
    closedAtMs = 0;
    dissenters = 0;
    lastReceivedMs = receivedMs;
    receivedAtCloseMs = receivedMs;
  }

  /** Notes a record's time. Returns true if the grid's clock has jumped to it. */
  boolean observe(long key, long timeMs, long receivedMs) {
    lastReceivedMs = receivedMs;
    if (receivedMs < prunedAtMs || receivedMs - prunedAtMs >= cycleMs) {
      // On whole cycles, so that the state does not depend on when the controller began.
      prunedAtMs = receivedMs - receivedMs % cycleMs;
      forget(source -> receivedMs - source.receivedMs > maxAgeMs);
    }
    Source source = sources.computeIfAbsent(key, unused -> new Source());
    source.receivedMs = receivedMs;
    boolean ahead = timeMs > horizonMs(receivedMs) || leadMs(timeMs, receivedMs) > 0;
    if (ahead || timeMs < deadlineMs - 2 * cycleMs - maxAgeMs) {
      return dissent(source, timeMs, ahead);
    }
    source.dissentSinceMs = 0;
    setDissents(source, false);
    if (source.latestMs < deadlineMs && timeMs >= deadlineMs) {
      pastDeadline++;
    }
    if (timeMs > source.latestMs) {
      source.latestMs = timeMs;
      source.offsetMs = timeMs - receivedMs;
    }
    witnessed |= timeMs >= deadlineMs && isDueByLogTime();
    return false;
  }

  private boolean isDueByLogTime() {
    return lastReceivedMs + medianOffsetMs + cycleMs / 4 >= deadlineMs;
  }

  /** Old times must also persist in arrival time: a burst of them is a source catching up. */
  private boolean dissent(Source source, long timeMs, boolean ahead) {
    long progressMs = timeMs - source.dissentSinceMs;
    if (source.dissentSinceMs == 0 || (!source.dissents && Math.abs(progressMs) > maxLeadMs)) {
      source.dissentSinceMs = timeMs;
      source.dissentReceivedMs = source.receivedMs;
    } else if (progressMs >= cycleMs
        && (ahead || source.receivedMs - source.dissentReceivedMs >= cycleMs / 2)) {
      setDissents(source, true);
    }
    return source.dissents && 2 * dissenters > sources.size();
  }

  private void setDissents(Source source, boolean dissents) {
    dissenters += Boolean.compare(dissents, source.dissents);
    source.dissents = dissents;
  }

  boolean hasPassedDeadline() {
    int active = sources.size() - dissenters;
    return witnessed || pastDeadline >= (active <= 2 ? 1 : Math.max(2, active / 4));
  }

  /**
   * Notes a window's closing, and returns whether it reached the log late. A producer that was cut
   * off sends what it has kept in one burst, which the log stamps as new. Lateness that keeps a
   * steady pace is the grid's clock having been set back, and is accepted.
   */
  boolean closesLate(long nowMs) {
    long intervalMs = lastReceivedMs - closedAtMs;
    boolean steady =
        intervalMs >= cycleMs / 2 && intervalMs <= 2 * Math.max(closeIntervalMs, cycleMs);
    long offsetMs = nowMs - lastReceivedMs;
    usualOffsetMs = steady || closedAtMs == 0 ? offsetMs : Math.max(usualOffsetMs, offsetMs);
    closeIntervalMs = closedAtMs == 0 ? cycleMs : intervalMs;
    closedAtMs = lastReceivedMs;
    return usualOffsetMs - offsetMs > cycleMs;
  }

  /** Sets the time at which the oldest open window closes. */
  void setDeadline(long timeMs) {
    deadlineMs = timeMs;
    receivedAtCloseMs = lastReceivedMs;
    long[] offsetsMs =
        sources.values().stream()
            .filter(source -> source.latestMs != 0)
            .mapToLong(source -> source.offsetMs)
            .sorted()
            .toArray();
    medianOffsetMs =
        offsetsMs.length == 0
            ? timeMs - 2 * cycleMs - lastReceivedMs
            : offsetsMs[(offsetsMs.length - 1) / 2];
    recount();
    witnessed = pastDeadline > 0 && isDueByLogTime();
  }

  private void forget(Predicate<Source> silent) {
    if (sources.values().removeIf(silent)) {
      recount();
    }
  }

  /** Also due once it has been restored. */
  void recount() {
    pastDeadline = 0;
    dissenters = 0;
    for (Source source : sources.values()) {
      pastDeadline += source.latestMs >= deadlineMs ? 1 : 0;
      dissenters += source.dissents ? 1 : 0;
    }
  }
}
