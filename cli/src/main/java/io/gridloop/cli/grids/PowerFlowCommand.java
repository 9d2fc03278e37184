package io.gridloop.cli.grids;

import io.gridloop.cli.common.CaseArgument;
import io.gridloop.job.Terminal;
import io.gridloop.lab.runs.CaseSolution;
import java.nio.file.Path;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "powerflow",
    description = "Solves a case, and writes buses.csv and branches.csv.",
    footer = "  gridloop powerflow ieee118 --no-q-limits --out out/ieee118")
public final class PowerFlowCommand implements Runnable {
  private final Terminal terminal;

  @Parameters(paramLabel = "CASE", description = CaseArgument.DESCRIPTION)
  private String name = "";

  @Option(
      names = "--no-q-limits",
      description = "Let regulators hold their voltage whatever MVAr it takes.")
  private boolean unlimited;

  @Option(names = "--out", paramLabel = "DIR", description = "Where to write. Default: out.")
  private Path out = Path.of("out");

  @Mixin private CaseArgument cases = new CaseArgument();

  PowerFlowCommand(Terminal terminal) {
    this.terminal = terminal;
  }

  @Override
  public void run() {
    new CaseSolution(terminal, out).write(name, cases.load(name), !unlimited);
  }
}
