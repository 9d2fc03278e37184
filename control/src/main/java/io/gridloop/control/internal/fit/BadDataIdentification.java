package io.gridloop.control.internal.fit;

import static java.util.Objects.requireNonNull;

import io.gridloop.control.Cycle.Flag.Cause;
import io.gridloop.control.internal.meters.Power;
import io.gridloop.control.internal.meters.Suspect;
import io.gridloop.control.internal.meters.Suspects;
import io.gridloop.grid.equations.BusMatrix;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Fits a scan, explains its worst misfit, and fits again, until none is left or its work is done.
 *
 * <p>An explanation is taken only if it is clearly better than every rival. Otherwise all the
 * readings that any of them blames are left out for this cycle, as <em>undecided</em>.
 */
public final class BadDataIdentification {
  /** A squared normalized residual that is worth a closer look. */
  private static final double SUSPICIOUS = 14;

  /** One that no sound data leaves. */
  private static final double GROSS = 100;

  /**
   * How much a residual may be scaled up for having weak witnesses. Without it, a third of the
   * wrong meters go unnamed.
   */
  private static final double MAX_MAGNIFICATION = 5;

  /** By how much an explanation must beat its rivals: odds of about 50 to 1. */
  private static final double CLEAR_LEAD = 8;

  /** A round costs some twenty solves, so a large grid gets fewer in a cycle. */
  private static final int BUS_ROUNDS = 30_000;

  private static final int MIN_ROUNDS = 4;
  private static final int MAX_ROUNDS = 60;

  /** An equation of one of the fits. */
  private record Misfit(LeastSquaresFit fit, int equation, double score) {}

  private Scan scan;
  private final Map<Integer, Scan.Hint> hints;
  private final Suspects suspects;
  private final Function<Power, BusMatrix> matrices;
  private final Map<Power, LeastSquaresFit> fits = new EnumMap<>(Power.class);
  private final Map<Power, double[]> witnesses = new EnumMap<>(Power.class);
  private final Set<Integer> examined = new HashSet<>();
  private final Set<Integer> blamed = new HashSet<>();
  private final Set<Integer> pardoned = new HashSet<>();
  private final SortedMap<Integer, List<Double>> undecided = new TreeMap<>();

  private BadDataIdentification(Scan scan, Function<Power, BusMatrix> matrices) {
    this.scan = scan.with(Map.of());
    hints = scan.hints();
    this.matrices = matrices;
    suspects = scan.suspects();
  }

  /** Updates the scan's suspects, and leaves its frame with the readings that are believed. */
  public static Fitted run(Scan scan, Function<Power, BusMatrix> matrices) {
    BadDataIdentification search = new BadDataIdentification(scan, matrices);
    search.explainAll();
    search.takeHints();
    return new Fitted(search.fits, search.witnesses, search.undecided);
  }

  private void explainAll() {
    refit();
    Hypothesis negated = SignConventions.outOfRange(fit(Power.ACTIVE));
    if (negated.merit() > 0) {
      accept(negated);
    }
    int rounds =
        Math.max(MIN_ROUNDS, Math.min(MAX_ROUNDS, BUS_ROUNDS / scan.grid().buses().size()));
    for (int round = 0; round < rounds; round++) {
      if (pardon()) {
        refit();
      }
      Optional<Misfit> worst = misfits(SUSPICIOUS).max(Comparator.comparingDouble(Misfit::score));
      if (worst.isEmpty()) {
        return;
      }
      explain(worst.get());
    }
    misfits(GROSS).forEach(misfit -> pointsOf(misfit).forEach(point -> doubt(point, Double.NaN)));
  }

  /**
   * Hints fill what the readings leave open. They take no part in finding wrong ones, and give way
   * to those that tell otherwise.
   */
  private void takeHints() {
    Fitted without = new Fitted(fits, witnesses, undecided);
    Map<Integer, Scan.Hint> fitting = new TreeMap<>(hints);
    fitting
        .entrySet()
        .removeIf(
            hint ->
                scan.has(hint.getKey())
                    || Math.abs(hint.getValue().value() - without.value(hint.getKey()))
                        > 3
                            * Math.hypot(
                                hint.getValue().sigma(), without.witnessSigma(hint.getKey())));
    if (!fitting.isEmpty()) {
      scan = scan.with(fitting);
      refit();
    }
  }

  private LeastSquaresFit fit(Power power) {
    return requireNonNull(fits.get(power));
  }

  /** A branch without readings is linearized at what a first fit gives it. */
  private void refit() {
    suspects.applyTo(scan.frame());
    undecided.keySet().forEach(point -> scan.frame().set(point, Double.NaN));
    if (fitAt(null)) {
      fitAt(new double[][] {fit(Power.ACTIVE).flows(), fit(Power.REACTIVE).flows()});
    }
    fits.forEach((power, fit) -> witnesses.put(power, Redundancy.variances(fit.equations)));
  }

  private boolean fitAt(double @Nullable [][] flows) {
    @Nullable BranchState[] states = new BranchState[scan.grid().branches().size()];
    Arrays.setAll(states, b -> scan.conducts(b) ? BranchState.of(scan, b, flows) : null);
    for (Power power : Power.values()) {
      fits.put(
          power,
          new LeastSquaresFit(
              new MeasurementEquations(scan, power, states), matrices.apply(power)));
    }
    return Arrays.stream(states)
        .anyMatch(state -> state != null && state.basis() == BranchState.Basis.GUESS);
  }

