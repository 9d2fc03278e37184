package io.gridloop.lab.bench;

import io.gridloop.console.Words;
import io.gridloop.control.Cycle;
import io.gridloop.control.Deadline;
import io.gridloop.control.Settings;
import io.gridloop.grid.Grid;
import io.gridloop.job.Failure;
import io.gridloop.scada.GridRecords;
import io.gridloop.schemas.avro.AgcCommand;
import io.gridloop.schemas.avro.Measurement;
import io.gridloop.simulator.plant.Plant;
import io.gridloop.simulator.scenario.Event;
import io.gridloop.streams.store.GridSession;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Successive cycles of a closed loop, with each decision as a step that can be timed. The incident
 * starts again once it is over. Every two minutes it does so with a newly published model, so that
 * nothing is carried over.
 */
final class DecisionLoop implements AutoCloseable {
  static final int MAX_CYCLES = 30;

  private static final int CYCLE_S = 4;
  private static final Duration PAUSE = Duration.ofMinutes(20);

  private final Grid grid;
  private final GridSession controller;
  private final String spareBranch;
  private Plant plant;
  private Instant time = BenchGrids.START;
  private int cycles;
  private @Nullable AgcCommand command;

  /** The grid must have violations. */
  DecisionLoop(Grid grid, Settings settings) {
    this.grid = grid;
    plant = BenchGrids.solved(grid);
    spareBranch = spareBranch();
    controller = new GridSession(settings);
  }

  /** A lightly loaded branch in a mesh, whose opening changes the topology and little else. */
  private String spareBranch() {
    return IntStream.range(0, grid.branches().size())
        .filter(b -> grid.isLive(b) && plant.point().flowMva(2 * b) > 1)
        .boxed()
        .sorted(Comparator.comparingDouble(b -> plant.point().flowMva(2 * b)))
        .filter(
            b -> {
              Grid opened = grid.switched(grid.branches().get(b).id(), false);
              return opened.islandOf(grid.busOfEnd(2 * b))
                  == opened.islandOf(grid.busOfEnd(2 * b + 1));
            })
        .map(b -> grid.branches().get(b).id())
        .findFirst()
        .orElseThrow(() -> new Failure("this grid has no branch that can open without an island"));
  }

  /**
   * Runs the plant up to the next scan, and feeds that but for its last record. Returns the rest:
   * closing the window, and deciding.
   *
   * @param switching whether a branch also opens or closes in the part that is returned
   */
  Runnable next(boolean switching) {
    runPlant();
    boolean closing = !plant.grid().element(spareBranch).inService();
    if (switching) {
      plant.apply(new Event.Switch(0, spareBranch, closing));
      solve();
    }
    Instant now = time;
    List<Measurement> scan = new ArrayList<>(BenchGrids.scan(plant, now));
    // The last record must be one that the window waits for.
    Measurement last =
        scan.remove(
            IntStream.range(0, scan.size())
                .filter(i -> grid.isLiveHub(grid.ordinalOf(scan.get(i).getSource())))
                .findFirst()
                .orElseThrow());
    scan.forEach(record -> controller.accept(record, now.toEpochMilli()));
    return () -> {
      if (switching) {
        controller.accept(GridRecords.switching(spareBranch, closing, now), now.toEpochMilli());
      }
      controller.accept(last, now.toEpochMilli());
      GridSession.Output output =
          controller.poll(Cycle.Delivery.CLOSED_LOOP, Deadline.NONE).orElseThrow();
      command = output.command().orElse(null);
      if (output.decision().getHoldReason() != null) {
        throw new Failure("the benchmark's controller holds: " + Words.line(output.decision()));
      }
    };
  }

  private void runPlant() {
    time = time.plusSeconds(CYCLE_S);
    if (command != null) {
      plant.obey(command);
      for (int second = 0; second < CYCLE_S; second++) {
        plant.advance(CYCLE_S * (cycles - 1) + second);
        solve();
      }
    }
    boolean newModel = cycles % MAX_CYCLES == 0;
    if (newModel) {
      restart(grid);
      GridRecords.model(grid, "bench", time)
          .forEach(part -> controller.accept(part, time.toEpochMilli()));
    } else if (command == null || plant.objective() == 0) {
      // The controller sees the quiet grid, as it would between two incidents. Without a pause, it
      // would take their jumps for wandering load.
      time = time.plus(PAUSE);
      BenchGrids.scan(plant, time)
          .forEach(record -> controller.accept(record, time.toEpochMilli()));
      controller.poll(Cycle.Delivery.OFF, Deadline.NONE);
      time = time.plusSeconds(CYCLE_S);
      restart(grid.switched(spareBranch, plant.grid().element(spareBranch).inService()));
    }
    cycles++;
  }

  private void restart(Grid switched) {
    plant.close();
    plant = BenchGrids.solved(switched);
  }

  private void solve() {
    plant
        .solve()
        .ifPresent(
            cause -> {
              throw new Failure("the plant collapsed: " + cause);
            });
  }

  @Override
  public void close() {
    plant.close();
    controller.close();
  }
}
