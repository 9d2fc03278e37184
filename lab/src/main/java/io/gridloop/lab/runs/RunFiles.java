package io.gridloop.lab.runs;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.gridloop.console.DecisionLog;
import io.gridloop.grid.Device;
import io.gridloop.grid.Grid;
import io.gridloop.job.CsvFile;
import io.gridloop.job.OutputFiles;
import io.gridloop.schemas.avro.Decision;
import io.gridloop.simulator.Simulation;
import io.gridloop.simulator.plant.Plant;
import io.gridloop.simulator.scenario.Scenario;
import io.gridloop.simulator.scoring.Result;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Writes one run's files as it goes. */
final class RunFiles implements Simulation.Observer, AutoCloseable {

  private final Path folder;
  private final CsvFile generators;
  private final CsvFile timeline;
  private final CsvFile devices;
  private final DecisionLog decisions;
  private final int everyS;

  /** The latest second, if it has not been written. */
  private @Nullable Runnable unwritten;

  private @Nullable Decision lastDecision;

  /**
   * Of decisions, a thinned run keeps the first after each second that is written, and each change
   * of state.
   */
  private boolean decisionDue;

  RunFiles(Path folder, int everyS) {
    this.everyS = everyS;
    devices = new CsvFile(folder.resolve("devices.csv"), List.of("time_s", "device", "value"));
    this.folder = folder;
    generators =
        new CsvFile(
            folder.resolve("generators.csv"),
            List.of("time_s", "generator", "p_mw", "v_target_pu"));
    timeline =
        new CsvFile(
            folder.resolve("timeline.csv"),
            List.of("time_s", "objective", "violations", "slack_imbalance_mw", "frequency_hz"));
    try {
      Files.deleteIfExists(folder.resolve("summary.json"));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    decisions = new DecisionLog(folder);
  }

  @Override
  public void second(int second, Plant plant, List<Decision> decided) {
    boolean due = second % everyS == 0;
    unwritten = due ? null : () -> write(second, plant);
    if (due) {
      write(second, plant);
    }
    decisionDue |= due;
    for (Decision decision : decided) {
      if (everyS == 1
          || decisionDue
          || lastDecision == null
          || lastDecision.getState() != decision.getState()) {
        decisions.add(decision);
      }
      lastDecision = decision;
      decisionDue = false;
    }
  }

  private void write(int second, Plant plant) {
    String time = String.valueOf(second);
    Grid grid = plant.grid();
    for (int d = 0; d < grid.devices().size(); d++) {
      Device device = grid.devices().get(d);
      if (device.terms().controllable()) {
        devices.row(
            time,
            device.id(),
            CsvFile.fixed(plant.devices().position(d), device.kind().isStepped() ? 0 : 6));
      }
    }
    for (int g = 0; g < grid.generators().size(); g++) {
      if (grid.isRunning(g)) {
        generators.row(
            time,
            grid.generators().get(g).id(),
            CsvFile.fixed(plant.outputMw(g), 6),
            CsvFile.fixed(plant.targetPu(g), 8));
      }
    }
    timeline.row(
        time,
        CsvFile.fixed(plant.objective(), 6),
        String.valueOf(plant.violations().size()),
        CsvFile.fixed(plant.imbalanceMw(), 4),
        CsvFile.fixed(plant.frequencyHz().orElse(Double.NaN), 6));
  }

  void summarize(Scenario scenario, String law, Result result) {
    // A plant that has collapsed no longer has the state of its last second.
    if (unwritten != null && result.outcome() != Result.Outcome.COLLAPSED) {
      unwritten.run();
    }
    ObjectNode summary =
        OutputFiles.JSON
            .createObjectNode()
            .put("format_version", 1)
            .put("scenario", scenario.name())
            .put("law", law)
            .put("outcome", result.outcome().key());
    summary.put(
        "cleared_at_s",
        result.clearedAtS().isPresent() ? Integer.valueOf(result.clearedAtS().getAsInt()) : null);
    summary
        .put("mw_moved", OutputFiles.rounded(result.mwMoved()))
        .put("relapses", result.relapses())
        .put("cause", result.cause().isEmpty() ? null : result.cause());
    summary
        .put("ended_at_s", result.endS())
        .put("mw_moved_after", OutputFiles.rounded(result.mwMovedAfter()));
    summary.put(
        "first_estimate_s",
        result.firstEstimateS().isPresent()
            ? OutputFiles.rounded(result.firstEstimateS().getAsDouble())
            : null);
    summary
        .put("commands", result.commands())
        .put("commands_while_secure", result.commandsWhileSecure())
        .put("peak_imbalance_mw", OutputFiles.rounded(result.peakImbalanceMw()))
        .put("islands", result.islands())
        .put("lost_load_mw", OutputFiles.rounded(result.lostLoadMw()))
        .put("overload_mvah", OutputFiles.rounded(result.totals().overloadMvah()))
        .put("redispatch_mwh", OutputFiles.rounded(result.totals().redispatchMwh()))
        .put("curtailed_mwh", OutputFiles.rounded(result.totals().curtailedMwh()))
        .put("shed_mwh", OutputFiles.rounded(result.totals().shedMwh()))
        .put("device_steps", result.totals().deviceSteps());
    result.remaining().forEach(summary.putArray("remaining")::add);
    result.breaches().forEach(summary.putArray("breaches")::add);
    OutputFiles.write(folder.resolve("summary.json"), summary.toPrettyString() + "\n");
  }

  @Override
  public void close() {
    try (generators;
        devices;
        timeline) {
      decisions.close();
    }
  }
}
