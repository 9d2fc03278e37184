package io.gridloop.control.internal.estimation;

import io.gridloop.control.internal.fit.Fitted;
import io.gridloop.control.internal.fit.Readings;
import io.gridloop.control.internal.fit.Scan;
import io.gridloop.control.internal.meters.Power;
import io.gridloop.control.internal.topology.Points;
import io.gridloop.control.internal.windows.Frame;
import io.gridloop.grid.Grid;
import io.gridloop.grid.Range;
import java.util.Arrays;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Writes a fit into its frame: it smooths what is noisy, fills in what follows, and marks what is
 * in doubt.
 */
final class Reconciliation {
  /** A flow that is known no better than this share of its rating cannot be controlled. */
  private static final double USABLE = 0.1;

  /** The same for a voltage: about a tenth of half a usual band. */
  private static final double USABLE_PU = 0.004;

  /** How far the stories of a flow without a reading reach to each side, in sigmas. */
  private static final double SIGMAS = 2.5;

  /**
   * And at most, as a share of its rating. A branch that nothing tells of is then only in doubt if
   * it is likely to be well loaded.
   */
  private static final double MAX_SPREAD = 0.25;

  /** And those of a voltage. */
  private static final double MAX_SPREAD_PU = 0.02;

  /** The share by which two values differ if one has another sign or scale. */
  private static final double GROSS = 0.7;

  /** Each derived value costs a solve or two, so a large grid gets fewer. */
  private static final int BUS_SOLVES = 100_000;

  private final Fitted fitted;
  private final Scan scan;
  private final Frame frame;
  private final Grid grid;
  private final Points points;
  private final double[] errorLeft;
  private final Precision precision;

  private Reconciliation(Fitted fitted) {
    this.fitted = fitted;
    scan = fitted.scan();
    frame = scan.frame();
    grid = scan.grid();
    points = frame.points();
    errorLeft = new double[grid.buses().size() + grid.branches().size()];
    Arrays.fill(errorLeft, 1);
    precision = new Precision(scan.noise(), errorLeft);
  }

  static Precision apply(Fitted fitted) {
    Reconciliation work = new Reconciliation(fitted);
    fitted.undecided().keySet().forEach(point -> work.frame.set(point, Double.NaN));
    if (!work.scan.noise().isExact()) {
      work.smooth();
    }
    new WitnessCheck(fitted, work.precision).run();
    work.deriveFlows();
    work.deriveVoltages();
    work.setAsideUnconfirmedUnits();
    return work.precision;
  }

  private void smooth() {
    for (int end = 0; end < 2 * grid.branches().size(); end++) {
      int mw = points.flowMw(end);
      if (grid.isLive(end / 2) && scan.has(mw) && scan.has(mw + 1)) {
        errorLeft[points.ordinalAt(mw)] =
            fitted.errorLeft(
                Math.abs(frame.value(mw)) > Math.abs(frame.value(mw + 1)) ? mw : mw + 1);
        frame.set(mw, fitted.value(mw));
        frame.set(mw + 1, fitted.value(mw + 1));
      }
    }
    for (int bus = 0; bus < grid.buses().size(); bus++) {
      int voltage = points.voltage(bus);
      // A regulator's target is read off its voltage, and must not move with its neighbours'.
      if (grid.isLiveHub(bus)
          && scan.has(voltage)
          && frame.value(voltage) > Frame.MIN_VOLTAGE_PU
          && grid.regulatorsOf(bus).length == 0) {
        errorLeft[bus] = fitted.errorLeft(voltage);
        frame.set(voltage, fitted.value(voltage));
      }
    }
  }

  /** The most loaded first. */
  private void deriveFlows() {
    List<Integer> unknown =
        IntStream.range(0, grid.branches().size())
            .filter(
                b ->
                    grid.isLive(b)
                        && grid.branches().get(b).metered()
                        && !frame.hasFlow(2 * b)
                        && !frame.hasFlow(2 * b + 1))
            .boxed()
            .sorted(
                Comparator.comparingDouble(
                    b -> -Math.abs(fitted.value(points.flowMw(2 * b))) / grid.ratingMva(b)))
            .toList();
    int solves = Math.max(16, BUS_SOLVES / grid.buses().size());
    for (int b : unknown) {
      if (solves-- <= 0 || !derive(b)) {
        doubt(b, solves >= 0);
      }
    }
  }

  private boolean derive(int b) {
    int mw = points.flowMw(2 * b);
    double sigmaMw = fitted.sigma(mw);
    double sigmaMvar = fitted.sigma(mw + 1);
    double p = fitted.value(mw);
    double q = fitted.value(mw + 1);
    double mva = Math.sqrt(p * p + q * q);
    // An unsure MVAr counts for little beside a large MW.
    double sigma =
        (Math.sqrt(square(Math.abs(p) + 2 * sigmaMw) + square(Math.abs(q) + 2 * sigmaMvar)) - mva)
            / 2;
    double rating = grid.ratingMva(b);
    boolean usable =
        sigma < USABLE * (Double.isFinite(rating) ? rating : mva + 10)
            || (Double.isFinite(rating) && mva + 4 * sigma < rating);
    if (usable) {
      frame.set(mw, p, scan.momentMs());
      frame.set(mw + 1, q, scan.momentMs());
      precision.derive(points.ordinalAt(mw), sigma);
    }
    return usable;
  }

