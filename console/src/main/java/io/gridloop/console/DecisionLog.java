package io.gridloop.console;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.gridloop.schemas.avro.Decision;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** Writes {@code decisions.jsonl}: one decision a line, with the fields of its Avro schema. */
public final class DecisionLog implements AutoCloseable {
  private final OutputStream out;

  public DecisionLog(Path folder) {
    try {
      out =
          new BufferedOutputStream(
              Files.newOutputStream(Files.createDirectories(folder).resolve("decisions.jsonl")),
              1 << 16);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public static byte[] line(Decision decision) {
    return (decision + "\n").getBytes(UTF_8);
  }

  public void add(Decision decision) {
    add(line(decision));
  }

  /** Takes what {@link #line} made. */
  public void add(byte[] line) {
    try {
      out.write(line);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public void close() {
    try {
      out.close();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
