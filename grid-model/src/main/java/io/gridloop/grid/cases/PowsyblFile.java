package io.gridloop.grid.cases;

import com.powsybl.commons.datasource.DirectoryDataSource;
import com.powsybl.iidm.network.Network;
import io.gridloop.grid.InputException;
import io.gridloop.grid.text.TextFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Map;

/** Reads CGMES, PSS/E, UCTE, XIIDM, IEEE CDF and {@code .mat} through PowSyBl. */
final class PowsyblFile {
  private static final int MAX_MEBIBYTES = 1024;
  private static final int MAX_TEXT_MEBIBYTES = 256;

  /** Text formats that declare no encoding, with the ending under which PowSyBl knows each. */
  private static final Map<String, String> PLAIN_TEXT =
      Map.of("raw", "raw", "rawx", "rawx", "uct", "uct", "ucte", "uct", "txt", "txt", "cdf", "txt");

  private PowsyblFile() {}

  static Case read(Path file) {
    String name = String.valueOf(file.getFileName());
    String ending =
        PLAIN_TEXT.get(name.substring(name.lastIndexOf('.') + 1).toLowerCase(Locale.ROOT));
    try {
      if (Files.size(file) > (long) MAX_MEBIBYTES << 20) {
        throw new InputException(file + ": larger than the limit of " + MAX_MEBIBYTES + " MiB");
      }
      Network network =
          ending == null || Files.isDirectory(file)
              ? parse(file, file)
              : parseText(file, name.substring(0, name.lastIndexOf('.') + 1) + ending);
      try {
        return new IidmCase(network).convert();
      } catch (InputException e) {
        throw e.at(file.toString());
      }
    } catch (IOException e) {
      throw TextFiles.unreadable(file, e);
    }
  }

  /** PowSyBl gets a copy in clean UTF-8, under the same name, since UCTE keeps its date there. */
  private static Network parseText(Path file, String name) throws IOException {
    String text = TextFiles.read(file, MAX_TEXT_MEBIBYTES);
    Path folder = Files.createTempDirectory("gridloop-case-");
    Path copy = folder.resolve(name);
    try {
      return parse(Files.writeString(copy, text), file);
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
