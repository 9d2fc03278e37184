package io.gridloop.control.internal.commit;

import io.gridloop.control.Cycle;
import io.gridloop.control.Redispatch;
import io.gridloop.control.Telemetry;
import io.gridloop.control.internal.levers.Lever;
import io.gridloop.control.internal.state.Stored;

/** One lever in the {@link Ledger}: where it belongs, and what was last seen of it. */
@Stored
final class Owed {
  /** Its position before the first command. */
  double before;

  /** Its first unit, or its device; empty until it has been seen. */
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

  /** Whether it may be away by the controller's doing, for all that has been seen. */
  boolean isOutstanding() {
    return commanded && (distance > 0 || commandedMs >= seenMs);
  }

  void see(Lever lever, double homeNow, double wayHome, long nowMs) {
    element = lever.elements().get(0);
    kind = lever.kind();
    rank = lever.rank();
    seenMs = nowMs;
    value = lever.position().value();
    home = homeNow;
    distance = Math.abs(wayHome) * lever.price();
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
