package io.gridloop.lab.bench;

import io.gridloop.control.Settings;
import io.gridloop.grid.Grid;
import io.gridloop.job.Progress;
import io.gridloop.job.Terminal;
import io.gridloop.lab.loop.DirectLink;
import io.gridloop.lab.loop.Runs;
import io.gridloop.lab.loop.ScratchCluster;
import io.gridloop.replay.ReplayLeader;
import io.gridloop.schemas.Topics;
import io.gridloop.simulator.scenario.Faults;
import io.gridloop.simulator.scenario.Scenario;
import io.gridloop.simulator.scenario.ScenarioFile;
import io.gridloop.streams.client.Connection;
import io.gridloop.streams.client.TopicSetup;
import io.gridloop.streams.records.Publisher;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.concurrent.atomic.AtomicLong;

/** A secure grid's days on the live topics: a load curve, and outages. */
record RecordedHistory(Connection live, long violatedCycles, Path folder) {
  private static final String GRID = "bench";

  /**
   * Runs the grid in closed loop, and writes what it measures to a deployment of its own.
   *
   * @param wholeScans one record for each scan, or else one for each element
   */
  static RecordedHistory record(
      Terminal terminal, ScratchCluster scratchCluster, Grid grid, int scans, boolean wholeScans) {
    Connection live =
        scratchCluster
            .connection()
            .withTopics(new Topics((wholeScans ? "scans-" : "elements-") + scans));
    TopicSetup.ensure(live, 1);
    int durationS = 4 * (scans - 1);
    Scenario scenario =
        Scenario.of(GRID, grid, durationS)
            .withPhysics(new Scenario.Physics(false, 3, Optional.empty(), 0.05))
            .withEvents(ScenarioFile.randomOutages(grid, durationS, 12, 600, 1))
            .withTelemetry(new Scenario.Reporting(wholeScans, 0, 0, 0), Faults.NONE);
    AtomicLong violated = new AtomicLong();
    try (Publisher publisher = new Publisher(live);
        DirectLink controller = new DirectLink(Settings.DEFAULTS);
        Progress progress = new Progress(terminal, "recording")) {
      Runs.unpaced(scenario, Settings.DEFAULTS)
          .run(
              (now, changes, measurements) -> {
                if (!changes.isEmpty()) {
                  publisher.flush();
                  changes.forEach(change -> publisher.send(GRID, change, now));
                  publisher.flush();
                }
                measurements.forEach(measurement -> publisher.send(GRID, measurement, now));
                return controller.exchange(now, changes, measurements);
              },
              (second, plant, decisions) -> {
                violated.addAndGet(
                    decisions.stream()
                        .filter(decision -> !decision.getViolations().isEmpty())
                        .count());
                progress.show(second, durationS);
                terminal.stop().check();
              });
      publisher.flush();
    }
    return new RecordedHistory(live, violated.get(), scratchCluster.folder("replay"));
  }

  /**
   * Does all that {@code replay --from} does, without printing. Returns how many slices were done
   * again.
   */
  int replay(Terminal terminal, String job, int threads) {
    return new ReplayLeader(
            terminal.quiet(),
            live,
            false,
            job,
            List.of(Settings.DEFAULTS),
            OptionalInt.empty(),
            threads,
            folder)
        .lead(Instant.EPOCH, Instant.now().plusSeconds(1), Duration.ZERO, List.of(GRID));
  }
}
