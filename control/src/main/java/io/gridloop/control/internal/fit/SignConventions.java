package io.gridloop.control.internal.fit;

import io.gridloop.control.internal.meters.Suspect;
import io.gridloop.control.internal.topology.Points;
import io.gridloop.grid.Grid;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The explanations that a whole class of meters has the other sign. One by one they could not be
 * found, since each has wrong witnesses.
 */
final class SignConventions {
  /** As in {@link Hypotheses}: more than one wrong meter costs, and less than three. */
  private static final double PRICE = 45;

  /** A meter, and how it enters an equation. */
  private record Term(int point, int equation, double sign) {}

  private SignConventions() {}

  /** For the from-ends, the to-ends, the units and the loads. */
  static List<Hypothesis> all(LeastSquaresFit fit) {
    MeasurementEquations eq = fit.equations;
    Grid grid = eq.scan.grid();
    Points points = eq.scan.points();
    IntFunction<Stream<Term>> ends =
        side ->
            IntStream.range(0, eq.present.length)
                .mapToObj(
                    b ->
                        new Term(
                            eq.power.flow(points, 2 * b + side),
                            MeasurementEquations.meter(2 * b + side),
                            1));
    Stream<Term> loads =
        IntStream.range(0, grid.buses().size())
            .mapToObj(bus -> new Term(eq.power.load(points, bus), eq.balance(bus), -1));
    // Without a reading of the load beside it, only a unit's range can speak against it.
    Stream<Term> units =
        units(
            eq,
            g -> {
              int bus = grid.busOfGenerator(g);
              return eq.hasLoadMeter(bus) || !eq.hasLoad(bus);
            });
    return Stream.of(ends.apply(0), ends.apply(1), units, loads)
        .map(terms -> negated(fit, terms, PRICE))
        .toList();
  }

  /**
   * For the units that would be in their ranges with the other sign. That is evidence enough,
   * unless the flows disagree.
   */
  static Hypothesis outOfRange(LeastSquaresFit active) {
    Scan scan = active.equations.scan;
    return negated(
        active,
        units(active.equations, g -> Readings.looksNegated(scan.frame(), scan.grid(), g)),
        -4);
  }

  private static Stream<Term> units(MeasurementEquations eq, IntPredicate wanted) {
    Grid grid = eq.scan.grid();
    return IntStream.range(0, grid.generators().size())
        .filter(grid::isRunning)
        .filter(wanted)
        .mapToObj(
            g ->
                new Term(
                    eq.power.output(eq.scan.points(), g), eq.balance(grid.busOfGenerator(g)), 1));
  }

  private static Hypothesis negated(LeastSquaresFit fit, Stream<Term> terms, double price) {
    Scan scan = fit.equations.scan;
    double[] z = fit.equations.value.clone();
    Map<Integer, Suspect> suspects = new TreeMap<>();
    terms
        .filter(term -> scan.has(term.point()) && scan.value(term.point()) != 0)
        .forEach(
            term -> {
              z[term.equation()] -= 2 * term.sign() * scan.value(term.point());
              suspects.put(term.point(), Readings.scaled(scan, term.point(), -1));
            });
    return new Hypothesis(
        suspects.isEmpty() ? Double.NEGATIVE_INFINITY : fit.gain(z) - price, suspects, Map.of());
  }
}
