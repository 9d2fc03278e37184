package io.gridloop.cli.history;

import io.gridloop.cli.common.ClusterOptions;
import io.gridloop.cli.common.Flags;
import io.gridloop.job.Terminal;
import io.gridloop.streams.monitoring.Rejections;
import java.time.Instant;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "rejected",
    description = "Prints what was rejected, and why.",
    footer = "  gridloop rejected --grid north --follow")
public final class RejectedCommand implements Runnable {
  private final Terminal terminal;

  @Option(names = "--grid", paramLabel = "ID", description = "Only records with this key.")
  private @Nullable String gridId;

  @Option(names = "--from", paramLabel = "TIME", description = "Only from this time on.")
  private @Nullable Instant from;

  @Option(
      names = "--last",
      paramLabel = "N",
      description = "How many to show in full. Default: 20.")
  private int last = 20;

  @Option(names = "--follow", description = "Go on to print new ones, until Ctrl-C.")
  private boolean follow;

  @Mixin private ClusterOptions cluster;

  RejectedCommand(Terminal terminal) {
    this.terminal = terminal;
    cluster = new ClusterOptions(terminal);
  }

  @Override
  public void run() {
    int shown = Flags.within("--last", last, 10_000);
    new Rejections(cluster.connect(), terminal, Optional.ofNullable(gridId))
        .print(Optional.ofNullable(from), shown, follow);
  }
}
