package io.gridloop.control.internal.state;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.gridloop.grid.InputException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.function.Supplier;

/**
 * Reads what {@link StateWriter} wrote. Version 1 has longer journal entries. Version 2 lacks
 * zones, breakers, remote regulation, voltage-dependent load, outages, devices, schedules and the
 * plan.
 */
public final class StateReader {
  private final ByteBuffer buffer;
  private final int version;

  public StateReader(byte[] bytes) {
    this(ByteBuffer.wrap(bytes));
  }

  /** Reads on from the buffer's position, and moves it. */
  public StateReader(ByteBuffer buffer) {
    this.buffer = buffer;
    version = buffer.getInt();
    if (version < 1 || version > StateWriter.FORMAT_VERSION) {
      throw new InputException(
          "the stored state has format version "
              + version
              + ", which only a later release of Gridloop reads");
    }
  }

  public int version() {
    return version;
  }

  public long getSmall() {
    long zigzag = 0;
    byte next = -1;
    for (int shift = 0; next < 0; shift += 7) {
      next = buffer.get();
      zigzag |= (next & 0x7FL) << shift;
    }
    return (zigzag >>> 1) ^ -(zigzag & 1);
  }

  public int getInt() {
    return buffer.getInt();
  }

  public long getLong() {
    return buffer.getLong();
  }

  public double getDouble() {
    return buffer.getDouble();
  }

  public boolean getBoolean() {
    return buffer.get() != 0;
  }

  public String getString() {
    byte[] bytes = new byte[getInt()];
    buffer.get(bytes);
    return new String(bytes, UTF_8);
  }

  public double[] getDoubles() {
    return getEach(new double[getInt()]);
  }

  /** Fills the array, and returns it. */
  public double[] getEach(double[] values) {
    buffer.asDoubleBuffer().get(values);
    buffer.position(buffer.position() + values.length * Double.BYTES);
    return values;
  }

  public long[] getLongs() {
    long[] values = new long[getInt()];
    buffer.asLongBuffer().get(values);
    buffer.position(buffer.position() + values.length * Long.BYTES);
    return values;
  }

  public boolean[] getFlags(int count) {
    boolean[] flags = new boolean[count];
    BitSet.valueOf(getLongs()).stream().forEach(i -> flags[i] = true);
    return flags;
  }

  public <T> List<T> getAll(Supplier<T> read) {
    List<T> values = new ArrayList<>();
    forEach(() -> values.add(read.get()));
    return values;
  }

  /** Runs once for each member of a collection that {@link StateWriter#putAll} wrote. */
  public void forEach(Runnable read) {
    for (int left = getInt(); left > 0; left--) {
      read.run();
    }
  }
}
