package io.gridloop.cli;

import io.gridloop.control.Settings;
import io.gridloop.grid.InputException;
import io.gridloop.schemas.Topics;
import io.gridloop.simulator.Link;
import io.gridloop.simulator.Simulation;
import io.gridloop.simulator.scenario.Scenario;
import io.gridloop.streams.Connection;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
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
final class SimulateCommand implements Runnable {
  enum Via {
    DIRECT,
    KAFKA
  }

  private final Session session;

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

  SimulateCommand(Session session) {
    this.session = session;
    cluster = new ClusterOptions(session);
  }

  @Override
  public void run() {
    List<Scenario> scenarios = files.stream().map(Runs::read).toList();
    check(scenarios);
    RunBook book = new RunBook(session, out);
    if (paced) {
      runPaced(scenarios.get(0), book);
    } else if (via == Via.KAFKA) {
      runOnKafka(scenarios, book);
    } else {
      for (Scenario scenario : scenarios) {
        try (DirectLink link = new DirectLink(settings(scenario))) {
          run(
              book,
              scenario,
              Runs.unpaced(scenario, settings(scenario)),
              uncontrolled ? Link.NONE : link);
        }
      }
    }
    book.finish();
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
    if (gridId != null) {
      GridCommand.checkId(gridId);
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

  private void runPaced(Scenario scenario, RunBook book) {
    Connection connection = cluster.connect();
    cluster.ensureTopics(connection, null);
    String id = Objects.requireNonNullElse(gridId, scenario.name());
    try (PacedLink link = new PacedLink(connection, id, speed, session.stop())) {
      session.say(
          "The plant is publishing grid '"
              + id
              + "' to "
              + connection.topics().measurements()
              + ". Ctrl-C stops it.");
      run(book, scenario, Runs.paced(scenario, settings(scenario)), link);
    }
  }

  /** Its controller is in closed loop, so on a shared cluster it keeps to topics of its own. */
  private void runOnKafka(List<Scenario> scenarios, RunBook book) {
    try (Workplace workplace = cluster.workplace()) {
      Connection connection =
          workplace
              .connection()
              .withTopics(
                  new Topics(
                      cluster.topics().prefix()
                          + "-sim-"
                          + Long.toString(System.currentTimeMillis(), Character.MAX_RADIX)));
      try (LockStepCluster controller =
          new LockStepCluster(workplace, connection, session.stop())) {
        for (Scenario scenario : scenarios) {
          try (LockStepLink link =
              controller.link(
                  Objects.requireNonNullElse(gridId, scenario.name()), settings(scenario))) {
            run(book, scenario, Runs.unpaced(scenario, settings(scenario)), link);
          }
        }
      }
      if (cluster.isExternal()) {
        session.say(
            "The run's topics stay on the cluster; read them with --topic-prefix "
                + connection.topics().prefix());
      }
    }
  }

  private void run(RunBook book, Scenario scenario, Simulation simulation, Link link) {
    try (Recorder recorder = record == null ? null : new Recorder(record, link)) {
      Link tapped = recorder == null ? link : recorder;
      if (paced) {
        book.narrate(scenario, simulation, tapped, plant -> {});
      } else {
        book.run(scenario, simulation, tapped);
      }
    }
  }
}
