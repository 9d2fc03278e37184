package io.gridloop.control.internal.estimation;

import io.gridloop.control.internal.fit.Fitted;
import io.gridloop.control.internal.fit.Scan;
import io.gridloop.control.internal.topology.Points;
import io.gridloop.control.internal.windows.Frame;
import io.gridloop.grid.Grid;
import io.gridloop.grid.Range;
import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Asks how well the other readings bear out those that commands will rest on. A wrong one may not
 * stand out in the fit, and still turn a step into harm.
 */
final class WitnessCheck {
  /** Other readings bear one out if they give its value to within this share, or this many pu. */
  private static final double WITNESS = 0.5;

  private static final double WITNESS_PU = 0.02;

  /**
   * As a share of a flow, how far its MVAr are taken to be off at most, where the witnesses are
   * weak.
   */
  private static final double MAX_SPREAD = 0.25;

  private final Fitted fitted;
  private final Precision precision;
  private final Scan scan;
  private final Frame frame;
  private final Grid grid;
  private final Points points;

  WitnessCheck(Fitted fitted, Precision precision) {
    this.fitted = fitted;
    this.precision = precision;
    scan = fitted.scan();
    frame = scan.frame();
    grid = scan.grid();
    points = frame.points();
  }

  /**
   * Marks the overloads and voltages that rest on one reading, and gives the overloads their
   * hedges.
   */
  void run() {
    for (int end = 0; end < 2 * grid.branches().size(); end++) {
      if (grid.isLive(end / 2)
          && scan.has(points.flowMw(end))
          && mva(end) > grid.ratingMva(end / 2)) {
        double raw = frame.reported(points.flowMvar(end));
        if (scan.suspects().get(points.flowMvar(end)) != null
            && !scan.suspects().isLeftOut(points.flowMvar(end))
            && Math.abs(raw) < mva(end)) {
          // Small MVAr may fit another sign by chance.
          hedge(end, frame.value(points.flowMw(end)), raw);
        }
        if (!frame.hasFlow(end ^ 1)) {
          hearWitnesses(end);
        }
      }
    }
    for (int bus = 0; bus < grid.buses().size(); bus++) {
      if (grid.isLiveHub(bus)
          && frame.has(points.voltage(bus))
          && fitted.witnessSigma(points.voltage(bus)) > WITNESS_PU) {
        precision.isolate(bus);
      }
    }
  }

  /** Without MVAr that are believed, the MW alone. */
  private double mva(int end) {
    return Math.hypot(
        frame.value(points.flowMw(end)),
        frame.has(points.flowMvar(end)) ? frame.value(points.flowMvar(end)) : 0);
  }

  /** For an overload that is read at one end only. */
  private void hearWitnesses(int end) {
    int mw = points.flowMw(end);
    double p = frame.value(mw);
    double q = scan.has(mw + 1) ? frame.value(mw + 1) : fitted.value(mw + 1);
    Fitted.Witnesses ofMw = fitted.witnessesOf(mw);
    Fitted.Witnesses ofMvar =
        scan.has(mw + 1) ? fitted.witnessesOf(mw + 1) : new Fitted.Witnesses(q, 0);
    if ((Math.abs(p) > Math.abs(q) ? ofMw.doubt(p) : ofMvar.doubt(q)) > WITNESS * mva(end)) {
      precision.isolate(points.ordinalAt(mw));
    }
    if (ofMw.value() * p < 0 && ofMw.sigma() < Math.abs(p)) {
      hedge(end, -p, q);
    }
    double mvar =
        ofMvar.sigma() < mva(end) ? new Range(-mva(end), mva(end)).clamp(ofMvar.value()) : q;
    double spread = Math.min(ofMvar.sigma(), MAX_SPREAD * mva(end));
    hedge(end, p, mvar - spread);
    hedge(end, p, mvar + spread);
    if (IntStream.of(end, end ^ 1)
        .map(grid::busOfEnd)
        .flatMap(this::mvarPointsAt)
        .anyMatch(
            point ->
                point != mw + 1 && !frame.has(point) && !Double.isNaN(frame.reported(point)))) {
      // A neighbour may have been blamed for this one's sign.
      hedge(end, p, -q);
    }
  }

  private IntStream mvarPointsAt(int bus) {
    return Stream.of(
            IntStream.of(points.loadMvar(bus)),
            Arrays.stream(grid.generatorsAt(bus)).map(points::outputMvar),
            Arrays.stream(grid.endsAt(bus))
                .flatMap(end -> IntStream.of(end, end ^ 1))
                .map(points::flowMvar))
        .flatMapToInt(each -> each);
  }

  /** With the flow into this end. */
  private void hedge(int end, double mw, double mvar) {
    double sign = end % 2 == 0 ? 1 : -1;
    precision.hedge(
        new Precision.Story(points.ordinalAt(points.flowMw(end)), sign * mw, sign * mvar));
  }
}
