package io.gridloop.control.internal.planning;

import io.gridloop.control.Cycle.Planning;
import io.gridloop.control.Setting;
import io.gridloop.control.Settings;
import io.gridloop.control.internal.levers.DeviceLever;
import io.gridloop.control.internal.levers.Lever;
import io.gridloop.control.internal.limits.WatchedLimit;
import io.gridloop.control.internal.planning.SearchState.Stage;
import io.gridloop.control.internal.simplex.Cost;
import io.gridloop.control.internal.simplex.DualSimplex.Status;
import io.gridloop.control.internal.simplex.Work;
import java.util.Arrays;
import java.util.HashSet;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * The coupled law on one island, for one cycle.
 *
 * <p>It looks for a plan that ends all violations. If there is none, it sets aside those that are
 * beyond reach, and plans for the rest. A short plan for everything is followed as it is. Otherwise
 * the step is a {@link SafeStep}, in which the planned violations keep the plan's pace first, and
 * all others get what is left.
 */
final class IslandPlanner {
  /** The share of the margins to try when there is no plan with all of them. */
  private static final double THIN_MARGINS = 0.1;

  /**
   * A longer plan would make quick violations wait for slow ones, and is too rough to redo often.
   * More than the default patience lengthens it, since the plan moves fewer MW than safe steps do.
   */
  private static final double LONG_PLAN_S = 600;

  /** How often a long plan, and what is set aside, are looked at again. */
  private static final int REVIEW_CYCLES = 15;

  /** A search that so many cycles do not finish waits for the next review. */
  private static final int MAX_TRIES = 5;

  /** A rise of the total excess by this share is a new incident. */
  private static final double NEW_INCIDENT = 0.05;

  /** How much more relief is worth where it keeps the plan's pace. */
  private static final double URGENCY = 10;

  /** In the outlook a small violation weighs more, up to this, so that as many as possible end. */
  private static final double MAX_FAVOUR = 1000;

  private static final int MAX_RESTRAINTS = 100;
  private static final int LEAST_UNITS = 10;

  private final Island island;
  private final SearchState state;
  private final Settings settings;
  private final double cycleS;
  private final double maxCycles;
  private final double longCycles;
  private @Nullable Program plan;
  private @Nullable Program outlook;

  IslandPlanner(Island island, SearchState state) {
    this.island = island;
    this.state = state;
    settings = island.settings();
    cycleS = settings.get(Setting.CYCLE_S);
    longCycles =
        LONG_PLAN_S
            / cycleS
            * Math.max(1, settings.get(Setting.PATIENCE) / Settings.DEFAULTS.get(Setting.PATIENCE));
    maxCycles = Math.max(1, settings.get(Setting.HORIZON_S) / cycleS);
  }

  /** Without work for planning, it only looks for the step. */
  Advice advise(@Nullable Work forPlan, Work forStep) {
    age();
    if (forPlan != null && (state.finished ? hasPlan() && !isLong() : state.age < MAX_TRIES)) {
      search(forPlan);
    }
    Planning planning =
        forPlan == null
            ? Planning.HURRIED
            : state.finished ? Planning.COMPLETE : Planning.CUT_SHORT;
    boolean planned = state.finished && hasPlan();
    if (plan != null && !isLong() && state.remaining.isEmpty()) {
      return advice(firstCycle(plan), plan, planning);
    }
    SafeStep step = new SafeStep(island, relief(planned), state.step, forStep);
    state.step = step.program().warmStart();
    Program explained = outlook != null ? outlook : plan != null ? plan : step.program();
    // A plan may need moves that gain too little to be worth it by themselves.
    state.age = planned && plan == null && !step.gains() ? REVIEW_CYCLES : state.age;
    return advice(
        step.gains() || plan == null || !plan.isExact() ? step.moves() : firstCycle(plan),
        explained,
        step.isComplete() || planning == Planning.HURRIED ? planning : Planning.CUT_SHORT);
  }

  /** Moves the state on by a cycle, and starts its stages anew if that is due. */
  private void age() {
    double totalExcess = island.totalExcess();
    boolean isNew = totalExcess > state.totalExcess * (1 + NEW_INCIDENT);
    state.totalExcess = totalExcess;
    state
        .remaining
        .keySet()
        .removeIf(id -> island.placeOf(id) < 0 || !island.isAlarmed(island.placeOf(id)));
    state.cycles = state.finished ? Math.max(1, state.cycles - 1) : state.cycles;
    boolean followed = state.finished && state.stage == Stage.ALL && !isLong();
    state.age = followed ? 0 : state.age + 1;
    if (isNew || state.age >= REVIEW_CYCLES) {
      state.stage = state.finished || isNew ? Stage.ALL : state.stage;
      state.finished = false;
      state.age = 0;
    }
  }

  private boolean hasPlan() {
    return state.stage != Stage.NO_PLAN;
  }

  private boolean isLong() {
    return cycles() > longCycles;
  }

