package io.gridloop.control.internal.fit;

import io.gridloop.control.Cycle.Flag.Cause;
import io.gridloop.control.internal.meters.Suspect;
import io.gridloop.grid.Grid;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;

/**
 * The explanations that two branches have each other's tags. Each then looks sound by itself, and
 * one by one their neighbours would be blamed.
 */
final class SwappedBranches {
  /**
   * As in {@link Hypotheses}: the readings must fit exact values, so it costs less than an error of
   * any size.
   */
  private static final double PRICE = 26;

  /** Each costs a solve. */
  private static final int MAX_TRIED = 3;

  /**
   * A swap leaves no more than this share of the misfit around its branches, or it is not the
   * cause.
   */
  private static final double LEFT = 0.1;

  /** What noise leaves there in any case. */
  private static final double OF_NOISE = 20;

  private record Pair(int one, int other, double promise) {}

  private final LeastSquaresFit fit;
  private final MeasurementEquations eq;

  private final Collection<LeastSquaresFit> both;

  private SwappedBranches(LeastSquaresFit fit, Collection<LeastSquaresFit> both) {
    this.both = both;
    this.fit = fit;
    eq = fit.equations;
  }

  /**
   * The likeliest of those that involve a branch of the equation. Each is weighed in the fits of
   * both MW and MVAr.
   */
  static List<Hypothesis> around(
      LeastSquaresFit fit, int equation, Collection<LeastSquaresFit> both) {
    SwappedBranches swaps = new SwappedBranches(fit, both);
    MeasurementEquations eq = fit.equations;
    IntStream near =
        equation < eq.balance(0)
            ? IntStream.of(eq.place(equation))
            : Arrays.stream(eq.scan.grid().endsAt(eq.place(equation))).map(end -> end / 2);
    return near.boxed()
        .flatMap(
            one ->
                IntStream.range(0, eq.present.length)
                    .mapToObj(other -> new Pair(one, other, swaps.promise(one, other))))
        .filter(
            pair ->
                pair.promise() > 0 && swaps.endsAgree(pair.one()) && swaps.endsAgree(pair.other()))
        .sorted(Comparator.comparingDouble(pair -> -pair.promise()))
        .limit(MAX_TRIED)
        .map(swaps::weigh)
        .toList();
  }

  /**
   * How well the errors of a swap line up with the residuals; 0 for branches that are not metered
   * alike.
   */
  private double promise(int one, int other) {
    if (IntStream.of(one, other)
        .anyMatch(b -> !eq.scan.conducts(b) && Readings.isIdle(eq.scan.frame(), b))) {
      return 0;
    }
    double along = 0;
    double size = 0;
    for (int side = 0; side < 2; side++) {
      int a = MeasurementEquations.meter(2 * one + side);
      int b = MeasurementEquations.meter(2 * other + side);
      if (eq.isFree(a) != eq.isFree(b)) {
        return 0;
      }
      double error = eq.isFree(a) ? 0 : eq.value[a] - eq.value[b];
      along += error * (eq.weight[a] * fit.residual(a) - eq.weight[b] * fit.residual(b));
      size += error * error * (eq.weight[a] + eq.weight[b]);
    }
    return size > 0 ? along / Math.sqrt(size) : 0;
  }

  /** Swapped tags leave a branch's two ends in agreement, but for its losses. */
  private boolean endsAgree(int branch) {
    double from = eq.scan.value(eq.scan.points().flowMw(2 * branch));
    double to = eq.scan.value(eq.scan.points().flowMw(2 * branch + 1));
    return !(Math.abs(from + to) > 1 + Math.abs(from - to) / 10);
  }

  private Hypothesis weigh(Pair pair) {
    double gain = 0;
    double before = 0;
    double after = 0;
    for (LeastSquaresFit each : both) {
      double[] z = each.equations.value.clone();
      give(pair.one(), pair.other(), each.equations, z);
      give(pair.other(), pair.one(), each.equations, z);
      gain += each.gain(z);
      double[] fitted = each.solve(z);
      for (int j :
          IntStream.concat(equationsAt(pair.one()), equationsAt(pair.other()))
              .distinct()
              .toArray()) {
        before += each.equations.weight[j] * MeasurementEquations.square(each.residual(j));
        after += each.equations.weight[j] * MeasurementEquations.square(z[j] - fitted[j]);
      }
    }
    Map<Integer, Suspect> suspects = new TreeMap<>();
    Map<Integer, Double> implied = new TreeMap<>();
    blame(pair.one(), pair.other(), suspects, implied);
    blame(pair.other(), pair.one(), suspects, implied);
    return new Hypothesis(
        after > LEFT * before + OF_NOISE ? Double.NEGATIVE_INFINITY : gain - PRICE,
        suspects,
        implied);
  }

  /** Those of a branch's buses, and of all their branches. */
  private IntStream equationsAt(int branch) {
    Grid grid = eq.scan.grid();
    return IntStream.of(2 * branch, 2 * branch + 1)
        .map(grid::busOfEnd)
        .flatMap(
            bus ->
                IntStream.concat(
                    IntStream.of(eq.balance(bus), eq.level(bus)),
                    Arrays.stream(grid.endsAt(bus))
                        .flatMap(
                            end ->
                                IntStream.rangeClosed(
                                    MeasurementEquations.meter(end & ~1),
                                    MeasurementEquations.drop(end / 2)))));
  }

  /** Gives a branch the readings of another. */
  private static void give(int branch, int source, MeasurementEquations eq, double[] z) {
    int own = MeasurementEquations.meter(2 * branch);
    int other = MeasurementEquations.meter(2 * source);
    for (int side = 0; side < 2; side++) {
      z[own + side] =
          eq.isFree(own + side) || eq.isFree(other + side) ? z[own + side] : eq.value[other + side];
    }
    if (!eq.isFree(own) && !eq.isFree(own + 1)) {
      // The model's loss was taken at the wrong flow, and says nothing.
      z[MeasurementEquations.loss(branch)] = z[own] + z[own + 1];
    }
  }

  private void blame(
      int branch, int source, Map<Integer, Suspect> suspects, Map<Integer, Double> implied) {
    Scan scan = eq.scan;
    for (int signal = 0; signal < 4; signal++) {
      int point = scan.points().flowMw(2 * branch) + signal;
      double truth = scan.value(scan.points().flowMw(2 * source) + signal);
      if (scan.has(point) && !Double.isNaN(truth)) {
        double tolerance =
            Math.min(3 * scan.noise().judgedMva(truth), Math.abs(scan.value(point) - truth) / 2);
        suspects.put(point, Suspect.leftOut(Cause.UNKNOWN, tolerance, scan.momentMs()));
        implied.put(point, truth);
      }
    }
  }
}
