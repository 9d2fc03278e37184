package io.gridloop.grid.cases;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.gridloop.grid.InputException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;

/** The one place where users' files become text. */
public final class TextFiles {
  private static final Charset WINDOWS_1252 = Charset.forName("windows-1252");

  private TextFiles() {}

  /**
   * Reads UTF-8 or UTF-16, with or without a byte-order mark, and else Windows-1252. Lines end in
   * {@code \n}, and no-break spaces become spaces.
   *
   * @throws InputException if the file cannot be read, is not text, or is over the limit
   */
  public static String read(Path file, int maxMebibytes) {
    int maxBytes = maxMebibytes << 20;
    if (Files.isDirectory(file)) {
      throw new InputException(file + ": this is a folder, not a file");
    }
    try (InputStream in = Files.newInputStream(file)) {
      byte[] bytes = Files.size(file) > maxBytes ? null : in.readNBytes(maxBytes + 1);
      if (bytes == null || bytes.length > maxBytes) {
        throw new InputException(file + ": larger than the limit of " + maxMebibytes + " MiB");
      }
      String text = decode(bytes);
      if (text.indexOf('\0') >= 0) {
        throw new InputException(file + ": this is not a text file");
      }
      return text.replace("\uFEFF", "")
          .replace("\r\n", "\n")
          .replace('\r', '\n')
          .replace('\u00A0', ' ')
          .replace("\u001A", "");
    } catch (NoSuchFileException e) {
      throw new InputException(file + ": no such file");
    } catch (AccessDeniedException e) {
      throw new InputException(file + ": no permission to read it");
    } catch (IOException e) {
      throw new InputException(file + ": cannot be read: " + e.getMessage());
    }
  }

  private static String decode(byte[] bytes) {
    if (bytes.length >= 2) {
      if ((bytes[0] == (byte) 0xFF && bytes[1] == (byte) 0xFE)
          || (bytes[0] != 0 && bytes[1] == 0)) {
        return new String(bytes, StandardCharsets.UTF_16LE);
      }
      if ((bytes[0] == (byte) 0xFE && bytes[1] == (byte) 0xFF)
          || (bytes[0] == 0 && bytes[1] != 0)) {
        return new String(bytes, StandardCharsets.UTF_16BE);
      }
    }
    try {
      return UTF_8.newDecoder().decode(ByteBuffer.wrap(bytes)).toString();
    } catch (CharacterCodingException e) {
      return new String(bytes, WINDOWS_1252);
    }
  }
}
