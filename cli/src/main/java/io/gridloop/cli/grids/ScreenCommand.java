package io.gridloop.cli.grids;

import io.gridloop.cli.common.CaseArgument;
import io.gridloop.cli.common.ControlOptions;
import io.gridloop.control.Settings;
import io.gridloop.grid.cases.Case;
import io.gridloop.job.Terminal;
import io.gridloop.lab.loop.Runs;
import io.gridloop.lab.runs.CaseScreening;
import io.gridloop.simulator.scenario.Scenario;
import io.gridloop.simulator.scenario.ScenarioFile;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "screen",
    description =
        "Screens every listed outage from the case's own state, by the code that runs live, and"
            + " writes contingencies.csv and a report.",
    footer = {
      "  gridloop screen ieee118",
      "  gridloop screen grid.m --contingencies contab.m --set permitted_s=600"
    })
public final class ScreenCommand implements Runnable {
  private final Terminal terminal;

  @Parameters(
      paramLabel = "CASE",
      description =
          CaseArgument.DESCRIPTION
              + " A scenario also gives its q_limits and its controller's settings.")
  private String name = "";

  @Option(
      names = "--no-q-limits",
      description = "Let regulators hold their voltage whatever MVAr it takes.")
  private boolean unlimited;

  @Option(names = "--out", paramLabel = "DIR", description = "Where to write. Default: out.")
  private Path out = Path.of("out");

  @Mixin private CaseArgument cases = new CaseArgument();
  @Mixin private ControlOptions control = new ControlOptions();

  ScreenCommand(Terminal terminal) {
    this.terminal = terminal;
  }

  @Override
  public void run() {
    Case read = cases.load(name);
    read.notes().stream()
        .filter(note -> note.startsWith("the outage "))
        .limit(20)
        .forEach(note -> terminal.complain("warning: " + note));
    Optional<Scenario> scenario =
        Optional.of(name).filter(ScenarioFile::isScenario).map(Path::of).map(Runs::read);
    new CaseScreening(
            terminal,
            control.over(
                Settings.DEFAULTS.with(scenario.map(Scenario::controller).orElse(Map.of()))),
            out)
        .run(
            CaseArgument.nameOf(name),
            read.grid(),
            !unlimited && scenario.map(given -> given.physics().reactiveLimits()).orElse(true));
  }
}
