package io.gridloop.cli.grids;

import io.gridloop.cli.common.CaseArgument;
import io.gridloop.job.Terminal;
import io.gridloop.lab.runs.CaseCheck;
import io.gridloop.scada.TagMap;
import java.nio.file.Path;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "check",
    description =
        "Prints what was read from a case, what was repaired, and what the controller will lack. It"
            + " needs no cluster.",
    footer = "  gridloop grid check examples/five-bus.m --tags examples/tags.csv")
final class GridCheckCommand implements Runnable {

  private final Terminal terminal;

  @Parameters(paramLabel = "CASE", description = CaseArgument.DESCRIPTION)
  private String name = "";

  @Option(
      names = "--tags",
      paramLabel = "FILE",
      description = "Also report how much of the grid this tag map covers.")
  private @Nullable Path tagFile;

  @Option(names = "--all", description = "List everything, however long.")
  private boolean all;

  @Mixin private CaseArgument cases = new CaseArgument();

  GridCheckCommand(Terminal terminal) {
    this.terminal = terminal;
  }

  @Override
  public void run() {
    new CaseCheck(terminal, all)
        .print(
            name, cases.load(name), Optional.ofNullable(tagFile).map(cases::text).map(TagMap::new));
  }
}
