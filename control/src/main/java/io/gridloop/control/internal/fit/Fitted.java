package io.gridloop.control.internal.fit;

import static java.util.Objects.requireNonNull;

import io.gridloop.control.Telemetry;
import io.gridloop.control.internal.meters.Power;
import io.gridloop.grid.Grid;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;

/** What a {@link BadDataIdentification} ends with, by point. Valid until the next search. */
public final class Fitted {

  private final Map<Power, LeastSquaresFit> fits;
  private final Map<Power, double[]> witnesses;
  private final SortedMap<Integer, List<Double>> undecided;
  private final Scan scan;

  Fitted(
      Map<Power, LeastSquaresFit> fits,
      Map<Power, double[]> witnesses,
      SortedMap<Integer, List<Double>> undecided) {
    this.fits = fits;
    this.witnesses = witnesses;
    this.undecided = undecided;
    scan = requireNonNull(fits.get(Power.ACTIVE)).equations.scan;
  }

  public Scan scan() {
    return scan;
  }

  /**
   * The readings that contradict each other, each with the values that it may truly have. NaN
   * stands for any.
   */
  public SortedMap<Integer, List<Double>> undecided() {
    return undecided;
  }

  /**
   * Of a flow, a voltage, a load or an output. The last two are NaN unless all else at their bus is
   * known.
   */
  public double value(int point) {
    LeastSquaresFit fit = fitOf(point);
    MeasurementEquations eq = fit.equations;
    int j = equationOf(point);
    if (eq.kind(j) != MeasurementEquations.Kind.BALANCE) {
      return fit.fitted(j) / unit(point);
    }
    int bus = eq.place(j);
    double others = eq.fed(bus) - fit.fitted(j) - eq.shunt(bus);
    for (int g : scan.grid().generatorsAt(bus)) {
      int output = eq.power.output(scan.points(), g);
      others += scan.grid().isRunning(g) && output != point ? scan.value(output) : 0;
    }
    return point == eq.power.load(scan.points(), bus) ? others : eq.load(bus) - others;
  }

  /**
   * For a flow or voltage that is in the fit: roughly what share of its reading's error is left.
   */
  public double errorLeft(int point) {
    MeasurementEquations eq = fitOf(point).equations;
    int j = equationOf(point);
    return Math.sqrt(1 / (1 + eq.variance(j) / requireNonNull(witnesses.get(eq.power))[j]));
  }

  /**
   * Roughly the standard deviation with which the other readings alone would give a flow or
   * voltage.
   */
  public double witnessSigma(int point) {
    return Math.sqrt(requireNonNull(witnesses.get(fitOf(point).equations.power))[equationOf(point)])
        / unit(point);
  }

  /** What the other readings alone make of a flow or voltage. */
  public record Witnesses(double value, double sigma) {
    /** How far they put it from a reading, or leave it unsure if that is more. */
    public double doubt(double reading) {
      return Math.max(sigma, Math.abs(value - reading));
    }
  }

  /** For one that is in the fit. It costs a solve. */
  public Witnesses witnessesOf(int point) {
    LeastSquaresFit fit = fitOf(point);
    int j = equationOf(point);
    double theirShare = Math.max(1e-12, 1 - fit.response(j)[j]);
    return new Witnesses(
        (fit.equations.value[j] - fit.residual(j) / theirShare) / unit(point),
        Math.sqrt(fit.equations.variance(j) * Math.max(0, 1 - theirShare) / theirShare)
            / unit(point));
  }

  /** The standard deviation of a flow or voltage. It costs a solve. */
  public double sigma(int point) {
    LeastSquaresFit fit = fitOf(point);
    MeasurementEquations eq = fit.equations;
    int j = equationOf(point);
    double[] response = fit.response(j);

    double variance = 0;
    for (int k = 0; k < response.length; k++) {

      variance += eq.weight[k] * MeasurementEquations.square(response[k] / eq.weight[j]);
    }
    return Math.sqrt(variance) / unit(point);
  }

  private double unit(int point) {
    return scan.points().signalAt(point) == Telemetry.Signal.V_PU ? MeasurementEquations.PER_PU : 1;
  }

  private LeastSquaresFit fitOf(int point) {
    return requireNonNull(
        fits.get(
            switch (scan.points().signalAt(point)) {
              case P_FROM_MW, P_TO_MW, P_MW -> Power.ACTIVE;
              default -> Power.REACTIVE;
            }));
  }

  private int equationOf(int point) {
    Grid grid = scan.grid();
    MeasurementEquations eq = fitOf(point).equations;
    int ordinal = scan.points().ordinalAt(point);
    int branch = ordinal - grid.buses().size();
    return switch (scan.points().signalAt(point)) {
      case V_PU -> eq.level(ordinal);
      case P_FROM_MW, Q_FROM_MVAR -> MeasurementEquations.meter(2 * branch);
      case P_TO_MW, Q_TO_MVAR -> MeasurementEquations.meter(2 * branch + 1);
      default ->
          eq.balance(branch < 0 ? ordinal : grid.busOfGenerator(branch - grid.branches().size()));
    };
  }
}
