package io.gridloop.control.internal;

import io.gridloop.control.Cycle;
import io.gridloop.control.Cycle.Delivery;
import io.gridloop.control.Cycle.Hold;
import io.gridloop.control.Cycle.Verdict;
import io.gridloop.control.Deadline;
import io.gridloop.control.Redispatch;
import io.gridloop.control.Security;
import io.gridloop.control.Setting;
import io.gridloop.control.Settings;
import io.gridloop.control.internal.estimation.Estimate;
import io.gridloop.control.internal.estimation.Estimator;
import io.gridloop.control.internal.estimation.Outages;
import io.gridloop.control.internal.explanation.Holds;
import io.gridloop.control.internal.explanation.Verdicts;
import io.gridloop.control.internal.levers.Shift;
import io.gridloop.control.internal.limits.Assessment;
import io.gridloop.control.internal.limits.Assessor;
import io.gridloop.control.internal.limits.Limits;
import io.gridloop.control.internal.planning.Law;
import io.gridloop.control.internal.sensitivity.Linearization;
import io.gridloop.control.internal.state.StateReader;
import io.gridloop.control.internal.state.StateWriter;
import io.gridloop.control.internal.topology.Points;
import io.gridloop.control.internal.windows.Frame;
import io.gridloop.grid.equations.SingularMatrixException;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Takes one grid's frames, in order, to cycles: the estimate, its assessment, the law's advice, and
 * the verdict. When in doubt, it holds and says why.
 */
public final class Decider implements AutoCloseable {
  private static final int MAX_NAMED = 100;

  /** A command lasts long enough to stand in for the next one, should that be lost. */
  private static final int VALID_CYCLES = 2;

  private final Settings settings;

  private final Outages outages = new Outages();
  private final Linearization linearization = new Linearization();

  private final Estimator estimator;
  private final Assessor assessor;
  private final Adviser adviser;
  private long sequence;

  /** What the stages' memories are numbered by. */
  private @Nullable Points points;

  public Decider(Settings settings) {
    this.settings = settings;
    estimator = new Estimator(settings, linearization::admittances);
    assessor = new Assessor(settings, linearization);
    adviser = new Adviser(settings, linearization);
  }

  public Law law() {
    return adviser.law();
  }

  public Cycle decide(Frame frame, Delivery delivery, Deadline deadline) {
    adopt(frame.points());
    Estimate estimate = estimator.estimate(frame);
    long startMs = assessor.begin(frame.nowMs());
    adviser.begin(estimate, delivery);
    Cycle.Data data = describe(frame, estimate);
    boolean hurried = deadline.remainingMs() <= 0;
    Outcome outcome = judge(estimate, Holds.onEstimate(frame, data, settings), delivery, hurried);
    Verdict verdict =
        Verdicts.with(
            outcome.verdict(),
            adviser.end(
                estimate, delivery, outcome.alarmed(), outcome.verdict().hold().isPresent()));
    if (hurried && adviser.hasMoreToDo()) {
      verdict = Verdicts.hurried(verdict);
    }
    skip(frame);
    return new Cycle(
        sequence,
        frame.window(),
        delivery,
        startMs,
        startMs + VALID_CYCLES * settings.millis(Setting.CYCLE_S),
        verdict,
        data,
        outcome.redispatch(),
        adviser.security(frame.nowMs()));
  }

  /** Screens every outage from a frame, in place of deciding on it. */
  public void screen(Frame frame, boolean withCures, Consumer<Security.Threat> action) {
    adopt(frame.points());
    Estimate estimate = estimator.estimate(frame);
    adviser
        .watch()
        .screenAll(
            Assessment.imagined(estimate, limit -> false),
            linearization.at(estimate),
            withCures,
            action);
    skip(frame);
  }

  /** Numbers a frame's cycle without deciding on it. */
  public void skip(Frame frame) {
    sequence = Math.max(sequence + 1, frame.window().startMs());
  }

  /** Whether, had the last cycle been advice, the next would build on its plan. */
  public boolean isMidPlan() {
    return adviser.isMidPlan();
  }

  private void adopt(Points model) {
    if (points != model) {
      points = model;
      outages.clear();
      estimator.clear();
      assessor.clear();
      adviser.clear();
    }
  }

