package io.gridloop.schemas;

import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Runs lookups in the background, and lets their callers wait for a fifth of the time at most.
 * Thread-safe.
 */
final class Lookups {
  private static final long MAX_WAIT_NS = Duration.ofSeconds(1).toNanos();
  private static final int WAITING_SHARE = 5;
  private static final int MAX_RUNNING = 16;
  private static final int MAX_KEPT = 1000;

  /** How long an answer, or a failure, stands before the registry is asked again. */
  private static final long KEPT_NS = Duration.ofSeconds(1).toNanos();

  private record Lookup(CompletableFuture<Optional<String>> answer, long startNs) {}

  private final Map<String, Lookup> lookups = new HashMap<>();
  private long allowanceNs = MAX_WAIT_NS;
  private long allowedAtNs = System.nanoTime();

  /** Empty if there is no answer yet. Throws what the lookup threw. */
  Optional<Optional<String>> get(String key, Supplier<Optional<String>> lookUp) {
    long startNs = System.nanoTime();
    Lookup lookup = start(key, lookUp, startNs);
    try {
      // Only the caller that began it waits, so a registry that hangs costs one wait for each
      // schema.
      return lookup == null
          ? Optional.empty()
          : Optional.of(
              lookup
                  .answer()
                  .get(lookup.startNs() == startNs ? spend(0) : 0, TimeUnit.NANOSECONDS));
    } catch (ExecutionException e) {
      throw e.getCause() instanceof RuntimeException cause ? cause : new IllegalStateException(e);
    } catch (TimeoutException e) {
      return Optional.empty();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      return Optional.empty();
    } finally {
      spend(System.nanoTime() - startNs);
    }
  }

  private synchronized @Nullable Lookup start(
      String key, Supplier<Optional<String>> lookUp, long nowNs) {
    Lookup known = lookups.get(key);
    if (known != null
        && (!known.answer().isDone() || nowNs - known.startNs() < KEPT_NS || isFound(known))) {
      return known;
    }
    if (lookups.size() >= MAX_KEPT) {
      lookups.values().removeIf(lookup -> lookup.answer().isDone());
    }
    if (lookups.values().stream().filter(lookup -> !lookup.answer().isDone()).count()
        >= MAX_RUNNING) {
      return null;
    }
    Lookup begun =
        new Lookup(
            CompletableFuture.supplyAsync(
                lookUp,
                work -> {
                  Thread thread = new Thread(work, "schema-lookup");
                  thread.setDaemon(true);
                  thread.start();
                }),
            nowNs);
    lookups.put(key, begun);
    return begun;
  }

  private static boolean isFound(Lookup done) {
    return !done.answer().isCompletedExceptionally() && done.answer().join().isPresent();
  }

  /** Returns what is left. */
  private synchronized long spend(long waitedNs) {
    long nowNs = System.nanoTime();
    allowanceNs =
        Math.min(MAX_WAIT_NS, allowanceNs + (nowNs - allowedAtNs) / WAITING_SHARE) - waitedNs;
    allowedAtNs = nowNs;
    return Math.max(0, allowanceNs);
  }
}
