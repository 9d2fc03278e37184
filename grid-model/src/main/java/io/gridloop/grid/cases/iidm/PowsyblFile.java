package io.gridloop.grid.cases.iidm;

import com.powsybl.commons.datasource.DirectoryDataSource;
import com.powsybl.iidm.network.Network;
import io.gridloop.grid.Grid;
import io.gridloop.grid.InputException;
import io.gridloop.grid.cases.draft.Draft;
import io.gridloop.grid.text.TextFile;
import io.gridloop.grid.text.TextFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Map;

/** Reads CGMES, UCTE, XIIDM and IEEE CDF through PowSyBl. */
public final class PowsyblFile {
  private static final int MAX_TEXT_MEBIBYTES = 256;

  /** Text formats that declare no encoding, with the ending under which PowSyBl knows each. */
  private static final Map<String, String> PLAIN_TEXT =
      Map.of("uct", "uct", "ucte", "uct", "txt", "txt", "cdf", "txt");

  private PowsyblFile() {}

  public static Grid read(TextFile text, Draft draft) {
    Path file = text.path();
    String name = String.valueOf(file.getFileName());
    String ending =
        PLAIN_TEXT.get(name.substring(name.lastIndexOf('.') + 1).toLowerCase(Locale.ROOT));
    try {

      Network network =
          ending == null || Files.isDirectory(file)
              ? parse(file, file)
              : parseText(text, name.substring(0, name.lastIndexOf('.') + 1) + ending);
      return new IidmCase(network, draft).convert();
    } catch (IOException e) {
      throw TextFiles.unreadable(file, e);
    }
  }

  /** PowSyBl gets a copy in clean UTF-8, under the same name, since UCTE keeps its date there. */
  private static Network parseText(TextFile file, String name) throws IOException {
    String text = file.read(MAX_TEXT_MEBIBYTES);
    Path folder = Files.createTempDirectory("gridloop-case-");
    Path copy = folder.resolve(name);
    try {
      return parse(Files.writeString(copy, text), file.path());
    } finally {
      Files.deleteIfExists(copy);
      Files.delete(folder);
    }
  }

  private static Network parse(Path path, Path shown) {
    try {
      return Files.isDirectory(path)
          ? Network.read(new DirectoryDataSource(path, ""))
          : Network.read(path.toAbsolutePath());
    } catch (RuntimeException | StackOverflowError e) {
      String message = String.valueOf(e.getMessage()).lines().findFirst().orElse("");
      throw new InputException(
          shown
              + (message.contains("Unsupported file format")
                  ? ": not a sound case in a known format: MATPOWER (.m, .mat), CGMES (.zip or a"
                      + " folder), PSS/E (.raw), UCTE (.uct), XIIDM (.xiidm) or IEEE CDF (.txt)"
                  : ": PowSyBl cannot read it: "
                      + (e.getMessage() == null ? "it is damaged or incomplete" : message)));
    }
  }
}
