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
import io.gridloop.control.internal.estimation.SwitchCheck;
import io.gridloop.control.internal.explanation.Holds;
import io.gridloop.control.internal.explanation.Verdicts;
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
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Takes one grid's frames, in order, to cycles: the topology, the estimate, its assessment, the
 * law's advice, and the verdict. When in doubt, it holds and says why.
 */
public final class Decider implements AutoCloseable {
  private static final int MAX_NAMED = 100;

  /** A command lasts long enough to stand in for the next one, should that be lost. */
  private static final int VALID_CYCLES = 2;

  private final Settings settings;
  private final SwitchCheck switchCheck = new SwitchCheck();
  private final Outages outages = new Outages();
  private final Linearization linearization = new Linearization();
  private final PlanMemory memory = new PlanMemory();
  private final Assessor assessor;
  private final Law law;
  private long sequence;
  private boolean midPlan;

  /** What the stages' memories are numbered by. */
  private @Nullable Points points;

  public Decider(Settings settings) {
    this.settings = settings;
    assessor = new Assessor(settings, linearization);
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
    SwitchCheck.Finding topology = switchCheck.check(frame);
    Estimate estimate =
        Estimator.estimate(
            frame, topology.grid(), linearization.admittances(topology.grid()), settings);
    Cycle.Data data = describe(frame, topology, estimate);
    long startMs = assessor.begin(frame.nowMs());
    Verdict verdict = judge(estimate, Holds.onEstimate(frame, data, settings), delivery, deadline);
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
      assessor.clear();
      memory.clear();
    }
  }

  private Cycle.Data describe(Frame frame, SwitchCheck.Finding topology, Estimate estimate) {
    double frequencyHz = frame.value(frame.points().frequency());
    return new Cycle.Data(
        estimate.coverage(),
        (frame.nowMs() - frame.oldestMs()) / 1000.0,
        Double.isNaN(frequencyHz) ? OptionalDouble.empty() : OptionalDouble.of(frequencyHz),
        Stream.concat(topology.flags().stream(), estimate.flags().stream())
            .limit(MAX_NAMED)
            .toList(),
        outages.update(frame, topology.grid(), MAX_NAMED),
        Limits.unprotected(estimate, MAX_NAMED));
  }

  private Verdict judge(
      Estimate estimate, Optional<Hold> doubt, Delivery delivery, Deadline deadline) {
    Assessment assessment;
    try {
      assessment =
          doubt.isEmpty()
              ? assessor.advanced(estimate, law.isPlanning())
              : assessor.asItIs(estimate);
    } catch (SingularMatrixException e) {
      return judge(estimate, Optional.of(Holds.failure(e)), delivery, deadline);
    }
    Verdicts verdicts =
        new Verdicts(assessment, limit -> assessor.permittedS(limit, estimate.nowMs()), settings);
    boolean alarmed = !assessment.alarms().isEmpty();
    Optional<Hold> hold =
        doubt.or(() -> alarmed ? Holds.onAction(estimate.frame(), delivery) : Optional.empty());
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

  private Verdict act(
      Assessment assessment, Verdicts verdicts, Delivery delivery, Deadline deadline) {
    try {
      Advice advice = law.advise(assessment, memory, deadline.remainingMs() <= 0);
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
      }
    }
  }

  @Override
  public void close() {
    law.close();
    linearization.close();
  }
}
