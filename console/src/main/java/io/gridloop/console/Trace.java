package io.gridloop.console;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A grid's course over time, and the paper's charts of it. Each shows the few elements that matter
 * most.
 */
public final class Trace {
  private static final int MAX_LINES = 5;
  private static final int MAX_UNITS = 3;

  /** The elements, in the order of a sample's arrays. */
  public record Names(
      List<String> branches,
      List<String> buses,
      List<String> units,
      List<Double> minVoltagePu,
      List<Double> maxVoltagePu) {}

  /** One instant. Whoever makes it fills it in; NaN means not known. */
  public static final class Sample {
    public final double timeS;
    public final float[] loadingPercent;
    public final float[] voltagePu;
    public final float[] outputMw;
    public final float[] setPointMw;
    public double objective = Double.NaN;
    public double penalizedObjective = Double.NaN;
    public double frequencyHz = Double.NaN;

    public Sample(double timeS, Names names) {
      this.timeS = timeS;
      loadingPercent = unknown(names.branches().size());
      voltagePu = unknown(names.buses().size());
      outputMw = unknown(names.units().size());
      setPointMw = unknown(names.units().size());
    }

    static float[] unknown(int size) {
      float[] values = new float[size];
      Arrays.fill(values, Float.NaN);
      return values;
    }
  }

  private final Names names;
  private final List<Sample> samples;
  private final boolean clock;

  /** With {@code clock}, the samples' times are epoch seconds. */
  public Trace(Names names, List<Sample> samples, boolean clock) {
    this.names = names;
    this.samples = samples;
    this.clock = clock;
  }

  /** Those that have anything to show. */
  public List<Chart> charts() {
    Chart objective =
        chart(
            "Violation",
            "pu",
            List.of(
                line("L", Chart.Style.ABNORMAL, sample -> sample.objective),
                line("L′", Chart.Style.NORMAL, sample -> sample.penalizedObjective)));
    Chart frequency =
        chart(
            "Frequency",
            "Hz",
            List.of(line("f", Chart.Style.NORMAL, sample -> sample.frequencyHz)));
    return Stream.of(objective, flows(), voltages(), units(), frequency)
        .filter(Chart::hasData)
        .toList();
  }

  private Chart flows() {
    double[] peak = peaks(names.branches().size(), (sample, b) -> sample.loadingPercent[b]);
    List<Chart.Series> lines = new ArrayList<>();
    top(peak, MAX_LINES)
        .forEach(
            b ->
                lines.add(
                    line(
                        names.branches().get(b),
                        peak[b] > 100 ? Chart.Style.ABNORMAL : Chart.Style.NORMAL,
                        sample -> sample.loadingPercent[b])));
    lines.add(line("rating", Chart.Style.LIMIT, sample -> 100));
    return chart("Flows over ratings", "%", lines);
  }

  /** NaN for a dead bus. */
  private static double liveVoltagePu(Sample sample, int bus) {
    return sample.voltagePu[bus] > 0 ? sample.voltagePu[bus] : Double.NaN;
  }

  private Chart voltages() {
    double[] excess =
        peaks(
            names.buses().size(),
            (sample, bus) ->
                Math.max(
                    Math.max(names.minVoltagePu().get(bus), 0.5) - liveVoltagePu(sample, bus),
                    liveVoltagePu(sample, bus) - Math.min(names.maxVoltagePu().get(bus), 1.5)));
    List<Integer> shown = top(excess, MAX_LINES);
    List<Chart.Series> lines = new ArrayList<>();
    shown.forEach(
        bus ->
            lines.add(
                line(
                    names.buses().get(bus),
                    excess[bus] > 1e-6 ? Chart.Style.ABNORMAL : Chart.Style.NORMAL,
                    sample -> liveVoltagePu(sample, bus))));
    shown.stream()
        .flatMap(bus -> Stream.of(names.minVoltagePu().get(bus), names.maxVoltagePu().get(bus)))
        .distinct()
        .forEach(limit -> lines.add(line("limit", Chart.Style.LIMIT, sample -> limit)));
    return chart("Tightest voltages", "pu", lines);
  }

  /** As changes, so that units of any size share one scale. */
  private Chart units() {
    double[] start =
        IntStream.range(0, names.units().size())
            .mapToDouble(
                g ->
                    samples.stream()
                        .mapToDouble(sample -> sample.outputMw[g])
                        .filter(Double::isFinite)
                        .findFirst()
                        .orElse(Double.NaN))
            .toArray();
    double[] moved = peaks(start.length, (sample, g) -> Math.abs(sample.setPointMw[g] - start[g]));
    List<Integer> shown = new ArrayList<>(top(moved, MAX_UNITS - 1));
    // One that goes the other way, if there is one, tells more than a third that goes the same way.
    double direction =
        shown.isEmpty()
            ? 0
            : Math.signum(
                samples.get(samples.size() - 1).outputMw[shown.get(0)] - start[shown.get(0)]);
    top(
            peaks(
                start.length,
                (sample, g) ->
                    shown.contains(g)
                        ? Double.NaN
                        : -direction * (sample.setPointMw[g] - start[g])),
            1)
        .forEach(shown::add);
    List<Chart.Series> lines = new ArrayList<>();
    for (int g : shown) {
      lines.add(
          line(names.units().get(g), Chart.Style.NORMAL, sample -> sample.outputMw[g] - start[g]));
      lines.add(line("set-point", Chart.Style.TARGET, sample -> sample.setPointMw[g] - start[g]));
    }
    return chart("Units", "MW moved", lines);
  }

  private interface Measure {
    double of(Sample sample, int element);
  }

  private double[] peaks(int count, Measure measure) {
    double[] peaks = new double[count];
    Arrays.fill(peaks, Double.NEGATIVE_INFINITY);
    for (Sample sample : samples) {
      for (int i = 0; i < count; i++) {
        double value = measure.of(sample, i);
        peaks[i] = value > peaks[i] ? value : peaks[i];
      }
    }
    return peaks;
  }

  private static List<Integer> top(double[] values, int count) {
    return IntStream.range(0, values.length)
        .filter(i -> Double.isFinite(values[i]))
        .boxed()
        .sorted(Comparator.comparingDouble(i -> -values[i]))
        .limit(count)
        .toList();
  }

  private Chart.Series line(String name, Chart.Style style, ToDoubleFunction<Sample> value) {
    return new Chart.Series(name, style, samples.stream().map(value::applyAsDouble).toList());
  }

  private Chart chart(String title, String unit, List<Chart.Series> lines) {
    return new Chart(
        title, unit, clock, samples.stream().map(sample -> sample.timeS).toList(), lines);
  }
}
