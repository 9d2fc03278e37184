package io.gridloop.control.internal.commit;

import io.gridloop.control.Cycle.Move;
import io.gridloop.control.Setting;
import io.gridloop.control.Settings;
import io.gridloop.control.internal.levers.Lever;
import io.gridloop.control.internal.levers.Shift;
import io.gridloop.control.internal.state.Stored;
import java.util.List;
import java.util.Optional;

/**
 * How one lever has followed its set-points.
 *
 * <p>A set-point of "measured plus one step" moves a late unit once per dead time, and one with a
 * deadband never. So once a lever is seen to trail, each set-point is the last one plus the step:
 * it is where the plan has got to, and leads the lever by what that still owes.
 */
@Stored
final class Track {
  /** A lever that made more than this share of its last step is prompt. */
  private static final double PROMPT = 0.5;

  /** Longer than a slow unit takes to show a change. */
  private static final double PATIENCE_S = 24;

  /** The share of what it was asked for that a lever must make in that time. */
  private static final double FOLLOWS = 0.2;

  /** One that has never been further from its start than this share stands still. */
  private static final double STANDS = 0.05;

  /** One that moves the other way by this share is being overruled by AGC, and is not judged. */
  private static final double OVERRULED = 0.5;

  /** How long after its last step a trailing lever may still be arriving. */
  static final int SETTLING_CYCLES = 3;

  /** Stands for any larger count of idle cycles. */
  private static final int LONG_AGO = 1000;

  /** The share of the latest steps that is still on its way, a cycle later. */
  private static final double FADING = 0.75;

  final ResponseTimer timer = new ResponseTimer();

  private double setPoint;
  private double step;
  private double lead;
  private double recentSteps;
  private double reading;

  /** As last measured; NaN if it is not. The lever follows it on top of its set-points. */
  private double schedule = Double.NaN;

  /** The readings, smoothed as far as they are noisy. */
  private double position;

  private boolean trails;
  private boolean hasTrailed;

  private int idleCycles = LONG_AGO;
  private long commandedMs;

  private double trialFrom;
  private double trialDemand;

  /** How far it has been from where the trial began, either way. */
  private double trialReach;

  private boolean disturbed;

  /** Its units, if it did not follow and has not been seen to since. */
  private List<String> unresponsive = List.of();

  /** The last set-points without their lead, as long as that lead stands. */
  private List<Move> withdrawal = List.of();

  /** Takes this cycle's reading, and returns what the lever will still do without another step. */
  double observe(Lever lever, long nowMs, double cycleS, boolean othersMove) {
    Lever.Position at = lever.position();
    double scheduled = Double.isNaN(at.schedule() - schedule) ? 0 : at.schedule() - schedule;
    schedule = at.schedule();
    setPoint += scheduled;
    position += scheduled;
    reading += scheduled;
    trialFrom += scheduled;
    double stride = lever.travel().scale();
    idleCycles =
        (int)
            Math.min(
                LONG_AGO, Math.max(0, Math.round((nowMs - commandedMs) / (1000 * cycleS)) - 1));
    double expected = position + (idleCycles == 0 ? step : 0);
    position = expected + (at.value() - expected) * stride / (stride + 2 * at.sigma());
    boolean still = Math.abs(at.value() - reading) < Math.abs(step) / 10;

    reading = at.value();
    trialReach = Math.max(trialReach, Math.abs(reading - trialFrom));
    double owed = setPoint - position;
    // AGC moves a prompt unit by more than a small step.
    boolean fellBehind =
        idleCycles == 0
            && owed * step > PROMPT * step * step
            && (still || Math.abs(owed) > PROMPT * stride);
    trails =
        idleCycles <= SETTLING_CYCLES + at.delayS() / cycleS
            && (at.sigma() > 0 || trails || fellBehind);
    hasTrailed |= trails;
    judge(lever, nowMs, othersMove);
    // A lead that only makes up for a meter's error moves nothing.
    double onItsWay =
        trails && !timer.rests(nowMs)
            ? Math.copySign(Math.min(Math.abs(owed), recentSteps), owed)
            : 0;
    recentSteps *= FADING;
    return onItsWay;
  }

  /** The shift, with the lead that it needs. */
  Shift lead(Shift shift, Settings settings) {
    Lever.Travel travel = shift.lever().travel();
    double direction = Math.signum(shift.change());
    double size = Math.abs(shift.change());
    double ahead =
        startsAfresh(shift)
            ? firstLead(shift)
            : Math.max(ahead(shift), -3 * shift.lever().position().sigma() - recentSteps);
    // A battery is prompt, so only the age of its reading calls for a lead.
    double most =
        travel.stride(direction)
            * Math.min(
                shift.lever().rank() == Lever.Rank.STORE ? 1 : Double.POSITIVE_INFINITY,
                settings.get(Setting.UNIT_LEAD_S) / settings.get(Setting.CYCLE_S));
    return new Shift(
        shift.lever(),
        shift.change(),
        direction
            * Math.max(
                -Math.min(most, travel.room(-direction) + size),
                Math.min(Math.min(ahead, most), travel.room(direction) - size)));
  }

  /** How far the last set-point is beyond the reading, the way that a shift goes. */
  private double ahead(Shift shift) {
    return (setPoint - shift.lever().position().value()) * Math.signum(shift.change());
  }

  private boolean startsAfresh(Shift shift) {
    return idleCycles == LONG_AGO
        || !(trails || Math.abs(ahead(shift)) < 3 * shift.lever().position().sigma());
  }

