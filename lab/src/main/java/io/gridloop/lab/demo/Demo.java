package io.gridloop.lab.demo;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.gridloop.cluster.LocalCluster;
import io.gridloop.control.Settings;
import io.gridloop.job.Terminal;
import io.gridloop.lab.loop.KafkaLink;
import io.gridloop.lab.loop.LockStepLink;
import io.gridloop.lab.loop.PacedLink;
import io.gridloop.lab.loop.Runs;
import io.gridloop.lab.loop.ScratchCluster;
import io.gridloop.lab.runs.RunOutput;
import io.gridloop.schemas.Topics;
import io.gridloop.schemas.avro.Mode;
import io.gridloop.simulator.Simulation;
import io.gridloop.simulator.scenario.Scenario;
import io.gridloop.simulator.scenario.ScenarioFile;
import io.gridloop.streams.ControllerApp;
import io.gridloop.streams.client.Connection;
import io.gridloop.streams.client.StreamsRunner;
import io.gridloop.streams.client.TopicSetup;
import io.gridloop.streams.monitoring.Metrics;
import io.gridloop.streams.processing.Pace;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.Optional;

/**
 * A broker, a registry, the controller, the console and a simulated grid, in one process.
 *
 * @param exit whether to run unpaced, and end with the scenario
 * @param speed simulated seconds per second
 */
public record Demo(Terminal terminal, Settings settings, boolean exit, double speed, Path out) {

  private static final String GRID = "ieee118";

  private static final int LIVE_DURATION_S = 86_400;

  public static Scenario scenario() {
    try (InputStream text = requireNonNull(Demo.class.getResourceAsStream("/demo.yaml"))) {
      return ScenarioFile.parse(
          "demo", new String(text.readAllBytes(), UTF_8), Path.of(""), Settings.DEFAULTS::with);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Serves the console at this address while it runs. */
  public void run(String host, int port) {
    Runs.defaults(settings);
    Runs.checkSpeed(speed);
    RunOutput output = new RunOutput(terminal, out);
    terminal.say("Starting Kafka...");
    try (ScratchCluster scratchCluster = new ScratchCluster(Topics.DEFAULT)) {
      LocalCluster cluster = scratchCluster.embedded().orElseThrow();
      Connection connection = scratchCluster.connection();
      TopicSetup.ensure(connection, 1);
      terminal.say(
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
                      scratchCluster.folder("state")),
                  new Metrics());
          LiveConsole console =
              new LiveConsole(
                  connection,
                  host,
                  port,
                  Optional.empty(),
                  exit ? Optional.empty() : Optional.of(plant));
          KafkaLink link =
              exit
                  ? new LockStepLink(connection, GRID, controller, terminal.stop())
                  : new PacedLink(connection, GRID, speed, terminal.stop())) {
        controller.awaitRunning();
        terminal.say("Console: " + console.url());
        terminal.say(
            "Line 23-25 (branch-31) trips at 20 s, and is back at 400 s. Ctrl-C stops everything.");
        Simulation simulation =
            exit ? Runs.unpaced(scenario, settings) : Runs.paced(scenario, settings);
        plant.attach(simulation);
        output.narrate(
            scenario,
            simulation,
            link,
            state -> {
              controller.requireAlive();
              plant.saw(state);
            });
      }
    }
    output.finish();
  }
}
