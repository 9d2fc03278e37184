package io.gridloop.control;

import io.gridloop.grid.Range;
import java.util.Arrays;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;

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
  static final double CLEAR_SIGMAS = 2.5;
  static final int MAX_SAMPLES = 8;

  private static final double RAISE_SIGMAS = 3.5;
  private static final double NEAR_SIGMAS = 8;

  /** Newest first, for the limits that are near. */
  private Map<Integer, double[]> samples = new TreeMap<>();

  private Set<Integer> raised = new TreeSet<>();

  /** Since when each branch with temporary ratings has been overloaded. */
  private Map<Integer, Long> overloadedSinceMs = new TreeMap<>();

  /**
   * Smooths the estimate, and returns the limits that need action.
   *
   * @param acting whether the controller has just sent a command
   */
  Set<Integer> update(Frame frame, Limits limits, boolean acting) {
    Map<Integer, double[]> nextSamples = new TreeMap<>();
    Set<Integer> nextRaised = new TreeSet<>();
    Map<Integer, Long> nextSinceMs = new TreeMap<>();
    for (int limit = 0; limit < limits.size(); limit++) {
      if (!limits.isWatched(limit)) {
        continue;
      }
      double value = limits.value(limit);
      double sigma = limits.sigmaOf(limit, value);
      double drift =
          acting && raised.contains(limit) ? limits.drift(limit) + limits.doubt(limit) : 0;
      if (!(limits.excessOf(limit, value) + drift > -NEAR_SIGMAS * sigma)) {
        continue;
      }
      boolean persists = false;
      if (sigma > 0) {
        double[] recent = recent(limit, value, sigma, isNew(frame, limits, limit));
        nextSamples.put(limit, recent);
        limits.setValue(limit, Arrays.stream(recent).sum() / recent.length);
        sigma /= Math.sqrt(recent.length);
        Range range = limits.range(limit);
        persists =
            recent.length == MAX_SAMPLES
                && Arrays.stream(recent).allMatch(sample -> range.excess(sample) > 0);
      }
      double threshold = !acting ? RAISE_SIGMAS : raised.contains(limit) ? -CLEAR_SIGMAS : -1;
      if (persists || limits.excess(limit) + drift > threshold * sigma) {
        nextRaised.add(limit);
        if (limits.isFlow(limit)
            && !frame.grid.branches().get(limit / 2).rating().temporary().isEmpty()) {
          nextSinceMs.put(limit / 2, overloadedSinceMs.getOrDefault(limit / 2, frame.nowMs));
        }
      }
    }
    samples = nextSamples;
    raised = nextRaised;
    overloadedSinceMs = nextSinceMs;
    return raised;
  }

  private static boolean isNew(Frame frame, Limits limits, int limit) {
    int point =
        limits.isFlow(limit)
            ? frame.points.flowMw(frame.hasFlow(limit) ? limit : limit ^ 1)
            : frame.points.voltage(limits.busOf(limit));
    return frame.currentMs[point] >= frame.window.startMs();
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
  void commanded(Limits limits, Step step, Linearization linearization) {
    if (!samples.isEmpty()) {
      double[] state = linearization.response(limits.estimate, step);
      samples.forEach(
          (limit, values) -> {
            double change =
                limits.valueAfter(limit, linearization.at(limits.estimate), state)
                    - limits.value(limit);
            Arrays.setAll(values, i -> values[i] + change);
          });
    }
  }

  double overloadedForS(int branch, long nowMs) {
    return Math.max(0, nowMs - overloadedSinceMs.getOrDefault(branch, nowMs)) / 1000.0;
  }

  void clear() {
    samples.clear();
    raised.clear();
    overloadedSinceMs.clear();
  }

  void write(StateWriter out) {
    out.putAll(
        samples.entrySet(), entry -> out.putInt(entry.getKey()).putDoubles(entry.getValue()));
    out.putAll(raised, out::putInt);
    out.putAll(
        overloadedSinceMs.entrySet(),
        entry -> out.putInt(entry.getKey()).putLong(entry.getValue()));
  }

  void read(StateReader in) {
    in.forEach(() -> samples.put(in.getInt(), in.getDoubles()));
    in.forEach(() -> raised.add(in.getInt()));
    in.forEach(() -> overloadedSinceMs.put(in.getInt(), in.getLong()));
  }
}
