package io.gridloop.control;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.gridloop.grid.InputException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;

/** Reads what {@link StateWriter} wrote. */
final class StateReader {
  private final ByteBuffer buffer;

  StateReader(byte[] bytes) {
    buffer = ByteBuffer.wrap(bytes);
    int version = buffer.getInt();
    if (version != StateWriter.FORMAT_VERSION) {
      throw new InputException(
          "the stored state has format version "
              + version
              + ", which only a later release of Gridloop reads");
    }
  }

  int getInt() {
    return buffer.getInt();
  }

  long getLong() {
    return buffer.getLong();
  }

  double getDouble() {
    return buffer.getDouble();
  }

  boolean getBoolean() {
    return buffer.get() != 0;
  }

  String getString() {
    byte[] bytes = new byte[getInt()];
    buffer.get(bytes);
    return new String(bytes, UTF_8);
  }

  double[] getDoubles() {
    double[] values = new double[getInt()];
    buffer.asDoubleBuffer().get(values);
    buffer.position(buffer.position() + values.length * Double.BYTES);
    return values;
  }

  long[] getLongs() {
    long[] values = new long[getInt()];
    buffer.asLongBuffer().get(values);
    buffer.position(buffer.position() + values.length * Long.BYTES);
    return values;
  }

  <T> List<T> getAll(Supplier<T> read) {
    List<T> values = new ArrayList<>();
    forEach(() -> values.add(read.get()));
    return values;
  }

  /** Runs once for each member of a collection that {@link StateWriter#putAll} wrote. */
  void forEach(Runnable read) {
    for (int left = getInt(); left > 0; left--) {
      read.run();
    }
  }
}
