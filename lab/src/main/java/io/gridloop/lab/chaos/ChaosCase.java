package io.gridloop.lab.chaos;

import io.gridloop.grid.Bus;
import io.gridloop.simulator.scenario.Equipment;
import io.gridloop.simulator.scenario.Faults;
import io.gridloop.simulator.scenario.Scenario;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;

/** One kind of trouble that the chaos study lays over a scenario. */
public enum ChaosCase {
  NONE("no fault"),
  LOSS("30 % of measurements lost"),
  DOUBLES("10 % of measurements doubled"),
  DELAY("measurements up to 6 s late"),
  COMMAND_LOSS("10 % of commands lost"),
  COMMAND_DISORDER("commands doubled and up to 10 s late"),
  SUSCEPTANCE("20 % susceptance error"),
  ALL_AT_ONCE("loss, doubles, delay, command loss and susceptance error at once"),
  NOISE("0.5 % flow noise and 0.001 pu voltage noise"),
  STALE_BRANCH("a stale branch in every scan"),
  BY_EXCEPTION("reporting by exception: 0.5 MVA, a heartbeat every 4 s"),
  SLOW_HEARTBEAT("reporting by exception: 0.5 MVA, a heartbeat every 12 s"),
  TOPOLOGY_LOST("switching records lost"),
  TOPOLOGY_LATE("switching records up to 30 s late"),
  BLACKOUT("all sources silent for 40 s"),
  PARTIAL_BLACKOUT("a tenth of the sources silent for 40 s"),
  STUCK("a flow stuck for good"),
  GROSS_ERROR("a flow five times too large for 40 s"),
  SKEW("a tenth of the clocks 30 s fast"),
  LATE_UNITS("set-points act 8 s late"),
  LAGGING_UNITS("units lag by 15 s"),
  UNIT_DEADBAND("units ignore changes under 0.5 MW"),
  STUCK_UNITS("the two most useful units never follow"),
  OLD_VALUES("values are 4 s older than their stamps"),
  COARSE_METERS("meters resolve 1 MW and 0.0025 pu"),
  BIASED_METERS("each meter has a fixed error: sigma 1 %, and 0.002 pu"),
  SPARSE_METERS("from-ends, voltages and units' MW only, with 0.5 % and 0.001 pu of noise"),
  WANDERING_LOADS("loads wander by 0.2 % a scan"),
  POOR_PLANT(
      "late, lagging, deadband, a stuck unit, coarse, biased, noisy, wandering and reactive limits"
          + " at once"),
  TYPICAL_PLANT("the preset typical");

  private static final Faults.Link CLEAN = Faults.Link.PERFECT;
  private static final int FROM_S = 8;
  private static final int UNTIL_S = 48;

  final String description;

  ChaosCase(String description) {
    this.description = description;
  }

  public Scenario over(Scenario scenario, long seed, WeakSpots spots) {
    String busiestBranch = spots.busiestBranch();
    List<String> buses = new ArrayList<>(scenario.grid().buses().stream().map(Bus::id).toList());
    Collections.shuffle(buses, new Random(seed));
    Set<String> tenth = Set.copyOf(buses.subList(0, Math.max(1, buses.size() / 10)));
    List<Faults.Scheduled> schedule =
        switch (this) {
          case BLACKOUT ->
              List.of(new Faults.Scheduled(FROM_S, UNTIL_S, new Faults.Blackout(Set.of())));
          case PARTIAL_BLACKOUT ->
              List.of(new Faults.Scheduled(FROM_S, UNTIL_S, new Faults.Blackout(tenth)));
          case STUCK ->
              List.of(
                  new Faults.Scheduled(
                      FROM_S, Scenario.NEVER, new Faults.Stuck(busiestBranch, "p_from_mw")));
          case GROSS_ERROR ->
              List.of(
                  new Faults.Scheduled(
                      FROM_S, UNTIL_S, new Faults.GrossError(busiestBranch, "p_to_mw", 5, 0)));
          case SKEW ->
              List.of(new Faults.Scheduled(FROM_S, Scenario.NEVER, new Faults.Skew(tenth, 30)));
          default -> List.of();
        };
    Faults.Link measurements =
        new Faults.Link(has(LOSS) ? 0.3 : 0, has(DOUBLES) ? 0.1 : 0, has(DELAY) ? 6 : 0);
    Faults.Link commands =
        this == COMMAND_DISORDER
            ? new Faults.Link(0, 0.3, 10)
            : new Faults.Link(has(COMMAND_LOSS) ? 0.1 : 0, 0, 0);
    Faults.Link switchings =
        this == TOPOLOGY_LOST
            ? new Faults.Link(1, 0, 0)
            : this == TOPOLOGY_LATE ? new Faults.Link(0, 0, 30) : CLEAN;
    Scenario.Reporting reporting =
        this == BY_EXCEPTION || this == SLOW_HEARTBEAT
            ? new Scenario.Reporting(false, 0.5, 0.0005, this == BY_EXCEPTION ? 4 : 12)
            : scenario.reporting();
    Scenario.Physics physics = scenario.physics();
    return scenario
        .withEquipment(equipment(spots.usefulUnits()))
        .withPhysics(
            new Scenario.Physics(
                physics.reactiveLimits() || this == POOR_PLANT,
                physics.agcPeriodS(),
                physics.dynamics(),
                physics.loadSwing()))
        .withTelemetry(
            reporting,
            new Faults(
                seed,
                measurements,
                commands,
                switchings,
                this == STALE_BRANCH ? 1 : 0,
                has(SUSCEPTANCE) ? 0.2 : 0,
                this == NOISE ? 0.005 : 0,
                this == NOISE ? 0.001 : 0,
                schedule));
  }

  private Equipment equipment(List<String> usefulUnits) {
    boolean noisy = ails(SPARSE_METERS);
    return this == TYPICAL_PLANT
        ? Equipment.TYPICAL
        : new Equipment(
            new Equipment.Unit(
                ails(LATE_UNITS) ? 8 : 0,
                ails(LAGGING_UNITS) ? 15 : 0,
                ails(UNIT_DEADBAND) ? 0.5 : 0,
                true),
            usefulUnits.stream()
                .limit(this == STUCK_UNITS ? 2 : this == POOR_PLANT ? 1 : 0)
                .collect(Collectors.toMap(id -> id, id -> Equipment.Unit.STUCK)),
            new Equipment.Meters(
                this == OLD_VALUES ? 4 : 0,
                ails(COARSE_METERS) ? 1 : 0,
                ails(COARSE_METERS) ? 0.0025 : 0,
                ails(BIASED_METERS) ? 0.01 : 0,
                ails(BIASED_METERS) ? 0.002 : 0,
                noisy ? 0.005 : 0,
                noisy ? 0.001 : 0,
                this == SPARSE_METERS),
            Map.of(),
            ails(WANDERING_LOADS) ? 0.002 : 0);
  }

  private boolean ails(ChaosCase ingredient) {
    return this == ingredient || this == POOR_PLANT;
  }

  private boolean has(ChaosCase ingredient) {
    return this == ingredient || this == ALL_AT_ONCE;
  }
}
