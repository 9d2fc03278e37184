package io.gridloop.scada;

import io.gridloop.schemas.avro.Quality;
import java.util.Locale;
import java.util.regex.Pattern;

/** Reads the quality of a sample: an OPC UA status code, or one of the usual words. */
public final class Qualities {
  private static final Pattern GOOD = Pattern.compile("good.*|ok|okay|valid|normal|true|g|");
  private static final Pattern UNCERTAIN =
      Pattern.compile("uncertain.*|suspect|questionable|estimated|substituted|manual|stale|old");
  private static final Pattern CODE = Pattern.compile("-?\\d{1,10}|0x[0-9a-f]{1,8}");

  private Qualities() {}

  /** No quality at all is good; a word that is not known is bad. */
  public static Quality of(String text) {
    if (text.equals("good")) {
      return Quality.GOOD;
    }
    String word = text.strip().toLowerCase(Locale.ROOT);
    if (CODE.matcher(word).matches()) {
      // The top two bits of an OPC UA status code are its severity.
      int severity =
          (int)
                  (word.startsWith("0x")
                      ? Long.parseLong(word.substring(2), 16)
                      : Long.parseLong(word))
              >>> 30;
      return severity == 0 ? Quality.GOOD : severity == 1 ? Quality.UNCERTAIN : Quality.BAD;
    }
    return GOOD.matcher(word).matches()
        ? Quality.GOOD
        : UNCERTAIN.matcher(word).matches() ? Quality.UNCERTAIN : Quality.BAD;
  }

  /** The number for a switch position that is given as a word; NaN for any other text. */
  public static double position(String text) {
    return switch (text.toLowerCase(Locale.ROOT)) {
      case "true", "closed", "close", "on", "in" -> 1;
      case "false", "open", "opened", "off", "out", "tripped" -> 0;
      default -> Double.NaN;
    };
  }
}
