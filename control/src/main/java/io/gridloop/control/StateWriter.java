package io.gridloop.control;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Collection;
import java.util.function.Consumer;

/** Writes the big-endian bytes that {@link StateReader} reads. */
final class StateWriter {
  /** The first four bytes of all stored state. Raise it with a migration in {@link StateReader}. */
  static final int FORMAT_VERSION = 1;

  private ByteBuffer buffer = ByteBuffer.allocate(256).putInt(FORMAT_VERSION);

  StateWriter putInt(int value) {
    room(Integer.BYTES).putInt(value);
    return this;
  }

  StateWriter putLong(long value) {
    room(Long.BYTES).putLong(value);
    return this;
  }

  StateWriter putBoolean(boolean value) {
    room(1).put((byte) (value ? 1 : 0));
    return this;
  }

  /** Without a count: the reader knows how many there are. */
  StateWriter putEach(double... values) {
    for (double value : values) {
      room(Double.BYTES).putDouble(value);
    }
    return this;
  }

  StateWriter putString(String value) {
    byte[] bytes = value.getBytes(UTF_8);
    room(Integer.BYTES + bytes.length).putInt(bytes.length).put(bytes);
    return this;
  }

  StateWriter putDoubles(double[] values) {
    putInt(values.length).room(values.length * Double.BYTES).asDoubleBuffer().put(values);
    return skip(values.length * Double.BYTES);
  }

  StateWriter putLongs(long[] values) {
    putInt(values.length).room(values.length * Long.BYTES).asLongBuffer().put(values);
    return skip(values.length * Long.BYTES);
  }

  <T> StateWriter putAll(Collection<T> values, Consumer<T> write) {
    putInt(values.size());
    values.forEach(write);
    return this;
  }

  byte[] toBytes() {
    return Arrays.copyOf(buffer.array(), buffer.position());
  }

  private StateWriter skip(int bytes) {
    buffer.position(buffer.position() + bytes);
    return this;
  }

  private ByteBuffer room(int bytes) {
    if (buffer.remaining() < bytes) {
      buffer = ByteBuffer.allocate(2 * (buffer.position() + bytes)).put(buffer.flip());
    }
    return buffer;
  }
}