  private double cycles() {
    return plan != null ? plan.cycles() : Math.max(1, state.cycles);
  }

  private void search(Work work) {
    Status status = Status.INFEASIBLE;
    while (status == Status.INFEASIBLE && hasPlan()) {
      status = state.stage == Stage.OUTLOOK ? lookAhead(work) : plan(work);
      if (status == Status.INFEASIBLE) {
        state.stage = state.stage.next();
        state.cycles = 1;
      }
    }
    state.finished = status != Status.OUT_OF_WORK;
  }

  private Status plan(Work work) {
    boolean forAll = state.stage == Stage.ALL || state.stage == Stage.ALL_THINLY;
    IntPredicate setAside = place -> !forAll && isSetAside(place);
    if (Arrays.stream(island.alarms()).allMatch(setAside)) {
      return Status.INFEASIBLE;
    }
    double strictness = state.stage == Stage.ALL || state.stage == Stage.REST ? 1 : THIN_MARGINS;
    Program program =
        new Program(
            island,
            Goal.clearing(island, strictness, setAside),
            Math.min(cycles(), maxCycles),
            work);
    program.startFrom(state.plan);
    double fleetMw =
        island.levers().stream()
                .filter(lever -> lever.isPower() && lever.rank() == Lever.Rank.ORDINARY)
                .mapToDouble(lever -> lever.travel().strideDown() + lever.travel().strideUp())
                .sum()
            / 2;
    DurationSearch search =
        new DurationSearch(
            Math.max(fleetMw, leastFleetMw()) / settings.get(Setting.PATIENCE),
            longCycles,
            maxCycles);
    Status status = search.run(program, state.finished);
    if (status == Status.OPTIMAL && program.cycles() <= longCycles) {
      status = WholeSteps.spareFractions(program, search);
    }
    if (status != Status.INFEASIBLE) {
      state.plan = program.warmStart();
      state.cycles = status == Status.OPTIMAL ? search.nextGuess(program) : program.cycles();
    }
    if (status == Status.OPTIMAL) {
      plan = program;
      if (forAll) {
        state.remaining.clear();
      }
    }
    return status;
  }

  /** Time has a price also where only wind and devices can move. */
  private double leastFleetMw() {
    return island.levers().stream()
            .anyMatch(lever -> lever instanceof DeviceLever || lever.rank() == Lever.Rank.WIND)
        ? LEAST_UNITS * settings.get(Setting.RAMP_MW_PER_S) * cycleS
        : 0;
  }

  /** Finds what would remain after the whole horizon. That is never the end of the search. */
  private Status lookAhead(Work work) {
    double priceMw = 1 / settings.get(Setting.MIN_RELIEF);
    IntToDoubleFunction favoured =
        place ->
            priceMw
                * Math.max(
                    1,
                    Math.min(
                        MAX_FAVOUR,
                        state.totalExcess
                            / (island.weight(place)
                                * Math.max(island.excess(place), Double.MIN_NORMAL))));
    Program program =
        new Program(
            island, new Goal.Relief(island, favoured, place -> Cost.INFINITY, 1), maxCycles, work);
    program.startFrom(state.outlook);
    Status status = program.solve();
    state.outlook = program.warmStart();
    if (status != Status.OPTIMAL) {
      return status;
    }
    outlook = program;
    Set<String> staying = new HashSet<>();
    for (int place : island.alarms()) {
      double after = island.excessAfter(place, program.endState());
      if (island.excess(place) > 0
          && after > 2 * Program.ROUGHNESS * Math.max(0, island.excess(place) - after)) {
        staying.add(element(place));
      }
    }
    state.remaining.clear();
    for (int place : island.alarms()) {
      if (staying.contains(element(place))) {
        state.remaining.put(
            island.limit(place).id(), Math.max(0, island.excessAfter(place, program.endState())));
      }
    }
    return Status.INFEASIBLE;
  }

  private String element(int alarm) {
    return ((WatchedLimit) island.limit(alarm)).subject();
  }

  private boolean isSetAside(int place) {
    return state.remaining.containsKey(island.limit(place).id());
  }

  private Goal relief(boolean planned) {
    double priceMw = 1 / settings.get(Setting.MIN_RELIEF);
    return new Goal.Relief(
        island,
        place -> island.counts(place) ? priceMw : 0,
        place ->
            planned && !isSetAside(place)
                ? island.excess(place) - (island.excess(place) + island.margin(place)) / cycles()
                : Cost.INFINITY,
        URGENCY);
  }

  private static double[] firstCycle(Program program) {
    return Arrays.stream(program.moves()).map(move -> move / program.cycles()).toArray();
  }

  private Advice advice(double[] moves, Program explained, Planning planning) {

    return new Advice(
        island.shifts(moves),
        state.finished && hasPlan() ? OptionalDouble.of(cycles() * cycleS) : OptionalDouble.empty(),
        new TreeMap<>(state.remaining),
        explained.binding(),
        explained.restraints(MAX_RESTRAINTS),
        planning);
  }
}
