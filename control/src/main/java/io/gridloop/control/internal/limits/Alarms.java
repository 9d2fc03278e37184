package io.gridloop.control.internal.limits;

import io.gridloop.control.internal.state.StateReader;
import io.gridloop.control.internal.state.StateWriter;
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
public final class Alarms {
  public static final double CLEAR_SIGMAS = 2.5;

  /** A correction goes this many guards inside, so that the next one is not due at once. */
  public static final double PAST_GUARD = 1.5;

  /** An error may be the same in every reading, and then no mean is better than one of them. */
  private static final double BIAS_SIGMAS = 3;

  private static final int MAX_SAMPLES = 8;
  private static final double RAISE_SIGMAS = 3.5;
  private static final double NEAR_SIGMAS = 8;

  /** By limit, for those that are near; newest first. */
  private Map<Integer, double[]> samples = new TreeMap<>();

  private BitSet raised = new BitSet();

  /** Since when each branch with temporary ratings has been overloaded. */
  private Map<Integer, Long> overloadedSinceMs = new TreeMap<>();

  /**
   * Smooths the limits' values, and returns those that need action.
   *
   * @param acting whether the controller has just sent a command
   */
  List<WatchedLimit> update(
      List<WatchedLimit> limits,
      Uncertainty uncertainty,
      long windowMs,
      long nowMs,
      boolean acting) {
    Map<Integer, double[]> nextSamples = new TreeMap<>();
    Map<Integer, Long> nextSinceMs = new TreeMap<>();
    List<WatchedLimit> alarms = new ArrayList<>();
    for (WatchedLimit limit : limits) {
      double value = limit.value();
      double sigma = limit.sigma(value);
      boolean pursued = acting && raised.get(limit.id());
      double drift =
          pursued
              ? uncertainty.drift(limit)
                  + uncertainty.doubt(limit)
                  + PAST_GUARD * uncertainty.guard(limit)
              : (acting ? uncertainty.drift(limit) : 0) + uncertainty.guard(limit);
      if (!(limit.excessOf(value) + drift > -NEAR_SIGMAS * sigma)) {
        continue;
      }
      boolean persists = false;
      double fixedError = BIAS_SIGMAS * sigma;
      if (sigma > 0) {
        double[] recent = recent(limit.id(), value, sigma, limit.currentMs() >= windowMs);
        nextSamples.put(limit.id(), recent);
        limit.setValue(Arrays.stream(recent).sum() / recent.length);
        sigma /= Math.sqrt(recent.length);
        persists =
            recent.length == MAX_SAMPLES
                && Arrays.stream(recent).allMatch(sample -> limit.excessOf(sample) > 0);
      }
      double threshold = !acting ? RAISE_SIGMAS : pursued ? -CLEAR_SIGMAS : -1;
      double doubt = pursued ? Math.min(threshold * sigma, -fixedError) : threshold * sigma;
      if (persists || limit.excess() + drift > doubt) {
        alarms.add(limit);
        if (limit.permittedS().isPresent()) {
          nextSinceMs.put(branchOf(limit), overloadedSinceMs.getOrDefault(branchOf(limit), nowMs));
        }
      }
    }
    samples = nextSamples;
    overloadedSinceMs = nextSinceMs;
    raised = new BitSet();
    alarms.forEach(limit -> raised.set(limit.id()));
    return alarms;
  }

  /** A branch's two ends share one clock. */
  private static int branchOf(WatchedLimit limit) {
    return limit.id() / 2;
  }

  /** The new value, and the earlier ones back to the first that disagrees with those after it. */
  private double[] recent(int limit, double value, double sigma, boolean isNew) {
    double[] earlier = samples.getOrDefault(limit, new double[0]);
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
  OptionalDouble permittedS(WatchedLimit limit, long nowMs) {
    double pastS =
        Math.max(0, nowMs - overloadedSinceMs.getOrDefault(branchOf(limit), nowMs)) / 1000.0;
    OptionalDouble totalS = limit.permittedS();
    return totalS.isEmpty() ? totalS : OptionalDouble.of(Math.max(0, totalS.getAsDouble() - pastS));
  }

  void clear() {
    samples.clear();
    raised.clear();
    overloadedSinceMs.clear();
  }

  void write(StateWriter out) {
    out.putAll(
        samples.entrySet(), entry -> out.putInt(entry.getKey()).putDoubles(entry.getValue()));
    out.putAll(raised.stream().boxed().toList(), out::putInt);
    out.putAll(
        overloadedSinceMs.entrySet(),
        entry -> out.putInt(entry.getKey()).putLong(entry.getValue()));
  }

  void read(StateReader in) {
    in.forEach(() -> samples.put(in.getInt(), in.getDoubles()));
    in.forEach(() -> raised.set(in.getInt()));
    in.forEach(() -> overloadedSinceMs.put(in.getInt(), in.getLong()));
  }
}
