package io.gridloop.control;

import static io.gridloop.testing.TestGrids.fourBus;

import io.gridloop.grid.Branch;
import io.gridloop.grid.Bus;
import io.gridloop.grid.Device;
import io.gridloop.grid.Generator;
import io.gridloop.grid.Grid;
import io.gridloop.grid.PiSection;
import io.gridloop.grid.Range;
import io.gridloop.grid.Rating;
import io.gridloop.testing.TestGrids;
import java.util.ArrayList;
import java.util.List;

/** Variations on {@link TestGrids#fourBus}, and short ways to change a grid. */
public final class SmallGrids {
  private SmallGrids() {}

  /** With a load of 20 MW on {@code bus-5}, which hangs on {@code bus-4} by {@code branch-6}. */
  public static Grid withSpur() {
    Grid grid = fourBus();
    List<Bus> buses = new ArrayList<>(grid.buses());
    buses.add(new Bus("bus-5", "", 138, 20, 5, 0, 0, new Range(0.9, 1.1), 1, 0, true));
    List<Branch> branches = new ArrayList<>(grid.branches());
    branches.add(
        new Branch(
            "branch-6", "bus-4", "bus-5", PiSection.of(0.005, 0.05, 0, 1, 0), Rating.NONE, true));
    return Grid.of(100, "bus-1", buses, branches, grid.generators());
  }

  public static Generator unit(Grid grid, String id) {
    return grid.element(id, Generator.class);
  }

  public static Branch branch(Grid grid, String id) {
    return grid.element(id, Branch.class);
  }

  public static Bus bus(Grid grid, String id) {
    return grid.element(id, Bus.class);
  }

  public static Grid rated(Grid grid, String id, Rating rating) {
    return grid.with(branch(grid, id).withRating(rating));
  }

  public static Grid raised(Grid grid, String id, double byMw) {
    return grid.with(unit(grid, id).withOutputMw(unit(grid, id).outputMw() + byMw));
  }

  public static Grid retargeted(Grid grid, String id, double targetPu) {
    return grid.with(unit(grid, id).withVoltageTargetPu(targetPu));
  }

  public static Grid withMvarRange(Grid grid, String id, double min, double max) {
    return grid.with(unit(grid, id).withRangeMvar(new Range(min, max)));
  }

  /** Offered at {@code bus-4}: 40 MW either way, 10 MWh, and a ramp of 2 MW/s. */
  public static Device battery() {
    return new Device(
        "battery",
        Device.Kind.BATTERY,
        "bus-4",
        "",
        new Range(-40, 40),
        0,
        1,
        0,
        2,
        10,
        5,
        Device.Terms.OFFERED);
  }

  /** Offered as {@code device}, with 10 s between its steps. */
  public static Device stepped(
      Device.Kind kind, String element, double stepSize, int min, int max) {
    return Device.stepped("device", kind, element, stepSize, new Range(min, max), 10)
        .withControllable(true);
  }
}