  private Stream<Misfit> misfits(double least) {
    List<Misfit> misfits = new ArrayList<>();
    fits.forEach(
        (power, fit) -> {
          MeasurementEquations eq = fit.equations;
          double[] others = requireNonNull(witnesses.get(power));
          for (int j = 0; j < others.length; j++) {
            // Of equations that contradict each other the weakest shows it, so the others need no
            // credit for weak witnesses.
            double score =
                eq.weight[j]
                    * MeasurementEquations.square(fit.residual(j))
                    * Math.min(MAX_MAGNIFICATION, 1 + eq.weight[j] * others[j]);
            if ((score > least || (least < GROSS && hasDoubtfulSign(fit, j, others[j])))
                && !eq.isFree(j)
                && !examined.contains(eq.idOf(j))) {
              misfits.add(new Misfit(fit, j, score));
            }
          }
        });
    return misfits.stream();
  }

  /** For a flow that commands will rest on, and whose witnesses are weak but lean the other way. */
  private boolean hasDoubtfulSign(LeastSquaresFit fit, int equation, double witnessVariance) {
    MeasurementEquations eq = fit.equations;
    double reading = eq.value[equation];
    return equation < eq.balance(0)
        && equation % 4 < 2
        && eq.weight[equation] * fit.residual(equation) * Math.signum(reading) * witnessVariance
            > Math.abs(reading) / 4
        && scan.drivesCommands(eq.power.flow(scan.points(), 2 * eq.place(equation) + equation % 2));
  }

  private void explain(Misfit misfit) {
    MeasurementEquations eq = misfit.fit().equations;
    List<Hypothesis> all =
        new ArrayList<>(
            Hypotheses.around(
                misfit.fit(), misfit.equation(), requireNonNull(witnesses.get(eq.power)), blamed));
    all.addAll(SwappedBranches.around(misfit.fit(), misfit.equation(), fits.values()));
    if (misfit.score() > GROSS) {
      SignConventions.all(misfit.fit()).stream()
          .filter(convention -> Collections.disjoint(convention.suspects().keySet(), blamed))
          .forEach(all::add);
    }
    Hypothesis best = all.stream().max(Comparator.comparingDouble(Hypothesis::merit)).orElse(null);
    if (best == null || !(best.merit() > 0)) {
      examined.add(eq.idOf(misfit.equation()));
      return;
    }
    List<Hypothesis> rivals =
        all.stream()
            .filter(other -> other.isRivalOf(best) && other.merit() > best.merit() - CLEAR_LEAD)
            // A wrong impedance is the everyday case, and needs no proof against a long shot.
            .filter(other -> !best.blamesModel() || (other.merit() > 0 && !other.blamesModel()))
            .toList();
    boolean proven =
        best.merit() > Hypotheses.WRONG_FACTOR - Hypotheses.COSTLY_SIGN
            || best.implied().keySet().stream().noneMatch(scan::drivesCommands)
            || best.suspects().values().stream().anyMatch(Suspect::isLeftOut);
    if ((rivals.isEmpty() && proven) || (best.suspects().size() > 2 && best.implied().isEmpty())) {
      accept(best);
      return;
    }
    int before = undecided.size();
    Stream.concat(Stream.of(best), rivals.stream())
        .forEach(each -> each.implied().forEach(this::doubt));
    if (undecided.size() == before) {
      accept(best);
    } else {
      refit();
    }
  }

  private void accept(Hypothesis hypothesis) {
    hypothesis.suspects().forEach(suspects::put);
    blamed.addAll(hypothesis.suspects().keySet());
    refit();
  }

  private void doubt(int point, double implied) {
    undecided
        .computeIfAbsent(point, unused -> new ArrayList<>(List.of(scan.frame().value(point))))
        .add(implied);
  }

  private IntStream pointsOf(Misfit misfit) {
    MeasurementEquations eq = misfit.fit().equations;
    int place = eq.place(misfit.equation());
    IntStream points =
        switch (eq.kind(misfit.equation())) {
          case LEVEL -> IntStream.of(scan.points().voltage(place));
          case BALANCE ->
              Arrays.stream(scan.grid().generatorsAt(place))
                  .map(g -> eq.power.output(scan.points(), g));
          default ->
              IntStream.of(2 * place, 2 * place + 1).map(end -> eq.power.flow(scan.points(), end));
        };
    return points.filter(scan::has);
  }

  /**
   * Believes again what agrees with the fit that was made without it. Returns whether there was
   * any.
   */
  private boolean pardon() {
    int before = pardoned.size();
    for (int id : suspects.leftOut()) {
      Suspect suspect = requireNonNull(suspects.get(id));
      boolean agrees =
          suspect.cause() == Cause.MISSED_SWITCHING
              ? !Readings.showsNothing(scan.frame(), scan.points().ordinalAt(id))
              : Math.abs(disagreement(id)) < suspect.tolerance();
      // Against what has been carried forward, only good witnesses count.
      boolean witnessed =
          !hints.containsKey(id)
              || new Fitted(fits, witnesses, undecided).witnessSigma(id) < suspect.tolerance();
      if (((agrees && witnessed) || isRightlyIdle(id)) && pardoned.add(id)) {
        suspects.remove(id);
      }
    }
    return pardoned.size() > before;
  }

  /** Whether a point is of an element that is out of service, and reads nothing. */
  private boolean isRightlyIdle(int id) {
    return id >= 0
        && scan.frame().reported(id) == 0
        && !scan.frame().grid().element(scan.points().ordinalAt(id)).inService();
  }

  private double disagreement(int id) {
    if (id >= 0) {
      return scan.frame().isOf(id, scan.momentMs())
          ? scan.frame().reported(id) - new Fitted(fits, witnesses, undecided).value(id)
          : Double.NaN;
    }
    LeastSquaresFit fit =
        fit(fit(Power.ACTIVE).equations.equationOf(id) >= 0 ? Power.ACTIVE : Power.REACTIVE);
    return fit.residual(fit.equations.equationOf(id));
  }
}
