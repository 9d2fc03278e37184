package io.gridloop.cli.studies;

import io.gridloop.cli.common.Flags;
import io.gridloop.job.Terminal;
import io.gridloop.lab.study.PaperStudy;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "study",
    description =
        "Reruns the test section of the paper, into CSV tables and a report with its plots.",
    footer = {
      "  gridloop study --law paper",
      "  gridloop study n-1 ieee118",
      "  gridloop study chaos",
      "  gridloop study safety"
    },
    subcommands = {OutageStudyCommand.class, ChaosStudyCommand.class, SafetyStudyCommand.class})
public final class StudyCommand implements Runnable {

  private final Terminal terminal;

  @Option(
      names = "--only",
      split = ",",
      paramLabel = "PART",
      description = "Any of overloads, errors, voltages and dynamic. Default: all.")
  private List<PaperStudy.Part> parts = List.of(PaperStudy.Part.values());

  @Option(
      names = "--runs",
      paramLabel = "N",
      description = "Runs on each line with susceptance errors. Default: 200, as in the paper.")
  private int errorRuns = 200;

  @Mixin private StudyOptions options = new StudyOptions();

  StudyCommand(Terminal terminal) {
    this.terminal = terminal;
  }

  @Override
  public void run() {
    Flags.within("--runs", errorRuns, 10_000);
    new PaperStudy(options.laws("both"), options.batch(terminal), options.output(terminal))
        .run(parts, errorRuns);
  }
}
