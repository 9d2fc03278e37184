package io.gridloop.lab.study;

import io.gridloop.grid.Bus;
import io.gridloop.grid.Grid;
import io.gridloop.grid.OperatingPoint;
import io.gridloop.grid.Rating;
import io.gridloop.grid.cases.Case;
import io.gridloop.grid.equations.AcJacobian;
import io.gridloop.grid.powerflow.Schedule;
import io.gridloop.simulator.plant.PowerFlow;
import io.gridloop.simulator.scenario.Event;
import io.gridloop.simulator.scenario.Scenario;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * The contingencies of the paper's test section, on the built-in IEEE 118. Its line n is
 * branch-(n+1).
 */
public final class PaperCases {
  /** The six lines of its table. */
  public static final List<Integer> TABLE_LINES = List.of(5, 30, 37, 67, 160, 182);

  static final List<Integer> VOLTAGE_BUSES = List.of(9, 38, 53, 63, 81, 109);

  private static final int DURATION_S = 1200;
  private static final int QUIET_S = 20;

  /** The paper does not say how large its voltage violations are. */
  private static final double VIOLATION_PU = 0.01;

  private final Grid rated = Case.load(Case.IEEE_118, Path.of("")).grid();
  private final Grid unrated =
      rated.with(rated.branches().stream().map(branch -> branch.withRating(Rating.NONE)).toList());
  private final OperatingPoint base = solve(unrated).orElseThrow();

  private static Optional<OperatingPoint> solve(Grid grid) {
    try (PowerFlow flow = new PowerFlow(grid, false)) {
      return flow.solve().isEmpty() ? Optional.of(flow.point()) : Optional.empty();
    }
  }

  /** The lines with |P| ≥ 3·|Q|, |S| ≥ 20 MVA, and a flow that the ramps can change by 0.1 MW/s. */
  public List<Integer> lines(double rampMwPerS) {
    return IntStream.range(0, unrated.branches().size())
        .filter(
            line ->
                Math.abs(base.flowMw[2 * line]) >= 3 * Math.abs(base.flowMvar[2 * line])
                    && base.flowMva(2 * line) >= 20
                    && authority(line) * rampMwPerS >= 0.1)
        .boxed()
        .toList();
  }

  /** Σ|∂P′/∂p_g|, where AGC takes each unit's extra MW back from all of them. */
  private double authority(int line) {
    try (AcJacobian jacobian = new AcJacobian(unrated)) {
      jacobian.factorize(base, new Schedule(unrated).regulated);
      double[] gradient = new double[2 * unrated.buses().size()];
      jacobian.addFlowGradient(2 * line, 1, 0, gradient);
      jacobian.solveTransposed(gradient);
      int[] units =
          IntStream.range(0, unrated.generators().size()).filter(unrated::isControlled).toArray();
      IntToDoubleFunction effect = g -> gradient[AcJacobian.angle(unrated.busOfGenerator(g))];
      IntToDoubleFunction capacity = g -> unrated.generators().get(g).rangeMw().max();
      double mean =
          Arrays.stream(units)
                  .mapToDouble(g -> effect.applyAsDouble(g) * capacity.applyAsDouble(g))
                  .sum()
              / Arrays.stream(units).mapToDouble(capacity).sum();
      return Arrays.stream(units).mapToDouble(g -> Math.abs(effect.applyAsDouble(g) - mean)).sum();
    }
  }

  /** One line is rated below its flow, and no other is rated. */
  public Scenario overload(int line, double excessMva) {
    Rating rating = Rating.mva(base.flowMva(base.moreLoadedEnd(unrated, line)) - excessMva);
    return scenario(
        "line " + line, unrated.with(unrated.branches().get(line).withRating(rating)), List.of());
  }

  /** The reactive load that takes a bus just past its nearer limit, found by bisection. */
  public Event.AddLoad voltageEvent(int busNumber) {
    Bus bus = unrated.element("bus-" + busNumber, Bus.class);
    int position = unrated.positionOf(bus);
    double inside = 0;
    double outside = base.voltagePu[position] > 1 ? -1000 : 1000;
    while (Math.abs(outside - inside) > 0.01) {
      double mvar = (inside + outside) / 2;
      if (solve(unrated.with(bus.withLoad(bus.loadMw(), bus.loadMvar() + mvar)))
          .map(point -> bus.voltageLimitsPu().excess(point.voltagePu[position]) < VIOLATION_PU)
          .orElse(false)) {
        inside = mvar;
      } else {
        outside = mvar;
      }
    }
    return new Event.AddLoad(0, bus.id(), 0, inside);
  }

  public Scenario voltage(Event.AddLoad event) {
    return scenario(event.bus(), unrated, List.of(event));
  }

  /** With the made-up ratings on every branch. */
  public Scenario trip(int line) {
    return scenario(
        "trip of line " + line,
        rated,
        List.of(new Event.Switch(0, rated.branches().get(line).id(), false)));
  }

  static Scenario scenario(String name, Grid grid, List<Event> events) {
    return Scenario.of(name, grid, DURATION_S).withEvents(events).lasting(DURATION_S, QUIET_S);
  }
}
