package io.gridloop.control.internal.fit;

import static io.gridloop.control.internal.fit.MeasurementEquations.square;
import static java.util.Objects.requireNonNull;

import io.gridloop.control.Cycle.Flag.Cause;
import io.gridloop.control.Telemetry;
import io.gridloop.control.internal.meters.Power;
import io.gridloop.control.internal.meters.Suspect;
import io.gridloop.control.internal.topology.Points;
import io.gridloop.grid.Generator;
import io.gridloop.grid.Grid;
import io.gridloop.grid.Range;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;

/**
 * The explanations of one equation's misfit.
 *
 * <p>With the weighted residuals ρ and their covariance M, taking an error e out of some right-hand
 * sides lowers the sum of squares by 2·eᵀρ − eᵀMe, which is most for e = M⁻¹ρ. A column of M costs
 * one solve. That is twice the logarithm of a likelihood, so each explanation pays 2·ln(odds) for
 * being unlikely. The odds are against one given reading in one scan, and are assumptions: what
 * matters is their order.
 */
final class Hypotheses {
  /** An error of any size, at odds of 3 million to 1: a residual of 5.5 sigma. */
  private static final double ANY_ERROR = 30;

  /** The same at a branch's other end too, at another 400 to 1. */
  private static final double BOTH_ENDS = 12;

  /**
   * A wrong sign or a power of ten, at 8,000 to 1. It must fit one exact value, so chance rarely
   * gives it.
   */
  static final double WRONG_FACTOR = 18;

  /** A wrong sign on an overload reverses the advice, so even odds are enough to hold. */
  static final double COSTLY_SIGN = 1;

  /** A meter that was known to be wrong has been put right, at 50 to 1. */
  private static final double MENDED = 8;

  /** An impedance or an unmetered load that the model has wrong, at 1,000 to 1. */
  private static final double WRONG_MODEL = 14;

  /** A tap that has moved far without telling the model, at 400,000 to 1. */
  private static final double MOVED_TAP = 26;

  /** A branch that shows nothing is open, at 400 to 1. */
  private static final double OPEN = 12;

  /**
   * What other evidence is worth: a unit's range, a noisy reading that stands still, or a fault in
   * the same bay. Each is 400 to 1 in favour.
   */
  private static final double HINT = 12;

  /** A wild reading spoils the linearization, so a factor need only fit this well at first. */
  private static final double SLACK = 0.03;

  private static final double KILO = 1e-3;
  private static final double[] SCALES = {1e-6, KILO, 1e-2, 0.1, 10, 100, 1e3, 1e6};
  private static final int MAX_RIVALS = 12;

  /** An equation whose witnesses weigh less than this share of it has none. */
  private static final double UNWITNESSED = 1e-7;

  private final LeastSquaresFit fit;
  private final MeasurementEquations eq;
  private final Scan scan;
  private final Set<Integer> blamed;
  private final boolean moving;
  private final Map<Integer, double[]> responses = new HashMap<>();
  private final List<Hypothesis> found = new ArrayList<>();

  /** A reading that is in {@code blamed} has had its one correction of this cycle. */
  private Hypotheses(LeastSquaresFit fit, Set<Integer> blamed) {
    this.fit = fit;
    this.blamed = blamed;
    eq = fit.equations;
    scan = eq.scan;
    moving = scan.isMoving();
  }

  /** For that equation, and for those whose errors would look most like its own. */
  static List<Hypothesis> around(
      LeastSquaresFit fit, int equation, double[] witnesses, Set<Integer> blamed) {
    Hypotheses all = new Hypotheses(fit, blamed);
    MeasurementEquations eq = fit.equations;
    double[] likeness = new double[witnesses.length];
    Arrays.setAll(
        likeness,
        j ->
            eq.isFree(j)
                ? 0
                : square(all.covariance(j, equation)) * (eq.variance(j) + witnesses[j]));
    double least = likeness[equation] / 100;
    Set<Integer> rivals = new TreeSet<>(Set.of(equation));
    IntStream.range(0, likeness.length)
        .filter(j -> likeness[j] > least)
        .boxed()
        .sorted(Comparator.comparingDouble(j -> -likeness[j]))
        .limit(MAX_RIVALS)
        .forEach(rivals::add);
    rivals.forEach(all::single);
    rivals.stream().filter(j -> j < eq.balance(0)).map(eq::place).distinct().forEach(all::bothEnds);
    return all.found;
  }

