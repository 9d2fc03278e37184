package io.gridloop.streams.client;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.LongSupplier;

/** Tells whether an application's tasks are still being run. Thread-safe. */
public final class Pulse {
  /** Longer than any decision, and than a change of a partition's leader. */
  private static final Duration PATIENCE = Duration.ofSeconds(45);

  /** So many failures within that time are a loop. */
  private static final int MAX_FAILURES = 8;

  private final LongSupplier nanoClock;
  private final Map<Object, Long> beatsNs = new ConcurrentHashMap<>();
  private final Deque<Long> failuresNs = new ArrayDeque<>();

  public Pulse() {
    this(System::nanoTime);
  }

  public Pulse(LongSupplier nanoClock) {
    this.nanoClock = nanoClock;
  }

  /** Each task calls this at least every few seconds, from its own thread. */
  public void beat(Object task) {
    beatsNs.put(task, nanoClock.getAsLong());
  }

  public void forget(Object task) {
    beatsNs.remove(task);
  }

  /** Tasks may pause for a rebalance, so their time starts again after one. */
  void resume() {
    beatsNs.replaceAll((task, beatNs) -> nanoClock.getAsLong());
  }

  synchronized void fail() {
    failuresNs.add(nanoClock.getAsLong());
    if (failuresNs.size() > MAX_FAILURES) {
      failuresNs.removeFirst();
    }
  }

  synchronized boolean isFailing() {
    return failuresNs.size() == MAX_FAILURES
        && nanoClock.getAsLong() - failuresNs.getFirst() < PATIENCE.toNanos();
  }

  boolean hasStopped() {
    long nowNs = nanoClock.getAsLong();
    return beatsNs.values().stream().anyMatch(beatNs -> nowNs - beatNs > PATIENCE.toNanos());
  }
}
