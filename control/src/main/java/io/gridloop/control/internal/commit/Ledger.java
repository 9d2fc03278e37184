package io.gridloop.control.internal.commit;

import static java.util.Objects.requireNonNull;

import io.gridloop.control.Cycle;
import io.gridloop.control.Redispatch;
import io.gridloop.control.Setting;
import io.gridloop.control.Settings;
import io.gridloop.control.Telemetry;
import io.gridloop.control.internal.estimation.Estimate;
import io.gridloop.control.internal.levers.Lever;
import io.gridloop.control.internal.levers.Levers;
import io.gridloop.control.internal.levers.Shift;
import io.gridloop.control.internal.state.Stored;
import io.gridloop.grid.Grid;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Collectors;

/**
 * What the controller owes back: each lever that it has moved, with its home. That is its measured
 * schedule, or else where it was before the first command.
 *
 * <p>Levers leave the ledger once readings show that nothing is left to give back. One also leaves
 * when its unit stops or becomes a reference, or when an operator withdraws it. Silence, a dead
 * bus, another mode, a new model and a restart leave it there.
 */
public final class Ledger {
  private static final int MAX_LISTED = 100;

  /** Closer than this, or than a tenth of a stride, a lever is at home. */
  private static final double NEAR_MW = 0.05;

  /** A deadband may keep a unit this far from a set-point. */
  private static final double DELIVERED_MW = 0.5;

  /** So many cycles without a step are more than a wait for slow units. */
  private static final int RESTING_CYCLES = 5;

  /**
   * One that has been delivered is owed again only when AGC has taken it this far away. Otherwise
   * it would be sent to and fro.
   */
  private static final double DRIFT_STRIDES = 1;

  private final SetPointTracking tracking;
  private final boolean restoresAll;
  private final long cycleMs;

  /** By lever. */
  @Stored private final SortedMap<Integer, Owed> entries = new TreeMap<>();

  /** Those of an earlier model, until a cycle has given them their ids in this one. */
  @Stored private final List<Owed> inherited = new ArrayList<>();

  @Stored private long correctedMs;

  /** How many cycles of returning in a row have moved nothing. */
  @Stored private int stillCycles;

  /** In this cycle, the buses at the ends of frozen branches. */
  private Set<Integer> frozenNear = Set.of();

  Ledger(Settings settings, SetPointTracking tracking) {
    this.tracking = tracking;
    restoresAll = settings.text(Setting.RESTORE).equals("true");
    cycleMs = settings.millis(Setting.CYCLE_S);
  }

  /** Takes over from that of the last model. */
  public void inherit(Ledger earlier) {
    inherited.addAll(earlier.inherited);
    inherited.addAll(earlier.entries.values());
    correctedMs = earlier.correctedMs;
  }

  /**
   * Begins a cycle. Outside closed loop, what the controller has not moved itself is none of its
   * business.
   */
  void begin(Estimate estimate, boolean open) {
    Grid grid = estimate.grid();
    inherited.forEach(
        owed -> Levers.idOf(grid, owed.kind, owed.element).ifPresent(id -> entries.put(id, owed)));
    inherited.clear();
    frozenNear = estimate.besideFrozenBranches();
    Set<String> misread =
        estimate.flags().stream()
            .filter(
                flag ->
                    flag.kind() == Cycle.Flag.Kind.BAD_READING
                        && flag.signal().equals(Optional.of(Telemetry.Signal.P_MW)))
            .map(Cycle.Flag::element)
            .collect(Collectors.toSet());
    entries
        .values()
        .forEach(
            owed ->
                owed.unconfirmed |=
                    owed.kind == Cycle.Move.Kind.ACTIVE_POWER && misread.contains(owed.element));
    entries
        .entrySet()
        .removeIf(
            entry ->
                (open && !entry.getValue().isOutstanding())
                    || !entry.getValue().isStillOffered(grid, entry.getKey()));
  }

  public boolean isActive() {
    return !entries.isEmpty();
  }

  /** Notes a command that takes levers away, with all levers as they stand before it. */
  void leave(List<Shift> shifts, List<Lever> levers, String cause, long nowMs) {
    levers.stream().filter(this::returns).forEach(lever -> enter(lever, nowMs));
    for (Shift shift : shifts) {
      // Shed load is listed even where it will not be given back.
      if (returns(shift.lever()) || shift.lever().rank() == Lever.Rank.LOAD) {
        enter(shift.lever(), nowMs).command(cause, nowMs);
      }
    }
    correctedMs = isActive() ? nowMs : 0;
  }

