package io.gridloop.job;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** Writes the small files that sum a job up. */
public final class OutputFiles {

  public static final ObjectMapper JSON = new ObjectMapper();

  private OutputFiles() {}

  /** To four decimals. */
  public static Double rounded(double value) {
    return Math.round(value * 1e4) / 1e4;
  }

  /** Makes the folder if need be. */
  public static void write(Path file, String text) {
    try {
      Files.createDirectories(file.toAbsolutePath().getParent());
      Files.writeString(file, text);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
