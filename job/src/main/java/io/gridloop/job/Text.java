package io.gridloop.job;

import com.google.errorprone.annotations.FormatMethod;
import java.util.Collection;
import java.util.Locale;
import java.util.stream.Collectors;

/** Small pieces of the text that people read. */
public final class Text {
  private Text() {}

  /** Text from a case file or a topic must not be able to steer a terminal. */
  public static String printable(String text) {
    return text.replaceAll("[\\p{Cc}\\p{Cf}]", "?");
  }

  /** The first few names, and a count of the rest. */
  public static String some(Collection<String> names, int most) {
    return names.stream().limit(most).collect(Collectors.joining(", ")) + more(names.size() - most);
  }

  public static String duration(double seconds) {
    long whole = Math.round(seconds);
    return whole < 120
        ? whole + " s"
        : whole < 7200
            ? format("%d min %02d s", whole / 60, whole % 60)
            : format("%d h %02d min", whole / 3600, whole / 60 % 60);
  }

  /** The same in every locale. */
  @FormatMethod
  public static String format(String pattern, Object... values) {
    return String.format(Locale.ROOT, pattern, values);
  }

  public static String more(long count) {
    return count > 0 ? " and " + count + " more" : "";
  }
}
