package io.gridloop.control.internal;

import io.gridloop.control.Cycle;
import io.gridloop.control.Redispatch;
import io.gridloop.control.Security;
import io.gridloop.control.Setting;
import io.gridloop.control.Settings;
import io.gridloop.control.internal.commit.Commitments;
import io.gridloop.control.internal.commit.Ledger;
import io.gridloop.control.internal.estimation.DeadBuses;
import io.gridloop.control.internal.estimation.Estimate;
import io.gridloop.control.internal.estimation.Estimator;
import io.gridloop.control.internal.explanation.DataHealth;
import io.gridloop.control.internal.explanation.Holds;
import io.gridloop.control.internal.explanation.SafeRanges;
import io.gridloop.control.internal.explanation.Verdicts;
import io.gridloop.control.internal.guard.Guard;
import io.gridloop.control.internal.guard.SecureLicence;
import io.gridloop.control.internal.levers.Lever;
import io.gridloop.control.internal.levers.Levers;
import io.gridloop.control.internal.levers.Shift;
import io.gridloop.control.internal.limits.Assessment;
import io.gridloop.control.internal.limits.Assessor;
import io.gridloop.control.internal.optimization.Optimizer;
import io.gridloop.control.internal.planning.CoupledLaw;
import io.gridloop.control.internal.planning.Law;
import io.gridloop.control.internal.planning.PaperLaw;
import io.gridloop.control.internal.planning.Plan;
import io.gridloop.control.internal.security.OutageMonitor;
import io.gridloop.control.internal.sensitivity.Linearization;
import io.gridloop.control.internal.state.Stored;
import io.gridloop.control.internal.strategy.Curative;
import io.gridloop.control.internal.strategy.Preventive;
import io.gridloop.control.internal.strategy.ReturnToSchedule;
import io.gridloop.control.internal.strategy.Searches;
import io.gridloop.control.internal.strategy.Situation;
import io.gridloop.control.internal.strategy.Strategy;
import io.gridloop.control.internal.windows.Frame;
import io.gridloop.grid.equations.SingularMatrixException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Supplier;

/**
 * The stages of a cycle, and what they remember of one model: estimate, assess, propose, guard,
 * commit, explain. When in doubt, it holds and says why. Holds native memory.
 */
final class Pipeline implements AutoCloseable {
  /** A command lasts long enough to stand in for the next one, should that be lost. */
  private static final int VALID_CYCLES = 2;

  private final Settings settings;
  private final Linearization linearization;
  private final Law law;
  private final Strategy curative;

  /** In order. Each is asked only if no plan before it takes the cycle. */
  private final List<Strategy> lookingAhead;

  private final boolean watches;
  @Stored private final Estimator estimator;
  @Stored private final DeadBuses deadBuses = new DeadBuses();
  @Stored private final Assessor assessor;
  @Stored private final OutageMonitor monitor;
  @Stored private final Commitments commitments;
  @Stored private Searches memories = Searches.NONE;

  /** Whether the last cycle sent a corrective step. */
  @Stored private boolean stepping;

  private boolean midPlan;

  /** The verdict of a cycle, but for the withdrawal of leads. */
  private record Outcome(Cycle.Verdict verdict, Redispatch redispatch, boolean alarmed) {}

  Pipeline(Optimizer optimizer) {
    settings = optimizer.settings();
    linearization = optimizer.linearization();
    law = settings.law().equals("paper") ? new PaperLaw(optimizer) : new CoupledLaw(optimizer);
    curative = new Curative(law, linearization);
    lookingAhead =
        law.isPlanning()
            ? List.of(new Preventive(optimizer), new ReturnToSchedule(optimizer))
            : List.of();
    watches = !settings.text(Setting.SECURITY).equals("off");
    estimator = new Estimator(settings, linearization::admittances);
    assessor = new Assessor(settings, linearization);
    monitor = new OutageMonitor(settings, optimizer.solvers());
    commitments = new Commitments(settings);
  }

