package io.gridloop.control.internal.security;

import io.gridloop.control.Setting;
import io.gridloop.control.Settings;
import io.gridloop.control.internal.levers.Lever;
import io.gridloop.control.internal.levers.VoltageTarget;
import io.gridloop.control.internal.limits.Assessment;
import io.gridloop.control.internal.limits.WatchedLimit;
import io.gridloop.control.internal.planning.Advice;
import io.gridloop.control.internal.planning.CoupledLaw;
import io.gridloop.control.internal.planning.PlanMemory;
import io.gridloop.control.internal.sensitivity.Linearization;
import java.util.List;

/**
 * The coupled law, for the limits after outages. No harm has been done yet, so it is more careful
 * than a correction: it keeps further from the present limits, spares the voltage targets, whose
 * moves it cannot check against the voltages after an outage, and uses neither batteries nor load.
 */
public final class PreventiveLaw {
  /** Of a present limit's span. */
  private static final double GUARD = 0.007;

  /**
   * For what cannot be secured, steps below this share of a stride or a MW are not worth a command.
   */
  private static final double CREEP = 0.1;

  private static final double ROOM_WITHIN_S = 60;
  private static final double VOLTAGE_COST_FACTOR = 100;
  private static final double MIN_RELIEF_FACTOR = 10;

  private final CoupledLaw law;

  public PreventiveLaw(Settings given, Linearization linearization) {
    Settings settings =
        given.with(
            Setting.MIN_RELIEF.key(),
            String.valueOf(Math.min(1, MIN_RELIEF_FACTOR * given.get(Setting.MIN_RELIEF))));
    law = new CoupledLaw(settings, linearization);
  }

  /** For an assessment from {@link Watch#secured}. */
  public Advice advise(Assessment secured, List<Lever> usable, PlanMemory memory) {
    List<Lever> levers =
        usable.stream()
            .filter(lever -> lever.rank().compareTo(Lever.Rank.STORE) < 0)
            .map(
                lever ->
                    lever instanceof VoltageTarget target
                        ? new VoltageTarget(
                            target.grid(),
                            target.bus(),
                            target.input(),
                            target.position(),
                            target.travel(),
                            VOLTAGE_COST_FACTOR * target.price())
                        : lever)
            .toList();
    List<WatchedLimit> near =
        secured.watched().stream()
            .filter(limit -> limit.excess() <= 0 && limit.excess() > -guard(limit) / 2)
            .toList();
    if (!near.isEmpty()) {
      // Levers do not arrive together, so a long plan would touch such a limit again and again.
      Advice room = law.advise(guarded(secured, near), levers, new PlanMemory(), false);
      if (!room.shifts().isEmpty()
          && room.remaining().isEmpty()
          && room.clearS().orElse(Double.POSITIVE_INFINITY) < ROOM_WITHIN_S) {
        return room;
      }
    }
    Advice advice = law.advise(guarded(secured, secured.alarms()), levers, memory, false);
    boolean creeps =
        !advice.remaining().isEmpty()
            && advice.shifts().stream()
                .allMatch(
                    shift ->
                        Math.abs(shift.change())
                            < CREEP * Math.min(1, shift.lever().travel().scale()));
    return creeps ? advice.withShifts(List.of()) : advice;
  }

  private static double guard(WatchedLimit limit) {
    return limit instanceof OutageLimit || !Double.isFinite(limit.span())
        ? 0
        : GUARD * limit.span();
  }

  private static Assessment guarded(Assessment secured, List<WatchedLimit> alarms) {
    return new Assessment(
        secured.estimate(),
        secured.watched(),
        alarms,
        secured.uncertainty().guarding(PreventiveLaw::guard),
        secured.permittedS());
  }
}
