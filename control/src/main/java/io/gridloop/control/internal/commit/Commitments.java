package io.gridloop.control.internal.commit;

import io.gridloop.control.Cycle;
import io.gridloop.control.Redispatch;
import io.gridloop.control.Settings;
import io.gridloop.control.internal.estimation.Estimate;
import io.gridloop.control.internal.levers.Lever;
import io.gridloop.control.internal.levers.Levers;
import io.gridloop.control.internal.levers.Shift;
import io.gridloop.control.internal.planning.Plan;
import io.gridloop.control.internal.sensitivity.Agc;
import io.gridloop.control.internal.sensitivity.Step;
import io.gridloop.control.internal.state.Stored;
import io.gridloop.grid.Grid;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * What the controller's commands have committed it to. Strategies only read it. In each cycle it
 * first {@link #observe}s the levers, and then, in closed loop, {@link #commit}s the plan that is
 * sent.
 */
public final class Commitments {
  private final Settings settings;
  @Stored private final SetPointTracking tracking;
  @Stored private final DeviceSteps steps = new DeviceSteps();
  @Stored private final Ledger ledger;

  /** The most controlled units that have lacked a reading since none did, and the wait for them. */
  @Stored private int unread;

  @Stored private final ResponseTimer unreadTimer = new ResponseTimer();

  public Commitments(Settings settings) {
    this.settings = settings;
    tracking = new SetPointTracking(settings);
    ledger = new Ledger(settings, tracking);
  }

  public Ledger ledger() {
    return ledger;
  }

  /**
   * Begins a cycle. Outside closed loop somebody else has the levers, so the first such cycle
   * returns the moves that tell each unit with a lead to stay where it is.
   */
  public List<Cycle.Move> begin(Estimate estimate, Cycle.Delivery delivery) {
    boolean open = delivery == Cycle.Delivery.ADVISORY || delivery == Cycle.Delivery.OFF;
    ledger.begin(estimate, open);
    tracking.begin();
    countUnread(estimate);
    return open
        ? tracking.letGo(
            move ->
                Levers.isReadLately(estimate, move) ? Levers.readingOf(estimate, move) : Double.NaN)
        : List.of();
  }

  private void countUnread(Estimate estimate) {
    Grid grid = estimate.grid();
    // Only load waits for them, and only a device sheds load.
    int now =
        (int)
            IntStream.range(0, grid.devices().size() == 0 ? 0 : grid.generators().size())
                .filter(
                    g ->
                        grid.isControlled(g)
                            && grid.generators().get(g).metered()
                            && Double.isNaN(estimate.outputMw(g)))
                .count();
    if (now == 0 || now > unread) {
      unreadTimer.answered();
    }
    if (now > unread || (now > 0 && !unreadTimer.rests(estimate.nowMs()))) {
      unreadTimer.failed(estimate.nowMs());
    }
    unread = now == 0 ? 0 : Math.max(now, unread);
  }

  /**
   * Takes the levers' readings, and returns what those that trail will still do without another
   * step.
   */
  public Step observe(Supplier<List<Lever>> levers, long nowMs) {
    steps.observe(levers, nowMs);
    return tracking.observe(levers, nowMs);
  }

  /** The levers that may be moved now, each as far as it may. */
  public List<Lever> usable(List<Lever> levers, long nowMs, boolean correcting) {
    return levers.stream()
        .filter(lever -> !tracking.rests(lever.id(), nowMs))
        .map(lever -> steps.restrict(lever, nowMs, correcting))
        .toList();
  }

  /** Whether a unit that has lost its reading, or does not follow, may soon be back. */
  public boolean awaitsUnit(long nowMs) {
    return tracking.awaitsAny(nowMs) || unreadTimer.isAwaited(nowMs);
  }

  /**
   * Whether a lever that the controller has taken away must now come back, as a battery that runs
   * out.
   */
  public boolean mustGiveWay(Lever lever) {
    return lever.forced() * ledger.wayHome(lever) > 0;
  }

  /** Their moves in this cycle. */
  public List<Shift> forced(Supplier<List<Lever>> levers) {
    return ledger.isActive()
        ? levers.get().stream()
            .filter(this::mustGiveWay)
            .map(lever -> new Shift(lever, lever.forced(), 0))
            .toList()
        : List.of();
  }

  /** The plan, with the leads that its levers need. It changes nothing. */
  public Plan led(Plan plan) {
    return plan.withShifts(tracking.lead(plan.shifts()));
  }

  /**
   * Takes a plan to be sent, and returns it with the forced moves that go with it.
   *
   * @param refused the whole steps that any of this cycle's plans wanted in vain
   * @param cut whether the guard took something out of it
   */
  public Plan commit(Plan plan, List<Shift> refused, boolean cut, List<Lever> levers) {
    long nowMs = plan.basis().estimate().nowMs();
    if (plan.purpose() == Redispatch.Purpose.RESTORE) {
      ledger.returned(plan.shifts(), levers, cut || !plan.outlook().binding().isEmpty(), nowMs);
    } else if (!plan.shifts().isEmpty()) {
      ledger.leave(plan.shifts(), levers, plan.cause(), nowMs);
    }
    steps.commanded(plan.shifts(), refused, nowMs);
    List<Shift> shifts = new ArrayList<>(plan.shifts());
    for (Lever lever : levers) {
      if (mustGiveWay(lever)
          && shifts.stream()
              .noneMatch(
                  shift ->
                      shift.lever().id() == lever.id() && shift.change() / lever.forced() >= 1)) {
        shifts.removeIf(shift -> shift.lever().id() == lever.id());
        shifts.addAll(tracking.lead(List.of(new Shift(lever, lever.forced(), 0))));
      }
    }
    tracking.sent(shifts, levers, plan.basis().estimate());
    if (plan.outlook().planning() == Cycle.Planning.HURRIED) {
      // A command that is this late may have expired when it arrives.
      tracking.excuse();
    }
    return plan.withShifts(shifts);
  }

  /**
   * Ends a cycle in closed loop. Returns the moves that take back leads which it did not renew, and
   * send silent batteries home.
   */
  public List<Cycle.Move> withdrawals(Estimate estimate, boolean holding) {
    List<Cycle.Move> recalls = ledger.recallSilentBatteries(estimate);
    Set<String> recalled = recalls.stream().map(Cycle.Move::generator).collect(Collectors.toSet());
    return Stream.concat(
            tracking.withdrawOthers(holding, estimate.nowMs()).stream()
                .filter(
                    move ->
                        !recalled.contains(move.generator())
                            && !isMisread(move, estimate)
                            && !isOutdated(move, estimate)),
            recalls.stream())
        .toList();
  }

  /**
   * A set-point from a wrong reading would send its unit away, so the last command is left to
   * expire instead.
   */
  private static boolean isMisread(Cycle.Move move, Estimate estimate) {
    return Double.isNaN(Levers.readingOf(estimate, move))
        && estimate.flags().stream()
            .anyMatch(flag -> flag.signal().isPresent() && flag.element().equals(move.generator()));
  }

  /** Likewise one from an old reading, which would undo what AGC has done since. */
  private boolean isOutdated(Cycle.Move move, Estimate estimate) {
    return move.kind() == Cycle.Move.Kind.ACTIVE_POWER
        && !Levers.isReadLately(estimate, move)
        && Agc.isSeenAtWork(estimate, Agc.pending(estimate).mw(), settings);
  }

  /** None is named whose reading may be at fault instead. */
  public List<String> unresponsive(Estimate estimate, int most) {
    Grid grid = estimate.grid();
    Set<Integer> frozen = estimate.besideFrozenBranches();
    return Stream.concat(
            tracking.unresponsive(estimate.nowMs()), steps.unresponsive(estimate.nowMs()))
        .distinct()
        .filter(
            element ->
                estimate.flags().stream().noneMatch(flag -> flag.element().equals(element))
                    && !frozen.contains(Levers.hubOf(grid, element)))
        .limit(most)
        .toList();
  }
}
