package io.gridloop.control.internal.state;

import java.lang.reflect.Constructor;
import java.lang.reflect.RecordComponent;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Makes values of today's types from what has been read. */
final class JavaValues {
  private JavaValues() {}

  /** The text, or the constant that it names. One that is gone becomes the first. */
  static Object named(String text, Class<?> type) {
    return !type.isEnum()
        ? text
        : Arrays.stream(type.getEnumConstants())
            .filter(constant -> ((Enum<?>) constant).name().equals(text))
            .findFirst()
            .map(Object.class::cast)
            .orElse(type.getEnumConstants()[0]);
  }

  /** Padded to whole words. */
  static boolean[] flags(long[] words) {
    boolean[] flags = new boolean[Long.SIZE * words.length];
    BitSet.valueOf(words).stream().forEach(i -> flags[i] = true);
    return flags;
  }

  /**
   * A collection of that type.
   *
   * @param members for a map, keys and values in turn
   * @param empty the one to fill, if there is one
   */
  @SuppressWarnings("unchecked") // The members were read as the collection's declared types.
  static Object collected(List<Object> members, Class<?> type, @Nullable Object empty) {
    if (Map.class.isAssignableFrom(type)) {
      Map<Object, Object> map = empty == null ? new TreeMap<>() : (Map<Object, Object>) empty;
      for (int i = 0; i < members.size(); i += 2) {
        map.put(members.get(i), members.get(i + 1));
      }
      return map;
    } else if (type == BitSet.class) {
      BitSet bits = new BitSet();
      members.forEach(bit -> bits.set((Integer) bit));
      return bits;
    } else if (type == Optional.class) {
      return members.stream().findFirst();
    } else if (type == OptionalDouble.class) {
      return members.stream().mapToDouble(Double.class::cast).findFirst();
    } else if (empty != null) {
      ((Collection<Object>) empty).addAll(members);
      return empty;
    }
    return List.copyOf(members);
  }

  static Object created(Class<?> type) throws ReflectiveOperationException {
    Constructor<?> constructor = type.getDeclaredConstructor();
    constructor.trySetAccessible();
    return constructor.newInstance();
  }

  static Object record(Class<?> type, Map<String, Object> given)
      throws ReflectiveOperationException {
    RecordComponent[] components = type.getRecordComponents();
    Class<?>[] types = new Class<?>[components.length];
    Object[] values = new Object[components.length];
    for (int i = 0; i < values.length; i++) {
      types[i] = components[i].getType();
      Object value = given.get(components[i].getName());
      values[i] = value != null ? value : zero(types[i]);
    }
    Constructor<?> constructor = type.getDeclaredConstructor(types);
    constructor.setAccessible(true);
    return constructor.newInstance(values);
  }

  private static Object zero(Class<?> type) throws ReflectiveOperationException {
    if (type.isPrimitive()) {
      return type == boolean.class ? (Object) false : (Object) 0;
    } else if (type.isEnum() || type == String.class) {
      return type.isEnum() ? type.getEnumConstants()[0] : "";
    }
    return type.isRecord() ? record(type, Map.of()) : collected(List.of(), type, null);
  }
}
