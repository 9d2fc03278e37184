package io.gridloop.control.internal;

import io.gridloop.control.Cycle;
import io.gridloop.control.Cycle.Delivery;
import io.gridloop.control.Redispatch;
import io.gridloop.control.Redispatch.Purpose;
import io.gridloop.control.Security;
import io.gridloop.control.Setting;
import io.gridloop.control.Settings;
import io.gridloop.control.internal.estimation.Estimate;
import io.gridloop.control.internal.following.Absences;
import io.gridloop.control.internal.following.Followers;
import io.gridloop.control.internal.following.StepLog;
import io.gridloop.control.internal.levers.Lever;
import io.gridloop.control.internal.levers.Levers;
import io.gridloop.control.internal.levers.Shift;
import io.gridloop.control.internal.limits.Assessment;
import io.gridloop.control.internal.planning.Advice;
import io.gridloop.control.internal.planning.CoupledLaw;
import io.gridloop.control.internal.planning.Handover;
import io.gridloop.control.internal.planning.Homeward;
import io.gridloop.control.internal.planning.Law;
import io.gridloop.control.internal.planning.PaperLaw;
import io.gridloop.control.internal.planning.PlanMemory;
import io.gridloop.control.internal.restoring.Homes;
import io.gridloop.control.internal.restoring.SafeRanges;
import io.gridloop.control.internal.security.PreventiveLaw;
import io.gridloop.control.internal.security.Watch;
import io.gridloop.control.internal.sensitivity.Linearization;
import io.gridloop.control.internal.sensitivity.Step;
import io.gridloop.control.internal.state.StateReader;
import io.gridloop.control.internal.state.StateWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * Chooses what a cycle's moves are for. Present violations come first. Once nothing more can be
 * done for them, the next outages do, and then the way back to the schedule. Load that is shed and
 * batteries that drain are given back before anything is done for an outage that has not happened.
 */
final class Adviser implements AutoCloseable {
  /**
   * A cycle's advice.
   *
   * @param present what is known about the present violations; its shifts are not used
   * @param basis the assessment that the shifts rest on
   * @param advice the shifts
   */
  record Choice(Purpose purpose, Advice present, Assessment basis, Advice advice) {}

  private final Settings settings;
  private final Linearization linearization;
  private final Law law;
  private final PreventiveLaw preventive;
  private final Watch watch;
  private final Followers followers;
  private final StepLog steps = new StepLog();
  private final Absences absences = new Absences();
  private final Homes homes;
  private final PlanMemory correcting = new PlanMemory();
  private final PlanMemory securing = new PlanMemory();
  private final boolean watches;

  /** Whether the last cycle sent a corrective step. */
  private boolean stepping;

  private boolean midPlan;

  Adviser(Settings settings, Linearization linearization) {
    this.settings = settings;
    this.linearization = linearization;
    law =
        settings.law().equals("paper")
            ? new PaperLaw(settings, linearization)
            : new CoupledLaw(settings, linearization);
    preventive = new PreventiveLaw(settings, linearization);
    watch = new Watch(settings);
    followers = new Followers(settings);
    homes = new Homes(settings, followers);
    watches = !settings.text(Setting.SECURITY).equals("off");
  }

  Law law() {
    return law;
  }

  Watch watch() {
    return watch;
  }

  /** Begins a cycle. Outside closed loop, somebody else has the levers. */
  void begin(Estimate estimate, Delivery delivery) {
    if (delivery == Delivery.ADVISORY || delivery == Delivery.OFF) {
      followers.clear();
      homes.clear();
      stepping = false;
    }
    absences.observe(estimate);
    if (watches) {
      watch.follow(estimate.grid());
    } else {
      watch.clear();
    }
  }

  /** What trailing levers will still do without another step. */
  Step onItsWay(Estimate estimate) {
    return followers.observe(() -> levers(estimate), estimate.nowMs());
  }

  private List<Lever> levers(Estimate estimate) {
    return Levers.all(estimate, linearization.at(estimate), settings);
  }

  private List<Lever> usable(List<Lever> levers, Estimate estimate, boolean toCorrect) {
    return levers.stream()
        .filter(lever -> !followers.rests(lever.id(), estimate.nowMs()))
        .map(lever -> steps.restrict(lever, estimate, toCorrect))
        .toList();
  }

