package io.gridloop.lab.bench;

import io.gridloop.grid.Generator;
import io.gridloop.grid.Grid;
import io.gridloop.job.Failure;
import io.gridloop.schemas.AvroSerde;
import io.gridloop.schemas.avro.AgcCommand;
import io.gridloop.schemas.avro.SetPoint;
import io.gridloop.simulator.plant.Plant;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The plant's second and Open Load Flow's solve, after the same change, as steps that can be timed.
 */
final class PowerFlowSteps implements AutoCloseable {
  private final Grid grid;
  private final Plant plant;
  private final OpenLoadFlow yardstick;
  private final List<AgcCommand> swings;
  private int plantSteps;
  private int loadFlows;

  /** Every unit of the grid must have its ramps. */
  PowerFlowSteps(Grid grid) {
    this.grid = grid;
    plant = BenchGrids.solved(grid);
    yardstick = new OpenLoadFlow(grid, false);
    swings = List.of(swing(1), swing(-1));
  }

  private AgcCommand swing(int direction) {
    return new AgcCommand(
        0L,
        BenchGrids.START,
        BenchGrids.START,
        IntStream.range(0, grid.generators().size())
            .filter(grid::isControlled)
            .mapToObj(
                g ->
                    new SetPoint(
                        grid.generators().get(g).id(), direction * (g % 2 == 0 ? 1e6 : -1e6), null))
            .toList(),
        AvroSerde.FORMAT_VERSION);
  }

  /** Turns every unit round now and then, and returns one simulated second. */
  Runnable nextPlantStep() {
    plant.obey(swings.get((plantSteps + 2) / 4 % 2));
    int second = plantSteps++;
    return () -> {
      plant.advance(second);
      plant
          .solve()
          .ifPresent(
              cause -> {
                throw new Failure("the plant collapsed: " + cause);
              });
    };
  }

  /** Changes every unit by one second of its ramp, and returns the solve. */
  Runnable nextLoadFlow() {
    int phase = loadFlows++ % 2;
    for (int g = 0; g < grid.generators().size(); g++) {
      Generator unit = grid.generators().get(g);
      if (grid.isControlled(g)) {
        yardstick.dispatch(
            unit.id(),
            unit.outputMw() + phase * (g % 2 == 0 ? 1 : -1) * unit.dispatch().rampUpMwPerS(),
            Double.NaN);
      }
    }
    return yardstick::solve;
  }

  @Override
  public void close() {
    plant.close();
  }
}
