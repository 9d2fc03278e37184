package io.gridloop.control;

import io.gridloop.control.Cycle.Effect;
import io.gridloop.control.Cycle.Move;
import io.gridloop.control.Cycle.Restraint;
import io.gridloop.grid.Generator;
import io.gridloop.grid.Grid;
import io.gridloop.grid.equations.AcJacobian;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;

/**
 * Puts a law's advice in the operator's terms: which unit, how far, for what, and held back by
 * what.
 */
final class Explanation {
  private static final int MAX_EFFECTS = 3;
  private static final int MAX_ALARMED_WITNESSES = 12;
  private static final int MAX_GUARDED_WITNESSES = 4;
  private static final int MAX_RESTRAINTS = 100;

  /**
   * A limit, with its excess's gradient and that gradient's mean over the MW that go up and down.
   */
  private record Witness(int limit, IntToDoubleFunction gradient, double meanUp, double meanDown) {}

  private final Limits limits;
  private final Grid grid;
  private final Law.Advice advice;
  private final double mvaPerPu;
  private final List<Witness> alarmed;
  private final List<Witness> guarded;

  Explanation(
      Limits limits,
      Set<Integer> alarms,
      Law.Advice advice,
      AcJacobian jacobian,
      Settings settings) {
    this.limits = limits;
    this.grid = limits.estimate.grid;
    this.advice = advice;
    mvaPerPu = settings.mvaPerPu();
    alarmed =
        witnesses(
            alarms.stream().filter(limits::standsForElement), MAX_ALARMED_WITNESSES, jacobian);
    guarded =
        witnesses(
            advice.guarded().stream().filter(limit -> limits.value(limit) > 0),
            MAX_GUARDED_WITNESSES,
            jacobian);
  }

  private List<Witness> witnesses(Stream<Integer> candidates, int most, AcJacobian jacobian) {
    return candidates
        .sorted(Comparator.comparingDouble(limit -> -weight(limit) * limits.excess(limit)))
        .limit(advice.step().isEmpty() ? 0 : most)
        .map(
            limit -> {
              double[] gradient = limits.gradient(limit, jacobian);
              return new Witness(
                  limit, input -> gradient[input], mean(gradient, 1), mean(gradient, -1));
            })
        .toList();
  }

  private double mean(double[] gradient, int sign) {
    double sum = 0;
    double total = 0;
    for (Map.Entry<Integer, Double> move : advice.step().mw().entrySet()) {
      double mw = Math.max(0, sign * move.getValue());
      sum += mw * gradient[AcJacobian.angle(grid.busOfGenerator(move.getKey()))];
      total += mw;
    }
    return total == 0 ? 0 : sum / total;
  }

  private double weight(int limit) {
    return limits.isFlow(limit) ? 1 : mvaPerPu;
  }

  List<Move> moves() {
    Estimate estimate = limits.estimate;
    List<Move> moves = new ArrayList<>();
    advice
        .step()
        .mw()
        .forEach(
            (unit, step) -> {
              int input = AcJacobian.angle(grid.busOfGenerator(unit));
              List<Effect> effects =
                  effects(
                      witness ->
                          step > 0
                              ? witness.meanDown() - witness.gradient().applyAsDouble(input)
                              : witness.gradient().applyAsDouble(input) - witness.meanUp());
              Generator generator = grid.generators().get(unit);
              moves.add(
                  new Move(
                      generator.id(),
                      Move.Kind.ACTIVE_POWER,
                      step,
                      estimate.outputMw[unit] + step,
                      effects));
            });
    advice
        .step()
        .targetPu()
        .forEach(
            (bus, step) -> {
              List<Effect> effects =
                  effects(
                      witness ->
                          -Math.signum(step)
                              * witness.gradient().applyAsDouble(AcJacobian.voltage(bus)));
              Arrays.stream(grid.generatorsAt(bus))
                  .filter(grid::isRegulating)
                  .forEach(
                      g ->
                          moves.add(
                              new Move(
                                  grid.generators().get(g).id(),
                                  Move.Kind.VOLTAGE,
                                  step,
                                  estimate.targetPu[bus] + step,
                                  effects)));
            });
    return moves;
  }

  /** The violations that a move relieves most; failing that, the limit that it protects most. */
  private List<Effect> effects(ToDoubleFunction<Witness> relief) {
    List<Effect> served = strongest(alarmed, relief, MAX_EFFECTS);
    return served.isEmpty() ? strongest(guarded, relief, 1) : served;
  }

  private List<Effect> strongest(
      List<Witness> witnesses, ToDoubleFunction<Witness> relief, int count) {
    return witnesses.stream()
        .filter(witness -> relief.applyAsDouble(witness) > 0)
        .sorted(
            Comparator.comparingDouble(
                witness -> -weight(witness.limit()) * relief.applyAsDouble(witness)))
        .limit(count)
        .map(
            witness ->
                new Effect(
                    limits.element(witness.limit()),
                    limits.inOwnUnit(witness.limit(), relief.applyAsDouble(witness))))
        .toList();
  }

  /** Exhausted units come first, and ramps last. */
  List<Restraint> restraints() {
    Stream<Restraint> elements =
        advice.guarded().stream()
            .map(
                limit ->
                    new Restraint(
                        limits.element(limit),
                        limits.isFlow(limit) ? Restraint.Kind.RATING : Restraint.Kind.BUS_VOLTAGE));
    return Stream.of(advice.restraints().stream(), limitedRegulatorsNearby(), elements)
        .flatMap(Function.identity())
        .distinct()
        .sorted(Comparator.comparing(Restraint::kind))
        .limit(MAX_RESTRAINTS)
        .toList();
  }

  /**
   * To a law, a unit at a reactive limit is a load. Beside a violation that stays, it is exhausted.
   */
  private Stream<Restraint> limitedRegulatorsNearby() {
    return advice.remaining().keySet().stream()
        .filter(limit -> !limits.isFlow(limit))
        .map(limits::busOf)
        .flatMap(
            bus ->
                Stream.concat(
                    Stream.of(bus),
                    Arrays.stream(grid.endsAt(bus)).mapToObj(end -> grid.busOfEnd(end ^ 1))))
        .filter(bus -> !limits.estimate.regulated[bus])
        .flatMap(bus -> Lever.regulators(grid, bus, Restraint.Kind.REACTIVE_RANGE));
  }
}