  private Cycle.Data describe(Frame frame, Estimate estimate) {
    double frequencyHz = frame.value(frame.points().frequency());
    return new Cycle.Data(
        estimate.coverage(),
        (frame.nowMs() - frame.oldestMs()) / 1000.0,
        Double.isNaN(frequencyHz) ? OptionalDouble.empty() : OptionalDouble.of(frequencyHz),
        inTurn(estimate.flags(), frame.window()),
        outages.update(frame, estimate.grid(), MAX_NAMED),
        Limits.unprotected(estimate, MAX_NAMED),
        adviser.unresponsive(MAX_NAMED));
  }

  /** Of more flags than a decision holds, each window has the next lot. */
  private static List<Cycle.Flag> inTurn(List<Cycle.Flag> flags, Cycle.Window window) {
    int lots = Math.max(1, (flags.size() + MAX_NAMED - 1) / MAX_NAMED);
    long lot = window.startMs() / (window.endMs() - window.startMs()) % lots;
    return flags.stream().skip(lot * MAX_NAMED).limit(MAX_NAMED).toList();
  }

  private record Outcome(Verdict verdict, Redispatch redispatch, boolean alarmed) {}

  private Outcome judge(
      Estimate estimate, Optional<Hold> doubt, Delivery delivery, boolean hurried) {
    Assessment assessment;
    try {
      assessment =
          doubt.isEmpty()
              ? assessor.advanced(estimate, law().isPlanning(), () -> adviser.onItsWay(estimate))
              : assessor.asItIs(estimate);
    } catch (SingularMatrixException e) {
      return judge(estimate, Optional.of(Holds.failure(e)), delivery, hurried);
    }
    Verdicts verdicts = new Verdicts(assessment, settings);
    boolean alarmed = !assessment.alarms().isEmpty();
    Optional<Hold> idle = Holds.onAction(estimate.frame(), delivery);
    Optional<Hold> hold =
        doubt
            .or(() -> idle.filter(unused -> alarmed))
            .or(
                () ->
                    alarmed && canAvoid(estimate)
                        ? Optional.empty()
                        : Holds.onSecurity(estimate.flags()));
    try {
      if (hold.isEmpty() && idle.isEmpty()) {
        return act(assessment, verdicts, delivery, hurried);
      }
      adviser.onlyWatch(assessment, delivery, hurried || doubt.isPresent());
      return new Outcome(
          hold.map(verdicts::holding).orElseGet(verdicts::secure), Redispatch.NONE, alarmed);
    } catch (RuntimeException e) {
      // Whatever goes wrong in one grid's numerics must not stop the others.
      adviser.forgetPlans();
      return new Outcome(verdicts.holding(Holds.failure(e)), Redispatch.NONE, alarmed);
    }
  }

  /** The paper's law cannot keep clear of what is in doubt. */
  private boolean canAvoid(Estimate estimate) {
    return law().isPlanning()
        || estimate.precision().doubts().stream().allMatch(doubt -> doubt.sense() != 0);
  }

  private Outcome act(
      Assessment assessment, Verdicts verdicts, Delivery delivery, boolean hurried) {
    Adviser.Choice choice = adviser.choose(assessment, delivery, hurried);
    List<Shift> shifts = choice.advice().shifts();
    boolean alarmed = !assessment.alarms().isEmpty();
    Verdict verdict =
        alarmed
            ? verdicts.acting(choice.present(), linearization.at(assessment.estimate()))
            : verdicts.secure();
    if (!shifts.isEmpty()) {
      verdict =
          Verdicts.with(
              verdict,
              new Verdicts(choice.basis(), settings)
                  .moves(choice.advice(), linearization.at(assessment.estimate())));
      if (delivery == Delivery.CLOSED_LOOP) {
        assessor.commanded(assessment, Shift.toStep(shifts));
      }
    }
    return new Outcome(verdict, adviser.redispatch(choice), alarmed);
  }

  /** Memories that belong to an earlier model are not written. */
  public void write(StateWriter out, Points current) {
    out.putLong(sequence).putBoolean(points == current);
    if (points == current) {
      assessor.write(out);
      outages.write(out);
      estimator.write(out);
      adviser.write(out);
    }
  }

  public void read(StateReader in, Points current) {
    sequence = in.getLong();
    if (in.getBoolean()) {
      points = current;
      assessor.read(in);
      if (in.version() >= 3) {
        outages.read(in);
        estimator.read(in);
        adviser.read(in);
      }
    }
  }

  @Override
  public void close() {
    adviser.close();
    estimator.close();
    linearization.close();
  }
}
