package io.gridloop.control.internal.state;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.gridloop.grid.InputException;
import java.lang.reflect.Field;
import java.lang.reflect.Type;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Reads what any release's {@link StateWriter} wrote. The bytes follow the {@link Layout} of their
 * version, and each field goes to today's field of that name. One that is gone is called {@code _},
 * and is passed over. A new one keeps its initial value, or in a record is zero, false or empty.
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

  private String getString() {
    byte[] bytes = new byte[getInt()];
    buffer.get(bytes);
    return new String(bytes, UTF_8);
  }

  /** Fills the array, and returns it. */
  public double[] getEach(double[] values) {
    buffer.asDoubleBuffer().get(values);
    buffer.position(buffer.position() + values.length * Double.BYTES);
    return values;
  }

  private long[] getLongs() {
    long[] values = new long[getInt()];
    buffer.asLongBuffer().get(values);
    buffer.position(buffer.position() + values.length * Long.BYTES);
    return values;
  }

  /** Whether every byte has been read. */
  public boolean isAtEnd() {
    return !buffer.hasRemaining();
  }

  public <T extends Record> T read(Class<T> type) {
    return type.cast(root(type, null));
  }

  /** Gives a new object's {@link Stored} fields their values. */
  public void fill(Object target) {
    root(target.getClass(), target);
  }

  private Object root(Class<?> type, @Nullable Object target) {
    Layout layout =
        version == StateWriter.FORMAT_VERSION ? Layout.of(type) : ReleasedLayouts.UP_TO_3;
    try {
      return value(layout, type.getSimpleName(), type, target);
    } catch (ReflectiveOperationException e) {
      if (e.getCause() instanceof InputException refused) {
        throw refused;
      }
      throw new IllegalStateException(e);
    }
  }

  /**
   * Reads a value of a shape.
   *
   * @param type today's; {@code Object} if the value is not kept
   * @param present what its field holds so far
   */
  private Object value(Layout layout, String shape, Type type, @Nullable Object present)
      throws ReflectiveOperationException {
    return switch (shape) {
      case "int" -> getInt();
      case "long" -> getLong();
      case "double" -> getDouble();
      case "boolean" -> getBoolean();
      case "string" -> JavaValues.named(getString(), Layout.classOf(type));
      case "flags" -> JavaValues.flags(getLongs());
      default -> {
        if (type == long[].class || type == double[].class) {
          yield type == long[].class ? getLongs() : getEach(new double[getInt()]);
        } else if (shape.startsWith("[") || shape.startsWith("{")) {
          yield collection(
              layout, shape.substring(1, shape.length() - 1).split(",", 2), type, present);
        }
        yield object(layout, shape, Layout.classOf(type), present);
      }
    };
  }

  private Object collection(Layout layout, String[] shapes, Type type, @Nullable Object present)
      throws ReflectiveOperationException {
    List<Object> members = new ArrayList<>();
    for (int i = 0, count = shapes.length * getInt(); i < count; i++) {
      int part = i % shapes.length;
      members.add(
          value(
              layout,
              shapes[part],
              type == Object.class ? type : Layout.memberOf(type, part),
              null));
    }
    return JavaValues.collected(members, Layout.classOf(type), present);
  }

  private Object object(Layout layout, String shape, Class<?> declared, @Nullable Object present)
      throws ReflectiveOperationException {
    Class<?> type = declared;
    Object mutable =
        type.isRecord() || type.isSealed()
            ? null
            : present != null ? present : JavaValues.created(type);
    Map<String, Object> components = new HashMap<>();
    Deque<Layout.Slot> slots = new ArrayDeque<>(requireNonNull(layout.types().get(shape), shape));
    for (Layout.Slot slot = slots.poll(); slot != null; slot = slots.poll()) {
      if (slot.since() > version) {
        components.putAll(slot.trueBefore() ? Map.of(slot.name(), true) : Map.of());
      } else if (slot.name().equals("*")) {
        String chosen = slot.shape().split("\\|", 0)[getInt()];
        type =
            Arrays.stream(declared.getPermittedSubclasses())
                .filter(each -> each.getSimpleName().equals(chosen))
                .findFirst()
                .orElseThrow();
        slots.addAll(requireNonNull(layout.types().get(chosen)));
      } else if (mutable != null) {
        set(layout, slot.shape(), slot.name(), mutable);
      } else {
        Field field = Layout.fieldsOf(type).get(slot.name());
        components.put(
            slot.name(),
            value(
                layout, slot.shape(), field == null ? Object.class : field.getGenericType(), null));
      }
    }
    return mutable != null ? mutable : JavaValues.record(type, components);
  }

  /** A field that has moved into another object is named by its path, with dots. */
  private void set(Layout layout, String shape, String path, Object owner)
      throws ReflectiveOperationException {
    String[] steps = path.split("\\.", 2);
    Field field = Layout.fieldsOf(owner.getClass()).get(steps[0]);
    if (steps[0].equals("_")) {
      value(layout, shape, Object.class, null);
    } else if (steps.length > 1) {
      set(layout, shape, steps[1], requireNonNull(field, path).get(owner));
    } else {
      Object present = requireNonNull(field, path).get(owner);
      Object value =
          value(
              layout,
              shape,
              field.getGenericType(),
              java.lang.reflect.Modifier.isFinal(field.getModifiers()) ? present : null);
      if (value != present) {
        field.set(owner, value);
      }
    }
  }
}
