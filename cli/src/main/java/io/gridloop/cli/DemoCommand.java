package io.gridloop.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.gridloop.cluster.LocalCluster;
import io.gridloop.control.Settings;
import io.gridloop.schemas.Topics;
import io.gridloop.schemas.avro.Mode;
import io.gridloop.simulator.Simulation;
import io.gridloop.simulator.scenario.Scenario;
import io.gridloop.simulator.scenario.ScenarioFile;
import io.gridloop.streams.Connection;
import io.gridloop.streams.ControllerApp;
import io.gridloop.streams.Metrics;
import io.gridloop.streams.Pace;
import io.gridloop.streams.StreamsRunner;
import io.gridloop.streams.TopicSetup;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.Optional;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "demo",
    description =
        "Runs a broker, a registry, the controller, the console and a simulated IEEE 118 grid,"
            + " which loses line 23-25 at 20 s.",
    footer = "  gridloop demo --speed 4")
final class DemoCommand implements Runnable {
  private static final String GRID = "ieee118";
  private static final int LIVE_DURATION_S = 86_400;

  private final Session session;

  @Option(names = "--exit", description = "Run unpaced, and end once the scenario has.")
  private boolean exit;

  @Option(
      names = "--speed",
      paramLabel = "FACTOR",
      description = "Simulated seconds per second. Default: 1.")
  private double speed = 1;

  @Option(names = "--out", paramLabel = "DIR", description = "Where to write. Default: out.")
  private Path out = Path.of("out");

  @Mixin private ControlOptions control = new ControlOptions();
  @Mixin private ListenOptions listen = new ListenOptions();

  DemoCommand(Session session) {
    this.session = session;
  }

  static Scenario scenario() {
    try (InputStream text = requireNonNull(DemoCommand.class.getResourceAsStream("/demo.yaml"))) {
      return ScenarioFile.parse(
          "demo", new String(text.readAllBytes(), UTF_8), Path.of(""), Settings.DEFAULTS::with);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public void run() {
    ConfigFile config = new ConfigFile(null, session.environment());
    Settings settings = control.over(config.control());
    Runs.defaults(settings);
    Runs.checkSpeed(speed);
    RunBook book = new RunBook(session, out);
    session.say("Starting Kafka...");
    try (Workplace workplace = new Workplace(Topics.DEFAULT)) {
      LocalCluster cluster = workplace.embedded().orElseThrow();
      Connection connection = workplace.connection();
      TopicSetup.ensure(connection, 1);
      session.say(
          "Broker " + cluster.bootstrapServers() + ", schema registry " + cluster.registryUrl());
      Scenario scenario = exit ? scenario() : scenario().lasting(LIVE_DURATION_S, Scenario.NEVER);
      DemoPlant plant = new DemoPlant(scenario);
      try (StreamsRunner controller =
              ControllerApp.start(
                  connection,
                  new ControllerApp.Options(
                      settings,
                      Mode.CLOSED_LOOP,
                      exit ? Pace.LOCK_STEP : Pace.LIVE,
                      1,
                      1,
                      workplace.folder("state")),
                  new Metrics());
          LiveConsole console =
              new LiveConsole(
                  connection, listen, config, exit ? Optional.empty() : Optional.of(plant));
          KafkaLink link =
              exit
                  ? new LockStepLink(connection, GRID, controller, session.stop())
                  : new PacedLink(connection, GRID, speed, session.stop())) {
        controller.awaitRunning();
        session.say("Console: " + console.url());
        session.say("Line 23-25 (branch-31) trips at 20 s. Ctrl-C stops everything.");
        Simulation simulation =
            exit ? Runs.unpaced(scenario, settings) : Runs.paced(scenario, settings);
        plant.attach(simulation);
        book.narrate(
            scenario,
            simulation,
            link,
            state -> {
              controller.requireAlive();
              plant.saw(state);
            });
      }
    }
    book.finish();
  }
}
