package io.gridloop.grid.cases;

import io.gridloop.grid.InputException;
import io.gridloop.grid.text.TextFiles;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.commons.compress.archivers.ArchiveEntry;
import org.apache.commons.compress.archivers.ArchiveInputStream;
import org.apache.commons.compress.archivers.tar.TarArchiveInputStream;
import org.apache.commons.compress.archivers.zip.ZipArchiveInputStream;
import org.apache.commons.compress.compressors.CompressorStreamFactory;

/**
 * Holds folders and packed files to a limit on what they unpack to, whatever their headers claim.
 */
final class Archives {
  private static final int MAX_MEBIBYTES = 1024;
  private static final int MAX_FILES = 10_000;

  /** Sees one file of an archive. */
  private interface Visitor {
    void visit(String name, InputStream content) throws IOException;
  }

  private Archives() {}

  /**
   * Returns the names in an archive or a compressed file, and none for a folder or a plain file.
   */
  static List<String> check(Path file) {
    List<String> names = new ArrayList<>();
    long[] bytes = {0};
    try {
      if (Files.isDirectory(file)) {
        try (Stream<Path> files = Files.list(file)) {
          for (Path each : files.filter(Files::isRegularFile).limit(MAX_FILES + 1).toList()) {
            requireRoom(bytes[0] += Files.size(each), names.size());
            names.add(each.toString());
          }
        }
        return List.of();
      }
      requireRoom(Files.size(file), 0);
      byte[] buffer = new byte[1 << 16];
      visit(
          file,
          (name, content) -> {
            names.add(name);
            for (int count = 0; count >= 0; count = content.read(buffer)) {
              requireRoom(bytes[0] += count, names.size());
            }
          });
      return names;
    } catch (IOException e) {
      throw TextFiles.unreadable(file, e);
    }
  }

  private static void requireRoom(long bytes, int files) {
    if (bytes > (long) MAX_MEBIBYTES << 20 || files >= MAX_FILES) {
      throw new InputException(
          "unpacked, it is larger than the limit of "
              + MAX_MEBIBYTES
              + " MiB, or of "
              + MAX_FILES
              + " files");
    }
  }

  /** Reads a temporary copy of one entry. Errors name the entry, not the copy. */
  static <T> T withEntry(Path file, String entry, Function<Path, T> read) {
    try {
      Path copy = Files.createTempFile("gridloop-case-", entry.substring(entry.lastIndexOf('.')));
      try {
        visit(
            file,
            (name, content) -> {
              if (name.equals(entry)) {
                Files.copy(content, copy, StandardCopyOption.REPLACE_EXISTING);
              }
            });
        return read.apply(copy);
      } catch (InputException e) {
        throw new InputException(String.valueOf(e.getMessage()).replace(copy + ": ", "")).at(entry);
      } finally {
        Files.deleteIfExists(copy);
      }
    } catch (IOException e) {
      throw TextFiles.unreadable(file, e);
    }
  }

  private static void visit(Path file, Visitor visitor) throws IOException {
    String name = String.valueOf(file.getFileName());
    String inner = name.replaceFirst("(?i)\\.(gz|bz2|xz|zst)$", "");
    String lower = inner.toLowerCase(Locale.ROOT);
    try (InputStream packed = new BufferedInputStream(Files.newInputStream(file));
        InputStream in =
            inner.equals(name)
                ? packed
                : new CompressorStreamFactory(true).createCompressorInputStream(packed)) {
      if (lower.endsWith(".zip") || lower.endsWith(".tar")) {
        ArchiveInputStream<?> archive =
            lower.endsWith(".zip")
                ? new ZipArchiveInputStream(in, "UTF-8", true, true)
                : new TarArchiveInputStream(in);
        for (ArchiveEntry entry = archive.getNextEntry();
            entry != null;
            entry = archive.getNextEntry()) {
          visitor.visit(entry.getName(), archive);
        }
      } else if (!inner.equals(name)) {
        visitor.visit(inner, in);
      }
    }
  }
}
