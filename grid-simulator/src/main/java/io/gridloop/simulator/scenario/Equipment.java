package io.gridloop.simulator.scenario;

import java.util.Map;

/**
 * How the plant's units, meters and loads fall short of the ideal. The controller is told none of
 * it.
 *
 * @param units for every unit that {@code byUnit} does not name
 * @param meters for every element that {@code byElement} does not name
 * @param loadWander sigma of each load's relative change from one scan to the next
 */
public record Equipment(
    Unit units,
    Map<String, Unit> byUnit,
    Meters meters,
    Map<String, Meters> byElement,
    double loadWander) {
  public static final Equipment IDEAL =
      new Equipment(Unit.PROMPT, Map.of(), Meters.EXACT, Map.of(), 0);

  /** Thermal units behind a telecontrol link, and instrument transformers of class 0.5. */
  public static final Equipment TYPICAL =
      new Equipment(
          new Unit(4, 10, 0.3, true),
          Map.of(),
          new Meters(2, 0.1, 0.0005, 0.003, 0.001, 0.002, 0.0005, false),
          Map.of(),
          0.0005);

  /**
   * How a unit answers a set-point.
   *
   * @param lagS the time constant of its approach, within its ramp
   * @param deadbandMw it ignores a set-point that is nearer than this to its output
   */
  public record Unit(int delayS, double lagS, double deadbandMw, boolean follows) {
    public static final Unit PROMPT = new Unit(0, 0, 0, true);
    public static final Unit STUCK = new Unit(0, 0, 0, false);
  }

  /**
   * How an element's meters show a value. Errors of MW and MVAr are relative, and all are sigmas.
   *
   * @param ageS how much older a value is than its stamp
   * @param bias each meter's own, for good
   * @param sparse whether only from-ends, voltages and units' MW are reported
   */
  public record Meters(
      int ageS,
      double resolutionMw,
      double resolutionPu,
      double bias,
      double biasPu,
      double noise,
      double noisePu,
      boolean sparse) {
    public static final Meters EXACT = new Meters(0, 0, 0, 0, 0, 0, 0, false);
  }

  public Unit ofUnit(String id) {
    return byUnit.getOrDefault(id, units);
  }

  public Meters metersOf(String element) {
    return byElement.getOrDefault(element, meters);
  }
}