  private double covariance(int i, int j) {
    return eq.weight[i] * ((i == j ? 1 : 0) - responses.computeIfAbsent(j, fit::response)[i]);
  }

  private double pull(int j) {
    return eq.weight[j] * fit.residual(j);
  }

  /** An open branch that shows nothing is not to blame. */
  private boolean isRightlyIdle(int b) {
    return !scan.conducts(b) && Readings.isIdle(scan.frame(), b);
  }

  private void single(int j) {
    double m = covariance(j, j);
    if (!(m > UNWITNESSED * eq.weight[j]) || (j < eq.balance(0) && isRightlyIdle(eq.place(j)))) {
      return;
    }
    double error = pull(j) / m;
    double gain = error * pull(j);
    int place = eq.place(j);
    Points points = scan.points();
    switch (eq.kind(j)) {
      case FROM, TO -> meter(eq.power.flow(points, 2 * place + j % 2), gain, error, 1 / m, 0);
      case LEVEL ->
          meter(
              points.voltage(place),
              gain,
              error / MeasurementEquations.PER_PU,
              1 / m / square(MeasurementEquations.PER_PU),
              0);
      case BALANCE -> balance(j, gain, error, 1 / m);
      case LOSS, DROP -> model(j, gain, error, 1 / m);
    }
  }

  private void balance(int j, double gain, double error, double variance) {
    int bus = eq.place(j);
    Grid grid = scan.grid();
    int[] units = Arrays.stream(grid.generatorsAt(bus)).filter(grid::isRunning).toArray();
    for (int g : units) {
      int point = eq.power.output(scan.points(), g);
      Generator unit = grid.generators().get(g);
      Range range = eq.power == Power.ACTIVE ? unit.rangeMw() : unit.rangeMvar();
      double reading = scan.value(point);
      double hint =
          grid.isReference(bus)
              ? 0
              : (isFarOutside(range, reading) ? HINT : 0)
                  - (isFarOutside(range, reading - error) ? HINT : 0);
      meter(point, gain, error, variance, hint + (isTooStill(point) ? HINT : 0));
    }
    if (eq.hasLoadMeter(bus)) {
      // Where the model has no load, a meter that shows none is most likely right.
      meter(
          eq.power.load(scan.points(), bus),
          gain,
          -error,
          variance,
          eq.hasLoad(bus) ? 0 : Math.abs(eq.load(bus)) < Math.abs(error) / 2 ? -2 * HINT : HINT);
    } else {
      wrongModel(
          j,
          gain
              - (eq.hasLoad(bus)
                  ? WRONG_MODEL
                  : units.length > 0 ? ANY_ERROR + HINT : ANY_ERROR + 2),
          error,
          variance);
    }
  }

  static boolean isFarOutside(Range range, double value) {
    return range.excess(value) > 5 + Math.abs(value) / 10;
  }

