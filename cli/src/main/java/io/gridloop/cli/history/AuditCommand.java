package io.gridloop.cli.history;

import static io.gridloop.job.Text.format;

import io.gridloop.cli.common.ClusterOptions;
import io.gridloop.job.Failure;
import io.gridloop.job.Terminal;
import io.gridloop.streams.Audit;
import io.gridloop.streams.client.Connection;
import io.gridloop.streams.records.PublishedGrids;
import java.util.Set;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "audit",
    description =
        "Recomputes logged decisions from the input topics, and reports any that differ. Exits with"
            + " 1 if one does.",
    footer = "  gridloop audit --grid ieee118")
public final class AuditCommand implements Callable<Integer> {
  private final Terminal terminal;

  @Option(names = "--grid", paramLabel = "ID", description = "Default: every grid.")
  private @Nullable String gridId;

  @Mixin private ClusterOptions cluster;

  AuditCommand(Terminal terminal) {
    this.terminal = terminal;
    cluster = new ClusterOptions(terminal);
  }

  @Override
  public Integer call() {
    Connection connection = cluster.connect();
    PublishedGrids published = new PublishedGrids(connection);
    boolean clean = true;
    for (String id :
        gridId == null && !published.gridIds().isEmpty()
            ? published.gridIds()
            : Set.of(published.choose(gridId))) {
      Audit.Report report = Audit.run(connection, id);
      terminal.say(
          format("%s: %d decisions are the same, %d differ", id, report.same(), report.different())
              + (report.unverifiable() == 0
                  ? ""
                  : format(
                      ", and the first %d cannot be checked, since their history has left the"
                          + " topics",
                      report.unverifiable())));
      if (report.same() + report.different() + report.unverifiable() == 0) {
        terminal.complain("warning: nothing was checked, since no controller has decided on " + id);
      }
      report.differences().forEach(difference -> terminal.say("  " + difference));
      clean &= report.different() == 0 && (report.same() > 0 || report.unverifiable() == 0);
    }
    return clean ? 0 : Failure.EXIT_CODE;
  }
}
