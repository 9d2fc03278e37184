package io.gridloop.lab.runs;

import io.gridloop.control.Settings;
import io.gridloop.job.Terminal;
import io.gridloop.lab.loop.DirectLink;
import io.gridloop.lab.loop.LockStepCluster;
import io.gridloop.lab.loop.LockStepLink;
import io.gridloop.lab.loop.PacedLink;
import io.gridloop.lab.loop.PipeLink;
import io.gridloop.lab.loop.Recorder;
import io.gridloop.lab.loop.Runs;
import io.gridloop.lab.loop.ScratchCluster;
import io.gridloop.schemas.Topics;
import io.gridloop.simulator.Link;
import io.gridloop.simulator.scenario.Scenario;
import io.gridloop.streams.client.Connection;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;

/**
 * Runs scenarios against a controller, in each of the ways that a plant can reach one.
 *
 * @param gridId on Kafka; by default the scenario's name
 * @param recording where to write the measurements, as a historian would
 */
public record Simulations(
    Terminal terminal,
    Function<Scenario, Settings> settings,
    Optional<String> gridId,
    Optional<Path> recording,
    RunOutput output) {
  /** With the controller in this thread, or with none. */
  public void direct(List<Scenario> scenarios, boolean controlled) {
    for (Scenario scenario : scenarios) {
      try (DirectLink link = new DirectLink(settings.apply(scenario))) {
        unpaced(scenario, controlled ? link : Link.NONE);
      }
    }
  }

  /** Its controller is in closed loop, so on a shared cluster it keeps to topics of its own. */
  public void overKafka(List<Scenario> scenarios, ScratchCluster scratchCluster) {
    String prefix =
        scratchCluster.connection().topics().prefix()
            + "-sim-"
            + Long.toString(System.currentTimeMillis(), Character.MAX_RADIX);
    Connection connection = scratchCluster.connection().withTopics(new Topics(prefix));
    try (LockStepCluster controller =
        new LockStepCluster(scratchCluster, connection, terminal.stop())) {
      for (Scenario scenario : scenarios) {
        try (LockStepLink link =
            controller.link(gridId.orElse(scenario.name()), settings.apply(scenario))) {
          unpaced(scenario, link);
        }
      }
    }
    if (scratchCluster.embedded().isEmpty()) {
      terminal.say("The run's topics stay on the cluster; read them with --topic-prefix " + prefix);
    }
  }

  /** As the plant alone, in real time, for a controller in another process. */
  public void paced(Scenario scenario, Connection connection, double speed) {
    String id = gridId.orElse(scenario.name());
    try (PacedLink link = new PacedLink(connection, id, speed, terminal.stop())) {
      terminal.say(
          "The plant is publishing grid '"
              + id
              + "' to "
              + connection.topics().measurements()
              + ". Ctrl-C stops it.");
      recorded(
          link,
          tapped ->
              output.narrate(
                  scenario, Runs.paced(scenario, settings.apply(scenario)), tapped, plant -> {}));
    }
  }

  /** As the plant alone, in real time, behind the program that has started this one. */
  public void piped(Scenario scenario, InputStream commands) {
    recorded(
        new PipeLink(scenario.grid(), commands, terminal),
        tapped ->
            output.narrate(
                scenario, Runs.paced(scenario, settings.apply(scenario)), tapped, plant -> {}));
  }

  private void unpaced(Scenario scenario, Link link) {
    recorded(
        link,
        tapped -> output.run(scenario, Runs.unpaced(scenario, settings.apply(scenario)), tapped));
  }

  private void recorded(Link link, Consumer<Link> run) {
    try (Recorder recorder = recording.map(file -> new Recorder(file, link)).orElse(null)) {
      run.accept(recorder == null ? link : recorder);
    }
  }
}
