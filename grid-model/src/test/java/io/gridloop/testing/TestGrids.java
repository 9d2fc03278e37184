package io.gridloop.testing;

import static org.assertj.core.api.Assertions.assertThat;

import io.gridloop.grid.Branch;
import io.gridloop.grid.Bus;
import io.gridloop.grid.Dispatch;
import io.gridloop.grid.Generator;
import io.gridloop.grid.Grid;
import io.gridloop.grid.OperatingPoint;
import io.gridloop.grid.PiSection;
import io.gridloop.grid.Range;
import io.gridloop.grid.Rating;
import io.gridloop.grid.Regulation;
import io.gridloop.grid.cases.Case;
import io.gridloop.grid.powerflow.NewtonSolver;
import io.gridloop.grid.powerflow.Schedule;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;

/** Small grids for tests. */
public final class TestGrids {
  private static final Grid IEEE_118 = Case.load(Case.IEEE_118, Path.of("")).grid();

  private TestGrids() {}

  public static Grid ieee118() {
    return IEEE_118;
  }

  /**
   * A ring of four buses with one chord. Bus 1 is the slack, buses 2 and 3 have 100 MW units, and
   * bus 4 has a 250 MW load. No branch is rated.
   */
  public static Grid fourBus() {
    return Grid.of(
        100,
        "bus-1",
        List.of(bus(1, 0, 0), bus(2, 0, 0), bus(3, 0, 0), bus(4, 250, 40)),
        List.of(
            line(1, 1, 2, 0.1),
            line(2, 2, 3, 0.1),
            line(3, 3, 4, 0.08),
            line(4, 4, 1, 0.1),
            line(5, 2, 4, 0.15)),
        List.of(unit(1, 1, 55), unit(2, 2, 100), unit(3, 3, 100)));
  }

  /** A meshed grid of 6 to 25 buses with taps, phase shifters, shunts and shared buses. */
  public static Grid random(long seed) {
    Random random = new Random(seed);
    int size = 6 + random.nextInt(20);
    List<Bus> buses = new ArrayList<>();
    List<Branch> branches = new ArrayList<>();
    for (int i = 1; i <= size; i++) {
      buses.add(
          new Bus(
              "bus-" + i,
              "",
              138,
              random.nextDouble(5, 35),
              random.nextDouble(10),
              random.nextDouble(1),
              random.nextDouble(-3, 5),
              new Range(0.94, 1.06),
              1,
              0,
              true));
      branches.add(line(i, i, i % size + 1, random.nextDouble(0.02, 0.12)));
    }
    for (int i = 1; i <= size / 2; i++) {
      int from = 1 + random.nextInt(size);
      int to = (from + random.nextInt(size - 1)) % size + 1;
      branches.add(
          line(size + i, from, to, 0.1)
              .withSection(
                  PiSection.of(
                      0.005,
                      random.nextDouble(0.05, 0.15),
                      0,
                      random.nextDouble(0.98, 1.02),
                      random.nextDouble(-1, 1))));
    }
    List<Generator> units = new ArrayList<>();
    int count = 3 + size / 3;
    for (int g = 1; g <= count; g++) {
      double output = 20.0 * size / count;
      Range range =
          new Range(
              output - random.nextInt(3) * random.nextDouble(20),
              output + random.nextInt(3) * random.nextDouble(20));
      Dispatch dispatch =
          new Dispatch(
              random.nextInt(8) > 0,
              random.nextDouble(0.5, 2),
              random.nextDouble(0.05, 0.5),
              random.nextDouble(0.05, 0.5),
              random.nextDouble(0.0001, 0.0005));
      units.add(
          new Generator(
              "gen-" + g,
              "bus-" + (g == 1 ? 1 : 2 + random.nextInt(size - 1)),
              output,
              0,
              range,
              Range.UNLIMITED,
              1.02,
              dispatch,
              true));
    }
    return Grid.of(100, "bus-1", buses, branches, units);
  }

  /** The grid's power flow, without reactive limits. */
  public static OperatingPoint solve(Grid grid, Schedule schedule) {
    try (NewtonSolver solver = new NewtonSolver(grid)) {
      assertThat(solver.solve(schedule)).as("converged").isTrue();
      return solver.point();
    }
  }

  public static OperatingPoint solve(Grid grid) {
    return solve(grid, new Schedule(grid));
  }

  /** Rates a branch so that its present flow is over the rating by the given MVA. */
  public static Grid overloaded(Grid grid, String branchId, double excessMva) {
    Branch branch = grid.element(branchId, Branch.class);
    OperatingPoint point = solve(grid);
    return grid.with(
        branch.withRating(
            Rating.mva(
                point.flowMva(point.moreLoadedEnd(grid, grid.positionOf(branch))) - excessMva)));
  }

