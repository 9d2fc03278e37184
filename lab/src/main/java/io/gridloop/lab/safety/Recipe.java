package io.gridloop.lab.safety;

import io.gridloop.job.OutputFiles;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * A scenario as a list of parts, any of which can be left out.
 *
 * @param caseName as the scenario names it
 * @param caseText of a made-up grid, which is written beside the scenario; otherwise empty
 */
record Recipe(String caseName, String caseText, int durationS, long seed, List<Recipe.Part> parts) {
  static final String MADE_UP_CASE = "grid.m";

  /** Where a part stands in the file, and what each of its lines begins with. */
  enum Section {
    TOP("", ""),
    CONTROLLER("controller:", "  "),
    LIMITS("limits:", "  "),
    DEVICES("devices:", "  "),
    EQUIPMENT("equipment:", "  "),
    EVENTS("events:", "  - "),
    FAULTS("faults:", "  "),
    SCHEDULE("  schedule:", "    - ");

    private final String heading;
    private final String indent;

    Section(String heading, String indent) {
      this.heading = heading;
      this.indent = indent;
    }
  }

  record Part(Section section, String line) {}

  Recipe without(Part part) {
    return new Recipe(
        caseName,
        caseText,
        durationS,
        seed,
        parts.stream().filter(each -> !each.equals(part)).toList());
  }

  Recipe lasting(int seconds) {
    return new Recipe(caseName, caseText, seconds, seed, parts);
  }

  String yaml() {
    StringBuilder text =
        new StringBuilder(
            "case: '" + caseName.replace("'", "''") + "'\nduration_s: " + durationS + "\n");
    for (Section section : Section.values()) {
      List<String> lines =
          Stream.concat(
                  section == Section.FAULTS ? Stream.of("seed: " + seed) : Stream.empty(),
                  parts.stream().filter(part -> part.section() == section).map(Part::line))
              .toList();
      if (!lines.isEmpty() && section != Section.TOP) {
        text.append(section.heading).append('\n');
      }
      lines.forEach(line -> text.append(section.indent).append(line).append('\n'));
    }
    return text.toString();
  }

  /** Writes the scenario, and its grid if that is made up, and returns the scenario's file. */
  Path write(Path folder, String comment) {
    if (!caseText.isEmpty()) {
      OutputFiles.write(folder.resolve(MADE_UP_CASE), caseText);
    }
    Path file = folder.resolve("scenario.yaml");
    OutputFiles.write(
        file,
        comment.lines().map(line -> "# " + line + "\n").collect(Collectors.joining()) + yaml());
    return file;
  }
}
