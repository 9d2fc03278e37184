package io.gridloop.control.internal.guard;

import static java.util.Objects.requireNonNull;

import io.gridloop.control.Cycle;
import io.gridloop.control.Settings;
import io.gridloop.control.internal.estimation.Precision;
import io.gridloop.control.internal.levers.Lever;
import io.gridloop.control.internal.levers.Shift;
import io.gridloop.control.internal.limits.Assessment;
import io.gridloop.control.internal.limits.WatchedLimit;
import io.gridloop.grid.equations.AcJacobian;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Passes, shortens or stops a step.
 *
 * <p>A step must not add to the violations under any story that fits the readings, and in any of
 * the {@link Answers} that the grid may give. Load is shed only for a violation with two witnesses,
 * and never beside moves that work against it.
 */
public final class Guard {
  /** Less is the rounding of the linear model. */
  private static final double TOLERANCE_MVA = 0.02;

  /**
   * A value without a reading of its own has two witnesses in its neighbours if it is past its
   * limit by so many sigmas.
   */
  private static final double SIGMAS = 2;

  /** What forced moves will break in so many cycles counts as a violation. */
  private static final double FORESEEN_CYCLES = 2;

  /**
   * What is left of a step.
   *
   * @param words what was taken out, and why; empty if nothing was
   */
  public record Ruling(List<Shift> passed, String words) {
    private Ruling then(List<Shift> left, String more) {
      return new Ruling(left, words.isEmpty() ? more : words + "; " + more);
    }
  }

  private final Assessment assessment;
  private final List<Shift> forced;
  private final AcJacobian jacobian;
  private final Harm.Scales scales;
  private final Answers answers;

  /**
   * The assessment is of the present, whatever the step is for.
   *
   * @param forced the moves that levers must make in any case, as a battery that runs out
   */
  public Guard(Assessment assessment, List<Shift> forced, AcJacobian jacobian, Settings settings) {
    this.assessment = assessment;
    this.jacobian = jacobian;
    this.forced = forced;
    scales = new Harm.Scales(assessment, jacobian, settings);
    answers = new Answers(assessment.estimate(), jacobian, settings);
  }

  /** The shifts are as they would be sent, with their leads. */
  public Ruling review(List<Shift> shifts) {
    Ruling ofLoad = reviewShedding(shifts);
    List<Shift> whole = ofLoad.passed();
    Harm harm = worst(whole);
    if (harm.mva() <= TOLERANCE_MVA) {
      return ofLoad;
    }
    String why =
        String.format(
            Locale.ROOT,
            " could add %.2f MVA to the violations, most at %s",
            harm.mva(),
            harm.element());
    return lesser(whole).stream()
        .filter(less -> !less.passed().isEmpty() && worst(less.passed()).mva() <= TOLERANCE_MVA / 2)
        .findFirst()
        .map(less -> ofLoad.then(less.passed(), less.words() + why))
        .orElse(ofLoad.then(List.of(), "the step is stopped, since it" + why));
  }

  /** What to send in place of a step, the best first. */
  private static List<Ruling> lesser(List<Shift> whole) {
    List<Shift> unled = led(whole, shift -> 0);
    List<Shift> smooth = unled.stream().filter(shift -> !shift.lever().isStepped()).toList();
    return List.of(
        new Ruling(
            led(
                whole,
                shift ->
                    Math.copySign(
                        Math.min(Math.abs(shift.lead()), Math.abs(shift.change())), shift.lead())),
            "no lead is longer than its step, since more"),
        new Ruling(
            led(whole, shift -> shift.lever().isPower() ? shift.lead() : 0),
            "no voltage target is led, since that"),
        new Ruling(unled, "no unit is led, since that"),
        new Ruling(smooth, "no device makes a step, since that"),
        new Ruling(
            smooth.stream()
                .filter(shift -> shift.lever().kind() != Cycle.Move.Kind.VOLTAGE)
                .toList(),
            "no voltage target is moved, since that"),
        new Ruling(
            smooth.stream().map(shift -> new Shift(shift.lever(), shift.change() / 2, 0)).toList(),
            "the step is halved, since all of it"));
  }

  private static List<Shift> led(List<Shift> shifts, ToDoubleFunction<Shift> lead) {
    return shifts.stream()
        .map(shift -> new Shift(shift.lever(), shift.change(), lead.applyAsDouble(shift)))
        .toList();
  }

  private Harm worst(List<Shift> shifts) {
    return answers.all(shifts).stream()
        .map(scales::of)
        .max(Comparator.comparingDouble(Harm::mva))
        .orElseThrow();
  }

  private Ruling reviewShedding(List<Shift> shifts) {
    Map<Boolean, List<Shift>> sheds =
        shifts.stream()
            .collect(
                Collectors.partitioningBy(
                    shift -> shift.lever().rank() == Lever.Rank.LOAD && shift.change() > 0));
    List<Shift> load = requireNonNull(sheds.get(true));
    List<Shift> others = requireNonNull(sheds.get(false));
    if (load.isEmpty()) {
      return new Ruling(shifts, "");
    }
    List<Shift> witnessed = load.stream().filter(this::relievesAWitnessedLimit).toList();
    String unwitnessed =
        load.stream()
            .filter(shift -> !witnessed.contains(shift))
            .findFirst()
            .map(
                shift ->
                    shift.lever().elements().get(0)
                        + " is not shed, since no violation that it would relieve has two"
                        + " witnesses")
            .orElse("");
    Harm beside = scales.of(answers.asPlanned(others));
    return !witnessed.isEmpty() && beside.mva() > TOLERANCE_MVA
        ? new Ruling(witnessed, unwitnessed)
            .then(
                witnessed,
                "only load is shed, since the other moves would work against it at "
                    + beside.element())
        : new Ruling(
            shifts.stream()
                .filter(shift -> others.contains(shift) || witnessed.contains(shift))
                .toList(),
            unwitnessed);
  }

  private boolean relievesAWitnessedLimit(Shift shift) {
    double[] state = answers.asPlanned(List.of(shift));
    double[] coming =
        answers.asPlanned(
            forced.stream()
                .map(move -> new Shift(move.lever(), FORESEEN_CYCLES * move.change(), 0))
                .toList());
    return Stream.concat(
            assessment.alarms().stream(),
            assessment.watched().stream().filter(limit -> limit.excessAfter(jacobian, coming) > 0))
        .anyMatch(
            limit -> hasTwoWitnesses(limit) && limit.excessAfter(jacobian, state) < limit.excess());
  }

  private boolean hasTwoWitnesses(WatchedLimit limit) {
    Precision precision = assessment.estimate().precision();
    int ordinal = assessment.estimate().grid().ordinalOf(limit.element());
    return !precision.isAlone(ordinal)
        && precision.stories().stream().noneMatch(story -> story.ordinal() == ordinal)
        && (!precision.isDerived(ordinal) || limit.excess() > SIGMAS * limit.sigma(limit.value()));
  }
}
