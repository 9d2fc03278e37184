package io.gridloop.cli.services;

import io.gridloop.cli.common.ClusterOptions;
import io.gridloop.cli.common.ConfigFile;
import io.gridloop.cli.common.ControlOptions;
import io.gridloop.cli.common.ListenOptions;
import io.gridloop.console.Words;
import io.gridloop.control.Settings;
import io.gridloop.job.Scratch;
import io.gridloop.job.Terminal;
import io.gridloop.schemas.avro.Mode;
import io.gridloop.streams.ControllerApp;
import io.gridloop.streams.client.Connection;
import io.gridloop.streams.client.StreamsRunner;
import io.gridloop.streams.monitoring.Metrics;
import io.gridloop.streams.monitoring.StatusServer;
import io.gridloop.streams.processing.Pace;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "controller",
    description =
        "Runs the controller against a cluster. It only advises, unless --closed-loop is given or a"
            + " grid's mode is switched.",
    footer =
        "  gridloop controller --bootstrap-server kafka:9092 --registry http://registry:8081"
            + " --closed-loop")
public final class ControllerCommand implements Runnable {
  private static final int STATUS_PORT = 9464;

  private final Terminal terminal;

  @Option(
      names = "--closed-loop",
      description = "Send set-points to AGC, for every grid whose mode no operator has set.")
  private @Nullable Boolean closedLoop;

  @Option(names = "--threads", paramLabel = "N", description = "Stream threads. Default: 1.")
  private @Nullable Integer threads;

  @Option(
      names = "--partitions",
      paramLabel = "N",
      description = "For topics that do not exist yet. Default: 4.")
  private @Nullable Integer partitions;

  @Option(
      names = "--state-dir",
      paramLabel = "DIR",
      description =
          "Keeps the instance's identity; the state itself is in Kafka. Default: a temporary"
              + " folder.")
  private @Nullable Path stateFolder;

  @Mixin private ControlOptions control = new ControlOptions();
  @Mixin private ListenOptions listen = new ListenOptions();
  @Mixin private ClusterOptions cluster;

  ControllerCommand(Terminal terminal) {
    this.terminal = terminal;
    cluster = new ClusterOptions(terminal);
  }

  @Override
  public void run() {
    logStateChanges();
    ConfigFile config = cluster.config();
    Settings settings = control.over(config.control());
    Mode mode = config.flag("closed-loop", closedLoop) ? Mode.CLOSED_LOOP : Mode.ADVISORY;
    int threadCount = config.number("threads", threads, 1, 256).orElse(1);
    Connection connection = cluster.connect();
    int partitionCount = cluster.ensureTopics(connection, partitions);
    Metrics metrics = new Metrics();
    metrics.gauge(
        "gridloop_controller_up",
        "1 on every controller, whatever labels its scraper gives it.",
        () -> 1);
    try (Scratch scratch = new Scratch();
        StatusServer status =
            new StatusServer(listen.host(config), listen.port(config, STATUS_PORT), metrics);
        StreamsRunner app =
            ControllerApp.start(
                connection,
                new ControllerApp.Options(
                    settings,
                    mode,
                    Pace.LIVE,
                    partitionCount,
                    threadCount,
                    config
                        .text("state-dir", stateFolder)
                        .map(Path::of)
                        .orElse(scratch.resolve("state"))),
                metrics)) {
      status.watch(app);
      terminal.say(
          "Metrics and health: http://" + listen.host(config) + ":" + status.port() + "/metrics");
      String ready =
          "Ready: law "
              + settings.law()
              + ", "
              + Words.of(mode)
              + ", reading "
              + connection.topics().measurements();
      app.serveUntil(terminal.stop(), () -> terminal.say(ready));
    }
    terminal.say("Stopped.");
  }

  /** Makes the controller's changes of state appear in the log. Call before it starts. */
  private static void logStateChanges() {
    System.getProperties().putIfAbsent("org.slf4j.simpleLogger.log.io.gridloop.grids", "info");
  }
}
