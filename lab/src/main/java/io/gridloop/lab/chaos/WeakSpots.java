package io.gridloop.lab.chaos;

import static java.util.Objects.requireNonNull;

import io.gridloop.control.Settings;
import io.gridloop.lab.loop.Runs;
import io.gridloop.schemas.avro.Effect;
import io.gridloop.schemas.avro.Move;
import io.gridloop.schemas.avro.MoveKind;
import io.gridloop.simulator.scenario.Event;
import io.gridloop.simulator.scenario.Scenario;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;

/**
 * Where a fault hurts a scenario most.
 *
 * @param busiestBranch the most loaded after its last event
 * @param usefulUnits by the relief that their MW give on the ideal plant, the greatest first
 */
public record WeakSpots(String busiestBranch, List<String> usefulUnits) {
  public static WeakSpots of(Scenario scenario, Settings settings) {
    List<String> busiest = new ArrayList<>(List.of(""));
    Map<String, Double> relief = new TreeMap<>();
    int lastEventS = scenario.events().stream().mapToInt(Event::atS).max().orElse(0);
    Runs.direct(
        scenario,
        settings,
        (second, plant, decisions) -> {
          if (second == lastEventS) {
            IntStream.range(0, plant.grid().branches().size())
                .boxed()
                .max(Comparator.comparingDouble(plant::overloadMva))
                .ifPresent(b -> busiest.set(0, plant.grid().branches().get(b).id()));
          }
          decisions.stream()
              .flatMap(decision -> decision.getMoves().stream())
              .filter(move -> move.getKind() == MoveKind.ACTIVE_POWER)
              .forEach(move -> relief.merge(move.getGenerator(), reliefOf(move), Double::sum));
        });
    return new WeakSpots(
        busiest.get(0),
        relief.keySet().stream()
            .sorted(Comparator.comparingDouble(unit -> -requireNonNull(relief.get(unit))))
            .toList());
  }

  private static double reliefOf(Move move) {
    return Math.abs(move.getStep())
        * move.getEffects().stream().mapToDouble(Effect::getRelief).sum();
  }
}