  Cycle decide(long sequence, Frame frame, Cycle.Delivery delivery, boolean hurried) {
    Estimate estimate = estimator.estimate(frame, assessor::stepMw);
    long startMs = assessor.begin(frame.nowMs());
    List<Cycle.Move> lastCommand = commitments.begin(estimate, delivery);
    monitor.follow(estimate.grid());
    stepping &= delivery == Cycle.Delivery.CLOSED_LOOP || delivery == Cycle.Delivery.BACKLOG;
    Cycle.Data data =
        DataHealth.of(
            estimate,
            deadBuses.update(frame, estimate.grid(), DataHealth.MAX_NAMED),
            commitments.unresponsive(estimate, DataHealth.MAX_NAMED));
    Outcome outcome = judge(estimate, Holds.onEstimate(frame, data, settings), delivery, hurried);
    carryOver(estimate, delivery, outcome.alarmed());
    Cycle.Verdict verdict = outcome.verdict();
    if (delivery == Cycle.Delivery.CLOSED_LOOP) {
      verdict =
          Verdicts.with(verdict, commitments.withdrawals(estimate, verdict.hold().isPresent()));
    } else if (!lastCommand.isEmpty()) {
      verdict = Verdicts.withOnly(verdict, lastCommand);
    }
    // A hurried cycle leaves out screening and restoring too, which an audit must be told.
    verdict =
        hurried && (watches || commitments.ledger().isActive())
            ? Verdicts.hurried(verdict)
            : verdict;
    return new Cycle(
        sequence,
        frame.window(),
        delivery,
        startMs,
        startMs + VALID_CYCLES * settings.millis(Setting.CYCLE_S),
        verdict,
        data,
        outcome.redispatch(),
        watches ? Optional.of(monitor.report(frame.nowMs())) : Optional.empty());
  }

  private Outcome judge(
      Estimate measured, Optional<Cycle.Hold> doubt, Cycle.Delivery delivery, boolean hurried) {
    Assessment assessment;
    Supplier<List<Lever>> levers;
    try {
      Estimate estimate = doubt.isEmpty() ? assessor.advance(measured) : measured;
      levers = Levers.whenNeeded(estimate, linearization, settings);
      assessment =
          doubt.isEmpty()
              ? assessor.assess(
                  estimate, law.isPlanning(), commitments.observe(levers, estimate.nowMs()))
              : assessor.asItIs(estimate);
    } catch (SingularMatrixException e) {
      return judge(measured, Optional.of(Holds.failure(e)), delivery, hurried);
    }
    Verdicts verdicts = new Verdicts(assessment, settings);
    boolean alarmed = !assessment.alarms().isEmpty();
    Optional<Cycle.Hold> idle = Holds.onAction(measured.frame(), delivery);

    Optional<Cycle.Hold> hold =
        doubt
            .or(() -> idle.filter(unused -> alarmed))
            .or(() -> alarmed ? Optional.empty() : SecureLicence.objection(assessment));
    try {
      if (hold.isEmpty() && idle.isEmpty()) {
        return act(
            new Situation(
                assessment,
                levers,
                Optional.empty(),
                commitments,
                memories,
                delivery == Cycle.Delivery.CLOSED_LOOP,
                hurried),
            delivery);
      }
      screen(assessment, delivery, hurried || doubt.isPresent(), false);
      if (doubt.isEmpty()) {
        review(levers, measured.nowMs());
      }
      return new Outcome(
          hold.map(verdicts::holding).orElseGet(verdicts::secure), owed(measured.nowMs()), alarmed);
    } catch (RuntimeException e) {
      // Whatever goes wrong in one grid's numerics must not stop the others.
      memories = Searches.NONE;
      return new Outcome(verdicts.holding(Holds.failure(e)), owed(measured.nowMs()), alarmed);
    }
  }

  private Outcome act(Situation situation, Cycle.Delivery delivery) {
    Assessment assessment = situation.assessment();
    List<Plan> plans = propose(situation, delivery);
    Plan plan = plans.get(plans.size() - 1);
    memories = Searches.of(plans);
    List<Shift> refused =
        new ArrayList<>(plans.stream().flatMap(each -> each.refused().stream()).toList());
    String guarded = "";
    if (!plan.shifts().isEmpty()) {
      List<Shift> wanted =
          (situation.closedLoop() && law.isPlanning() ? commitments.led(plan) : plan).shifts();
      Guard.Ruling ruling =
          new Guard(
                  assessment,
                  commitments.forced(situation.levers()),
                  linearization.at(assessment.estimate()),
                  settings)
              .review(wanted);
      wanted.stream()
          .filter(shift -> shift.lever().isStepped() && !ruling.passed().contains(shift))
          .forEach(refused::add);
      plan = plan.withShifts(ruling.passed());
      guarded = ruling.words();
    }
    if (situation.closedLoop()) {
      plan = commit(plan, plans.size() > 1, refused, !guarded.isEmpty(), situation);
    }
    Verdicts verdicts = new Verdicts(assessment, settings);
    boolean alarmed = !assessment.alarms().isEmpty();
    Cycle.Verdict verdict =
        alarmed
            ? verdicts.acting(plans.get(0), linearization.at(assessment.estimate()))
            : verdicts.secure();
    if (!plan.shifts().isEmpty()) {
      verdict =
          Verdicts.with(verdict, verdicts.moves(plan, linearization.at(assessment.estimate())));
    }
    return new Outcome(
        Verdicts.guarded(verdict, guarded), redispatch(plan, situation.levers()), alarmed);
  }

