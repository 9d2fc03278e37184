package io.gridloop.control.internal;

import io.gridloop.control.Cycle;
import io.gridloop.control.Cycle.Delivery;
import io.gridloop.control.Cycle.Hold;
import io.gridloop.control.Cycle.Verdict;
import io.gridloop.control.Deadline;
import io.gridloop.control.Setting;
import io.gridloop.control.Settings;
import io.gridloop.control.internal.estimation.Estimate;
import io.gridloop.control.internal.estimation.Estimator;
import io.gridloop.control.internal.estimation.Outages;
import io.gridloop.control.internal.explanation.Holds;
import io.gridloop.control.internal.explanation.Verdicts;
import io.gridloop.control.internal.following.Followers;
import io.gridloop.control.internal.levers.Levers;
import io.gridloop.control.internal.levers.Shift;
import io.gridloop.control.internal.limits.Assessment;
import io.gridloop.control.internal.limits.Assessor;
import io.gridloop.control.internal.limits.Limits;
import io.gridloop.control.internal.planning.Advice;
import io.gridloop.control.internal.planning.CoupledLaw;
import io.gridloop.control.internal.planning.Law;
import io.gridloop.control.internal.planning.PaperLaw;
import io.gridloop.control.internal.planning.PlanMemory;
import io.gridloop.control.internal.sensitivity.Linearization;
import io.gridloop.control.internal.state.StateReader;
import io.gridloop.control.internal.state.StateWriter;
import io.gridloop.control.internal.topology.Points;
import io.gridloop.control.internal.windows.Frame;
import io.gridloop.grid.equations.SingularMatrixException;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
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
  private final PlanMemory memory = new PlanMemory();
  private final Estimator estimator;
  private final Assessor assessor;
  private final Followers followers;
  private final Law law;
  private long sequence;
  private boolean midPlan;

  /** What the stages' memories are numbered by. */
  private @Nullable Points points;

  public Decider(Settings settings) {
    this.settings = settings;
    estimator = new Estimator(settings, linearization::admittances);
    assessor = new Assessor(settings, linearization);
    followers = new Followers(settings);
    law =
        settings.law().equals("paper")
            ? new PaperLaw(settings, linearization)
            : new CoupledLaw(settings, linearization);
  }

  public Law law() {
    return law;
  }

  public Cycle decide(Frame frame, Delivery delivery, Deadline deadline) {
    adopt(frame.points());
    Estimate estimate = estimator.estimate(frame);
    long startMs = assessor.begin(frame.nowMs());
    if (delivery == Delivery.ADVISORY || delivery == Delivery.OFF) {
      followers.clear();
    }
    Cycle.Data data = describe(frame, estimate);
    Verdict verdict = judge(estimate, Holds.onEstimate(frame, data, settings), delivery, deadline);
    if (delivery == Delivery.CLOSED_LOOP) {
      verdict =
          Verdicts.with(
              verdict, followers.withdrawOthers(verdict.hold().isPresent(), frame.nowMs()));
    }
    skip(frame);
    return new Cycle(
        sequence,
        frame.window(),
        delivery,
        startMs,
        startMs + VALID_CYCLES * settings.millis(Setting.CYCLE_S),
        verdict,
        data);
  }

  /** Numbers a frame's cycle without deciding on it. */
  public void skip(Frame frame) {
    sequence = Math.max(sequence + 1, frame.window().startMs());
  }

  /** Whether, had the last cycle been advice, the next would build on its plan. */
  public boolean isMidPlan() {
    return midPlan;
  }

  private void adopt(Points model) {
    if (points != model) {
      points = model;
      outages.clear();
      estimator.clear();
      followers.clear();
      assessor.clear();
      memory.clear();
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
        followers.unresponsiveUnits(MAX_NAMED));
  }

  /** Of more flags than a decision holds, each window has the next lot. */
  private static List<Cycle.Flag> inTurn(List<Cycle.Flag> flags, Cycle.Window window) {
    int lots = Math.max(1, (flags.size() + MAX_NAMED - 1) / MAX_NAMED);
    long lot = window.startMs() / (window.endMs() - window.startMs()) % lots;
    return flags.stream().skip(lot * MAX_NAMED).limit(MAX_NAMED).toList();
  }

  private Verdict judge(
      Estimate estimate, Optional<Hold> doubt, Delivery delivery, Deadline deadline) {
    Assessment assessment;
    try {
      assessment =
          doubt.isEmpty()
              ? assessor.advanced(
                  estimate,
                  law.isPlanning(),
                  () ->
                      followers.observe(
                          () -> Levers.all(estimate, linearization.at(estimate), settings),
                          estimate.nowMs()))
              : assessor.asItIs(estimate);
    } catch (SingularMatrixException e) {
      return judge(estimate, Optional.of(Holds.failure(e)), delivery, deadline);
    }
    Verdicts verdicts =
        new Verdicts(assessment, limit -> assessor.permittedS(limit, estimate.nowMs()), settings);
    boolean alarmed = !assessment.alarms().isEmpty();
    Optional<Hold> hold =
        doubt
            .or(() -> alarmed ? Holds.onAction(estimate.frame(), delivery) : Optional.empty())
            .or(
                () ->
                    alarmed && canAvoid(estimate)
                        ? Optional.empty()
                        : Holds.onSecurity(estimate.flags()));
    Verdict verdict =
        hold.isPresent()
            ? verdicts.holding(hold.get())
            : alarmed ? act(assessment, verdicts, delivery, deadline) : verdicts.secure();
    boolean carries = alarmed && PlanMemory.isKeptFor(estimate.grid());
    midPlan = carries && !PlanMemory.endsSpan(estimate.frame().window());
    if (delivery == Delivery.OFF || !(delivery == Delivery.ADVISORY ? midPlan : carries)) {
      memory.clear();
    }
    return verdict;
  }

  /** The paper's law cannot keep clear of what is in doubt. */
  private boolean canAvoid(Estimate estimate) {
    return law.isPlanning() || estimate.precision().doubts().isEmpty();
  }

  private Verdict act(
      Assessment assessment, Verdicts verdicts, Delivery delivery, Deadline deadline) {
    try {
      long nowMs = assessment.estimate().nowMs();
      Advice advice =
          law.advise(
              assessment,
              lever -> followers.rests(lever, nowMs),
              memory,
              deadline.remainingMs() <= 0);
      if (delivery == Delivery.CLOSED_LOOP && law.isPlanning()) {
        advice = advice.withShifts(followers.lead(advice.shifts(), nowMs));
      }
      Verdict verdict = verdicts.acting(advice, linearization.at(assessment.estimate()));
      if (delivery == Delivery.CLOSED_LOOP && !advice.shifts().isEmpty()) {
        assessor.commanded(assessment, Shift.toStep(advice.shifts()));
      }
      return verdict;
    } catch (RuntimeException e) {
      // Whatever goes wrong in one grid's numerics must not stop the others.
      memory.clear();
      return verdicts.holding(Holds.failure(e));
    }
  }

  /** Memories that belong to an earlier model are not written. */
  public void write(StateWriter out, Points current) {
    out.putLong(sequence).putBoolean(points == current);
    if (points == current) {
      assessor.write(out);
      outages.write(out);
      memory.write(out);
      estimator.write(out);
      followers.write(out);
    }
  }

  public void read(StateReader in, Points current) {
    sequence = in.getLong();
    if (in.getBoolean()) {
      points = current;
      assessor.read(in);
      if (in.version() >= 3) {
        outages.read(in);
        memory.read(in);
        estimator.read(in);
        followers.read(in);
      }
    }
  }

  @Override
  public void close() {
    law.close();
    estimator.close();
    linearization.close();
  }
}
