package io.gridloop.cli.common;

import io.gridloop.grid.InputException;
import io.gridloop.grid.cases.Case;
import io.gridloop.grid.text.TextFile;
import io.gridloop.lab.loop.Runs;
import io.gridloop.simulator.scenario.ScenarioFile;
import java.nio.file.Path;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/**
 * A grid that the user names: a case, or a scenario's case with the scenario's limits, as it is
 * scheduled at the start.
 */
public final class CaseArgument {
  public static final String DESCRIPTION = "A case file, a scenario file, or the built-in ieee118.";

  @Option(
      names = "--overlay",
      paramLabel = "CSV",
      description =
          "Ratings, ramps, controllable units, devices and the zone to lay over the case; see"
              + " docs/cases.md.")
  private @Nullable Path overlay;

  @Option(
      names = "--encoding",
      paramLabel = "NAME",
      description =
          "Of the case and the text files that go with it, such as Shift_JIS or windows-1251."
              + " Default: UTF-8, or else windows-1252.")
  private @Nullable String encoding;

  @Option(
      names = "--limit-set",
      paramLabel = "NAME",
      description =
          "Which ratings to use where branches have several, such as summer, or B. Default: the"
              + " file's choice, or else the tightest.")
  private @Nullable String limitSet;

  @Option(
      names = "--contingencies",
      paramLabel = "FILE",
      description =
          "The outages to screen: MATPOWER's change table, or PowSyBl's JSON. Default: every branch"
              + " and unit.")
  private @Nullable Path contingencies;

  /** Another text file that goes with the case. */
  public TextFile text(Path file) {
    return new TextFile(file, Optional.ofNullable(encoding).map(TextFile::encoding));
  }

  public Case load(String name) {
    Case.Options options =
        new Case.Options(
            Optional.ofNullable(encoding).map(TextFile::encoding), Optional.ofNullable(limitSet));
    if (ScenarioFile.isScenario(name) && limitSet != null) {
      throw new InputException("a scenario chooses its own limit set; give it the key limit_set");
    }
    Case read =
        ScenarioFile.isScenario(name)
            ? Runs.start(Path.of(name))
            : Case.load(name, Path.of(""), options);
    Case overlaid = overlay == null ? read : read.overlaid(overlay, options);
    return contingencies == null ? overlaid : overlaid.withContingencies(contingencies, options);
  }

  /** The file's name less its folder and extension. */
  public static String nameOf(String name) {
    return String.valueOf(Path.of(name).getFileName()).replaceFirst("(?<=.)\\.[^.]*$", "");
  }
}
