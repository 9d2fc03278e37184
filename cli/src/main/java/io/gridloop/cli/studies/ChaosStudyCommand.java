package io.gridloop.cli.studies;

import io.gridloop.cli.common.Flags;
import io.gridloop.cli.common.Program;
import io.gridloop.job.Failure;
import io.gridloop.job.Terminal;
import io.gridloop.lab.chaos.ChaosCase;
import io.gridloop.lab.chaos.ChaosStudy;
import io.gridloop.lab.loop.Via;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "chaos",
    description =
        "Sweeps lost, late and wrong data over contingencies, checks the invariants from the"
            + " plant's side, and drills the death of processes. Exits with 1 on a breach.",
    footer = {
      "  gridloop study chaos --seeds 1 --no-drills",
      "  gridloop study chaos examples/line-trip.yaml --fault all_at_once --via kafka"
    })
final class ChaosStudyCommand implements Callable<Integer> {

  private final Terminal terminal;
  private final Program program;

  @Parameters(
      paramLabel = "SCENARIO",
      description = "Default: twelve contingencies on ieee118. Their own faults are replaced.")
  private List<Path> files = List.of();

  @Option(
      names = "--fault",
      split = ",",
      paramLabel = "NAME",
      description = "Only these, by the names in chaos.csv, and no drills.")
  private List<ChaosCase> chosen = List.of();

  @Option(
      names = "--seeds",
      paramLabel = "N",
      description = "Runs of each fault on each scenario. Default: 3.")
  private int seeds = 3;

  @Option(
      names = "--via",
      paramLabel = "direct|kafka",
      description =
          "kafka runs one at a time on an embedded cluster, and audits each run. Default: direct.")
  private Via via = Via.DIRECT;

  @Option(
      names = "--no-drills",
      description = "Leave out the drills with real processes, which take about five minutes.")
  private boolean noDrills;

  @Mixin private StudyOptions options = new StudyOptions();

  ChaosStudyCommand(Terminal terminal, Program program) {
    this.terminal = terminal;
    this.program = program;
  }

  @Override
  public Integer call() {
    Flags.within("--seeds", seeds, 1000);
    ChaosStudy study =
        new ChaosStudy(
            terminal, options.laws("coupled"), options.batch(terminal), options.output(terminal));
    study.sweep(files, chosen, seeds, via);
    if (!noDrills && chosen.isEmpty() && files.isEmpty()) {
      study.drill(program.mainClass());
    }
    return study.finish() ? 0 : Failure.EXIT_CODE;
  }
}
