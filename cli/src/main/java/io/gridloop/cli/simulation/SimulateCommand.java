package io.gridloop.cli.simulation;

import io.gridloop.cli.common.ClusterOptions;
import io.gridloop.cli.common.ControlOptions;
import io.gridloop.control.Settings;
import io.gridloop.grid.InputException;
import io.gridloop.job.Terminal;
import io.gridloop.lab.loop.Runs;
import io.gridloop.lab.loop.ScratchCluster;
import io.gridloop.lab.loop.Via;
import io.gridloop.lab.runs.RunOutput;
import io.gridloop.lab.runs.Simulations;
import io.gridloop.simulator.scenario.Scenario;
import io.gridloop.streams.client.Connection;
import io.gridloop.streams.records.Publisher;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "simulate",
    description = "Runs scenarios against the controller, in lock-step and as fast as it can.",
    footer = {
      "  gridloop simulate examples/line-trip.yaml --law paper --via kafka",
      "  gridloop simulate examples/line-trip.yaml --paced"
    })
public final class SimulateCommand implements Runnable {

  private final Terminal terminal;

  @Parameters(
      arity = "1..*",
      paramLabel = "SCENARIO",
      description = "YAML or JSON files; see docs/scenarios.md.")
  private List<Path> files = List.of();

  @Option(names = "--out", paramLabel = "DIR", description = "Where to write. Default: out.")
  private Path out = Path.of("out");

  @Option(
      names = "--via",
      paramLabel = "direct|kafka",
      description =
          "kafka starts an embedded cluster, unless --bootstrap-server names one. Default: direct.")
  private Via via = Via.DIRECT;

  @Option(
      names = "--paced",
      description = "Be the plant alone, in real time, for a controller in another process.")
  private boolean paced;

  @Option(
      names = "--pipe",
      description =
          "Be the plant alone, in real time, with scans and commands as lines of JSON on the"
              + " standard streams.")
  private boolean piped;

  @Option(
      names = "--speed",
      paramLabel = "FACTOR",
      description = "With --paced: simulated seconds per second. Default: 1.")
  private double speed = 1;

  @Option(
      names = "--grid",
      paramLabel = "ID",
      description = "The grid's id on Kafka. Default: the scenario's name.")
  private @Nullable String gridId;

  @Option(
      names = "--record",
      paramLabel = "FILE",
      description =
          "Also write the measurements as a historian would, for replay. A name ending in .gz is"
              + " gzipped.")
  private @Nullable Path record;

  @Option(
      names = "--no-control",
      description = "Leave the grid alone, to see or record what it does by itself.")
  private boolean uncontrolled;

  @Mixin private ControlOptions control = new ControlOptions();
  @Mixin private ClusterOptions cluster;

  SimulateCommand(Terminal terminal) {
    this.terminal = terminal;
    cluster = new ClusterOptions(terminal);
  }

  @Override
  public void run() {
    List<Scenario> scenarios =
        files.stream()
            .map(file -> Runs.read(file, note -> terminal.complain("warning: " + note)))
            .toList();
    check(scenarios);
    Simulations runs =
        new Simulations(
            terminal,
            this::settings,
            Optional.ofNullable(gridId),
            Optional.ofNullable(record),
            new RunOutput(terminal, out));
    if (piped) {
      runs.piped(scenarios.get(0), System.in);
    } else if (paced) {
      Connection connection = cluster.connect();
      cluster.ensureTopics(connection, null);
      runs.paced(scenarios.get(0), connection, speed);
    } else if (via == Via.KAFKA) {
      try (ScratchCluster scratchCluster = cluster.scratchCluster()) {
        runs.overKafka(scenarios, scratchCluster);
      }
    } else {
      runs.direct(scenarios, !uncontrolled);
    }
    runs.output().finish();
  }

  private void check(List<Scenario> scenarios) {
    Set<String> names = new HashSet<>();
    for (Scenario scenario : scenarios) {
      Runs.defaults(settings(scenario));
      if (!names.add(scenario.name())) {
        throw new InputException(
            "two scenarios are called '"
                + scenario.name()
                + "', and would write to the same folder; rename one");
      }
    }
    if (scenarios.size() > 1 && (paced || gridId != null || record != null)) {
      throw new InputException("--paced, --grid and --record take one scenario at a time");
    }
    if (piped && (scenarios.size() > 1 || paced || uncontrolled || via == Via.KAFKA)) {
      throw new InputException("--pipe takes one scenario, and goes with no other way to run it");
    }
    if (gridId != null) {
      Publisher.checkGridId(gridId);
    }
    if (uncontrolled && (paced || via == Via.KAFKA)) {
      throw new InputException("--no-control goes with --via direct only");
    }
    if (Runs.checkSpeed(speed) != 1 && !paced) {
      throw new InputException("--speed goes with --paced only");
    }
  }

  private Settings settings(Scenario scenario) {
    return control.over(cluster.config().control().with(scenario.controller()));
  }
}
