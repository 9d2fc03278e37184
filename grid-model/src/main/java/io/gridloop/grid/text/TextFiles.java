package io.gridloop.grid.text;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.gridloop.grid.InputException;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Objects;
import java.util.Optional;
import java.util.zip.GZIPInputStream;
import org.apache.commons.io.input.BoundedInputStream;

/** Decodes UTF-8 or UTF-16, with or without a byte-order mark, and else Windows-1252. */
public final class TextFiles {
  private static final Charset WINDOWS_1252 = Charset.forName("windows-1252");
  private static final int SNIFF_BYTES = 1 << 20;

  private TextFiles() {}

  /**
   * Reads a whole file. Lines end in {@code \n}, and no-break spaces become spaces.
   *
   * @throws InputException if the file cannot be read, is not text, or is over the limit
   */
  public static String read(Path file, int maxMebibytes) {
    return read(file, Optional.empty(), maxMebibytes);
  }

  static String read(Path file, Optional<Charset> given, int maxMebibytes) {
    int maxBytes = maxMebibytes << 20;
    try (InputStream in = openBytes(file)) {
      byte[] bytes = Files.size(file) > maxBytes ? null : in.readNBytes(maxBytes + 1);
      if (bytes == null || bytes.length > maxBytes) {
        throw tooLarge(file, maxBytes);
      }
      String text = new String(bytes, charsetOf(file, given, bytes, true));
      return text.replace("\uFEFF", "")
          .replace("\r\n", "\n")
          .replace('\r', '\n')
          .replace('\u00A0', ' ')
          .replace("\u001A", "");
    } catch (IOException e) {
      throw unreadable(file, e);
    }
  }

  /** Opens a file as a stream. Its encoding is judged by its first MiB. */
  static Reader open(Path file, Optional<Charset> given, long maxBytes) throws IOException {
    if (Files.size(file) > maxBytes) {
      throw tooLarge(file, maxBytes);
    }
    InputStream in = openBytes(file);
    try {
      in.mark(SNIFF_BYTES);
      byte[] start = in.readNBytes(SNIFF_BYTES);
      in.reset();
      InputStream bounded =
          BoundedInputStream.builder()
              .setInputStream(in)
              .setMaxCount(maxBytes)
              .setOnMaxCount(
                  (max, count) -> {
                    throw tooLarge(file, maxBytes);
                  })
              .get();
      return new LineFeeds(
          new InputStreamReader(
              bounded, charsetOf(file, given, start, start.length < SNIFF_BYTES)));
    } catch (IOException | InputException e) {
      in.close();
      throw e;
    }
  }

  private static InputException tooLarge(Path file, long maxBytes) {
    return new InputException(file + ": larger than the limit of " + (maxBytes >> 20) + " MiB");
  }

  static boolean isLegacy(Path file) {
    try (InputStream in = openBytes(file)) {
      byte[] start = in.readNBytes(SNIFF_BYTES);
      return guess(start, start.length < SNIFF_BYTES).equals(WINDOWS_1252);
    } catch (IOException e) {
      throw unreadable(file, e);
    }
  }

  /** Unzips the file if it is gzipped, whatever its name. */
  public static InputStream openBytes(Path file) throws IOException {
    if (Files.isDirectory(file)) {
      throw new InputException(file + ": this is a folder, not a file");
    }
    InputStream in = new BufferedInputStream(Files.newInputStream(file), 1 << 16);
    in.mark(2);
    boolean gzipped = in.read() == 0x1F && in.read() == 0x8B;
    in.reset();
    return gzipped ? new BufferedInputStream(new GZIPInputStream(in, 1 << 16), 1 << 16) : in;
  }

  public static InputException unreadable(Path file, IOException cause) {
    return new InputException(
        file
            + ": "
            + (cause instanceof NoSuchFileException
                ? "no such file"
                : cause instanceof AccessDeniedException
                    ? "no permission to read it"
                    : "cannot be read: "
                        + Objects.requireNonNullElse(cause.getMessage(), "it ends too early")));
  }

  private static Charset charsetOf(
      Path file, Optional<Charset> given, byte[] start, boolean whole) {
    Charset guessed = guess(start, whole);
    boolean marked = new String(start, 0, Math.min(start.length, 4), guessed).startsWith("\uFEFF");
    Charset charset = marked ? guessed : given.orElse(guessed);
    if (new String(start, 0, Math.min(start.length, 8192) & ~1, charset).indexOf('\0') >= 0) {
      boolean workbook = start[0] == 'P' && start[1] == 'K';
      throw new InputException(
          file
              + (workbook
                  ? ": this is a workbook or a zip file; save it as CSV or unpack it"
                  : ": this is not a text file"));
    }
    return charset;
  }

  private static Charset guess(byte[] bytes, boolean whole) {
    if (bytes.length >= 2) {
      if ((bytes[0] == (byte) 0xFF && bytes[1] == (byte) 0xFE)
          || (bytes[0] != 0 && bytes[1] == 0)) {
        return StandardCharsets.UTF_16LE;
      }
      if ((bytes[0] == (byte) 0xFE && bytes[1] == (byte) 0xFF)
          || (bytes[0] == 0 && bytes[1] != 0)) {
        return StandardCharsets.UTF_16BE;
      }
    }
    return UTF_8
            .newDecoder()
            .decode(ByteBuffer.wrap(bytes), CharBuffer.allocate(bytes.length), whole)
            .isError()
        ? WINDOWS_1252
        : UTF_8;
  }
}
