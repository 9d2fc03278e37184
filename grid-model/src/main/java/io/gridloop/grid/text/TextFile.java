package io.gridloop.grid.text;

import io.gridloop.grid.Spelling;
import java.io.BufferedReader;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.Optional;

/**
 * A user's text file. A byte-order mark says how it is decoded; or else the encoding, if one is
 * given; or else it is UTF-16 or UTF-8 if it can be, and Windows-1252 if not.
 */
public record TextFile(Path path, Optional<Charset> encoding) {
  public static TextFile of(Path path) {
    return new TextFile(path, Optional.empty());
  }

  /** Throws {@link InputException} for a name that Java does not know. */
  public static Charset encoding(String name) {
    try {
      return Charset.forName(name.strip());
    } catch (IllegalArgumentException e) {
      throw Spelling.unknown("encoding", name, Charset.availableCharsets().keySet());
    }
  }

  /** See {@link TextFiles#read}. */
  public String read(int maxMebibytes) {
    return TextFiles.read(path, encoding, maxMebibytes);
  }

  /** Lines end in {@code \n}. Reading fails past the limit, also of a file that is gzipped. */
  public BufferedReader open(int maxMebibytes) throws IOException {
    return new BufferedReader(TextFiles.open(path, encoding, (long) maxMebibytes << 20), 1 << 16);
  }

  /** Whether it falls back on Windows-1252. */
  public boolean isGuessed() {
    return encoding.isEmpty() && TextFiles.isLegacy(path);
  }
}
