package io.gridloop.simulator.scenario;

import io.gridloop.grid.Grid;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * A grid, what happens to it, and how it is observed.
 *
 * @param grid with the scenario's limits and ramps laid over the case
 * @param events in order of time
 * @param stopAfterClearS ends the run once the grid has been secure for so long after its last
 *     event
 * @param controller control settings by key, which the simulator only passes on
 * @param recordEveryS thins the files that have rows for each second
 */
public record Scenario(
    String name,
    Grid grid,
    int durationS,
    Physics physics,
    List<Event> events,
    Reporting reporting,
    Faults faults,
    Equipment equipment,
    int stopAfterClearS,
    Optional<Instant> startTime,
    Map<String, String> controller,
    Optional<ScheduleFile> schedule,
    int recordEveryS) {
  public static final int NEVER = Integer.MAX_VALUE;

  /**
   * How the plant behaves.
   *
   * @param dynamics present for a simulation with frequency
   * @param loadSwing the amplitude of the daily load curve, as a share of the load
   */
  public record Physics(
      boolean reactiveLimits, int agcPeriodS, Optional<Dynamics> dynamics, double loadSwing) {}

  /** The paper's K_S, T_S, D^f, R^f and K^a. */
  public record Dynamics(
      double gainHzPerMw,
      double timeConstantS,
      double dampingMwPerHz,
      double droopHzPerMw,
      double agcGainMw) {
    public static final Dynamics PAPER = new Dynamics(0.05, 10, 20, 0.005, 80);
  }

  /**
   * How SCADA reports.
   *
   * @param heartbeatS 0 for a source that reports every value in every scan
   */
  public record Reporting(
      boolean recordPerScan, double deadbandMva, double deadbandPu, int heartbeatS) {
    public static final Reporting EVERY_ELEMENT = new Reporting(false, 0, 0, 0);
  }

  /** A static run with no events, no faults and no reactive limits, as in the paper. */
  public static Scenario of(String name, Grid grid, int durationS) {
    return new Scenario(
        name,
        grid,
        durationS,
        new Physics(false, 3, Optional.empty(), 0),
        List.of(),
        Reporting.EVERY_ELEMENT,
        Faults.NONE,
        Equipment.IDEAL,
        NEVER,
        Optional.empty(),
        Map.of(),
        Optional.empty(),
        1);
  }

  public Scenario withGrid(Grid value) {
    return new Scenario(
        name,
        value,
        durationS,
        physics,
        events,
        reporting,
        faults,
        equipment,
        stopAfterClearS,
        startTime,
        controller,
        schedule,
        recordEveryS);
  }

  public Scenario withEvents(List<Event> value) {
    return new Scenario(
        name,
        grid,
        durationS,
        physics,
        value,
        reporting,
        faults,
        equipment,
        stopAfterClearS,
        startTime,
        controller,
        schedule,
        recordEveryS);
  }

  public Scenario withPhysics(Physics value) {
    return new Scenario(
        name,
        grid,
        durationS,
        value,
        events,
        reporting,
        faults,
        equipment,
        stopAfterClearS,
        startTime,
        controller,
        schedule,
        recordEveryS);
  }

  public Scenario withTelemetry(Reporting newReporting, Faults newFaults) {
    return new Scenario(
        name,
        grid,
        durationS,
        physics,
        events,
        newReporting,
        newFaults,
        equipment,
        stopAfterClearS,
        startTime,
        controller,
        schedule,
        recordEveryS);
  }

  public Scenario withEquipment(Equipment value) {
    return new Scenario(
        name,
        grid,
        durationS,
        physics,
        events,
        reporting,
        faults,
        value,
        stopAfterClearS,
        startTime,
        controller,
        schedule,
        recordEveryS);
  }

  public Scenario lasting(int newDurationS, int newStopAfterClearS) {
    return new Scenario(
        name,
        grid,
        newDurationS,
        physics,
        events,
        reporting,
        faults,
        equipment,
        newStopAfterClearS,
        startTime,
        controller,
        schedule,
        recordEveryS);
  }
}