  /** For a cycle in which nothing may move. */
  void onlyWatch(Assessment assessment, Delivery delivery, boolean hurried) {
    screen(assessment, delivery, hurried, false);
    stepping = false;
  }

  Choice choose(Assessment assessment, Delivery delivery, boolean hurried) {
    Estimate estimate = assessment.estimate();
    boolean secures = law.isPlanning() && settings.text(Setting.SECURITY).equals("secure");
    List<Lever> levers =
        assessment.alarms().isEmpty() && !secures && !homes.isActive()
            ? List.of()
            : levers(estimate);
    Advice present = correct(assessment, levers, hurried);
    boolean sends = delivery == Delivery.CLOSED_LOOP && !present.shifts().isEmpty();
    screen(assessment, delivery, hurried, sends);
    stepping = sends;
    Choice choice = new Choice(Purpose.CORRECT, present, assessment, present);
    if (law.isPlanning()
        && !hurried
        && present.shifts().isEmpty()
        && (assessment.alarms().isEmpty() || !present.remaining().isEmpty())) {
      choice = lookAhead(choice, levers, secures && !homes.isPressing(levers), delivery);
    }
    if (choice.purpose() != Purpose.SECURE
        || delivery != Delivery.CLOSED_LOOP
        || !PlanMemory.isKeptFor(estimate.grid())) {
      securing.clear();
    }
    if (delivery != Delivery.CLOSED_LOOP || !law.isPlanning()) {
      return choice;
    }
    Choice sent = send(choice, levers);
    if (present.planning() == Cycle.Planning.HURRIED) {
      // A command that is this late may have expired when it arrives.
      followers.excuse();
    }
    return sent;
  }

  private Advice correct(Assessment assessment, List<Lever> levers, boolean hurried) {
    Estimate estimate = assessment.estimate();
    boolean givesWay = levers.stream().anyMatch(lever -> lever.forced() * homes.wayHome(lever) > 0);
    if (assessment.alarms().isEmpty() && !givesWay) {
      return Advice.NONE;
    }
    // Without a deadline, no load is shed for want of a lever that may soon be back.
    boolean waits =
        (followers.awaitsAny(estimate.nowMs()) || absences.isRecent(estimate.nowMs()))
            && assessment.alarms().stream().allMatch(limit -> limit.permittedS().isEmpty());
    List<Lever> usable =
        usable(levers, estimate, true).stream()
            .filter(lever -> !waits || lever.rank() != Lever.Rank.LOAD)
            .toList();
    return (givesWay
            ? Handover.advise(assessment, usable, law, linearization)
            : Optional.<Advice>empty())
        .orElseGet(
            () ->
                assessment.alarms().isEmpty()
                    ? Advice.NONE
                    : law.advise(assessment, usable, correcting, hurried));
  }

  /** The step that starts a correction waits for no screening, and later ones for very little. */
  private void screen(Assessment assessment, Delivery delivery, boolean hurried, boolean sends) {
    if (watches && !hurried && delivery != Delivery.BACKLOG && (!sends || stepping)) {
      watch.screen(
          assessment,
          linearization.at(assessment.estimate()),
          sends ? Watch.Share.SMALL : Watch.Share.FULL);
    }
  }

  private Choice lookAhead(Choice idle, List<Lever> levers, boolean secures, Delivery delivery) {
    Estimate estimate = idle.basis().estimate();
    Assessment basis = secures ? watch.secured(idle.basis()) : idle.basis();
    if (secures && !basis.alarms().isEmpty()) {
      Advice advice = preventive.advise(basis, usable(levers, estimate, true), securing);
      if (!advice.shifts().isEmpty() || advice.remaining().isEmpty()) {
        return new Choice(Purpose.SECURE, idle.present(), basis, advice);
      }
    }
    if (delivery != Delivery.CLOSED_LOOP || !homes.mayReturn(estimate.nowMs())) {
      return new Choice(Purpose.CORRECT, idle.present(), basis, idle.advice());
    }
    Advice advice =
        Homeward.advise(
            basis.with(List.of(), List.of()),
            usable(levers, estimate, false),
            homes::wayHome,
            homes::exactWayHome,
            homes.isUnderWay(),
            linearization.at(estimate),
            settings);
    homes.returned(levers, !advice.shifts().isEmpty(), !advice.binding().isEmpty());
    return new Choice(Purpose.RESTORE, idle.present(), basis, advice);
  }

