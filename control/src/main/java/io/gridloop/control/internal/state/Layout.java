package io.gridloop.control.internal.state;

import java.lang.reflect.Field;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;

/**
 * The schema of one version of the state: for each type, its fields in the order of their bytes.
 *
 * <p>As text, a type is {@code Name = field:shape field:shape;}. A shape is a primitive, {@code
 * string}, {@code flags}, a type's name, a list {@code [shape]}, a map {@code {shape,shape}}, or a
 * choice {@code A|B}, whose fields follow its number. A field may end in {@code @3} if only that
 * version and later ones have it, and then in {@code !} if it is true in the earlier ones.
 */
public record Layout(Map<String, List<Layout.Slot>> types) {
  record Slot(String name, String shape, int since, boolean trueBefore) {}

  private static final ClassValue<Map<String, Field>> FIELDS =
      new ClassValue<>() {
        @Override
        protected Map<String, Field> computeValue(Class<?> type) {
          // Reflection promises no order, so they go by name.
          Map<String, Field> fields = new TreeMap<>();
          for (Field field : type.getDeclaredFields()) {
            boolean marked =
                type.isRecord()
                    || type.isAnnotationPresent(Stored.class)
                    || field.isAnnotationPresent(Stored.class);
            if (marked && !java.lang.reflect.Modifier.isStatic(field.getModifiers())) {
              field.setAccessible(true);
              fields.put(field.getName(), field);
            }
          }
          return fields;
        }
      };

  static Map<String, Field> fieldsOf(Class<?> type) {
    return FIELDS.get(type);
  }

  static Class<?> classOf(Type type) {
    return (Class<?>) (type instanceof ParameterizedType generic ? generic.getRawType() : type);
  }

  /** Of a collection's members; for a map, 0 gives its keys' and 1 its values'. */
  static Type memberOf(Type type, int index) {
    return type instanceof ParameterizedType generic
        ? generic.getActualTypeArguments()[index]
        : type == BitSet.class ? int.class : type == long[].class ? long.class : double.class;
  }

  static Layout parse(String text) {
    Map<String, List<Slot>> types = new TreeMap<>();
    for (String type : text.strip().split(";\\s*", 0)) {
      List<String> words = List.of(type.split("\\s+", 0));
      types.put(
          words.get(0),
          words.stream()
              .skip(2)
              .map(
                  word -> {
                    String[] parts = word.split("[:@!]", 0);
                    return new Slot(
                        parts[0],
                        parts[1],
                        parts.length > 2 ? Integer.parseInt(parts[2]) : 1,
                        word.endsWith("!"));
                  })
              .toList());
    }
    return new Layout(types);
  }

  /** Today's, of some classes and all that they hold. */
  public static Layout of(Class<?>... roots) {
    Layout layout = new Layout(new TreeMap<>());
    Arrays.stream(roots).forEach(layout::shapeOf);
    return layout;
  }

  private String shapeOf(Type type) {
    Class<?> kind = classOf(type);
    if (kind.isPrimitive() || Number.class.isAssignableFrom(kind)) {
      return kind == Integer.class ? "int" : kind.getSimpleName().toLowerCase(Locale.ROOT);
    } else if (kind == String.class || kind.isEnum()) {
      return "string";
    } else if (kind == boolean[].class) {
      return "flags";
    } else if (Map.class.isAssignableFrom(kind)) {
      return "{" + shapeOf(memberOf(type, 0)) + "," + shapeOf(memberOf(type, 1)) + "}";
    } else if (kind.isArray() || kind.getPackageName().equals("java.util")) {
      return "[" + shapeOf(memberOf(type, 0)) + "]";
    }
    types.put(
        kind.getSimpleName(),
        kind.isSealed()
            ? List.of(
                new Slot(
                    "*",
                    Arrays.stream(kind.getPermittedSubclasses())
                        .map(this::shapeOf)
                        .collect(Collectors.joining("|")),
                    1,
                    false))
            : fieldsOf(kind).values().stream()
                .map(field -> new Slot(field.getName(), shapeOf(field.getGenericType()), 1, false))
                .toList());
    return kind.getSimpleName();
  }

  /** As text, a type to a line. */
  public List<String> lines() {
    return types.entrySet().stream()
        .map(
            type ->
                type.getValue().stream()
                    .map(slot -> slot.name() + ":" + slot.shape())
                    .collect(Collectors.joining(" ", type.getKey() + " = ", ";")))
        .toList();
  }
}
