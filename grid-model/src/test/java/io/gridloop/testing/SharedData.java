package io.gridloop.testing;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.gridloop.grid.Grid;
import io.gridloop.grid.cases.Case;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** Public cases and reference results, which are kept beside the project and not in it. */
public final class SharedData {
  /** The project's root folder. */
  public static final Path ROOT =
      Path.of(System.getProperty("gridloop.root", "..")).toAbsolutePath().normalize();

  private SharedData() {}

  /** Skips the calling test, saying why, if the data is absent. */
  public static Path path(String relative) {
    Path path = ROOT.resolveSibling("shared").resolve(relative);
    if (!Files.exists(path)) {
      System.out.println("Skipped: ../shared/" + relative + " is absent");
    }
    assumeTrue(Files.exists(path), "../shared/" + relative + " is absent");
    return path;
  }

  public static Grid grid(String caseName) {
    return Case.load(caseName + ".m", path("cases")).grid();
  }

  /** The cells of a plain CSV file, without its header. */
  public static List<List<String>> rows(Path csv) throws IOException {
    return Files.readAllLines(csv).stream()
        .skip(1)
        .map(line -> List.of(line.split(",", -1)))
        .toList();
  }
}
