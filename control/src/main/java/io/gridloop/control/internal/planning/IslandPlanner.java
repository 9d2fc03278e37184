package io.gridloop.control.internal.planning;

import io.gridloop.control.Cycle;
import io.gridloop.control.Redispatch;
import io.gridloop.control.Setting;
import io.gridloop.control.Settings;
import io.gridloop.control.internal.levers.Lever;
import io.gridloop.control.internal.limits.Assessment;
import io.gridloop.control.internal.limits.Margins;
import io.gridloop.control.internal.optimization.Goal;
import io.gridloop.control.internal.optimization.LinearIsland;
import io.gridloop.control.internal.optimization.RedispatchProgram;
import io.gridloop.control.internal.optimization.WarmStart;
import io.gridloop.lp.Solution;
import io.gridloop.lp.Vectors;
import io.gridloop.lp.Work;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * The coupled law on one island, for one cycle.
 *
 * <p>It looks for a plan that ends all violations. If there is none, it sets aside those that are
 * beyond reach, and plans for the rest. A short plan for everything is followed as it is. Otherwise
 * the step is a {@link SafeStep}.
 */
final class IslandPlanner {
  /**
   * A longer plan would make quick violations wait for slow ones, and leave a fifth more overload.
   * More than the default patience lengthens it, since the plan moves fewer MW than safe steps do.
   */
  private static final double LONG_PLAN_S = 600;

  /**
   * How often a long plan, and what is set aside, are looked at again. Doing so in every cycle
   * takes a quarter more time.
   */
  private static final int REVIEW_CYCLES = 15;

  /**
   * A search that so many cycles do not finish waits for the next review, or a hard grid would
   * spend all its effort in every cycle.
   */
  private static final int MAX_TRIES = 5;

  /** A rise of the total excess by this share is a new incident, which waits for no review. */
  private static final double NEW_INCIDENT = 0.05;

  /**
   * Time must have a price also where only wind and devices can move: that of so many default
   * units.
   */
  private static final int LEAST_UNITS = 10;

  private static final int MAX_RESTRAINTS = 100;

  private final LinearIsland island;
  private final SearchState earlier;
  private final Settings settings;
  private final double cycleS;
  private final double maxCycles;
  private final double longCycles;
  private final Map<Integer, Double> remaining;
  private SearchState.Stage stage;
  private boolean finished;
  private int age;
  private double cycles;
  private WarmStart planStart;
  private WarmStart outlookStart;
  private @Nullable RedispatchProgram plan;
  private @Nullable RedispatchProgram outlook;

  /** Moves the earlier search on by a cycle, and starts its stages anew if that is due. */
  IslandPlanner(LinearIsland island, SearchState earlier) {
    this.island = island;
    this.earlier = earlier;
    settings = island.settings();
    cycleS = settings.get(Setting.CYCLE_S);
    longCycles =
        LONG_PLAN_S
            / cycleS
            * Math.max(1, settings.get(Setting.PATIENCE) / Settings.DEFAULTS.get(Setting.PATIENCE));
    maxCycles = Math.max(1, settings.get(Setting.HORIZON_S) / cycleS);
    planStart = earlier.plan();
    outlookStart = earlier.outlook();
    remaining = new TreeMap<>(earlier.remaining());
    remaining
        .keySet()
        .removeIf(id -> island.placeOf(id) < 0 || !island.isAlarmed(island.placeOf(id)));
    stage = earlier.stage();
    finished = earlier.finished();
    cycles = Math.max(1, earlier.cycles() - (finished ? 1 : 0));
    age =
        finished && stage == SearchState.Stage.ALL && cycles <= longCycles ? 0 : earlier.age() + 1;
    boolean isNew = island.totalExcess() > earlier.totalExcess() * (1 + NEW_INCIDENT);
    if (isNew || age >= REVIEW_CYCLES) {
      stage = finished || isNew ? SearchState.Stage.ALL : stage;
      finished = false;
      age = 0;
    }
  }

  /** Without work for planning, it only looks for the step. */
  Plan plan(Assessment basis, Optional<Work> forPlan, Work forStep) {
    if (finished ? stage != SearchState.Stage.NO_PLAN && cycles <= longCycles : age < MAX_TRIES) {
      forPlan.ifPresent(this::search);
    }
    double[] firstCycle =
        plan == null ? new double[island.levers().size()] : Vectors.times(1 / cycles, plan.moves());
    if (plan != null && cycles <= longCycles && remaining.isEmpty()) {
      return result(basis, firstCycle, plan, Cycle.Planning.COMPLETE, earlier.step());
    }
    SafeStep step = new SafeStep(island, earlier.step(), forStep);
    return result(
        basis,
        // A plan may need moves that gain too little to be worth it by themselves.
        step.gains() ? step.moves() : firstCycle,
        outlook != null ? outlook : plan != null ? plan : step.program(),
        forPlan.isEmpty()
            ? Cycle.Planning.HURRIED
            : finished && step.isComplete() ? Cycle.Planning.COMPLETE : Cycle.Planning.CUT_SHORT,
        step.program().warmStart());
  }

