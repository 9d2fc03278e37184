package io.gridloop.control.internal.levers;

import io.gridloop.control.Cycle.Effect;
import io.gridloop.control.Cycle.Move;
import io.gridloop.control.Cycle.Restraint;
import io.gridloop.control.internal.sensitivity.Step;
import java.util.List;
import java.util.stream.Stream;

/**
 * The target of regulators that are at a reactive limit. Moving it does nothing until it passes the
 * voltage, so no plan uses it. It is a lever only so that it can be taken home.
 *
 * @param gapPu the voltage less the target
 */
public record SaturatedTarget(VoltageTarget target, double gapPu) implements Lever {
  /** What may still be on its way to a slow regulator when it is seen to hold again. */
  private static final double STRIDES_ON_THE_WAY = 4;

  /** Whether a move may soon make the regulators hold their target again. */
  public boolean mayTakeHold() {
    return Math.abs(gapPu) < STRIDES_ON_THE_WAY * travel().scale();
  }

  /** Where their MVAr enter the grid. */
  public int regulatorBus() {
    return target.grid().regulatorsOf(bus())[0];
  }

  @Override
  public Position position() {
    return target.position();
  }

  @Override
  public int id() {
    return target.id();
  }

  @Override
  public int bus() {
    return target.bus();
  }

  @Override
  public Travel travel() {
    return target.travel();
  }

  @Override
  public double price() {
    return target.price();
  }

  @Override
  public boolean isPower() {
    return false;
  }

  @Override
  public double effect(double[] gradient) {
    return 0;
  }

  @Override
  public void addTo(double[] inputs, double change) {}

  @Override
  public void addTo(Step step, double change) {}

  @Override
  public List<Move> moves(double change, double lead, List<Effect> effects) {
    return target.moves(change, lead, effects);
  }

  @Override
  public Stream<Restraint> restraints(boolean byRange) {
    return Stream.empty();
  }
}
