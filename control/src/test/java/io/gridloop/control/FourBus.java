package io.gridloop.control;

import io.gridloop.control.internal.levers.Shift;
import io.gridloop.control.internal.planning.Plan;
import io.gridloop.grid.Device;
import io.gridloop.grid.Dispatch;
import io.gridloop.grid.Generator;
import io.gridloop.grid.Grid;
import io.gridloop.grid.OperatingPoint;
import io.gridloop.grid.Range;
import io.gridloop.testing.TestGrids;
import java.util.ArrayList;
import java.util.List;

/**
 * {@link TestGrids#fourBus} in trouble. Its {@code branch-3} takes the MW of {@code gen-3} to the
 * load.
 */
public final class FourBus {
  private FourBus() {}

  /** Lowering {@code gen-3} and raising {@code gen-2} ends it. */
  public static Grid overloadedBy(double mva) {
    return TestGrids.overloaded(TestGrids.fourBus(), "branch-3", mva);
  }

  /** With voltage targets that cannot move, so that MW must do it all. */
  public static Grid withFixedTargets(Grid grid) {
    return grid.with(
        grid.generators().stream()
            .map(unit -> unit.withDispatch(new Dispatch(true, 1, 0, 0, 1e-12)))
            .toList());
  }

  public static Grid withoutUnits(Grid grid) {
    return grid.with(
        grid.generators().stream()
            .map(unit -> unit.withDispatch(Dispatch.DEFAULT.withControllable(false)))
            .toList());
  }

  /** At the load, in steps of 5 MW. */
  public static Device sheddable() {
    return Device.stepped("load", Device.Kind.SHEDDABLE_LOAD, "bus-4", 5, new Range(0, 10), 4)
        .withControllable(true);
  }

  /** On {@code branch-3}. A step up takes flow off it. */
  public static Device shifter(double stepDeg, double stepS) {
    return Device.stepped(
            "shifter", Device.Kind.PHASE_SHIFTER, "branch-3", stepDeg, new Range(-5, 5), stepS)
        .withControllable(true);
  }

  /** A scan of a grid with one device, which reads this position. The flows do not follow it. */
  public static List<Telemetry.Sample> scan(Grid grid, double position, double second) {
    List<Telemetry.Sample> scan = new ArrayList<>(Rig.scan(grid, second));
    grid.devices()
        .all()
        .forEach(
            device ->
                scan.add(
                    new Telemetry.Sample(
                        device.id(), Telemetry.Signal.POSITION, position, Rig.ms(second), true)));
    return scan;
  }

  /** Of {@code branch-3}, by an AC power flow, after a plan's moves of units. */
  public static double overloadAfter(Grid grid, Plan plan, double cycles) {
    for (Shift shift : plan.shifts()) {
      Generator unit = grid.element(shift.lever().elements().get(0), Generator.class);
      double change = cycles * shift.change();
      grid =
          grid.with(
              shift.lever().isPower()
                  ? unit.withOutputMw(unit.outputMw() + change)
                  : unit.withVoltageTargetPu(unit.voltageTargetPu() + change));
    }
    OperatingPoint point = TestGrids.solve(grid);
    return point.flowMva(point.moreLoadedEnd(grid, 2)) - grid.ratingMva(2);
  }

  /** A plan's MW or steps for one element. */
  public static double move(Plan plan, String element) {
    return plan.shifts().stream()
        .filter(
            shift ->
                shift.lever().kind() != Cycle.Move.Kind.VOLTAGE
                    && shift.lever().elements().contains(element))
        .mapToDouble(Shift::change)
        .sum();
  }
}
