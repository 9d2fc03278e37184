package io.gridloop.control;

import io.gridloop.control.Cycle.Delivery;
import io.gridloop.control.Cycle.Flag;
import io.gridloop.control.Cycle.Hold;
import io.gridloop.control.Cycle.State;
import io.gridloop.control.Cycle.Verdict;
import io.gridloop.control.Cycle.Violation;
import io.gridloop.grid.Grid;
import io.gridloop.grid.Rating;
import io.gridloop.grid.equations.Admittances;
import io.gridloop.grid.equations.SingularMatrixException;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Takes one grid's frames, in order, to cycles. When in doubt, it holds and says why. */
final class Decider implements AutoCloseable {
  private static final int MAX_FLAGS = 100;
  private static final int MAX_VIOLATIONS = 1000;

  /** A command lasts long enough to stand in for the next one, should that be lost. */
  private static final int VALID_CYCLES = 2;

  private static final Law.Advice NO_ADVICE =
      new Law.Advice(Step.none(), OptionalDouble.empty(), Map.of(), List.of(), List.of());

  private final Settings settings;
  private final SwitchCheck switchCheck = new SwitchCheck();
  private final Linearization linearization = new Linearization();
  private final Alarms alarms = new Alarms();
  private final DeadReckoning reckoning;
  private final Law law;
  private long sequence;

  /** What the memories of alarms and commands are numbered by. */
  private @Nullable Points points;

  private @Nullable Grid islandCheckedFor;
  private Optional<String> island = Optional.empty();

  Decider(Settings settings) {
    this.settings = settings;
    reckoning = new DeadReckoning(settings);
    law =
        settings.law().equals("paper")
            ? new PaperLaw(settings, linearization)
            : new CoupledLaw(settings, linearization);
  }

  Law law() {
    return law;
  }

  Cycle decide(Frame frame, Delivery delivery, Deadline deadline) {
    if (points != frame.points) {
      points = frame.points;
      alarms.clear();
      reckoning.clear();
    }
    SwitchCheck.Finding topology = switchCheck.check(frame);
    Grid grid = topology.grid();
    Admittances model = linearization.admittances(grid);
    BranchCheck[] checks = BranchCheck.all(frame, grid, model);
    Noise noise = Noise.of(frame, grid, checks, settings);
    Admittances admittances = Calibration.apply(frame, grid, model, checks, noise);
    if (admittances != model) {
      checks = BranchCheck.all(frame, grid, admittances);
      noise = Noise.of(frame, grid, checks, settings);
    }
    List<Flag> badReadings = new Screening(frame, grid, admittances, noise).run(checks);
    Estimate estimate = new Estimate(frame, grid, admittances, noise);

    double frequency = frame.value[frame.points.frequency()];
    Cycle.Data data =
        new Cycle.Data(
            estimate.coverage(),
            (frame.nowMs - frame.oldestMs()) / 1000.0,
            Double.isNaN(frequency) ? OptionalDouble.empty() : OptionalDouble.of(frequency),
            Stream.concat(topology.flags().stream(), badReadings.stream())
                .limit(MAX_FLAGS)
                .toList());
    long startMs = reckoning.begin(frame);
    Verdict verdict = judge(frame, new Limits(estimate), data.coverage(), delivery, deadline);
    skip(frame);
    return new Cycle(
        sequence,
        frame.window,
        delivery,
        startMs,
        startMs + VALID_CYCLES * settings.millis(Setting.CYCLE_S),
        verdict,
        data);
  }

  /** Numbers a frame's cycle without deciding on it. */
  void skip(Frame frame) {
    sequence = Math.max(sequence + 1, frame.window.startMs());
  }

  private Verdict judge(
      Frame frame, Limits limits, double coverage, Delivery delivery, Deadline deadline) {
    Optional<Hold> doubt = doubt(frame, limits.estimate.grid, coverage);
    try {
      if (doubt.isEmpty()) {
        reckoning.advance(frame, limits, linearization);
        if (reckoning.isActing(frame.nowMs) && law.isPlanning()) {
          limits.expectAgc(linearization);
        }
      }
    } catch (SingularMatrixException e) {
      doubt = Optional.of(new Hold(Hold.Reason.SOLVER_FAILURE, String.valueOf(e.getMessage())));
    }
    Set<Integer> raised = alarms.update(frame, limits, reckoning.isActing(frame.nowMs));
    if (doubt.isEmpty() && !raised.isEmpty()) {
      if (frame.arrival == Frame.Arrival.NEVER) {
        doubt = Optional.of(nothingArrived());
      } else if (delivery == Delivery.OFF) {
        doubt = Optional.of(new Hold(Hold.Reason.SWITCHED_OFF, "the grid's mode is off"));
      } else {
        try {
          return act(frame, limits, raised, delivery, deadline);
        } catch (LinearProgram.Unsolved e) {
          doubt =
              Optional.of(
                  new Hold(
                      e.timedOut ? Hold.Reason.SOLVER_TIMEOUT : Hold.Reason.SOLVER_FAILURE,
                      String.valueOf(e.getMessage())));
        } catch (RuntimeException e) {
          // Whatever goes wrong in one grid's numerics must not stop the others.
          doubt = Optional.of(new Hold(Hold.Reason.SOLVER_FAILURE, String.valueOf(e.getMessage())));
        }
      }
    }
    State state =
        doubt
            .map(hold -> hold.reason() == Hold.Reason.STALE_DATA ? State.STALE : State.HOLDING)
            .orElse(State.SECURE);
    Penalty.Totals totals = Penalty.totals(limits, settings);
    return new Verdict(
        state,
        doubt,
        totals.l(),
        totals.lPrime(),
        OptionalDouble.empty(),
        violations(frame, limits, raised, NO_ADVICE),
        List.of(),
        List.of());
  }

