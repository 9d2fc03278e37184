package io.gridloop.grid.cases;

import io.gridloop.grid.Grid;
import io.gridloop.grid.InputException;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;

/**
 * A grid as it was read.
 *
 * @param notes each repair or simplification that reading it took
 */
public record Case(Grid grid, List<String> notes) {
  /** The name of the built-in IEEE 118-bus system. */
  public static final String IEEE_118 = "ieee118";

  public Case {
    notes = List.copyOf(notes);
  }

  /**
   * Loads the built-in {@value #IEEE_118}, a MATPOWER {@code .m} file, or any format that PowSyBl
   * reads if its importers are on the class path.
   *
   * @param folder where a relative path starts
   * @throws InputException naming the file, the line and the cause
   */
  public static Case load(String name, Path folder) {
    if (name.equals(IEEE_118)) {
      return new Case(Ieee118.grid(), List.of());
    }
    try {
      Path file = folder.resolve(name);
      return name.toLowerCase(Locale.ROOT).matches(".*\\.m(\\.gz)?")
          ? MatpowerCase.read(file)
          : PowsyblFile.read(file);
    } catch (InvalidPathException e) {
      throw new InputException("'" + name + "' is not a file name");
    }
  }

  /** With ratings, ramps and controllable units from a CSV file laid over it. */
  public Case overlaid(Path csv) {
    return new Case(OverlayFile.apply(grid, csv), notes);
  }
}