  private Owed enter(Lever lever, long nowMs) {
    return entries.computeIfAbsent(
        lever.id(),
        id -> {
          Owed owed = new Owed();
          owed.before = lever.position().value();
          owed.commanded = false;
          owed.see(lever, owed.before, 0, nowMs);
          return owed;
        });
  }

  private boolean returns(Lever lever) {
    return restoresAll || lever.rank() == Lever.Rank.STORE;
  }

  private double home(Lever lever) {
    Lever.Position at = lever.position();
    Owed owed = entries.get(lever.id());
    return owed == null ? at.value() : Double.isNaN(at.schedule()) ? owed.before : at.schedule();
  }

  /**
   * The move that would take a lever home; 0 if it is as good as there, or is not to be taken
   * there.
   */
  public double wayHome(Lever lever) {
    return returns(lever) ? distance(lever, tracking.destination(lever), near(lever)) : 0;
  }

  /**
   * The same, but 0 only if meter and unit cannot tell. What many units are each too little off to
   * be named can add up to keep one other from home.
   */
  public double exactWayHome(Lever lever) {
    return returns(lever)
        ? distance(lever, tracking.destination(lever), 1e-3 * Math.min(1, lever.travel().scale()))
        : 0;
  }

  /** The way home from where it is read, whatever it has been told. */
  private double offHome(Lever lever) {
    return distance(lever, lever.position().value(), near(lever));
  }

  private static double near(Lever lever) {
    return Math.min(NEAR_MW, lever.travel().scale() / 10);
  }

  /**
   * Whether a device has had no reading since it was told to step. The record of that step may have
   * been lost, or its station be frozen.
   */
  private boolean isUnconfirmed(Lever lever, long nowMs) {
    Owed owed = entries.get(lever.id());
    return owed != null
        && owed.commanded
        && owed.commandedMs < nowMs
        && (lever.stepping().filter(steps -> steps.measuredMs() <= owed.commandedMs).isPresent()
            || (lever.kind() == Cycle.Move.Kind.DEVICE
                && frozenNear.contains(lever.bus())
                && lever.position().value() == owed.before
                && !owed.seenAway));
  }

  private double distance(Lever lever, double from, double near) {
    Lever.Position at = lever.position();
    Owed owed = entries.get(lever.id());
    if (owed == null) {
      return 0;
    }
    double way = home(lever) - from;
    double drift = owed.delivered ? DRIFT_STRIDES * lever.travel().scale() : 0;
    double size =
        lever.isStepped() ? Math.abs(way) : Math.min(Math.abs(way), lever.travel().room(way));
    return size > near + drift + 3 * at.sigma() + at.deadband() && !isDelivered(lever)
        ? Math.copySign(size, way)
        : 0;
  }

  /** Whether a lever that trails has been sent home, and has come as near as such levers do. */
  private boolean isDelivered(Lever lever) {
    Lever.Position at = lever.position();
    double reach = Math.min(DELIVERED_MW, lever.travel().scale()) + 3 * at.sigma();
    return entries.containsKey(lever.id())
        && Math.abs(tracking.setPoint(lever) - home(lever))
            <= (lever.rank() == Lever.Rank.ORDINARY ? reach : NEAR_MW)
        && Math.abs(at.value() - home(lever)) <= reach;
  }

  /** Whether load is to be given back, or a battery is in use. */
  public boolean isPressing(List<Lever> levers) {
    return levers.stream()
        .anyMatch(lever -> lever.rank().compareTo(Lever.Rank.STORE) >= 0 && wayHome(lever) != 0);
  }

  /** After a correction, units are first given time to arrive. */
  public boolean mayReturn(long nowMs) {
    return isActive() && Math.abs(nowMs - correctedMs) > Track.SETTLING_CYCLES * cycleMs;
  }

  /** Whether the way home has ended at a limit. It never has while load or a battery waits. */
  public boolean hasComeToRest(List<Lever> levers) {
    return stillCycles == RESTING_CYCLES && !isPressing(levers);
  }

