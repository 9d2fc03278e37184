package io.gridloop.cli.studies;

import io.gridloop.cli.common.Flags;
import io.gridloop.control.Settings;
import io.gridloop.grid.Grid;
import io.gridloop.grid.InputException;
import io.gridloop.grid.cases.Case;
import io.gridloop.job.Failure;
import io.gridloop.job.Terminal;
import io.gridloop.lab.safety.SafetyStudy;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "safety",
    description =
        "Draws combinations of cascades, wrong meters, lost messages, slow units and mode changes,"
            + " and judges each by the true state. Exits with 1 if one breaks a rule.",
    footer = {"  gridloop study safety --runs 200", "  gridloop study safety examples/chaos.yaml"})
final class SafetyStudyCommand implements Callable<Integer> {
  private final Terminal terminal;

  @Parameters(paramLabel = "SCENARIO", description = "Judge these, and draw none.")
  private List<Path> files = List.of();

  @Option(names = "--runs", paramLabel = "N", description = "How many to draw. Default: 10000.")
  private int runs = 10_000;

  @Option(names = "--seed", paramLabel = "N", description = "Of the first run. Default: 1.")
  private int seed = 1;

  @Option(
      names = "--case",
      paramLabel = "CASE",
      description =
          "A grid for one run in fifty; the others are made up. May be repeated. Default: ieee118.")
  private List<String> cases = List.of(Case.IEEE_118);

  @Option(
      names = "--shrink",
      paramLabel = "N",
      description = "How many failures of each rule to write as small scenario files. Default: 5.")
  private int shrunk = 5;

  @Mixin private StudyOptions options = new StudyOptions();

  SafetyStudyCommand(Terminal terminal) {
    this.terminal = terminal;
  }

  @Override
  public Integer call() {
    Flags.within("--runs", runs, 1_000_000);
    if (shrunk < 0) {
      throw new InputException("--shrink must not be negative");
    }
    List<Settings> laws = options.laws("coupled");
    if (laws.size() > 1) {
      throw new InputException("--law: this study takes one law at a time");
    }
    SafetyStudy study =
        new SafetyStudy(terminal, laws.get(0), options.batch(terminal), options.out());
    return (files.isEmpty() ? study.campaign(seed, runs, grids(), shrunk) : study.judge(files))
        ? 0
        : Failure.EXIT_CODE;
  }

  /** By a name that holds in any folder. */
  private Map<String, Grid> grids() {
    Map<String, Grid> grids = new LinkedHashMap<>();
    for (String name : cases) {
      Grid grid = Case.load(name, Path.of("")).grid();
      grids.put(
          name.equals(Case.IEEE_118) ? name : Path.of(name).toAbsolutePath().toString(), grid);
    }
    return grids;
  }
}
