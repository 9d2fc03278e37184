package io.gridloop.control.internal.levers;

import io.gridloop.control.Cycle.Effect;
import io.gridloop.control.Cycle.Move;
import io.gridloop.control.Cycle.Restraint;
import io.gridloop.control.internal.sensitivity.Step;
import io.gridloop.grid.Range;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;

/**
 * One control that a plan may move, as it stands in this cycle. Every kind of lever is described by
 * these same terms, so nothing outside this package tells the kinds apart. {@link Levers} lists
 * them.
 *
 * @param price the MW of redispatch that cost as much as moving it by 1
 * @param forced a move that it must make in this cycle, whatever the plan
 * @param stepping present if it moves by whole steps of 1; its stride is then its mean pace
 * @param saturation present if moving it does nothing for now
 */
public record Lever(
    Lever.Control control,
    Lever.Inputs inputs,
    Lever.Position position,
    Lever.Travel travel,
    double price,
    Lever.Rank rank,
    double forced,
    Optional<Lever.Stepping> stepping,
    Optional<Lever.Saturation> saturation) {
  /** Of a MW of load: more than any redispatch that would do instead. */
  public static final double PRICE_OF_LOAD = 1000;

  /**
   * Which control it is.
   *
   * @param id the same in every cycle of a model, and different from every other lever's
   * @param index of its unit, regulated bus or device
   * @param bus where it acts, which also tells its island
   * @param isPower whether its moves are MW, which other levers must balance
   * @param elements the units or the device that get its set-points
   */
  public record Control(
      int id,
      Move.Kind kind,
      int index,
      int bus,
      boolean isPower,
      Supplier<List<String>> elements) {}

  /** What a move of 1 adds to which of the Jacobian's inputs. */
  @SuppressWarnings("ArrayRecordComponent") // It is never compared.
  public record Inputs(int[] places, double[] weights) {
    static final Inputs NONE = new Inputs(new int[0], new double[0]);

    static Inputs of(int place) {
      return new Inputs(new int[] {place}, new double[] {1});
    }
  }

  /**
   * The rules of a stepped device.
   *
   * @param dailySteps infinite if they are not counted
   * @param loadMw that one step sheds
   * @param readMs when its position was last known to hold
   * @param measuredMs when a reading last came, rather than a heartbeat that vouched for one
   */
  public record Stepping(
      double stepS, double dailySteps, double loadMw, long readMs, long measuredMs) {}

  /**
   * Of a voltage target whose regulators are at a reactive limit. No plan uses it, but it must be
   * taken home.
   *
   * @param gapPu the voltage less the target; at 0 they take hold again
   * @param regulatorBus where their MVAr enter the grid
   */
  public record Saturation(double gapPu, int regulatorBus) {}

  /**
   * How far its ramp lets it go in one cycle, and its range at all. All are at least 0.
   *
   * @param head how much further it gets in any time, since its first step is made at once
   */
  public record Travel(
      double strideDown, double strideUp, double roomDown, double roomUp, double head) {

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
  public record Position(
      double value, double sigma, double delayS, double deadband, double schedule) {}

  /** What it costs to keep a lever away from its schedule, and so which are given back first. */
  public enum Rank {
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

  /** An ordinary one, which moves smoothly. */
  Lever(Control control, Inputs inputs, Position position, Travel travel, double price, Rank rank) {
    this(control, inputs, position, travel, price, rank, 0, Optional.empty(), Optional.empty());
  }

  public int id() {
    return control.id();
  }

  public Move.Kind kind() {
    return control.kind();
  }

  public int bus() {
    return control.bus();
  }

  public boolean isPower() {
    return control.isPower();
  }

  public boolean isStepped() {
    return stepping.isPresent();
  }

  /** Whether a plan makes up for what it does to the reference's MW. AGC does so for the others. */
  public boolean isBalanced() {
    return !isStepped() && (isPower() || rank != Rank.STORE);
  }

  public List<String> elements() {
    return control.elements().get();
  }

  public Lever with(Travel otherTravel, double otherPrice) {
    return new Lever(
        control, inputs, position, otherTravel, otherPrice, rank, forced, stepping, saturation);
  }

  /** As one whose MW the reference takes up, so that no other lever must balance them. */
  public Lever unbalanced() {
    return new Lever(
        new Control(id(), kind(), control.index(), bus(), false, control.elements()),
        inputs,
        position,
        travel,
        price,
        rank,
        forced,
        stepping,
        saturation);
  }

  /**
   * With only its own effect. That of a load otherwise includes AGC's answer, which comes later.
   */
  public Lever beforeAgc() {
    return rank == Rank.LOAD
        ? new Lever(
            control,
            Inputs.of(inputs.places()[0]),
            position,
            travel,
            price,
            rank,
            forced,
            stepping,
            saturation)
        : this;
  }

  /**
   * What moving it by 1 does to a quantity, given that quantity's gradient by the Jacobian's
   * inputs.
   */
  public double effect(double[] gradient) {
    double sum = 0;
    for (int i = 0; i < inputs.places().length; i++) {
      sum += inputs.weights()[i] * gradient[inputs.places()[i]];
    }
    return sum;
  }

  /** Adds a move to a vector of the Jacobian's inputs. */
  public void addTo(double[] vector, double change) {
    for (int i = 0; change != 0 && i < inputs.places().length; i++) {
      vector[inputs.places()[i]] += inputs.weights()[i] * change;
    }
  }

  /** Adds a move to the record of what was commanded. */
  public void addTo(Step step, double change) {
    if (saturation.isEmpty()) {
      step.of(kind()).put(control.index(), change);
    }
  }

  /** A move, for each element that makes it. Its set-point is further on by the lead. */
  public List<Move> moves(double change, double lead, List<Effect> effects) {
    return elements().stream()
        .map(
            element -> new Move(element, kind(), change, position.value() + change + lead, effects))
        .toList();
  }

  /** Its elements, as held back by their range or else by their ramp. */
  public Stream<Restraint> restraints(boolean byRange) {
    Restraint.Kind what =
        switch (kind()) {
          case ACTIVE_POWER -> byRange ? Restraint.Kind.MW_RANGE : Restraint.Kind.RAMP;
          case VOLTAGE -> byRange ? Restraint.Kind.VOLTAGE_RANGE : Restraint.Kind.VOLTAGE_RAMP;
          case DEVICE -> byRange ? Restraint.Kind.DEVICE_RANGE : Restraint.Kind.DEVICE_PACE;
        };
    return elements().stream().map(element -> new Restraint(element, what));
  }
}
