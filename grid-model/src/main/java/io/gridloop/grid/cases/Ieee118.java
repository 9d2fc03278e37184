package io.gridloop.grid.cases;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.powsybl.ieeecdf.model.IeeeCdfBranch;
import com.powsybl.ieeecdf.model.IeeeCdfBus;
import com.powsybl.ieeecdf.model.IeeeCdfModel;
import com.powsybl.ieeecdf.model.IeeeCdfReader;
import io.gridloop.grid.Branch;
import io.gridloop.grid.Bus;
import io.gridloop.grid.Dispatch;
import io.gridloop.grid.Generator;
import io.gridloop.grid.Grid;
import io.gridloop.grid.PiSection;
import io.gridloop.grid.Range;
import io.gridloop.grid.Rating;
import io.gridloop.grid.powerflow.NewtonSolver;
import io.gridloop.grid.powerflow.Schedule;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/**
 * The IEEE 118-bus system, from the University of Washington's data that PowSyBl ships.
 *
 * <p>That data has no unit limits, ratings or base voltages. As in MATPOWER, a unit ranges from 0
 * to its output plus 100 MW, and negative output is load. The ratings are made up: the larger of
 * 1.3·S and S + 25 MVA, rounded up, where S is the base flow at the more loaded end.
 */
final class Ieee118 {
  private static final Range VOLTAGE_LIMITS_PU = new Range(0.94, 1.06);
  private static final double HEADROOM_MW = 100;

  /** Bus names end in their voltage class. */
  private static final Map<String, Double> BASE_KV = Map.of("V1", 345.0, "V2", 138.0, "V3", 161.0);

  private Ieee118() {}

  static Grid grid() {
    IeeeCdfModel cdf = read();
    double baseMva = cdf.getTitle().getMvaBase();
    List<Bus> buses = new ArrayList<>();
    List<Generator> generators = new ArrayList<>();
    String slack = "";
    for (IeeeCdfBus bus : cdf.getBuses()) {
      buses.add(bus(bus, baseMva));
      if (bus.getType() != IeeeCdfBus.Type.UNREGULATED) {
        generators.add(generator(generators.size() + 1, bus));
      }
      if (bus.getType() == IeeeCdfBus.Type.HOLD_VOLTAGE_AND_ANGLE) {
        slack = "bus-" + bus.getNumber();
      }
    }
    List<Branch> branches = new ArrayList<>();
    for (IeeeCdfBranch branch : cdf.getBranches()) {
      branches.add(branch(branches.size() + 1, branch));
    }
    return rated(Grid.of(baseMva, slack, buses, branches, generators));
  }

  private static IeeeCdfModel read() {
    InputStream resource =
        requireNonNull(IeeeCdfModel.class.getResourceAsStream("/ieee118cdf.txt"));
    try (BufferedReader reader = new BufferedReader(new InputStreamReader(resource, UTF_8))) {
      return new IeeeCdfReader().read(reader);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static Bus bus(IeeeCdfBus bus, double baseMva) {
    String name = bus.getName().strip().replaceAll(" +", " ");
    return new Bus(
        "bus-" + bus.getNumber(),
        name,
        BASE_KV.getOrDefault(name.substring(name.length() - 2), 0.0),
        bus.getActiveLoad() - Math.min(0, bus.getActiveGeneration()),
        bus.getReactiveLoad(),
        baseMva * bus.getShuntConductance(),
        baseMva * bus.getShuntSusceptance(),
        VOLTAGE_LIMITS_PU,
        bus.getFinalVoltage(),
        bus.getFinalAngle(),
        true);
  }

  private static Generator generator(int row, IeeeCdfBus bus) {
    double outputMw = Math.max(0, bus.getActiveGeneration());
    return new Generator(
        "gen-" + row,
        "bus-" + bus.getNumber(),
        outputMw,
        bus.getReactiveGeneration(),
        new Range(0, outputMw + HEADROOM_MW),
        new Range(bus.getMinReactivePowerOrVoltageLimit(), bus.getMaxReactivePowerOrVoltageLimit()),
        bus.getDesiredVoltage(),
        Dispatch.DEFAULT,
        true);
  }

  private static Branch branch(int row, IeeeCdfBranch branch) {
    double tap = branch.getFinalTurnsRatio() == 0 ? 1 : branch.getFinalTurnsRatio();
    return new Branch(
        "branch-" + row,
        "bus-" + branch.getTapBusNumber(),
        "bus-" + branch.getzBusNumber(),
        PiSection.of(
            branch.getResistance(),
            branch.getReactance(),
            branch.getChargingSusceptance(),
            tap,
            branch.getFinalAngle()),
        Rating.NONE,
        true);
  }

  private static Grid rated(Grid grid) {
    try (NewtonSolver solver = new NewtonSolver(grid)) {
      if (!solver.solve(new Schedule(grid))) {
        throw new IllegalStateException("the built-in case has no power-flow solution");
      }
      List<Branch> branches = new ArrayList<>();
      for (int b = 0; b < grid.branches().size(); b++) {
        double flowMva = solver.point().flowMva(solver.point().moreLoadedEnd(grid, b));
        branches.add(
            grid.branches()
                .get(b)
                .withRating(Rating.mva(Math.ceil(Math.max(1.3 * flowMva, flowMva + 25)))));
      }
      return grid.with(branches);
    }
  }
}
