package io.gridloop.control.internal.state;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Collection;
import java.util.function.Consumer;

/** Writes the big-endian bytes that {@link StateReader} reads. */
public final class StateWriter {
  /** The first four bytes of all stored state. Raise it with a migration in {@link StateReader}. */
  static final int FORMAT_VERSION = 3;

  private static final int MAX_SMALL_BYTES = 10;

  private ByteBuffer buffer;

  public StateWriter() {
    this(256);
  }

  /** A good guess saves copying. */
  public StateWriter(int expectedBytes) {
    buffer = ByteBuffer.allocate(Integer.BYTES + expectedBytes).putInt(FORMAT_VERSION);
  }

  public StateWriter putInt(int value) {
    room(Integer.BYTES).putInt(value);
    return this;
  }

  public StateWriter putLong(long value) {
    room(Long.BYTES).putLong(value);
    return this;
  }

  public StateWriter putBoolean(boolean value) {
    room(1).put((byte) (value ? 1 : 0));
    return this;
  }

  /** Without a count: the reader knows how many there are. */
  public StateWriter putEach(double... values) {
    return putFirst(values.length, values);
  }

  /** The first of some values, without a count. */
  public StateWriter putFirst(int count, double[] values) {
    room(count * Double.BYTES).asDoubleBuffer().put(values, 0, count);
    return skip(count * Double.BYTES);
  }

  /** In as few bytes as its size needs: zigzag, seven bits to a byte, the lowest first. */
  public StateWriter putSmall(long value) {
    ByteBuffer out = room(MAX_SMALL_BYTES);
    long rest = (value << 1) ^ (value >> 63);
    for (; rest >>> 7 != 0; rest >>>= 7) {
      out.put((byte) (rest | 0x80));
    }
    out.put((byte) rest);
    return this;
  }

  public StateWriter putString(String value) {
    byte[] bytes = value.getBytes(UTF_8);
    room(Integer.BYTES + bytes.length).putInt(bytes.length).put(bytes);
    return this;
  }

  public StateWriter putDoubles(double[] values) {
    return putInt(values.length).putEach(values);
  }

  public StateWriter putLongs(long[] values) {
    putInt(values.length).room(values.length * Long.BYTES).asLongBuffer().put(values);
    return skip(values.length * Long.BYTES);
  }

  /** As the words of a bit set. */
  public StateWriter putFlags(boolean[] flags) {
    long[] words = new long[(flags.length + Long.SIZE - 1) / Long.SIZE];
    for (int i = 0; i < flags.length; i++) {
      words[i / Long.SIZE] |= flags[i] ? 1L << (i % Long.SIZE) : 0;
    }
    return putLongs(words);
  }

  public <T> StateWriter putAll(Collection<T> values, Consumer<T> write) {
    putInt(values.size());
    values.forEach(write);
    return this;
  }

  public byte[] toBytes() {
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
