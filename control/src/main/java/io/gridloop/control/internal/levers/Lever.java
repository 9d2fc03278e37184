package io.gridloop.control.internal.levers;

import io.gridloop.control.Cycle.Effect;
import io.gridloop.control.Cycle.Move;
import io.gridloop.control.Cycle.Restraint;
import io.gridloop.control.internal.sensitivity.Step;
import io.gridloop.grid.Range;
import java.util.List;
import java.util.stream.Stream;

/**
 * One control that a law may move, as it stands in this cycle. The laws and the explanation know a
 * lever by this interface alone. {@link Levers} lists the kinds.
 */
public interface Lever {
  /**
   * How far its ramp lets it go in one cycle, and its range at all. All are at least 0.
   *
   * @param head how much further it gets in any time, since its first step is made at once
   */
  record Travel(double strideDown, double strideUp, double roomDown, double roomUp, double head) {
    public static final Travel NONE = new Travel(0, 0, 0, 0, 0);

    /** From the present value, which may be outside the range, but then goes no further out. */
    static Travel of(double value, Range range, double strideDown, double strideUp) {
      return new Travel(
          strideDown,
          strideUp,
          Math.max(0, value - range.min()),
          Math.max(0, range.max() - value),
          0);
    }

    public double stride(double direction) {
      return direction > 0 ? strideUp : strideDown;
    }

    public double room(double direction) {
      return direction > 0 ? roomUp : roomDown;
    }

    /** How far it can go in so many cycles. */
    public double reach(double direction, double cycles) {
      return Math.min(room(direction), head + cycles * stride(direction));
    }

    /** For a stepped lever: whether it may make a whole step in this cycle. */
    public boolean allowsStep(double direction) {
      return reach(direction, 1) > 0.999;
    }

    /** The longer stride, which is the lever's unit in a linear program. */
    public double scale() {
      return Math.max(strideDown, strideUp);
    }
  }

  /**
   * Where it stands, and what is known beforehand of how it moves.
   *
   * @param sigma of its reading
   * @param deadband the least change that it acts on
   * @param schedule as measured; NaN if it is not
   */
  record Position(double value, double sigma, double delayS, double deadband, double schedule) {}

  /** What it costs to keep a lever away from its schedule, and so which are given back first. */
  enum Rank {
    ORDINARY(1),
    WIND(30),
    /** It cannot stay, so it is given back even without {@code restore}. */
    STORE(300),
    /** It is only moved when nothing else will do. */
    LOAD(3000);

    private final double worth;

    Rank(double worth) {
      this.worth = worth;
    }

    /** Of a MW that is given back. */
    public double worth() {
      return worth;
    }
  }

  default Rank rank() {
    return Rank.ORDINARY;
  }

  /** Whether it moves by whole steps of 1. Its stride is then its mean pace. */
  default boolean isStepped() {
    return false;
  }

  /** A move that it must make in this cycle, whatever the plan. */
  default double forced() {
    return 0;
  }

  Position position();

  /** The same in every cycle of a model, and different from every other lever's. */
  int id();

  /** Where it acts, which also tells its island. */
  int bus();

  Travel travel();

  /** The MW of redispatch that cost as much as moving it by 1. */
  double price();

  /** Whether its moves are MW, which other levers must balance. */
  boolean isPower();

  /**
   * What moving it by 1 does to a quantity, given that quantity's gradient by the Jacobian's
   * inputs.
   */
  double effect(double[] gradient);

  /** Adds a move to a vector of the Jacobian's inputs. */
  void addTo(double[] inputs, double change);

  /** Adds a move to the record of what was commanded. */
  void addTo(Step step, double change);

  /** A move, for each unit that makes it. Its set-point is further on by the lead. */
  List<Move> moves(double change, double lead, List<Effect> effects);

  /** Its units, as held back by their range or else by their ramp. */
  Stream<Restraint> restraints(boolean byRange);
}