  /** The first plan is for the present violations, and the last is the one to follow. */
  private List<Plan> propose(Situation present, Cycle.Delivery delivery) {
    Plan plan = curative.propose(present).orElse(Plan.idle(present.assessment()));
    screen(
        present.assessment(),
        delivery,
        present.hurried(),
        present.closedLoop() && !plan.shifts().isEmpty());
    List<Plan> plans = new ArrayList<>(List.of(plan));
    if (present.hurried() || plan.takesTheCycle() || lookingAhead.isEmpty()) {
      return plans;
    }
    // Shed load and batteries are given back before anything is done for an outage that has not
    // happened.
    boolean secures =
        settings.text(Setting.SECURITY).equals("secure")
            && !commitments.ledger().isPressing(present.levers().get());
    Situation ahead = secures ? present.securing(monitor.secured(present.assessment())) : present;
    for (Strategy strategy : lookingAhead) {
      if (!plans.get(plans.size() - 1).takesTheCycle()) {
        strategy.propose(ahead).ifPresent(plans::add);
      }
    }
    return plans;
  }

  /** The step that starts a correction waits for no screening, and later ones for very little. */
  private void screen(
      Assessment assessment, Cycle.Delivery delivery, boolean hurried, boolean sends) {
    if (watches && !hurried && delivery != Cycle.Delivery.BACKLOG && (!sends || stepping)) {
      monitor.screen(
          assessment,
          linearization.at(assessment.estimate()),
          sends ? OutageMonitor.Share.SMALL : OutageMonitor.Share.FULL);
    }
    stepping = sends;
  }

  /** Returns the plan as it is sent. */
  private Plan commit(
      Plan plan, boolean lookedAhead, List<Shift> refused, boolean cut, Situation situation) {
    Plan sent = plan;
    if (law.isPlanning()
        && (lookedAhead || !plan.basis().alarms().isEmpty() || commitments.ledger().isActive())) {
      sent = commitments.commit(plan, refused, cut, situation.levers().get());
    }
    if (!sent.shifts().isEmpty()) {
      assessor.commanded(situation.assessment(), Shift.toStep(sent.shifts()));
    }
    return sent;
  }

  private Redispatch redispatch(Plan plan, Supplier<List<Lever>> levers) {
    Estimate estimate = plan.basis().estimate();
    review(levers, estimate.nowMs());
    Ledger ledger = commitments.ledger();
    return ledger.report(
        plan.shifts().isEmpty() ? Redispatch.Purpose.CORRECT : plan.purpose(),
        ledger.isActive() && settings.text(Setting.RESTORE).equals("true")
            ? SafeRanges.of(plan.basis(), levers.get(), linearization.at(estimate), settings)
            : List.of(),
        estimate.nowMs());
  }

  private void review(Supplier<List<Lever>> levers, long nowMs) {
    if (commitments.ledger().isActive()) {
      commitments.ledger().review(levers.get(), nowMs);
    }
  }

  /** For a cycle without a plan. */
  private Redispatch owed(long nowMs) {
    return commitments.ledger().report(Redispatch.Purpose.CORRECT, List.of(), nowMs);
  }

  /** For the next model. Only what is owed carries over. It closes this one. */
  Pipeline successor(Optimizer optimizer) {
    close();
    Pipeline next = new Pipeline(optimizer);
    next.commitments.ledger().inherit(commitments.ledger());
    return next;
  }

  /** Drops the work that the next cycle must not build on. */
  private void carryOver(Estimate estimate, Cycle.Delivery delivery, boolean alarmed) {
    boolean large = Searches.areKeptFor(estimate.grid());
    midPlan = large && alarmed && !Searches.endSpan(estimate.frame().window());
    boolean curing =
        delivery == Cycle.Delivery.ADVISORY
            ? midPlan
            : large && alarmed && delivery != Cycle.Delivery.OFF;
    memories =
        new Searches(
            curing ? memories.curative() : Map.of(),
            large && delivery == Cycle.Delivery.CLOSED_LOOP ? memories.preventive() : Map.of());
  }

  /** Whether, had the last cycle been advice, the next would build on its plan. */
  boolean isMidPlan() {
    return midPlan;
  }

  /** Screens every outage from a frame, in place of deciding on it. */
  void screenAll(Frame frame, boolean withCures, Consumer<Security.Threat> action) {
    Estimate estimate = estimator.estimate(frame);
    monitor.screenAll(
        Assessment.imagined(estimate, limit -> false),
        linearization.at(estimate),
        withCures,
        action);
  }

  @Override
  public void close() {
    law.close();
    monitor.close();
    estimator.close();
  }
}