  /**
   * Gives a flow that has no usable value its stories. If only its MVAr are in doubt, the least
   * that they may be still show an overload for certain.
   *
   * @param solving whether its sigmas may be worked out
   */
  private void doubt(int b, boolean solving) {
    int mw = points.flowMw(2 * b);
    if (!Double.isFinite(grid.ratingMva(b))) {
      return;
    }
    Range active = span(mw, grid.ratingMva(b), solving);
    Range reactive = span(mw + 1, grid.ratingMva(b), solving);
    if (frame.has(mw) || frame.has(points.otherEnd(mw))) {
      frame.set(mw, fitted.value(mw), scan.momentMs());
      frame.set(mw + 1, reactive.clamp(0), scan.momentMs());
    }
    for (double p : new double[] {active.min(), active.max()}) {
      for (double q : new double[] {reactive.min(), reactive.max()}) {
        precision.add(new Precision.Story(points.ordinalAt(mw), p, q));
      }
    }
  }

  /**
   * What a flow at a from end may be: as any explanation of its readings has it, or else as the fit
   * does.
   */
  private Range span(int point, double ratingMva, boolean solving) {
    DoubleSummaryStatistics rivals =
        Stream.concat(
                rivals(point).stream(),
                rivals(points.otherEnd(point)).stream().map(value -> -value))
            .flatMapToDouble(
                value ->
                    value.isNaN() ? DoubleStream.of(-ratingMva, ratingMva) : DoubleStream.of(value))
            .summaryStatistics();
    if (rivals.getCount() > 0) {
      return new Range(rivals.getMin(), rivals.getMax());
    }
    double spread = Math.min(MAX_SPREAD * ratingMva, solving ? SIGMAS * fitted.sigma(point) : 0);
    return new Range(fitted.value(point) - spread, fitted.value(point) + spread);
  }

  private List<Double> rivals(int point) {
    return fitted.undecided().getOrDefault(point, List.of());
  }

  /** Only where a reading was not believed. */
  private void deriveVoltages() {
    for (int bus = 0; bus < grid.buses().size(); bus++) {
      int point = points.voltage(bus);
      if (!grid.isLiveHub(bus) || frame.has(point) || Double.isNaN(frame.reported(point))) {
        continue;
      }
      double sigma = fitted.sigma(point);
      Range band = grid.voltageLimitsPu(bus);
      if (sigma < USABLE_PU
          || (sigma < 0.1
              && band.excess(fitted.value(point)) < -4 * sigma
              && !fitted.undecided().containsKey(point))) {
        frame.set(point, fitted.value(point), scan.momentMs());
        precision.derive(bus, sigma);
      } else {
        DoubleSummaryStatistics rivals =
            Stream.concat(
                    Stream.of(-1, 1)
                        .map(
                            side ->
                                fitted.value(point)
                                    + side * Math.min(SIGMAS * sigma, MAX_SPREAD_PU)),
                    rivals(point).stream()
                        .flatMap(
                            pu -> pu.isNaN() ? Stream.of(band.min(), band.max()) : Stream.of(pu)))
                .mapToDouble(Double::doubleValue)
                .filter(Double::isFinite)
                .summaryStatistics();
        precision.add(new Precision.Story(bus, rivals.getMin(), 0));
        precision.add(new Precision.Story(bus, rivals.getMax(), 0));
      }
    }
  }

  /**
   * A set-point starts from the unit's reading, so a wrong one would send the unit far away. Beside
   * an unmetered load nothing can prove it wrong. A unit is not moved, though, if its reading is
   * grossly off both its dispatch in the model and what the flows leave for it, while those two
   * agree, or if it is far above its range.
   */
  private void setAsideUnconfirmedUnits() {
    for (int g = 0; g < grid.generators().size(); g++) {
      int point = points.outputMw(g);
      int bus = grid.busOfGenerator(g);
      if (grid.isControlled(g) && Readings.isFarAboveRange(frame, grid, g)) {
        frame.set(point, Double.NaN);
      } else if (grid.isControlled(g)
          && scan.has(point)
          && !scan.has(Power.ACTIVE.load(points, bus))) {
        double reading = frame.value(point);
        double implied = fitted.value(point);
        double dispatched = grid.generators().get(g).outputMw();
        double gap = Math.abs(reading - implied);
        if (gap > 1 + GROSS * Math.max(Math.abs(reading), Math.abs(implied))
            && Math.abs(implied - dispatched) < Math.abs(reading - dispatched) / 4) {
          frame.set(point, Double.NaN);
        }
      }
    }
  }

  private static double square(double x) {
    return x * x;
  }
}
