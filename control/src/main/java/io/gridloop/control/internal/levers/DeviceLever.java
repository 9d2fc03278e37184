package io.gridloop.control.internal.levers;

import io.gridloop.control.Cycle.Effect;
import io.gridloop.control.Cycle.Move;
import io.gridloop.control.Cycle.Restraint;
import io.gridloop.control.internal.sensitivity.Step;
import io.gridloop.grid.Device;
import io.gridloop.grid.Grid;
import java.util.List;
import java.util.stream.Stream;

/** What the levers of all devices share. */
public interface DeviceLever extends Lever {
  /** Which device it is, and its place among the Jacobian's inputs. */
  record Seat(Grid grid, int index, int input) {
    public Device device() {
      return grid.devices().get(index);
    }
  }

  Seat seat();

  /** After those of the units and the voltage targets. */
  @Override
  default int id() {
    return seat().grid().generators().size() + seat().grid().buses().size() + seat().index();
  }

  @Override
  default int bus() {
    return seat().grid().hubOf(seat().grid().devices().busOf(seat().index()));
  }

  @Override
  default double effect(double[] gradient) {
    return gradient[seat().input()];
  }

  @Override
  default void addTo(double[] inputs, double change) {
    inputs[seat().input()] += change;
  }

  @Override
  default void addTo(Step step, double change) {
    step.positions().put(seat().index(), change);
  }

  @Override
  default List<Move> moves(double change, double lead, List<Effect> effects) {
    return List.of(
        new Move(
            seat().device().id(),
            Move.Kind.DEVICE,
            change,
            position().value() + change + lead,
            effects));
  }

  @Override
  default Stream<Restraint> restraints(boolean byRange) {
    return Stream.of(
        new Restraint(
            seat().device().id(),
            byRange ? Restraint.Kind.DEVICE_RANGE : Restraint.Kind.DEVICE_PACE));
  }
}