  private Optional<Hold> doubt(Frame frame, Grid grid, double coverage) {
    if (frame.arrival == Frame.Arrival.NEVER && frame.window.closedBy() == Cycle.Closure.WATCHDOG) {
      return Optional.of(nothingArrived());
    }
    if (grid != islandCheckedFor) {
      islandCheckedFor = grid;
      island = grid.describeIsland();
    }
    if (island.isPresent()) {
      return Optional.of(new Hold(Hold.Reason.ISLAND, island.get()));
    }
    double needed = settings.get(Setting.MIN_COVERAGE);
    if (coverage < needed || coverage == 0) {
      return Optional.of(
          new Hold(
              Hold.Reason.STALE_DATA,
              String.format(
                  Locale.ROOT,
                  "%.0f %% of the elements have fresh values, and min_coverage asks for %.0f %%",
                  Math.floor(100 * coverage),
                  100 * needed)));
    }
    return Optional.empty();
  }

  private static Hold nothingArrived() {
    return new Hold(Hold.Reason.STALE_DATA, "no measurement arrived for this window");
  }

  private Verdict act(
      Frame frame, Limits limits, Set<Integer> raised, Delivery delivery, Deadline deadline) {
    Law.Advice advice = law.advise(limits, raised, deadline);
    Explanation explanation =
        new Explanation(limits, raised, advice, linearization.at(limits.estimate), settings);
    Penalty.Totals totals = Penalty.totals(limits, settings);
    Verdict verdict =
        new Verdict(
            advice.remaining().isEmpty() ? State.CORRECTING : State.BEYOND_REACH,
            Optional.empty(),
            totals.l(),
            totals.lPrime(),
            advice.clearS(),
            violations(frame, limits, raised, advice),
            explanation.moves(),
            explanation.restraints());
    if (delivery == Delivery.CLOSED_LOOP && !advice.step().isEmpty()) {
      reckoning.commanded(advice.step());
      alarms.commanded(limits, advice.step(), linearization);
    }
    return verdict;
  }

  private List<Violation> violations(
      Frame frame, Limits limits, Set<Integer> raised, Law.Advice advice) {
    return raised.stream()
        .filter(limit -> limits.standsForElement(limit) && limits.excess(limit) > 0)
        .limit(MAX_VIOLATIONS)
        .map(limit -> violation(frame, limits, limit, advice))
        .toList();
  }

  private Violation violation(Frame frame, Limits limits, int limit, Law.Advice advice) {
    double value = limits.inOwnUnit(limit, limits.value(limit));
    Double stays = advice.remaining().get(limit);
    OptionalDouble remaining =
        stays == null ? OptionalDouble.empty() : OptionalDouble.of(limits.inOwnUnit(limit, stays));
    if (!limits.isFlow(limit)) {
      boolean over = limits.side(limit) > 0;
      return new Violation(
          limits.element(limit),
          over ? Violation.Kind.OVERVOLTAGE : Violation.Kind.UNDERVOLTAGE,
          value,
          over ? limits.range(limit).max() : limits.range(limit).min(),
          Violation.Unit.PU,
          remaining,
          OptionalDouble.empty(),
          false);
    }
    Rating rating = limits.estimate.grid.branches().get(limit / 2).rating();
    OptionalDouble permittedS =
        rating.permittedS(value).stream()
            .map(
                durationS -> Math.max(0, durationS - alarms.overloadedForS(limit / 2, frame.nowMs)))
            .findAny();
    boolean alarm =
        permittedS.isPresent()
            && advice.clearS().orElse(Double.POSITIVE_INFINITY) > permittedS.getAsDouble();
    return new Violation(
        limits.element(limit),
        Violation.Kind.OVERLOAD,
        value,
        rating.limit(),
        limits.isCurrent(limit) ? Violation.Unit.AMPERE : Violation.Unit.MVA,
        remaining,
        permittedS,
        alarm);
  }

  /** Memories that belong to an earlier model are not written. */
  void write(StateWriter out, Points current) {
    out.putLong(sequence).putBoolean(points == current);
    if (points == current) {
      alarms.write(out);
      reckoning.write(out);
    }
  }

  void read(StateReader in, Points current) {
    sequence = in.getLong();
    if (in.getBoolean()) {
      points = current;
      alarms.read(in);
      reckoning.read(in);
    }
  }

  @Override
  public void close() {
    law.close();
    linearization.close();
  }
}
