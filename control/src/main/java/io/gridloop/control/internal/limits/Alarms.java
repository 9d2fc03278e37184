package io.gridloop.control.internal.limits;

import static java.util.Objects.requireNonNull;

import io.gridloop.control.internal.estimation.Estimate;
import io.gridloop.control.internal.state.Stored;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;

/**
 * Decides which limits need action, in spite of noise.
 *
 * <p>Near a limit, the last few values are averaged, after moving them by what was commanded. A
 * limit alarms when that mean is over it beyond doubt, or all of the values are. Once the
 * controller acts, the alarm stays until the mean is inside beyond doubt, so it does not chatter.
 * With exact, fresh data both doubts are zero, and an alarm outlasts its violation only if AGC is
 * about to bring that back.
 */
final class Alarms {

  /** An error may be the same in every reading, and then no mean is better than one of them. */
  private static final double BIAS_SIGMAS = 3;

  /** Sound noise puts so many in a row over a limit once in 256 times at most. */
  private static final int MAX_SAMPLES = 8;

  /** Noise alone goes so far in one reading of 4,000. */
  private static final double RAISE_SIGMAS = 3.5;

  /** By limit, for those that are near; newest first. */
  @Stored private Map<Integer, double[]> samples = new TreeMap<>();

  @Stored private BitSet raised = new BitSet();

  /** Since when each branch with temporary ratings has been overloaded. */
  @Stored private Map<Integer, Long> overloadedSinceMs = new TreeMap<>();

  /**
   * Gives an assessment its alarms, and smooths the values that are near their limits.
   *
   * @param acting whether the controller has just sent a command
   */
  Assessment raise(Estimate estimate, List<WatchedLimit> limits, Margins margins, boolean acting) {
    Map<Integer, double[]> nextSamples = new TreeMap<>();
    BitSet nextRaised = new BitSet();
    List<WatchedLimit> smoothed = new ArrayList<>();
    for (WatchedLimit limit : limits) {
      double sigma = limit.sigma(limit.value());
      boolean pursued = acting && raised.get(limit.id());
      double margin = margins.forAlarm(limit, acting, pursued);
      if (limit.excess() + margin > -2 * RAISE_SIGMAS * sigma) {
        double[] recent =
            recent(limit.id(), limit.value(), sigma, limit.currentMs() >= estimate.windowMs());
        if (sigma > 0) {
          nextSamples.put(limit.id(), recent);
          smoothed.add(limit);
        }
        double sigmaOfMean = sigma / Math.sqrt(recent.length);
        double doubt = pursued ? -BIAS_SIGMAS * sigma : (acting ? -1 : RAISE_SIGMAS) * sigmaOfMean;
        boolean persists =
            recent.length == MAX_SAMPLES
                && Arrays.stream(recent).allMatch(sample -> limit.excessOf(sample) > 0);
        nextRaised.set(limit.id(), persists || limit.excessOf(mean(recent)) + margin > doubt);
      }
    }
    samples = nextSamples;
    raised = nextRaised;
    Map<Integer, Long> sinceMs = overloadedSinceMs;
    Assessment assessment =
        new Assessment(
                estimate,
                limits,
                List.of(),
                margins,
                limit -> permittedS(limit, sinceMs, estimate.nowMs()))
            .revised(
                smoothed,
                limit -> mean(requireNonNull(nextSamples.get(limit.id()))),
                limit -> nextRaised.get(limit.id()));
    Map<Integer, Long> nextSinceMs = new TreeMap<>();
    assessment.alarms().stream()
        .filter(limit -> limit.permittedS().isPresent())
        .map(Alarms::branchOf)
        .forEach(
            branch ->
                nextSinceMs.put(branch, overloadedSinceMs.getOrDefault(branch, estimate.nowMs())));
    overloadedSinceMs = nextSinceMs;
    return assessment;
  }

  private static double mean(double[] values) {
    return Arrays.stream(values).sum() / values.length;
  }

  /** A branch's two ends share one clock. */
  private static int branchOf(WatchedLimit limit) {
    return limit.id() / 2;
  }

  /** The new value, and the earlier ones back to the first that disagrees with those after it. */
  private double[] recent(int limit, double value, double sigma, boolean isNew) {
    double[] earlier = sigma > 0 ? samples.getOrDefault(limit, new double[0]) : new double[0];
    double[] recent = new double[MAX_SAMPLES];
    int count = 0;
    recent[count++] = value;
    double sum = value;
    // A value that is not new is already the first of the earlier ones.
    for (int i = isNew ? 0 : 1; i < earlier.length && count < MAX_SAMPLES; i++) {
      if (Math.abs(earlier[i] - sum / count) > RAISE_SIGMAS * sigma * Math.sqrt(1 + 1.0 / count)) {
        break;
      }
      sum += earlier[i];
      recent[count++] = earlier[i];
    }
    return Arrays.copyOf(recent, count);
  }

  /** Moves the remembered values by what a command is expected to do. */
  void commanded(Assessment assessment, ToDoubleFunction<WatchedLimit> changeOf) {
    if (samples.isEmpty()) {
      return;
    }
    for (WatchedLimit limit : assessment.watched()) {
      double[] values = samples.get(limit.id());
      if (values != null) {
        double change = changeOf.applyAsDouble(limit);
        Arrays.setAll(values, i -> values[i] + change);
      }
    }
  }

  /** How much longer a limit's present value may last; empty if the limit does not say. */
  private static OptionalDouble permittedS(
      WatchedLimit limit, Map<Integer, Long> sinceMs, long nowMs) {
    double pastS = Math.max(0, nowMs - sinceMs.getOrDefault(branchOf(limit), nowMs)) / 1000.0;
    OptionalDouble totalS = limit.permittedS();
    return totalS.isEmpty() ? totalS : OptionalDouble.of(Math.max(0, totalS.getAsDouble() - pastS));
  }
}
