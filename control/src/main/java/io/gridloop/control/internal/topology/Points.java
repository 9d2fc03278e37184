package io.gridloop.control.internal.topology;

import io.gridloop.control.Telemetry.Signal;
import io.gridloop.grid.Grid;
import java.util.Arrays;
import java.util.List;

/**
 * Numbers every <em>point</em> of a model: every pair of an element and a signal that it can have.
 */
public final class Points {
  private static final List<Signal> OF_BUS = List.of(Signal.V_PU, Signal.P_MW, Signal.Q_MVAR);
  private static final List<Signal> OF_BRANCH =
      List.of(
          Signal.P_FROM_MW,
          Signal.Q_FROM_MVAR,
          Signal.P_TO_MW,
          Signal.Q_TO_MVAR,
          Signal.IN_SERVICE);
  private static final List<Signal> OF_UNIT =
      List.of(Signal.P_MW, Signal.Q_MVAR, Signal.V_TARGET_PU, Signal.IN_SERVICE);

  private static final List<Signal> OF_DEVICE =
      List.of(Signal.POSITION, Signal.STORED_MWH, Signal.SCHEDULE);

  public static final int NONE = -1;

  private final Grid model;
  private final int buses;
  private final int branches;
  private final int firstOfBranches;
  private final int firstOfUnits;
  private final int frequency;

  /**
   * The schedules and the devices come last, since stored journals hold the numbers of the others.
   */
  private final int firstOfDevices;

  private final int elements;

  public Points(Grid model) {
    this.model = model;
    buses = model.buses().size();
    branches = model.branches().size();
    firstOfBranches = 3 * buses;
    firstOfUnits = firstOfBranches + 5 * branches;
    frequency = firstOfUnits + 4 * model.generators().size();
    firstOfDevices = frequency + 1 + model.generators().size();
    elements = buses + branches + model.generators().size();
  }

  public int size() {
    return position(model.devices().size());
  }

  /** The element's ordinal in the model, with the devices after all others, or -1. */
  public int ordinalOf(String element) {
    int ordinal = model.ordinalOf(element);
    return ordinal >= 0 || model.devices().indexOf(element) < 0
        ? ordinal
        : elements + model.devices().indexOf(element);
  }

  /** {@link #NONE} if that kind of element has no such signal. */
  public int of(int ordinal, Signal signal) {
    if (ordinal >= elements) {
      return OF_DEVICE.contains(signal)
          ? position(ordinal - elements) + OF_DEVICE.indexOf(signal)
          : NONE;
    }
    int branch = ordinal - buses;
    int unit = branch - branches;
    boolean isBus = branch < 0;
    boolean isUnit = unit >= 0;
    boolean isBranch = !isBus && !isUnit;
    return switch (signal) {
      case V_PU -> isBus ? voltage(ordinal) : NONE;
      case P_FROM_MW -> isBranch ? flowMw(2 * branch) : NONE;
      case Q_FROM_MVAR -> isBranch ? flowMvar(2 * branch) : NONE;
      case P_TO_MW -> isBranch ? flowMw(2 * branch + 1) : NONE;
      case Q_TO_MVAR -> isBranch ? flowMvar(2 * branch + 1) : NONE;
      case P_MW -> isBus ? loadMw(ordinal) : isUnit ? outputMw(unit) : NONE;
      case Q_MVAR -> isBus ? loadMvar(ordinal) : isUnit ? outputMvar(unit) : NONE;
      case V_TARGET_PU -> isUnit ? target(unit) : NONE;
      case IN_SERVICE -> isBranch ? branchStatus(branch) : isUnit ? unitStatus(unit) : NONE;
      case FREQUENCY_HZ -> frequency;
      case SCHEDULE -> isUnit ? scheduleMw(unit) : NONE;
      case POSITION, STORED_MWH, UNKNOWN -> NONE;
    };
  }

  public int voltage(int bus) {
    return 3 * bus;
  }

  public int loadMw(int bus) {
    return 3 * bus + 1;
  }

  public int loadMvar(int bus) {
    return 3 * bus + 2;
  }

  public int flowMw(int end) {
    return firstOfBranches + 5 * (end / 2) + 2 * (end % 2);
  }

  public int flowMvar(int end) {
    return flowMw(end) + 1;
  }

  public int branchStatus(int branch) {
    return firstOfBranches + 5 * branch + 4;
  }

  public int outputMw(int unit) {
    return firstOfUnits + 4 * unit;
  }

  public int outputMvar(int unit) {
    return outputMw(unit) + 1;
  }

  public int target(int unit) {
    return outputMw(unit) + 2;
  }

  public int unitStatus(int unit) {
    return outputMw(unit) + 3;
  }

  public int scheduleMw(int unit) {
    return frequency + 1 + unit;
  }

  public int position(int device) {
    return firstOfDevices + 3 * device;
  }

  public int storedMwh(int device) {
    return position(device) + 1;
  }

  public int scheduledPosition(int device) {
    return position(device) + 2;
  }

  public int frequency() {
    return frequency;
  }

  /**
   * The ordinal of the element that a point belongs to. Not for the frequency, or those after it.
   */
  public int ordinalAt(int point) {
    return point < firstOfBranches
        ? point / 3
        : point < firstOfUnits
            ? buses + (point - firstOfBranches) / 5
            : buses + branches + (point - firstOfUnits) / 4;
  }

  public Signal signalAt(int point) {
    return point < firstOfBranches
        ? OF_BUS.get(point % 3)
        : point < firstOfUnits
            ? OF_BRANCH.get((point - firstOfBranches) % 5)
            : OF_UNIT.get((point - firstOfUnits) % 4);
  }

  /** The same quantity at the other end of a flow's branch. */
  public int otherEnd(int flow) {
    return (flow - firstOfBranches) % 5 < 2 ? flow + 2 : flow - 2;
  }

  /**
   * The points that a full scan of the zone holds, in this version of the grid. The others are
   * optional.
   */
  public boolean[] required(Grid grid) {
    boolean[] required = new boolean[size()];
    for (int bus = 0; bus < buses; bus++) {
      required[voltage(bus)] = grid.isLiveHub(bus) && grid.buses().get(bus).metered();
    }
    for (int branch = 0; branch < branches; branch++) {
      Arrays.fill(
          required,
          flowMw(2 * branch),
          branchStatus(branch),
          grid.isLive(branch) && grid.branches().get(branch).metered());
    }
    for (int unit = 0; unit < grid.generators().size(); unit++) {
      Arrays.fill(
          required,
          outputMw(unit),
          target(unit),
          grid.isRunning(unit) && grid.generators().get(unit).metered());
    }
    for (int device = 0; device < grid.devices().size(); device++) {
      required[position(device)] = grid.devices().get(device).terms().controllable();
    }
    return required;
  }

  /** For each point here, the one with the same element id and signal in another model, or NONE. */
  public int[] counterpartsIn(Points other) {
    int[] counterparts = new int[size()];
    for (int ordinal = 0; ordinal < elements + model.devices().size(); ordinal++) {
      int there =
          other.ordinalOf(
              ordinal < elements
                  ? model.element(ordinal).id()
                  : model.devices().get(ordinal - elements).id());
      for (Signal signal : Signal.values()) {
        if (of(ordinal, signal) != NONE) {
          counterparts[of(ordinal, signal)] = there < 0 ? NONE : other.of(there, signal);
        }
      }
    }
    counterparts[frequency] = other.frequency;
    return counterparts;
  }
}