  private void search(Work work) {
    Solution.Status status = Solution.Status.INFEASIBLE;
    while (status == Solution.Status.INFEASIBLE && stage != SearchState.Stage.NO_PLAN) {
      status = stage == SearchState.Stage.OUTLOOK ? setAside(work) : findPlan(work);
      if (status == Solution.Status.INFEASIBLE) {
        stage =
            switch (stage) {
              case ALL -> SearchState.Stage.ALL_THINLY;
              case ALL_THINLY -> SearchState.Stage.OUTLOOK;
              case OUTLOOK -> SearchState.Stage.REST;
              case REST, NO_PLAN -> SearchState.Stage.NO_PLAN;
            };
        cycles = 1;
      }
    }
    finished = status != Solution.Status.OUT_OF_WORK;
  }

  private Solution.Status findPlan(Work work) {
    IntPredicate setAside =
        place -> stage == SearchState.Stage.REST && remaining.containsKey(island.limit(place).id());
    if (island.alarms().allMatch(setAside)) {
      return Solution.Status.INFEASIBLE;
    }
    RedispatchProgram program =
        new RedispatchProgram(
            island,
            Goal.clearing(
                island, stage == SearchState.Stage.ALL_THINLY ? Margins.THIN : 1, setAside),
            Math.min(cycles, maxCycles),
            work);
    program.startFrom(planStart);
    // With time to spare, so that a plan which slips a little needs no load.
    double dueCycles =
        island
                    .alarms()
                    .filter(setAside.negate())
                    .mapToDouble(island::permittedS)
                    .min()
                    .orElseThrow()
                / cycleS
            - LoadShedding.SPARE_CYCLES
            - 1;
    Solution.Status status =
        new DurationSearch(cyclePriceMw(), longCycles, dueCycles, maxCycles).run(program, finished);
    if (status != Solution.Status.INFEASIBLE) {
      planStart = program.warmStart();
      cycles = program.cycles();
    }
    if (status == Solution.Status.OPTIMAL) {
      plan = program;
      remaining.keySet().removeIf(id -> stage != SearchState.Stage.REST);
    }
    return status;
  }

  /** What a cycle is worth: the MW that all ordinary units could move in it, over the patience. */
  private double cyclePriceMw() {
    double fleetMw =
        island.levers().stream()
            .filter(lever -> lever.isPower() && lever.rank() == Lever.Rank.ORDINARY)
            .mapToDouble(lever -> (lever.travel().strideDown() + lever.travel().strideUp()) / 2)
            .sum();
    boolean hasOthers =
        island.levers().stream()
            .anyMatch(
                lever -> lever.kind() == Cycle.Move.Kind.DEVICE || lever.rank() == Lever.Rank.WIND);
    return Math.max(
            fleetMw, hasOthers ? LEAST_UNITS * settings.get(Setting.RAMP_MW_PER_S) * cycleS : 0)
        / settings.get(Setting.PATIENCE);
  }

  /** Finds what would remain after the whole horizon. That is never the end of the search. */
  private Solution.Status setAside(Work work) {
    RedispatchProgram program =
        new RedispatchProgram(
            island,
            new Goal.Relief(island, place -> 1 / settings.get(Setting.MIN_RELIEF)),
            maxCycles,
            work);
    program.startFrom(outlookStart);
    Solution.Status status = program.solve();
    outlookStart = program.warmStart();
    if (status != Solution.Status.OPTIMAL) {
      return status;
    }
    outlook = program;
    Set<String> staying =
        island
            .alarms()
            .filter(place -> island.excess(place) > 0 && program.leavesViolated(place))
            .mapToObj(island::subject)
            .collect(Collectors.toSet());
    remaining.clear();
    island
        .alarms()
        .filter(place -> staying.contains(island.subject(place)))
        .forEach(
            place ->
                remaining.put(
                    island.limit(place).id(),
                    Math.max(0, island.excessAfter(place, program.endState()))));
    return Solution.Status.INFEASIBLE;
  }

  private Plan result(
      Assessment basis,
      double[] moves,
      RedispatchProgram explained,
      Cycle.Planning planning,
      WarmStart stepStart) {
    OptionalDouble clearS =
        finished && stage != SearchState.Stage.NO_PLAN
            ? OptionalDouble.of(cycles * cycleS)
            : OptionalDouble.empty();
    return new Plan(
        Redispatch.Purpose.CORRECT,
        basis,
        island.shifts(moves),
        List.of(),
        new Plan.Outlook(
            clearS, remaining, explained.binding(), explained.restraints(MAX_RESTRAINTS), planning),
        Map.of(
            island.reference(),
            new SearchState(
                stage,
                finished,
                age,
                cycles,
                island.totalExcess(),
                remaining,
                planStart,
                outlookStart,
                stepStart)));
  }
}
