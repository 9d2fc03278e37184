package io.gridloop.cli.services;

import io.gridloop.cli.common.ClusterOptions;
import io.gridloop.cli.common.ListenOptions;
import io.gridloop.grid.text.TextFile;
import io.gridloop.job.Stop;
import io.gridloop.job.Terminal;
import io.gridloop.lab.demo.LiveConsole;
import io.gridloop.scada.TagMap;
import java.nio.file.Path;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "console",
    description = "Serves the read-only operator console for a cluster, from its topics alone.",
    footer = "  gridloop console --bootstrap-server kafka:9092 --registry http://registry:8081")
public final class ConsoleCommand implements Runnable {
  private final Terminal terminal;

  @Option(
      names = "--tags",
      paramLabel = "FILE",
      description = "A tag map, by which to name suspect meters.")
  private @Nullable Path tagFile;

  @Mixin private ListenOptions listen = new ListenOptions();
  @Mixin private ClusterOptions cluster;

  ConsoleCommand(Terminal terminal) {
    this.terminal = terminal;
    cluster = new ClusterOptions(terminal);
  }

  @Override
  public void run() {
    Optional<TagMap> tags = Optional.ofNullable(tagFile).map(TextFile::of).map(TagMap::new);
    try (LiveConsole console =
        new LiveConsole(
            cluster.connect(),
            listen.host(cluster.config()),
            listen.port(cluster.config(), LiveConsole.DEFAULT_PORT),
            tags,
            Optional.empty())) {
      terminal.say("Console: " + console.url());
      terminal.stop().await(Stop.FOREVER);
    }
  }
}