  /** Takes the choice to be commanded, and gives its shifts their leads. */
  private Choice send(Choice choice, List<Lever> levers) {
    long nowMs = choice.basis().estimate().nowMs();
    List<Shift> shifts = choice.advice().shifts();
    if (!shifts.isEmpty() && choice.purpose() != Purpose.RESTORE) {
      homes.leave(levers, nowMs);
    }
    steps.commanded(
        shifts,
        Stream.of(choice.present(), choice.advice())
            .distinct()
            .flatMap(advice -> advice.refused().stream())
            .toList(),
        nowMs);
    return new Choice(
        choice.purpose(),
        choice.present(),
        choice.basis(),
        choice.advice().withShifts(followers.lead(withForced(shifts, levers), levers, nowMs)));
  }

  /** A lever that the controller has taken away makes at least the move that it must. */
  private List<Shift> withForced(List<Shift> shifts, List<Lever> levers) {
    List<Shift> all = new ArrayList<>(shifts);
    for (Lever lever : levers) {
      if (lever.forced() * homes.wayHome(lever) > 0
          && shifts.stream()
              .noneMatch(
                  shift ->
                      shift.lever().id() == lever.id() && shift.change() / lever.forced() >= 1)) {
        all.removeIf(shift -> shift.lever().id() == lever.id());
        all.add(new Shift(lever, lever.forced(), 0));
      }
    }
    return all;
  }

  Redispatch redispatch(Choice choice) {
    Estimate estimate = choice.basis().estimate();
    List<Lever> levers = homes.isActive() ? levers(estimate) : List.of();
    List<Lever> away = homes.away(levers);
    return new Redispatch(
        choice.advice().shifts().isEmpty() ? Purpose.CORRECT : choice.purpose(),
        homes.describe(away),
        away.size(),
        away.isEmpty() || !settings.text(Setting.RESTORE).equals("true")
            ? List.of()
            : SafeRanges.of(choice.basis(), levers, linearization.at(estimate), settings));
  }

  /** Ends a cycle, and returns the moves that take back leads which it did not renew. */
  List<Cycle.Move> end(Estimate estimate, Delivery delivery, boolean alarmed, boolean holding) {
    boolean carries = alarmed && PlanMemory.isKeptFor(estimate.grid());
    midPlan = carries && !PlanMemory.endsSpan(estimate.frame().window());
    if (delivery == Delivery.OFF || !(delivery == Delivery.ADVISORY ? midPlan : carries)) {
      correcting.clear();
    }
    return delivery == Delivery.CLOSED_LOOP
        ? followers.withdrawOthers(holding, estimate.nowMs())
        : List.of();
  }

  /** Whether a hurried cycle leaves out more than a plan, which an audit must then be told. */
  boolean hasMoreToDo() {
    return watches || homes.isActive();
  }

  /** Whether, had the last cycle been advice, the next would build on its plan. */
  boolean isMidPlan() {
    return midPlan;
  }

  Optional<Security> security(long nowMs) {
    return watches ? Optional.of(watch.report(nowMs)) : Optional.empty();
  }

  List<String> unresponsive(int most) {
    return Stream.concat(followers.unresponsiveUnits(most).stream(), steps.unresponsive())
        .limit(most)
        .toList();
  }

  void forgetPlans() {
    correcting.clear();
    securing.clear();
  }

  void clear() {
    forgetPlans();
    followers.clear();
    steps.clear();
    absences.clear();
    homes.clear();
    watch.clear();
    stepping = false;
  }

  void write(StateWriter out) {
    correcting.write(out);
    securing.write(out);
    followers.write(out);
    steps.write(out);
    absences.write(out);
    homes.write(out);
    watch.write(out.putBoolean(stepping));
  }

  void read(StateReader in) {
    correcting.read(in);
    securing.read(in);
    followers.read(in);
    steps.read(in);
    absences.read(in);
    homes.read(in);
    stepping = in.getBoolean();
    watch.read(in);
  }

  @Override
  public void close() {
    law.close();
    watch.close();
  }
}