  /**
   * A meter's error may have a unit start the wrong way, and unbalance the grid. At full ramp, no
   * lead can be too much.
   */
  private static double firstLead(Shift shift) {
    Lever lever = shift.lever();
    double size = Math.abs(shift.change());
    return Math.max(
        lever.isPower() && size > 0.9 * lever.travel().stride(shift.change())
            ? 2 * lever.position().sigma()
            : 0,
        1.05 * lever.position().deadband() - size);
  }

  /** Notes a shift that has been sent. */
  void sent(Shift shift, long nowMs) {
    Lever lever = shift.lever();
    Lever.Position at = lever.position();
    if (startsAfresh(shift)) {
      trails = firstLead(shift) > 0 || at.delayS() > 0;
      position = at.value();
    }
    schedule = at.schedule();
    reading = at.value();
    if (idleCycles > SETTLING_CYCLES || step * shift.change() <= 0 || !timer.isRunning()) {
      startTrial(nowMs);
    }
    step = shift.change();
    lead = shift.lead();
    setPoint = reading + step + lead;
    recentSteps += Math.abs(step);
    // At the end of its range, a set-point goes no further, whatever the steps add up to.
    trialDemand =
        Math.min(
            trialDemand + Math.abs(step), Math.max(Math.abs(step), Math.abs(setPoint - trialFrom)));
    commandedMs = nowMs;
    idleCycles = 0;
    withdrawal =
        Math.abs(lead) > lever.travel().stride(step) / 4
            ? lever.moves(0, step, List.of())
            : List.of();
  }

  private void judge(Lever lever, long nowMs, boolean othersMove) {
    Lever.Position at = lever.position();
    boolean provoked = trialDemand > 2.5 * lever.travel().scale();
    // The others' moves count on its own, and do harm without them, so among prompt units it gets
    // half the time, once.
    boolean standsOut = othersMove && provoked && timer.isUntried() && at.sigma() == 0;

    if (idleCycles > 0
        || !timer.hasRunFor(PATIENCE_S / (standsOut ? 2 : 1) + at.delayS(), nowMs)
        || trialDemand
            < (at.sigma() > 0 ? 4 * at.sigma() + 6 * lever.travel().scale() : 0)
                + 2 * at.deadband()) {
      return;
    }
    double share = (reading - trialFrom) * Math.signum(step) / trialDemand;
    if (share >= FOLLOWS) {
      timer.answered();
      unresponsive = List.of();
    } else if (share > -OVERRULED) {
      timer.failed(nowMs);
      // A small demand may be lost in a deadband at the end of the range, through no fault of the
      // unit's.
      provoked |= Math.abs(lead) > 2 * lever.travel().scale();
      // One that has moved, though not as it was told, was still busy with earlier commands or with
      // AGC.
      boolean stood = trialReach < STANDS * trialDemand + 4 * at.sigma();
      unresponsive = provoked && stood && !disturbed ? lever.elements() : unresponsive;
    }
    startTrial(nowMs);
  }

  /** Notes that something else than a fault may keep it from following in this trial. */
  void disturb() {
    disturbed = true;
  }

  private void startTrial(long nowMs) {
    trialFrom = reading;
    trialDemand = 0;
    trialReach = 0;
    timer.start(nowMs);
    disturbed = false;
  }

  /**
   * For a lever that gets no step: the set-points that take back its lead, if that is due. What is
   * on its way to a late unit cannot be called back, so unless the controller holds, the lever
   * first has a few cycles to settle.
   *
   * @param lever as it stands, if that is known
   */
  List<Move> withdraw(Optional<Lever> lever, boolean atOnce, long nowMs) {
    if (withdrawal.isEmpty() || (!atOnce && lever.isPresent() && trails && !timer.rests(nowMs))) {
      return List.of();
    }
    List<Move> moves = withdrawal;
    withdrawal = List.of();
    if (lever.isEmpty()) {
      setPoint -= lead;
      return moves;
    }
    Lever settled = lever.get();
    if (Math.abs(setPoint - position)
        < settled.travel().scale() / 4 + 2 * settled.position().sigma()) {
      return List.of();
    }
    setPoint = settled.position().value();
    return settled.moves(0, 0, List.of());
  }

  /** Its last set-point, moved on with its schedule; NaN if it has always been prompt. */
  double setPoint(Lever.Position at) {
    return hasTrailed
        ? setPoint + (Double.isNaN(at.schedule() - schedule) ? 0 : at.schedule() - schedule)
        : Double.NaN;
  }

  boolean trails() {
    return trails;
  }

  /** Whether it has anything on its way, or a lead to withdraw. */
  boolean isActive() {
    return idleCycles < LONG_AGO && (idleCycles == 0 || trails || !withdrawal.isEmpty());
  }

  /** For a cycle in which it is not {@link #observe}d. */
  void pass(long nowMs, double cycleS) {
    idleCycles =
        (int)
            Math.min(
                LONG_AGO, Math.max(1, Math.round((nowMs - commandedMs) / (1000 * cycleS)) - 1));
    trails = false;
    recentSteps = 0;
  }

  /** 1 if it has been keeping up with its steps, −1 if it trails, and 0 if it has had none. */
  int promptness() {
    return idleCycles > 0 ? 0 : trails ? -1 : 1;
  }

  long commandedMs() {
    return commandedMs;
  }

  List<String> unresponsive(long nowMs) {
    return timer.excuses(nowMs) ? List.of() : unresponsive;
  }
}
