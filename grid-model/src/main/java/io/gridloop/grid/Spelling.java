package io.gridloop.grid;

import java.util.Collection;
import java.util.Comparator;
import java.util.Locale;
import org.apache.commons.text.similarity.LevenshteinDistance;

/** Words the error for a name that is not known. */
public final class Spelling {
  private static final int MAX_SHOWN_LENGTH = 80;

  private Spelling() {}

  /** For example: unknown key 'duraton_s'; did you mean 'duration_s'? */
  public static InputException unknown(String kind, String name, Collection<String> known) {
    String shown =
        name.length() > MAX_SHOWN_LENGTH ? name.substring(0, MAX_SHOWN_LENGTH) + "..." : name;
    String wanted = letters(shown);
    LevenshteinDistance distance = LevenshteinDistance.getDefaultInstance();
    String hint =
        known.stream()
            .min(Comparator.comparingInt(k -> distance.apply(wanted, letters(k))))
            .map(nearest -> "; did you mean '" + nearest + "'?")
            .orElse("");
    return new InputException("unknown " + kind + " '" + shown + "'" + hint);
  }

  private static String letters(String name) {
    return name.toLowerCase(Locale.ROOT).replaceAll("[-_ ]", "");
  }
}
