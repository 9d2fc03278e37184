package io.gridloop.control.internal.explanation;

import io.gridloop.control.Cycle.Effect;
import io.gridloop.control.Cycle.Move;
import io.gridloop.control.Cycle.Restraint;
import io.gridloop.control.Settings;
import io.gridloop.control.internal.levers.Shift;
import io.gridloop.control.internal.limits.Assessment;
import io.gridloop.control.internal.limits.Limit;
import io.gridloop.control.internal.limits.WatchedLimit;
import io.gridloop.control.internal.planning.Plan;
import io.gridloop.grid.Grid;
import io.gridloop.grid.equations.AcJacobian;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.stream.Stream;

/** Puts a plan in the operator's terms: which unit, how far, for what, and held back by what. */
final class Explanation {
  private static final int MAX_EFFECTS = 3;
  private static final int MAX_ALARMED_WITNESSES = 12;
  private static final int MAX_BINDING_WITNESSES = 4;

  /** Less is rounding, as where regulators stand between a lever and a limit. */
  private static final double NO_RELIEF = 1e-9;

  private static final int MAX_RESTRAINTS = 100;

  /** A limit, and how much its excess falls for each MW or pu of each shift. */
  @SuppressWarnings("ArrayRecordComponent") // It is never compared.
  private record Witness(WatchedLimit limit, double weight, double[] relief) {}

  private final Assessment assessment;
  private final Plan plan;
  private final AcJacobian jacobian;
  private final Settings settings;

  Explanation(Plan plan, AcJacobian jacobian, Settings settings) {
    assessment = plan.basis();
    this.plan = plan;
    this.jacobian = jacobian;
    this.settings = settings;
  }

  /**
   * Each with the violations that it relieves most; failing that, the limit that it protects most.
   */
  List<Move> moves() {
    if (plan.shifts().isEmpty()) {
      return List.of();
    }
    List<Witness> alarmed =
        witnesses(
            assessment.alarms().stream().filter(WatchedLimit::standsForElement),
            MAX_ALARMED_WITNESSES);
    List<Witness> binding =
        witnesses(
            plan.outlook().binding().stream()
                .filter(WatchedLimit.class::isInstance)
                .map(WatchedLimit.class::cast),
            MAX_BINDING_WITNESSES);
    List<Move> moves = new ArrayList<>();
    for (int i = 0; i < plan.shifts().size(); i++) {
      Shift shift = plan.shifts().get(i);
      List<Effect> served = strongest(alarmed, i, MAX_EFFECTS);
      moves.addAll(
          shift
              .lever()
              .moves(
                  shift.change(),
                  shift.lead(),
                  served.isEmpty() ? strongest(binding, i, 1) : served));
    }
    return moves;
  }

  private List<Witness> witnesses(Stream<WatchedLimit> candidates, int most) {
    return candidates
        .sorted(Comparator.comparingDouble(limit -> -limit.weight(settings) * limit.excess()))
        .limit(most)
        .map(this::witness)
        .toList();
  }

  /** MW count against the mean of those that move the other way in the limit's island. */
  private Witness witness(WatchedLimit limit) {
    double[] gradient = limit.gradientByInputs(1, jacobian);
    Grid grid = assessment.estimate().grid();
    List<Shift> shifts = plan.shifts();
    IntPredicate balances =
        i ->
            shifts.get(i).lever().isPower()
                && grid.islandOf(shifts.get(i).lever().bus()) == grid.islandOf(limit.bus());
    double[] relief = new double[shifts.size()];
    double[] mw = new double[2];
    double[] effect = new double[2];
    for (int i = 0; i < relief.length; i++) {
      double change = shifts.get(i).change();
      relief[i] = -Math.signum(change) * shifts.get(i).lever().effect(gradient);
      if (balances.test(i)) {
        mw[change > 0 ? 1 : 0] += Math.abs(change);
        effect[change > 0 ? 1 : 0] += Math.abs(change) * relief[i];
      }
    }
    for (int i = 0; i < relief.length; i++) {
      int other = shifts.get(i).change() > 0 ? 0 : 1;
      relief[i] += balances.test(i) && mw[other] > 0 ? effect[other] / mw[other] : 0;
    }
    return new Witness(limit, limit.weight(settings), relief);
  }

  private static List<Effect> strongest(List<Witness> witnesses, int shift, int count) {
    List<Effect> effects = new ArrayList<>(count);
    for (int taken = 0; effects.size() < count; ) {
      int best = -1;
      double most = NO_RELIEF;
      for (int w = 0; w < witnesses.size(); w++) {
        double weighted = witnesses.get(w).weight() * witnesses.get(w).relief()[shift];
        if (weighted > most && (taken & 1 << w) == 0) {
          best = w;
          most = weighted;
        }
      }
      if (best < 0) {
        break;
      }
      taken |= 1 << best;
      WatchedLimit limit = witnesses.get(best).limit();
      effects.add(
          new Effect(limit.element(), limit.inOwnUnit(witnesses.get(best).relief()[shift])));
    }
    return List.copyOf(effects);
  }

  /** Exhausted units come first, and ramps last. */
  List<Restraint> restraints() {
    return Stream.of(
            plan.outlook().binding().stream().flatMap(Limit::restraints),
            plan.outlook().restraints().stream(),
            assessment.alarms().stream()
                .filter(limit -> plan.outlook().remaining().containsKey(limit.id()))
                .flatMap(WatchedLimit::exhaustedNearby))
        .flatMap(Function.identity())
        .distinct()
        .sorted(Comparator.comparing(Restraint::kind))
        .limit(MAX_RESTRAINTS)
        .toList();
  }
}