  public static Grid withoutReactiveLimits(Grid grid) {
    return grid.with(
        grid.generators().stream().map(unit -> unit.withRangeMvar(Range.UNLIMITED)).toList());
  }

  private static Bus bus(int number, double loadMw, double loadMvar) {
    return new Bus(
        "bus-" + number, "", 138, loadMw, loadMvar, 0, 0, new Range(0.94, 1.06), 1, 0, true);
  }

  private static Branch line(int row, int from, int to, double reactance) {
    return new Branch(
        "branch-" + row,
        "bus-" + from,
        "bus-" + to,
        PiSection.of(reactance / 8, reactance, 0.02, 1, 0),
        Rating.NONE,
        true);
  }

  private static Generator unit(int row, int bus, double outputMw) {
    return new Generator(
        "gen-" + row,
        "bus-" + bus,
        outputMw,
        0,
        new Range(0, 200),
        Range.UNLIMITED,
        1.02,
        Dispatch.DEFAULT,
        true);
  }

  /**
   * Copies of a grid, with their slack buses tied in a row. The ids of all but the first end in a
   * slash and the copy's number.
   */
  public static Grid chain(Grid grid, int copies) {
    List<Bus> buses = new ArrayList<>();
    List<Branch> branches = new ArrayList<>();
    List<Generator> units = new ArrayList<>();
    String slack = grid.buses().get(grid.slack()).id();
    double slackMw =
        solve(grid).injectionMw(grid, grid.slack()) + grid.buses().get(grid.slack()).loadMw();
    for (int copy = 0; copy < copies; copy++) {
      String end = copy == 0 ? "" : "/" + copy;
      grid.buses()
          .forEach(
              bus ->
                  buses.add(
                      new Bus(
                          bus.id() + end,
                          "",
                          bus.baseKv(),
                          bus.loadMw(),
                          bus.loadMvar(),
                          bus.shuntMw(),
                          bus.shuntMvar(),
                          bus.voltageLimitsPu(),
                          bus.startVoltagePu(),
                          bus.startAngleDeg(),
                          true)));
      grid.branches()
          .forEach(
              branch ->
                  branches.add(
                      new Branch(
                          branch.id() + end,
                          branch.fromBus() + end,
                          branch.toBus() + end,
                          branch.section(),
                          branch.rating(),
                          branch.inService())));
      grid.generators()
          .forEach(
              unit ->
                  units.add(
                      new Generator(
                          unit.id() + end,
                          unit.bus() + end,
                          unit.bus().equals(slack) ? slackMw : unit.outputMw(),
                          unit.outputMvar(),
                          unit.rangeMw(),
                          unit.rangeMvar(),
                          unit.voltageTargetPu(),
                          unit.dispatch(),
                          unit.inService())));
      if (copy > 0) {
        branches.add(
            new Branch(
                "tie" + end,
                slack + (copy == 1 ? "" : "/" + (copy - 1)),
                slack + end,
                PiSection.of(0, 0.02, 0, 1, 0),
                Rating.NONE,
                true));
      }
    }
    return Grid.of(grid.baseMva(), slack, buses, branches, units);
  }

  /**
   * {@link #fourBus} with its load bus in two halves, which {@code coupler} joins. Half of the load
   * and {@code branch-3} are on {@code bus-5}.
   */
  public static Grid withCoupler() {
    Grid grid = fourBus();
    List<Branch> branches = new ArrayList<>(grid.branches());
    branches.set(2, line(3, 3, 5, 0.08));
    branches.add(Branch.breaker("coupler", "bus-4", "bus-5", true));
    return Grid.of(
        100,
        "bus-1",
        List.of(bus(1, 0, 0), bus(2, 0, 0), bus(3, 0, 0), bus(4, 125, 20), bus(5, 125, 20)),
        branches,
        grid.generators());
  }

  /**
   * {@link #fourBus}, with both controlled units holding the load bus at 0.99 pu, in these shares.
   */
  public static Grid withRemoteRegulation(double firstShare, double secondShare) {
    Grid grid = fourBus();
    List<Generator> units = new ArrayList<>(grid.generators());
    for (int g = 1; g <= 2; g++) {
      Generator unit = units.get(g);
      units.set(
          g,
          new Generator(
              unit.id(),
              unit.bus(),
              100,
              0,
              unit.rangeMw(),
              new Range(-100, 100),
              0.99,
              unit.dispatch(),
              true,
              new Regulation("bus-4", g == 1 ? firstShare : secondShare),
              true));
    }
    return Grid.of(100, "bus-1", grid.buses(), grid.branches(), units);
  }
}
