package io.gridloop.control;

import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;

/**
 * What the controller saw and did in one window. Times are epoch milliseconds on the grid's clock.
 *
 * @param sequence rises with every cycle of a grid
 * @param issuedMs when the moves begin: as the window closes, or once the previous cycle's have
 *     ended
 * @param expiresMs when the moves' set-points become void
 */
public record Cycle(
    long sequence,
    Window window,
    Delivery delivery,
    long issuedMs,
    long expiresMs,
    Verdict verdict,
    Data data,
    Redispatch redispatch,
    Optional<Security> security) {

  /** With nothing off its schedule, and no watch on outages. */
  public Cycle(
      long sequence,
      Window window,
      Delivery delivery,
      long issuedMs,
      long expiresMs,
      Verdict verdict,
      Data data) {
    this(
        sequence,
        window,
        delivery,
        issuedMs,
        expiresMs,
        verdict,
        data,
        Redispatch.NONE,
        Optional.empty());
  }

  /**
   * Whether the moves are to be sent to AGC. The controller assumes from then on that they were.
   * The first cycle after the loop has been opened may have one last command, whose steps are all
   * 0: it tells units that were being led to stay where they are.
   */
  public boolean isCommand() {
    return !verdict.moves().isEmpty()
        && (delivery == Delivery.CLOSED_LOOP
            || verdict.moves().stream().allMatch(move -> move.step() == 0));
  }

  /** The window, and the topology that it was joined with. */
  public record Window(
      long startMs, long endMs, Closure closedBy, String modelId, long topologyVersion) {}

  /** Why a window closed. */
  public enum Closure {
    COMPLETE,
    GRACE,
    WATCHDOG
  }

  /** What becomes of a cycle's moves. */
  public enum Delivery {
    CLOSED_LOOP,
    ADVISORY,
    /** The window is too old to act on. */
    BACKLOG,
    /** The grid is watched, but no moves are computed. */
    OFF
  }

  /**
   * The judgement on the grid.
   *
   * @param objective the paper's L
   * @param penalizedObjective the paper's L′
   * @param violations the worst 1,000, in the model's order
   * @param violationCount all of them
   * @param guard what the guard took out of the step, and why; empty if nothing
   */
  public record Verdict(
      State state,
      Optional<Hold> hold,
      double objective,
      double penalizedObjective,
      OptionalDouble estimatedClearS,
      List<Violation> violations,
      List<Move> moves,
      List<Restraint> restraints,
      int violationCount,
      Planning planning,
      String guard) {

    /** Of a step that the guard passed whole. */
    public Verdict(
        State state,
        Optional<Hold> hold,
        double objective,
        double penalizedObjective,
        OptionalDouble estimatedClearS,
        List<Violation> violations,
        List<Move> moves,
        List<Restraint> restraints,
        int violationCount,
        Planning planning) {
      this(
          state,
          hold,
          objective,
          penalizedObjective,
          estimatedClearS,
          violations,
          moves,
          restraints,
          violationCount,
          planning,
          "");
    }

    /** With a complete list of violations, and a complete plan. */
    public Verdict(
        State state,
        Optional<Hold> hold,
        double objective,
        double penalizedObjective,
        OptionalDouble estimatedClearS,
        List<Violation> violations,
        List<Move> moves,
        List<Restraint> restraints) {
      this(
          state,
          hold,
          objective,
          penalizedObjective,
          estimatedClearS,
          violations,
          moves,
          restraints,
          violations.size(),
          Planning.COMPLETE);
    }
  }

  /** How far the law got. Its moves are safe in every case. */
  public enum Planning {
    COMPLETE,
    /** The search reached its limit of work, and goes on in the next cycle. */
    CUT_SHORT,
    /** The {@link Deadline} had passed, so only this cycle's step was looked for. */
    HURRIED
  }

  /** The grid's condition, in one word. */
  public enum State {
    SECURE,
    CORRECTING,
    BEYOND_REACH,
    HOLDING,
    STALE
  }

  /** Why no step was computed. */
  public record Hold(Reason reason, String detail) {
    /** The kinds of doubt. */
    public enum Reason {
      STALE_DATA,
      /** No bus has a source. */
      ISLAND,
      SOLVER_FAILURE,
      /** Only stored decisions have it: a search that is cut short still gives a step. */
      SOLVER_TIMEOUT,
      SWITCHED_OFF,
      /** Readings disagree, and nothing tells which is right. */
      CONTRADICTION,
      /** A limit may be broken, and no reading can tell. */
      UNCONFIRMED,
      /** The guard stopped the step. */
      UNSAFE_STEP
    }
  }

  /**
   * An element beyond its limit.
   *
   * @param remaining if it is beyond reach, the excess that is predicted to stay
   * @param permittedS if it has temporary ratings, how much longer it may carry its present flow
   * @param alarm whether it will outlast that time
   */
  public record Violation(
      String element,
      Violation.Kind kind,
      double value,
      double limit,
      Unit unit,
      OptionalDouble remaining,
      OptionalDouble permittedS,
      boolean alarm) {
    /** What is wrong. */
    public enum Kind {
      OVERLOAD,
      UNDERVOLTAGE,
      OVERVOLTAGE
    }

    /** Of the value, the limit and what remains. */
    public enum Unit {
      MVA,
      AMPERE,
      PU
    }
  }

  /**
   * One unit's step, in MW or pu. A step of 0 withdraws a lead.
   *
   * @param setPoint where the step ends, and any lead that the unit is given
   */
  public record Move(
      String generator, Move.Kind kind, double step, double setPoint, List<Effect> effects) {
    /** What moves. */
    public enum Kind {
      ACTIVE_POWER,
      VOLTAGE,
      /** The position of a device that the model offers. The move's generator is then its id. */
      DEVICE
    }
  }

  /** How much an element's excess falls, in the unit of its limit, per MW or pu of a move. */
  public record Effect(String element, double relief) {}

  /** A limit that holds the plan back. */
  public record Restraint(String element, Restraint.Kind kind) {
    /** Which limit. The three ranges mark an exhausted unit. */
    public enum Kind {
      MW_RANGE,
      VOLTAGE_RANGE,
      REACTIVE_RANGE,
      RATING,
      BUS_VOLTAGE,
      RAMP,
      VOLTAGE_RAMP,
      DEVICE_RANGE,
      DEVICE_PACE,
      POST_OUTAGE_RATING
    }
  }

  /**
   * The health of the data.
   *
   * @param coverage the share of the zone's elements in service with a usable value
   * @param ageS of the oldest value that was used
   * @param unresponsiveUnits the first 100 of those that did not follow their set-points
   */
  public record Data(
      double coverage,
      double ageS,
      OptionalDouble frequencyHz,
      List<Flag> flags,
      Supply supply,
      Unprotected unprotected,
      List<String> unresponsiveUnits) {
    /** Of a grid that is in one piece and wholly watched, and whose units follow. */
    public Data(double coverage, double ageS, OptionalDouble frequencyHz, List<Flag> flags) {
      this(
          coverage,
          ageS,
          frequencyHz,
          flags,
          new Supply(1, List.of(), 0, 0),
          new Unprotected(List.of(), 0, 0),
          List.of());
    }
  }

  /**
   * What has a source, and what has none.
   *
   * @param deadBuses the first 100 of those with load or units
   * @param lostLoadMw as last measured, or else as the model has it
   */
  public record Supply(int islands, List<String> deadBuses, int deadBusCount, double lostLoadMw) {}

  /**
   * The branches and buses with a limit that the controller cannot watch.
   *
   * @param elements the first 100, those in the zone first
   * @param unmeasuredCount how many are in the zone, but have no usable value
   */
  public record Unprotected(List<String> elements, int unmeasuredCount, int outsideZoneCount) {}

  /**
   * Data that the controller did not believe.
   *
   * @param signal of the suspect meter; empty if the flag is about the whole element
   * @param factor that puts a wrong sign or scale right; otherwise 1
   */
  public record Flag(
      String element,
      Flag.Kind kind,
      String detail,
      Optional<Telemetry.Signal> signal,
      Flag.Cause cause,
      double factor) {
    /** About a whole element. */
    public Flag(String element, Flag.Kind kind, String detail) {
      this(
          element,
          kind,
          detail,
          Optional.empty(),
          kind == Kind.SUSPECTED_OPEN || kind == Kind.SUSPECTED_CLOSED
              ? Cause.MISSED_SWITCHING
              : Cause.UNKNOWN,
          1);
    }

    /** The likely cause. */
    public enum Cause {
      SIGN,
      SCALE,
      /** It shows the other end of its branch. */
      SWAPPED_ENDS,
      FROZEN,
      MISSED_SWITCHING,
      UNKNOWN
    }

    /** What was found. */
    public enum Kind {
      BAD_READING,
      SUSPECTED_OPEN,
      SUSPECTED_CLOSED,
      /** One of several readings that disagree. It may be sound. */
      CONTRADICTION
    }
  }
}