  /**
   * Notes a cycle of returning. What is left when nothing holds the levers back is the load's and
   * the losses' doing, and no longer the controller's.
   *
   * @param held whether a limit kept them from going further
   */
  void returned(List<Shift> shifts, List<Lever> levers, boolean held, long nowMs) {

    stillCycles = shifts.isEmpty() ? Math.min(RESTING_CYCLES, stillCycles + 1) : 0;
    levers.stream()
        .filter(this::isDelivered)
        .forEach(lever -> requireNonNull(entries.get(lever.id())).delivered = true);
    // A unit that leaves to make room for another lever is owed back in its turn.
    shifts.stream()
        .filter(shift -> returns(shift.lever()))
        .filter(shift -> shift.change() * wayHome(shift.lever()) <= 0)
        .forEach(shift -> enter(shift.lever(), nowMs).command("", nowMs));
    boolean stuck =
        held
            || awaitsPartner(levers, nowMs)
            || levers.stream().anyMatch(this::isOnItsWay)
            || (isOff(levers, 1) && isOff(levers, -1));
    if (shifts.isEmpty()
        && levers.stream()
            .noneMatch(
                lever ->
                    returns(lever)
                        && offHome(lever) != 0
                        && (stuck || !lever.isPower() || lever.rank() != Lever.Rank.ORDINARY))) {
      levers.stream()
          .filter(lever -> (returns(lever) || offHome(lever) == 0) && !isUnconfirmed(lever, nowMs))
          .forEach(lever -> entries.remove(lever.id()));
      entries.values().removeIf(owed -> !owed.isOutstanding());
    }
  }

  /** Whether a lever that trails has yet to get where it was sent. */
  private boolean isOnItsWay(Lever lever) {
    return offHome(lever) != 0 && tracking.destination(lever) != lever.position().value();
  }

  /**
   * Whether some unit has more than a stride to go this way. Load and losses take all units off the
   * same way.
   */
  private boolean isOff(List<Lever> levers, double direction) {
    return levers.stream()
        .anyMatch(lever -> lever.isPower() && direction * offHome(lever) > lever.travel().scale());
  }

  /**
   * MW go home in balance, so one unit may be waiting for another that cannot be seen, or rests.
   */
  private boolean awaitsPartner(List<Lever> levers, long nowMs) {
    Set<Integer> movable =
        levers.stream()
            .map(Lever::id)
            .filter(id -> !tracking.rests(id, nowMs))
            .collect(Collectors.toSet());
    return entries.entrySet().stream()
        .anyMatch(
            entry ->
                entry.getValue().kind == Cycle.Move.Kind.ACTIVE_POWER
                    && entry.getValue().isOutstanding()
                    && !movable.contains(entry.getKey()));
  }

  /** Takes the readings of the levers that can be seen. */
  public void review(List<Lever> levers, long nowMs) {
    for (Lever lever : levers) {
      Owed owed = entries.get(lever.id());
      if (owed != null) {
        // A frozen reading shows it home, wherever it has been sent.
        owed.see(lever, home(lever), offHome(lever) == 0 ? wayHome(lever) : offHome(lever), nowMs);
        owed.unconfirmed = isUnconfirmed(lever, nowMs);
      }
    }
  }

  /** A battery that cannot be seen would run on until it was empty, so it is sent home. */
  List<Cycle.Move> recallSilentBatteries(Estimate estimate) {
    // One that has only lost the reading of its energy can still be seen to arrive.
    entries
        .values()
        .removeIf(
            owed ->
                isSilentBattery(owed, estimate)
                    && Math.abs(
                            estimate.position(estimate.grid().devices().indexOf(owed.element))
                                - owed.home)
                        < DELIVERED_MW);
    return entries.values().stream()
        .filter(owed -> isSilentBattery(owed, estimate) && owed.isOutstanding())
        .map(owed -> new Cycle.Move(owed.element, owed.kind, 0, owed.home, List.of()))
        .toList();
  }

  private static boolean isSilentBattery(Owed owed, Estimate estimate) {
    return owed.rank == Lever.Rank.STORE && !Levers.isRead(estimate, owed.element);
  }

  /**
   * What is away from home, the furthest first. What cannot be seen now is listed as it last was.
   */
  public Redispatch report(
      Redispatch.Purpose purpose, List<Redispatch.SafeRange> safeRanges, long nowMs) {
    List<Owed> away =
        entries.values().stream()
            .filter(
                owed ->
                    owed.seenMs == nowMs
                        ? owed.distance > 0 || owed.unconfirmed
                        : owed.isOutstanding())
            .sorted(Comparator.comparingDouble(owed -> -owed.distance))
            .toList();
    return new Redispatch(
        purpose,
        away.stream().limit(MAX_LISTED).map(Owed::describe).toList(),
        away.size(),
        away.isEmpty() ? List.of() : safeRanges,
        away.stream().mapToDouble(owed -> owed.shedMw).sum());
  }
}
