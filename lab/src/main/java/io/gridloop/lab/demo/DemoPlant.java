package io.gridloop.lab.demo;

import io.gridloop.console.DemoControls;
import io.gridloop.grid.Grid;
import io.gridloop.grid.InputException;
import io.gridloop.simulator.Simulation;
import io.gridloop.simulator.plant.Plant;
import io.gridloop.simulator.plant.PowerFlow;
import io.gridloop.simulator.scenario.Scenario;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Lets the console's visitor reach the demo's plant, but not collapse it. */
final class DemoPlant implements DemoControls {
  private final Scenario scenario;
  private final Map<String, Boolean> requested = new HashMap<>();
  private @Nullable Simulation simulation;
  private Grid grid;
  private double dropShare;

  DemoPlant(Scenario scenario) {
    this.scenario = scenario;
    grid = scenario.grid();
  }

  synchronized void attach(Simulation running) {
    simulation = running;
  }

  /** Call each second with the plant's grid, at its present outputs. */
  synchronized void saw(Plant plant) {
    grid =
        plant
            .grid()
            .with(
                IntStream.range(0, grid.generators().size())
                    .mapToObj(g -> plant.grid().generators().get(g).withOutputMw(plant.outputMw(g)))
                    .toList());
    requested
        .entrySet()
        .removeIf(request -> grid.element(request.getKey()).inService() == request.getValue());
  }

  @Override
  public synchronized Optional<String> switchElement(String element, boolean inService) {
    if (simulation == null) {
      return Optional.of("the plant has not started");
    }
    try {
      Grid after = grid;
      for (Map.Entry<String, Boolean> request : requested.entrySet()) {
        after = after.switched(request.getKey(), request.getValue());
      }
      try (PowerFlow trial =
          new PowerFlow(after.switched(element, inService), scenario.physics().reactiveLimits())) {
        Optional<String> collapse = trial.solve();
        if (collapse.isEmpty()) {
          requested.put(element, inService);
          simulation.request(element, inService);
        }
        return collapse.map(cause -> "the grid would collapse (" + cause + ")");
      }
    } catch (InputException e) {
      return Optional.ofNullable(e.getMessage());
    }
  }

  @Override
  public synchronized double dropShare() {
    return dropShare;
  }

  @Override
  public synchronized void setDropShare(double share) {
    if (simulation != null) {
      dropShare = share;
      simulation.requestDrop(share);
    }
  }
}
