package io.gridloop.console;

import io.gridloop.schemas.avro.Decision;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;

/** Writes {@code decisions.jsonl}: one decision a line, with the fields of its Avro schema. */
public final class DecisionLog implements AutoCloseable {
  private final Writer out;

  public DecisionLog(Path folder) {
    try {
      out = Files.newBufferedWriter(Files.createDirectories(folder).resolve("decisions.jsonl"));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public void add(Decision decision) {
    try {
      out.append(decision.toString()).append('\n');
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
