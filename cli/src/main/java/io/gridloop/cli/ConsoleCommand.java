package io.gridloop.cli;

import java.util.Optional;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(
    name = "console",
    description = "Serves the read-only operator console for a cluster, from its topics alone.",
    footer = "  gridloop console --bootstrap-server kafka:9092 --registry http://registry:8081")
final class ConsoleCommand implements Runnable {
  private final Session session;

  @Mixin private ListenOptions listen = new ListenOptions();
  @Mixin private ClusterOptions cluster;

  ConsoleCommand(Session session) {
    this.session = session;
    cluster = new ClusterOptions(session);
  }

  @Override
  public void run() {
    try (LiveConsole console =
        new LiveConsole(cluster.connect(), listen, cluster.config(), Optional.empty())) {
      session.say("Console: " + console.url());
      session.stop().await(Stop.FOREVER);
    }
  }
}
