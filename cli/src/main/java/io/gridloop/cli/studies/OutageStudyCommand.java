package io.gridloop.cli.studies;

import io.gridloop.cli.common.CaseArgument;
import io.gridloop.cli.common.Flags;
import io.gridloop.grid.Grid;
import io.gridloop.job.Terminal;
import io.gridloop.lab.loop.Runs;
import io.gridloop.lab.study.OutageStudy;
import io.gridloop.simulator.scenario.Scenario;
import io.gridloop.simulator.scenario.ScenarioFile;
import java.nio.file.Path;
import java.util.Optional;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "n-1",
    description =
        "Trips every branch and generator of a grid in turn, and ranks the outages: those beyond"
            + " reach first, then by time to clear, then by load lost.",
    footer = "  gridloop study n-1 examples/five-bus.m")
final class OutageStudyCommand implements Runnable {

  private final Terminal terminal;

  @Parameters(
      paramLabel = "CASE",
      description = CaseArgument.DESCRIPTION + " A scenario also gives its physics.")
  private String name = "";

  @Option(
      names = "--duration",
      paramLabel = "SECONDS",
      description = "The most that one outage may take. Default: 1200.")
  private int durationS = 1200;

  @Option(
      names = "--no-q-limits",
      description = "Let regulators hold their voltage whatever MVAr it takes.")
  private boolean unlimited;

  @Mixin private CaseArgument cases = new CaseArgument();
  @Mixin private StudyOptions options = new StudyOptions();

  OutageStudyCommand(Terminal terminal) {
    this.terminal = terminal;
  }

  @Override
  public void run() {
    Grid grid = cases.load(name).grid();
    Scenario.Physics given =
        ScenarioFile.isScenario(name)
            ? Runs.read(Path.of(name)).physics()
            : new Scenario.Physics(true, 3, Optional.empty(), 0);
    Scenario.Physics physics =
        new Scenario.Physics(
            given.reactiveLimits() && !unlimited, given.agcPeriodS(), given.dynamics(), 0);
    Flags.within("--duration", durationS, 86_400);
    new OutageStudy(
            terminal, options.laws("coupled"), options.batch(terminal), options.output(terminal))
        .run(CaseArgument.nameOf(name), grid, physics, durationS);
  }
}
