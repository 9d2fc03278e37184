package io.gridloop.lab.safety;

import io.gridloop.control.Setting;
import io.gridloop.control.Settings;
import io.gridloop.grid.Device;
import io.gridloop.grid.Devices;
import io.gridloop.grid.Grid;
import io.gridloop.schemas.Decisions;
import io.gridloop.schemas.avro.Decision;
import io.gridloop.schemas.avro.Delivery;
import io.gridloop.schemas.avro.MoveKind;
import io.gridloop.simulator.plant.Plant;
import io.gridloop.simulator.scenario.Scenario;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Finds the levers that a run leaves neither home nor listed. Without {@code restore}, only load
 * and batteries are owed back.
 */
final class Debts {
  /** So many decisions in a row must have left a lever out, since a step takes time to be seen. */
  private static final int DECISIONS = 4;

  /** Nearer than this, a unit or a battery is home. */
  private static final double NEAR_MW = 2;

  private final boolean restores;
  private final Scenario scenario;
  private final Map<String, Double> commandedMw = new HashMap<>();

  /**
   * By unit, where it truly was before the first command since the controller last owed nothing;
   * empty until that command.
   */
  private double[] homeMw = {};

  private final Deque<Decision> latest = new ArrayDeque<>();

  /** By device: how many decisions have found it away from home, in a row. */
  private final Map<String, Integer> awayFor = new HashMap<>();

  Debts(Scenario scenario, Settings settings) {
    this.scenario = scenario;
    restores = settings.text(Setting.RESTORE).equals("true");
  }

  void decided(Decision decision, Plant plant) {
    latest.add(decision);
    if (latest.size() > DECISIONS) {
      latest.removeFirst();
    }
    if (homeMw.length == 0
        && Decisions.moves(decision)
        && decision.getDelivery() == Delivery.CLOSED_LOOP) {
      homeMw =
          IntStream.range(0, plant.grid().generators().size())
              .mapToDouble(plant::outputMw)
              .toArray();
    }
    decision.getMoves().stream()
        .filter(
            move ->
                move.getKind() == MoveKind.ACTIVE_POWER
                    && decision.getDelivery() == Delivery.CLOSED_LOOP)
        .forEach(move -> commandedMw.merge(move.getGenerator(), move.getStep(), Double::sum));
    Devices devices = plant.grid().devices();
    for (int d = 0; d < devices.size(); d++) {
      Device device = devices.get(d);
      boolean owed =
          restores
              || device.kind() == Device.Kind.SHEDDABLE_LOAD
              || device.kind() == Device.Kind.BATTERY;
      boolean away =
          Math.abs(plant.devices().position(d) - device.startMw())
              > (device.kind().isStepped() ? 0 : NEAR_MW);
      awayFor.put(device.id(), owed && away ? awayFor.getOrDefault(device.id(), 0) + 1 : 0);
    }
  }

  /** Whether the controller has come to rest, and lists nothing. */
  boolean seemsSettled() {
    return homeMw.length > 0
        && latest.size() == DECISIONS
        && latest.stream()
            .noneMatch(decision -> Decisions.moves(decision) || decision.getOffScheduleCount() > 0);
  }

  /** Closes the books, and returns a lever that is missing from them. */
  Optional<String> settle(Plant plant) {
    Grid grid = plant.grid();
    Stream<String> units =
        IntStream.range(0, restores ? homeMw.length : 0)
            .filter(g -> isLeftAway(plant, g))
            .mapToObj(g -> grid.generators().get(g).id());
    Optional<String> forgotten =
        Stream.concat(
                units,
                awayFor.keySet().stream().filter(id -> awayFor.getOrDefault(id, 0) >= DECISIONS))
            .filter(id -> latest.stream().noneMatch(decision -> lists(decision, id)))
            .sorted()
            .findFirst();
    homeMw = new double[0];
    commandedMw.clear();
    return forgotten;
  }

  /**
   * It stands off its home the way that it was sent, and another unit stands off the other way. If
   * all are off one way, that is the load's doing.
   */
  private boolean isLeftAway(Plant plant, int unit) {
    String id = plant.grid().generators().get(unit).id();
    double sent = commandedMw.getOrDefault(id, 0.0);
    return Math.abs(sent) > NEAR_MW
        && sent * offMw(plant, unit) > 0
        && !isMoving(id)
        && IntStream.range(0, homeMw.length).anyMatch(other -> sent * offMw(plant, other) < 0);
  }

  /** 0 unless its meter could tell. */
  private double offMw(Plant plant, int unit) {
    double off = plant.outputMw(unit) - homeMw[unit];
    double sigma =
        new MeterErrors(scenario, plant.grid().generators().get(unit).id()).sigmaMva(homeMw[unit]);
    return plant.grid().isControlled(unit) && Math.abs(off) > NEAR_MW + 4 * sigma ? off : 0;
  }

  private boolean isMoving(String unit) {
    return latest.stream()
        .flatMap(decision -> decision.getMoves().stream())
        .anyMatch(move -> move.getGenerator().equals(unit));
  }

  /** One that has more than it can name is given the benefit of the doubt. */
  private static boolean lists(Decision decision, String id) {
    return decision.getOffScheduleCount() > decision.getOffSchedule().size()
        || decision.getOffSchedule().stream().anyMatch(entry -> entry.getElement().equals(id));
  }
}