  private void model(int j, double gain, double error, double variance) {
    int b = eq.place(j);
    int status = scan.points().branchStatus(b);
    if (Readings.isIdle(scan.frame(), b) && !scan.frame().has(status)) {
      found.add(
          new Hypothesis(
              gain - OPEN,
              Map.of(status, Suspect.leftOut(Cause.MISSED_SWITCHING, 0, scan.momentMs())),
              Map.of()));
      return;
    }
    boolean isDrop = eq.kind(j) == MeasurementEquations.Kind.DROP;
    double modelled =
        isDrop
            ? eq.slope[b]
                * (fit.fitted(MeasurementEquations.meter(2 * b))
                    - fit.fitted(MeasurementEquations.meter(2 * b + 1)))
                / 2
            : Math.sqrt(eq.variance(j)) * 3;
    double factor = 1 - error / modelled;
    double price =
        Math.min(
            3 * ANY_ERROR,
            (factor > 0 ? WRONG_MODEL : 3 * WRONG_MODEL)
                + square(StrictMath.log(Math.abs(factor)) / 0.5));
    boolean tapped =
        isDrop && eq.ratio[b] != 1 && Math.abs(error) < 0.2 * MeasurementEquations.PER_PU;
    wrongModel(j, gain - (tapped ? Math.min(price, MOVED_TAP) : price), error, variance);
  }

  private void wrongModel(int j, double merit, double error, double variance) {
    found.add(
        new Hypothesis(
            merit, Map.of(eq.idOf(j), leftOut(Cause.UNKNOWN, error, variance)), Map.of()));
  }

  private Suspect leftOut(Cause cause, double error, double variance) {
    return Suspect.leftOut(
        cause, Math.min(3 * Math.sqrt(variance), Math.abs(error) / 2), scan.momentMs());
  }

  private void meter(int point, double gain, double error, double variance, double hint) {
    double reading = scan.value(point);
    double implied = reading - error;
    Telemetry.Signal signal = scan.points().signalAt(point);
    boolean isVoltage = signal == Telemetry.Signal.V_PU;
    boolean isFlow =
        !isVoltage && signal != Telemetry.Signal.P_MW && signal != Telemetry.Signal.Q_MVAR;
    boolean frozen = isFrozen(point);

    double merit = gain + hint + (isFlow ? bayHint(point) : 0);
    Hypothesis best =
        new Hypothesis(
            merit - ANY_ERROR,
            Map.of(point, leftOut(frozen ? Cause.FROZEN : Cause.UNKNOWN, error, variance)),
            Map.of(point, implied));
    if (!isVoltage) {
      double unsure = Math.max(0, variance - square(scan.noise().judgedMva(reading)));
      best = better(best, corrections(List.of(point), reading, implied, unsure, merit));
    }
    found.add(best);
  }

  private boolean isFrozen(int point) {
    return moving && scan.frame().reported(point) == scan.frame().earlier(point);
  }

  /** Whether a reading has not changed, though its noise is far above its resolution. */
  private boolean isTooStill(int point) {
    return isFrozen(point)
        && scan.noise().flow() * Math.abs(scan.value(point)) > 3 * scan.noise().blurMva()
        && scan.noise().flow() > 0;
  }

  private int sibling(int flow) {
    return eq.power == Power.ACTIVE ? flow + 1 : flow - 1;
  }

  private double bayHint(int flow) {
    return scan.suspects().get(sibling(flow)) != null ? HINT : 0;
  }

  /** The factors that would make a reading, or both ends of a branch, show what is implied. */
  private List<Hypothesis> corrections(
      List<Integer> points, double reading, double implied, double unsure, double merit) {
    List<Hypothesis> all = new ArrayList<>();
    if (points.stream().anyMatch(blamed::contains)) {
      return all;
    }
    Suspect earlier = scan.suspects().get(points.get(0));
    double variance = unsure + square(scan.noise().judgedMva(implied)) + square(SLACK * implied);
    BiConsumer<Double, Double> add =
        (factor, price) -> {
          Map<Integer, Suspect> suspects = new TreeMap<>();
          Map<Integer, Double> values = new TreeMap<>();
          for (int point : points) {
            suspects.put(point, Readings.scaled(scan, point, factor));
            values.put(point, factor * scan.value(point));
          }
          all.add(
              new Hypothesis(
                  merit - price - square(factor * reading - implied) / variance, suspects, values));
        };
    add.accept(
        -1.0, scan.drivesCommands(points.get(0)) && earlier == null ? COSTLY_SIGN : WRONG_FACTOR);
    if (earlier != null && earlier.cause() != Cause.SWAPPED_ENDS) {
      add.accept(1 / earlier.factor(), MENDED);
    }
    // Next to nothing every small factor fits, but a reading that is out by so much is in kW.
    boolean telling = square(implied) > 16 * variance;
    for (double scale : SCALES) {
      if (telling || (scale == KILO && square(reading) > 1e3 * (square(implied) + 9 * variance))) {
        add.accept(scale, WRONG_FACTOR);
        add.accept(-scale, WRONG_FACTOR + 4);
      }
    }
    return all;
  }

