package io.gridloop.job;

import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.LongSupplier;

/**
 * Passes on at most one warning of a kind each minute, with the count of those between.
 * Thread-safe.
 */
public final class Warnings {
  private static final long PERIOD_NS = Duration.ofMinutes(1).toNanos();
  private static final int MAX_KINDS = 100;
  private static final int MAX_LENGTH = 500;

  private record Last(long atNs, long heldBack) {}

  private final Consumer<String> log;
  private final LongSupplier nanoClock;
  private final Map<Object, Last> lasts = new HashMap<>();

  public Warnings(Consumer<String> log) {
    this(log, System::nanoTime);
  }

  Warnings(Consumer<String> log, LongSupplier nanoClock) {
    this.log = log;
    this.nanoClock = nanoClock;
  }

  public synchronized void warn(Object kind, String message) {
    Object key = lasts.size() < MAX_KINDS || lasts.containsKey(kind) ? kind : "other";
    Last last = lasts.get(key);
    long nowNs = nanoClock.getAsLong();
    if (last != null && nowNs - last.atNs() < PERIOD_NS) {
      lasts.put(key, new Last(last.atNs(), last.heldBack() + 1));
      return;
    }
    lasts.put(key, new Last(nowNs, 0));
    log.accept(
        Text.printable(message.substring(0, Math.min(message.length(), MAX_LENGTH)))
            + (last == null || last.heldBack() == 0
                ? ""
                : " (and " + last.heldBack() + " like it since the last)"));
  }
}
