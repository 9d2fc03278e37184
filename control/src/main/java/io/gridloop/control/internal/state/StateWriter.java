package io.gridloop.control.internal.state;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.lang.reflect.Field;
import java.lang.reflect.Type;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collection;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.SortedMap;
import java.util.TreeMap;

/** Writes the big-endian bytes that {@link StateReader} reads. */
public final class StateWriter {
  /** The first four bytes of all stored state. See {@link ReleasedLayouts} before you raise it. */
  static final int FORMAT_VERSION = 4;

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

  private StateWriter putString(String value) {
    byte[] bytes = value.getBytes(UTF_8);
    room(Integer.BYTES + bytes.length).putInt(bytes.length).put(bytes);
    return this;
  }

  private StateWriter putLongs(long[] values) {
    putInt(values.length).room(values.length * Long.BYTES).asLongBuffer().put(values);
    return skip(values.length * Long.BYTES);
  }

  /** As the words of a bit set. */
  private StateWriter putFlags(boolean[] flags) {
    long[] words = new long[(flags.length + Long.SIZE - 1) / Long.SIZE];
    for (int i = 0; i < flags.length; i++) {
      words[i / Long.SIZE] |= flags[i] ? 1L << (i % Long.SIZE) : 0;
    }
    return putLongs(words);
  }

  /** A record, or an object's {@link Stored} fields, as today's {@link Layout} has them. */
  public StateWriter put(Object value) {
    return put(value, value.getClass());
  }

  private StateWriter put(Object value, Type type) {
    if (value instanceof Double number) {
      room(Double.BYTES).putDouble(number);
    } else if (value instanceof Integer number) {
      putInt(number);
    } else if (value instanceof Long number) {
      putLong(number);
    } else if (value instanceof Boolean flag) {
      putBoolean(flag);
    } else if (value instanceof String || value instanceof Enum) {
      putString(value instanceof Enum<?> constant ? constant.name() : (String) value);
    } else if (value instanceof double[] numbers) {
      putInt(numbers.length).putFirst(numbers.length, numbers);
    } else if (value instanceof long[] numbers) {
      putLongs(numbers);
    } else if (value instanceof boolean[] flags) {
      putFlags(flags);
    } else if (value instanceof Map<?, ?> map) {
      putInt(map.size());
      (map instanceof SortedMap ? map : new TreeMap<>(map))
          .forEach((key, member) -> put(key).put(member, Layout.memberOf(type, 1)));
    } else if (value instanceof Collection<?> members) {
      putInt(members.size());
      members.forEach(member -> put(member, Layout.memberOf(type, 0)));
    } else if (value instanceof BitSet bits) {
      put(bits.stream().boxed().toList(), type);
    } else if (value instanceof Optional<?> optional) {
      put(optional.stream().toList(), type);
    } else if (value instanceof OptionalDouble optional) {
      put(optional.stream().toArray());
    } else {
      putFields(value, Layout.classOf(type));
    }
    return this;
  }

  private void putFields(Object value, Class<?> declared) {
    if (declared.isSealed()) {
      putInt(Arrays.asList(declared.getPermittedSubclasses()).indexOf(value.getClass()));
    }
    for (Field field : Layout.fieldsOf(value.getClass()).values()) {
      try {
        put(field.get(value), field.getGenericType());
      } catch (IllegalAccessException e) {
        throw new IllegalStateException(e);
      }
    }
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
