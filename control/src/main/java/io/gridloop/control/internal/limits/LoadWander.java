package io.gridloop.control.internal.limits;

import io.gridloop.control.internal.state.Stored;
import java.util.Arrays;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * How far each limit that a recent correction has left near moves by itself, as loads come and go.
 *
 * <p>A <em>surprise</em> is a value less what the last one and the last command led to expect. Half
 * the variance of the differences between surprises is that of a random walk's step, and a slow
 * unit or a steady trend adds nothing to it.
 */
final class LoadWander {

  /**
   * The surprises of about a minute and a half, of which the fewest give a median that one outlier
   * cannot move.
   */
  private static final int KEPT = 24;

  private static final int MIN_KEPT = 5;
  private static final int MAX_LIMITS = 300;
  private static final long MEMORY_MS = 900_000;

  /** The guard lasts while units are brought in: a few cycles, at three sigma. */
  private static final double SIGMAS = 6;

  /** A steady rise is allowed for as long. */
  private static final double TREND_CYCLES = 3;

  /** A spread from n samples may be too large by this over √n. */
  private static final double CHANCE = 4;

  /** More would cost redispatch for what is no wander, but an event. */
  private static final double MAX_SHARE_OF_SPAN = 0.04;

  private static final class History {
    @Stored double expected;
    @Stored long correctedMs;

    /** The newest first. */
    @Stored double[] surprises = {};

    double guard;
  }

  @Stored private final SortedMap<Integer, History> histories = new TreeMap<>();

  /** Takes this cycle's values, before they are smoothed. */
  void observe(List<WatchedLimit> limits, long nowMs, boolean acting) {
    histories.values().removeIf(history -> Math.abs(nowMs - history.correctedMs) > MEMORY_MS);
    for (int i = 0; i < limits.size() && !histories.isEmpty(); i++) {
      WatchedLimit limit = limits.get(i);
      History history = histories.get(limit.id());
      if (history != null) {
        history.surprises =
            DoubleStream.concat(
                    DoubleStream.of(limit.excess() - history.expected),
                    Arrays.stream(history.surprises))
                .limit(KEPT)
                .toArray();
        history.expected = limit.excess();
        history.guard =
            Math.min(
                MAX_SHARE_OF_SPAN * limit.span(),
                guard(
                    history.surprises, limit.sigma(limit.value()) + limit.deadband() / 2, acting));
      }
    }
  }

  private static double guard(double[] surprises, double noise, boolean acting) {
    if (surprises.length < MIN_KEPT) {
      return 0;
    }
    double spread =
        1.4826
            * median(
                IntStream.range(1, surprises.length)
                    .mapToDouble(i -> Math.abs(surprises[i] - surprises[i - 1])));
    // Noise enters a difference of surprises three times, with the weights 1, 2 and 1.
    // So few of them may well spread more than that by chance.
    double byNoise = noise * (1 + CHANCE / Math.sqrt(surprises.length));
    double step = Math.sqrt(Math.max(0, spread * spread / 2 - 3 * byNoise * byNoise));
    double trend = median(Arrays.stream(surprises)) - (byNoise - noise);
    return SIGMAS * step + (acting ? 0 : TREND_CYCLES * Math.max(0, trend));
  }

  private static double median(DoubleStream values) {
    double[] sorted = values.sorted().toArray();
    return sorted[sorted.length / 2];
  }

  /** How far inside the limit to stay, so that it is not broken before units can answer. */
  double guard(WatchedLimit limit) {
    History history = histories.isEmpty() ? null : histories.get(limit.id());
    return history == null ? 0 : history.guard;
  }

  /** Notes a command, with the change of each limit's excess that it should make. */
  void commanded(Assessment assessment, ToDoubleFunction<WatchedLimit> change) {
    for (WatchedLimit limit : assessment.watched()) {
      double excess = limit.excess();
      History history = histories.get(limit.id());
      if (excess > -MAX_SHARE_OF_SPAN * limit.span() && Double.isFinite(limit.span())) {
        if (history == null && histories.size() < MAX_LIMITS) {
          history = new History();
          history.expected = excess;
          histories.put(limit.id(), history);
        }
        if (history != null) {
          history.correctedMs = assessment.estimate().nowMs();
        }
      }
      if (history != null) {
        history.expected += change.applyAsDouble(limit);
      }
    }
  }
}
