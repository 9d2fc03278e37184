package io.gridloop.control.internal.limits;

import io.gridloop.control.Cycle.Restraint;
import io.gridloop.control.Setting;
import io.gridloop.control.Settings;
import io.gridloop.control.Telemetry;
import io.gridloop.control.internal.estimation.Precision;
import io.gridloop.control.internal.topology.Points;
import io.gridloop.grid.Grid;
import io.gridloop.grid.equations.AcJacobian;
import java.util.stream.Stream;

/**
 * Keeps a flow or voltage that is in doubt where it is, or within what is safe whichever reading is
 * right.
 */
record ChangeLimit(Grid grid, Points points, Precision.Doubt doubt) implements Limit {
  /** After those of the branch ends, the voltages and the regulators. */
  @Override
  public int id() {
    return 2 * grid.branches().size() + 2 * grid.buses().size() + doubt.point();
  }

  private int ordinal() {
    return points.ordinalAt(doubt.point());
  }

  private int end() {
    return 2 * (ordinal() - grid.buses().size());
  }

  private boolean isVoltage() {
    return end() < 0;
  }

  private boolean isMw() {
    return points.signalAt(doubt.point()) == Telemetry.Signal.P_FROM_MW;
  }

  @Override
  public int bus() {
    return isVoltage() ? ordinal() : grid.busOfEnd(end());
  }

  private double change(AcJacobian jacobian, double[] state) {
    return isVoltage()
        ? state[AcJacobian.voltage(bus())]
        : isMw() ? jacobian.flowChangeMw(end(), state) : jacobian.flowChangeMvar(end(), state);
  }

  @Override
  public double excess() {
    return -doubt.room();
  }

  @Override
  public double excessAfter(AcJacobian jacobian, double[] state) {
    return face(jacobian, state) * change(jacobian, state) - doubt.room();
  }

  @Override
  public double face(AcJacobian jacobian, double[] state) {
    return doubt.sense() != 0 ? doubt.sense() : change(jacobian, state) < 0 ? -1 : 1;
  }

  @Override
  public double addTangent(
      double face, double near, double factor, AcJacobian jacobian, double[] gradient) {
    if (isVoltage()) {
      gradient[AcJacobian.voltage(bus())] += factor * face;
    } else {
      jacobian.addFlowGradient(
          end(), isMw() ? factor * face : 0, isMw() ? 0 : factor * face, gradient);
    }
    return excess();
  }

  @Override
  public double weight(Settings settings) {
    return isVoltage() ? settings.get(Setting.K) * settings.get(Setting.MU) : 1;
  }

  @Override
  public double tolerance(Settings settings) {
    return 1e-3 / weight(settings);
  }

  @Override
  public Stream<Restraint> restraints() {
    return Stream.of(
        new Restraint(
            grid.element(ordinal()).id(),
            isVoltage() ? Restraint.Kind.BUS_VOLTAGE : Restraint.Kind.RATING));
  }
}
