package io.gridloop.grid.cases;

import io.gridloop.grid.Grid;
import io.gridloop.grid.InputException;
import io.gridloop.grid.cases.draft.Draft;
import io.gridloop.grid.cases.iidm.PowsyblFile;
import io.gridloop.grid.cases.matpower.MatpowerCase;
import io.gridloop.grid.cases.psse.PsseCase;
import io.gridloop.grid.text.TextFile;
import java.nio.charset.Charset;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/**
 * A grid as it was read.
 *
 * @param notes each repair or simplification that reading it took
 */
public record Case(Grid grid, List<String> notes) {
  /** The name of the built-in IEEE 118-bus system. */
  public static final String IEEE_118 = "ieee118";

  private static final String GUESSED =
      " is not UTF-8, so it is read as Windows-1252; if names look wrong, give its encoding";

  /**
   * What a file cannot say for itself.
   *
   * @param encoding of text without a byte-order mark; by default UTF-8, or failing that
   *     Windows-1252
   * @param limitSet the set of ratings to use where branches have several, such as summer, or B
   */
  public record Options(Optional<Charset> encoding, Optional<String> limitSet) {
    public static final Options DEFAULTS = new Options(Optional.empty(), Optional.empty());
  }

  public Case {
    notes = List.copyOf(notes);
  }

  /** With the default {@link Options}. */
  public static Case load(String name, Path folder) {
    return load(name, folder, Options.DEFAULTS);
  }

  /**
   * Loads the built-in {@value #IEEE_118}, a MATPOWER or PSS/E file, or any format that PowSyBl
   * reads if its importers are on the class path.
   *
   * @param folder where a relative path starts
   * @throws InputException naming the file, the line and the cause
   */
  public static Case load(String name, Path folder, Options options) {
    if (name.equals(IEEE_118)) {
      if (options.limitSet().isPresent()) {
        throw new InputException(IEEE_118 + " has one set of limits only");
      }
      return new Case(Ieee118.grid(), List.of());
    }
    Path file;
    try {
      file = folder.resolve(name);
    } catch (InvalidPathException e) {
      throw new InputException("'" + name + "' is not a file name");
    }
    Draft draft = new Draft(options.limitSet());
    try {
      Grid grid = read(new TextFile(file, options.encoding()), draft);
      return new Case(grid, draft.notes());
    } catch (InputException e) {
      throw String.valueOf(e.getMessage()).startsWith(file + ": ") ? e : e.at(file.toString());
    }
  }

  private static Grid read(TextFile file, Draft draft) {
    String name = String.valueOf(file.path().getFileName()).toLowerCase(Locale.ROOT);
    boolean matpower = name.matches(".*\\.m(\\.gz)?");
    boolean psse = name.matches(".*\\.rawx?(\\.gz)?");
    if ((matpower || psse) && file.isGuessed()) {
      draft.note("the text" + GUESSED);
    }
    return matpower
        ? MatpowerCase.readScript(file, draft)
        : psse
            ? PsseCase.read(file, name.contains(".rawx"), draft)
            : name.matches(".*\\.mat(\\.gz)?")
                ? MatpowerCase.readBinary(file.path(), draft)
                : readOther(file, draft);
  }

  /** An archive that holds one MATPOWER or PSS/E case is read as that case. */
  private static Grid readOther(TextFile file, Draft draft) {
    return Archives.check(file.path()).stream()
        .filter(
            entry ->
                entry.toLowerCase(Locale.ROOT).matches(".*\\.(m|mat|rawx?)")
                    && !entry.startsWith("__MACOSX"))
        .findFirst()
        .map(
            entry ->
                Archives.withEntry(
                    file.path(), entry, copy -> read(new TextFile(copy, file.encoding()), draft)))
        .orElseGet(() -> PowsyblFile.read(file, draft));
  }

  /** With ratings, ramps, controllable units and the zone from a CSV file laid over it. */
  public Case overlaid(Path csv) {
    return overlaid(csv, Options.DEFAULTS);
  }

  /** The same, for a file in the options' encoding. */
  public Case overlaid(Path csv, Options options) {
    return overlaid(csv, options, Set.of());
  }

  /**
   * The same, for a run that adds load as it goes.
   *
   * @param loadedLater the ids of buses that may have a sheddable load though the case gives them
   *     no load
   */
  public Case overlaid(Path csv, Options options, Set<String> loadedLater) {
    TextFile file = new TextFile(csv, options.encoding());
    return new Case(
        OverlayFile.apply(grid, file, loadedLater),
        file.isGuessed()
            ? Stream.concat(notes.stream(), Stream.of("the overlay" + GUESSED)).toList()
            : notes);
  }

  /** With the outages that a file lists: MATPOWER's change table, or PowSyBl's JSON. */
  public Case withContingencies(Path file, Options options) {
    return ContingencyFile.apply(this, new TextFile(file, options.encoding()));
  }
}
