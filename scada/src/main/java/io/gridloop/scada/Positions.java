package io.gridloop.scada;

import io.gridloop.grid.InputException;
import io.gridloop.grid.text.Table;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Reads switch positions as 1 for closed, 0 for open, and NaN for neither. Thread-safe.
 *
 * <p>A single-point tag has 1 for closed, and a double-point tag has 1 for open and 2 for closed.
 * Unless the tag map says which a tag is, one that has shown a 2 is double-point. Beside such tags,
 * the 1 of any other could be either, and is no position.
 */
public final class Positions {
  private static final Map<String, Boolean> SINGLE_POINT = Map.of("0", false, "1", true);
  private static final Map<String, Boolean> DOUBLE_POINT = Map.of("1", false, "2", true);

  private final Set<String> doublePoint = ConcurrentHashMap.newKeySet();

  /** Reads a tag map's {@code states}, such as {@code 1=open 2=closed} or {@code double-point}. */
  static Map<String, Boolean> states(String text) {
    if (text.isEmpty() || Table.key(text).matches("(single|double)_point")) {
      return text.isEmpty()
          ? Map.of()
          : Table.key(text).startsWith("single") ? SINGLE_POINT : DOUBLE_POINT;
    }
    Map<String, Boolean> states = new HashMap<>();
    Matcher pair =
        Pattern.compile("\\G([^=]+)=\\s*(open|closed)\\b[\\s;,|]*")
            .matcher(text.toLowerCase(Locale.ROOT));
    int end = 0;
    while (pair.find()
        && states.putIfAbsent(pair.group(1).strip(), pair.group(2).equals("closed")) == null) {
      end = pair.end();
    }
    if (end != text.length()) {
      throw new InputException(
          "states must be single-point, double-point, or a list such as '1=open 2=closed' that"
              + " names each state once, not '"
              + text
              + "'");
    }
    return Map.copyOf(states);
  }

  /**
   * The first of two steps, which gives a number for {@link #settle}.
   *
   * @param text the value as it is written, or a digital state's name
   * @param number NaN unless the text is a number
   */
  public double read(TagMap.Tag tag, String text, double number) {
    String word =
        number == Math.rint(number)
            ? String.valueOf((long) number)
            : text.strip().toLowerCase(Locale.ROOT);
    Boolean stated = tag.states().get(word);
    if (stated != null) {
      return certain(stated);
    }
    if (Double.isNaN(number)) {
      return switch (word) {
        case "true", "closed", "close", "on", "in", "in service" -> certain(true);
        case "false", "open", "opened", "off", "out", "out of service", "tripped" -> certain(false);
        default -> Double.NaN;
      };
    }
    if (!tag.states().isEmpty()) {
      return Double.NaN;
    }
    if (tag.scale() != 1 || tag.offset() != 0) {
      double converted = tag.convert(number);
      return converted == 0 || converted == 1 ? certain(converted == 1) : Double.NaN;
    }
    if (number == 2) {
      doublePoint.add(tag.name());
    }
    return number == 0 || number == 1 || number == 2 ? number : Double.NaN;
  }

  /** Negative, to tell it from a code. */
  private static double certain(boolean closed) {
    return closed ? -1 : -2;
  }

  /** The position, by all that has been {@link #read} so far. */
  public double settle(TagMap.Tag tag, double read) {
    if (read < 0) {
      return read == certain(true) ? 1 : 0;
    }
    if (doublePoint.contains(tag.name())) {
      return read == 0 ? Double.NaN : read - 1;
    }
    return isInDoubt(tag, read) ? Double.NaN : read;
  }

  /** Whether only the tag map could say what this means. */
  public boolean isInDoubt(TagMap.Tag tag, double read) {
    return read >= 0 && !doublePoint.isEmpty() && !doublePoint.contains(tag.name());
  }
}
