package io.gridloop.cli;

import io.gridloop.grid.cases.Case;
import io.gridloop.simulator.scenario.ScenarioFile;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** A grid that the user names: a case, or a scenario's case with the scenario's limits. */
final class CaseArgument {
  static final String DESCRIPTION = "A case file, a scenario file, or the built-in ieee118.";

  @Option(
      names = "--overlay",
      paramLabel = "CSV",
      description =
          "Ratings, ramps and controllable units to lay over the case; see docs/cases.md.")
  private @Nullable Path overlay;

  Case load(String name) {
    Case read =
        ScenarioFile.isScenario(name)
            ? new Case(Runs.read(Path.of(name)).grid(), List.of())
            : Case.load(name, Path.of(""));
    return overlay == null ? read : read.overlaid(overlay);
  }

  /** The file's name less its folder and extension. */
  static String nameOf(String name) {
    return String.valueOf(Path.of(name).getFileName()).replaceFirst("(?<=.)\\.[^.]*$", "");
  }
}
