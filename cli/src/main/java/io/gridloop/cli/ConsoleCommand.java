package io.gridloop.cli;

import io.gridloop.job.Stop;
import io.gridloop.job.Terminal;
import io.gridloop.lab.demo.LiveConsole;
import java.util.Optional;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(
    name = "console",
    description = "Serves the read-only operator console for a cluster, from its topics alone.",
    footer = "  gridloop console --bootstrap-server kafka:9092 --registry http://registry:8081")
final class ConsoleCommand implements Runnable {
  private final Terminal terminal;

  @Mixin private ListenOptions listen = new ListenOptions();
  @Mixin private ClusterOptions cluster;

  ConsoleCommand(Terminal terminal) {
    this.terminal = terminal;
    cluster = new ClusterOptions(terminal);
  }

  @Override
  public void run() {
    try (LiveConsole console =
        new LiveConsole(
            cluster.connect(),
            listen.host(cluster.config()),
            listen.port(cluster.config(), LiveConsole.DEFAULT_PORT),
            Optional.empty())) {
      terminal.say("Console: " + console.url());
      terminal.stop().await(Stop.FOREVER);
    }
  }
}