  private static Hypothesis better(Hypothesis first, List<Hypothesis> others) {
    return others.stream().reduce(first, (best, next) -> next.merit() > best.merit() ? next : best);
  }

  /** Both ends may be wrong alike, and then neither contradicts the other. */
  private void bothEnds(int b) {
    int a = MeasurementEquations.meter(2 * b);
    if (eq.isFree(a) || eq.isFree(a + 1) || isRightlyIdle(b)) {
      return;
    }
    double own = covariance(a, a);
    double far = covariance(a + 1, a + 1);
    double mutual = covariance(a, a + 1);
    double determinant = own * far - mutual * mutual;
    if (!(determinant > 1e-9 * own * far)) {
      return;
    }
    double fromError = (far * pull(a) - mutual * pull(a + 1)) / determinant;
    double toError = (own * pull(a + 1) - mutual * pull(a)) / determinant;
    int from = eq.power.flow(scan.points(), 2 * b);
    int to = scan.points().otherEnd(from);
    boolean frozen = isFrozen(from) && isFrozen(to);
    double gain = fromError * pull(a) + toError * pull(a + 1);
    double merit = gain + Math.min(bayHint(from), bayHint(to));

    Cause cause = frozen ? Cause.FROZEN : Cause.UNKNOWN;
    double fromValue = eq.value[a];
    double toValue = eq.value[a + 1];
    Hypothesis any =
        new Hypothesis(
            merit - ANY_ERROR - BOTH_ENDS,
            Map.of(
                from,
                leftOut(cause, fromError, far / determinant),
                to,
                leftOut(cause, toError, own / determinant)),
            Map.of(from, fromValue - fromError, to, toValue - toError));
    double through = (fromValue - toValue) / 2;
    double unsure =
        Math.max(
            0,
            (own + far + 2 * mutual) / determinant / 4
                - square(scan.noise().judgedMva(through)) / 2);
    boolean agree =
        Math.abs(Math.abs(fromValue) - Math.abs(toValue))
            < Math.abs(through) / 2 + 2 * Math.abs(eq.value[MeasurementEquations.loss(b)]);
    Hypothesis best =
        agree
            ? better(
                any,
                corrections(
                    List.of(from, to),
                    through,
                    through - (fromError - toError) / 2,
                    unsure,
                    merit - 4))
            : any;
    // Swapped ends reverse the flow as two wrong signs do, but leave the loss as it is.
    boolean reversed =
        best.suspects().values().stream().allMatch(suspect -> suspect.factor() == -1);
    boolean wasSwapped =
        scan.suspects().get(from) != null
            && requireNonNull(scan.suspects().get(from)).cause() == Cause.SWAPPED_ENDS;
    if (reversed
        && (wasSwapped
            || (fromValue + toValue) * (fromValue - fromError + toValue - toError) >= 0)) {
      Suspect swapped =
          Suspect.corrected(wasSwapped ? Cause.UNKNOWN : Cause.SWAPPED_ENDS, 1, scan.momentMs());
      best =
          new Hypothesis(
              best.merit(),
              Map.of(from, swapped, to, swapped),
              Map.of(from, toValue, to, fromValue));
    }
    found.add(best);
  }
}
