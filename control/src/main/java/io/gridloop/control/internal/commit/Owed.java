package io.gridloop.control.internal.commit;

import io.gridloop.control.Cycle;
import io.gridloop.control.Redispatch;
import io.gridloop.control.Telemetry;
import io.gridloop.control.internal.levers.Lever;
import io.gridloop.control.internal.levers.Levers;
import io.gridloop.control.internal.state.Stored;
import io.gridloop.grid.Grid;

/** One lever in the {@link Ledger}: where it belongs, and what was last seen of it. */
@Stored
final class Owed {
  /** Its position before the first command. */
  double before;

  /** Its first unit, or its device; empty in state of version 3. */
  String element = "";

  Cycle.Move.Kind kind = Cycle.Move.Kind.ACTIVE_POWER;
  Lever.Rank rank = Lever.Rank.ORDINARY;

  /** False for a unit that only AGC has moved. */
  boolean commanded = true;

  /** The element for whose sake it was first moved. */
  String cause = "";

  long commandedMs;
  long seenMs;
  double value;
  double home;

  /** Its way home times its price; 0 if it was there. */
  double distance;

  double shedMw;

  /** Whether it may have moved in a way that no reading shows. */
  boolean unconfirmed;

  /** Whether it has been sent home, and has arrived, since it was last taken away. */
  boolean delivered;

  /** Whether a reading has ever shown it away. */
  boolean seenAway;

  /** Whether it may be away by the controller's doing, for all that has been seen. */
  boolean isOutstanding() {
    return commanded && (distance > 0 || unconfirmed || commandedMs >= seenMs);
  }

  void command(String reason, long nowMs) {
    cause = commanded ? cause : reason;
    commanded = true;
    delivered = false;
    commandedMs = nowMs;
  }

  /**
   * Whether the lever with this id is still the controller's to move. A shared voltage target then
   * goes by a unit that is left.
   */
  boolean isStillOffered(Grid grid, int id) {
    if (!element.isEmpty() && Levers.isOffered(grid, element)) {
      return true;
    }
    Lever.Control control = Levers.controlOf(grid, id);
    if (element.isEmpty()) {
      kind = control.kind();
      rank = kind == Cycle.Move.Kind.DEVICE && control.isPower() ? Lever.Rank.STORE : rank;
      value = before;
      home = before;
    }
    element =
        control.elements().get().stream()
            .filter(each -> Levers.isOffered(grid, each))
            .findFirst()
            .orElse("");
    return !element.isEmpty();
  }

  void see(Lever lever, double homeNow, double wayHome, long nowMs) {
    element = lever.elements().get(0);
    kind = lever.kind();
    rank = lever.rank();
    seenMs = nowMs;
    value = lever.position().value();
    home = homeNow;
    distance = Math.abs(wayHome) * lever.price();
    seenAway |= value != before;
    shedMw = lever.stepping().map(steps -> steps.loadMw() * Math.max(0, -wayHome)).orElse(0.0);
  }

  Redispatch.Offset describe() {
    Telemetry.Signal signal =
        switch (kind) {
          case ACTIVE_POWER -> Telemetry.Signal.P_MW;
          case VOLTAGE -> Telemetry.Signal.V_TARGET_PU;
          case DEVICE -> Telemetry.Signal.POSITION;
        };
    return new Redispatch.Offset(element, signal, value, home, cause);
  }
}
