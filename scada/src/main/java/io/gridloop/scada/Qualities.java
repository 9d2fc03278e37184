package io.gridloop.scada;

import static java.util.Objects.requireNonNull;

import io.gridloop.grid.InputException;
import io.gridloop.schemas.avro.Quality;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * Reads the quality of a value, in words or as a code. Thread-safe.
 *
 * <p>Most codes mean the same wherever they are used: 192 is good in OPC Classic, and 0x80050000 is
 * bad in OPC UA. Only 0 and 1 depend on the scheme, which is told from the other codes of the same
 * column unless the user names it. A word or code that is not known is bad.
 */
public final class Qualities {
  /** What the codes 0 and 1 mean. */
  public enum Scheme {
    /** 0 is good. */
    UA,
    /** Both are bad. */
    CLASSIC,
    /** 0 is good, and every other code is not. */
    ZERO,
    /** 1 is good, and every other code is not. */
    ONE
  }

  /** What a cell says by itself. */
  public enum Mark {
    GOOD,
    /** The code 0. */
    ZERO,
    /** The code 1. */
    ONE,
    UNCERTAIN,
    BAD
  }

  private static final Pattern GOOD =
      Pattern.compile(
          "(status)?good(?!.*\\b(false|no|bad)\\b).*|ok|okay|valid|normal|true|yes|gut|g|");
  private static final Pattern UNCERTAIN =
      Pattern.compile(
          "(status)?uncertain.*|suspect|questionable|doubtful|estimated|substituted|manual|stale|old");
  private static final Pattern CODE =
      Pattern.compile("(-?\\d{1,10})(?:[.,]0+)?|(?:.*\\()?0x([0-9a-f]{1,8})\\)?");
  private static final Pattern NO = Pattern.compile("false|no|0([.,]0+)?|");
  private static final Pattern YES = Pattern.compile("true|yes|1([.,]0+)?|");
  private static final Pattern DENIAL =
      Pattern.compile("(is_?)?(bad|invalid|questionable|substituted|uncertain|suspect)");
  private static final Pattern ASSENT = Pattern.compile("(is_?)?(good|valid)");
  private static final int MAX_LENGTH = 400;
  private static final int MAX_COLUMNS = 1000;

  /** The upper halves of OPC UA's good codes that a value can have, such as GoodLocalOverride. */
  private static final Set<Integer> UA_GOOD =
      Set.of(0, 0x2E, 0x2F, 0x30, 0x96, 0xA2, 0xA3, 0xA6, 0xD9, 0xDC, 0xE0);

  /** How often a column has had each kind of code. */
  private static final class Tally {
    long zeros;
    long ones;
    long twos;
    long classicGood;
    long ua;
    long others;
  }

  private final Optional<Scheme> scheme;
  private final Set<String> goodMarks;
  private final Map<String, Tally> tallies = new HashMap<>();

  /** If {@code goodMarks} has any, those words and codes are good, and all others are bad. */
  public Qualities(Optional<Scheme> scheme, Collection<String> goodMarks) {
    this.scheme = scheme;
    this.goodMarks =
        goodMarks.stream().map(Qualities::plain).collect(Collectors.toUnmodifiableSet());
  }

  /** Tells the scheme from the data. */
  public Qualities() {
    this(Optional.empty(), List.of());
  }

  /** Whether a column with this key is true or false of each value, as Good or Substituted are. */
  public static boolean isFlag(String key) {
    return ASSENT.matcher(key).matches() || DENIAL.matcher(key).matches();
  }

  /** Reads one cell of the column with this key. An empty one is good. */
  public Mark read(String column, String text) {
    if (text.equals("good") && goodMarks.isEmpty()) {
      return Mark.GOOD;
    }
    if (text.length() > MAX_LENGTH) {
      return Mark.BAD;
    }
    String word = plain(text);
    if (DENIAL.matcher(column).matches()) {
      return NO.matcher(word).matches()
          ? Mark.GOOD
          : column.matches(".*(bad|invalid)") ? Mark.BAD : Mark.UNCERTAIN;
    }
    if (ASSENT.matcher(column).matches()) {
      return YES.matcher(word).matches() ? Mark.GOOD : Mark.BAD;
    }
    if (!goodMarks.isEmpty()) {
      return goodMarks.contains(word) ? Mark.GOOD : Mark.BAD;
    }
    Matcher code = CODE.matcher(word);
    if (!code.matches()) {
      return GOOD.matcher(word).matches()
          ? Mark.GOOD
          : UNCERTAIN.matcher(word).matches() ? Mark.UNCERTAIN : Mark.BAD;
    }
    long number =
        code.group(1) == null ? Long.parseLong(code.group(2), 16) : Long.parseLong(code.group(1));
    if (number < Integer.MIN_VALUE || number > 0xFFFF_FFFFL) {
      return Mark.BAD;
    }
    // Telegraf writes "OK (0x0)".
    return word.endsWith(")") || column.matches("status_?code")
        ? ofUa((int) number)
        : ofCode(column, (int) number);
  }

  private static String plain(String text) {
    return text.strip().toLowerCase(Locale.ROOT);
  }

  /** The top two bits are the severity. The lower half may describe limits and aggregates. */
  private static Mark ofUa(int code) {
    boolean good =
        UA_GOOD.contains(code >>> 16) && ((code & 0x3FFF) == 0 || (code & 0x3C60) == 0x400);
    return good ? Mark.GOOD : code >>> 30 == 1 ? Mark.UNCERTAIN : Mark.BAD;
  }

  /** OPC HDA adds bits above the lower half, and limits take the lowest two. */
  private static Mark ofClassic(int code) {
    int status = code & 0xFFFC;
    return code >>> 30 != 0
        ? Mark.BAD
        : status == 192 || status == 216
            ? Mark.GOOD
            : status >>> 6 == 1 ? Mark.UNCERTAIN : Mark.BAD;
  }

  private synchronized Mark ofCode(String column, int code) {
    if (scheme.isPresent()) {
      return switch (scheme.get()) {
        case UA -> ofUa(code);
        case CLASSIC -> ofClassic(code);
        case ZERO -> code == 0 ? Mark.GOOD : Mark.BAD;
        case ONE -> code == 1 ? Mark.GOOD : Mark.BAD;
      };
    }
    if (tallies.size() == MAX_COLUMNS && !tallies.containsKey(column)) {
      return Mark.BAD;
    }
    Tally tally = tallies.computeIfAbsent(column, unused -> new Tally());
    if (code == 0) {
      tally.zeros++;
      return Mark.ZERO;
    } else if (code == 1) {
      tally.ones++;
      return Mark.ONE;
    } else if (code == 2) {
      tally.twos++;
    } else if (ofClassic(code) == Mark.GOOD) {
      tally.classicGood++;
    } else if (code >>> 30 != 0 || ofUa(code) == Mark.GOOD) {
      tally.ua++;
      return ofUa(code);
    } else {
      tally.others++;
    }
    return ofClassic(code);
  }

  /**
   * What a mark means, by all that its column has held so far.
   *
   * @param whole whether the column has been read to its end. Until then, ones may be the suspect
   *     values of a column whose zeros are yet to come
   * @throws InputException if the column's codes fit more than one scheme
   */
  public synchronized Quality settle(String column, Mark mark, boolean whole) {
    if (mark != Mark.ZERO && mark != Mark.ONE) {
      return Quality.valueOf(mark.name());
    }
    Tally seen = requireNonNull(tallies.get(column));
    boolean plain = seen.classicGood + seen.others == 0;
    if (seen.classicGood > 0 && (seen.ua == 0 || mark == Mark.ONE)) {
      return Quality.BAD;
    }
    boolean zeroIsGood =
        seen.ua > 0
            ? seen.classicGood == 0
            : plain && (seen.twos == 0 ? seen.ones == 0 : seen.zeros > seen.ones + seen.twos);
    if (zeroIsGood) {
      return mark == Mark.ZERO ? Quality.GOOD : Quality.BAD;
    }
    if (whole && plain && seen.zeros + seen.twos == 0) {
      return Quality.GOOD;
    }
    throw new InputException(
        "the codes in '"
            + column
            + "' do not tell whether "
            + (mark == Mark.ZERO ? 0 : 1)
            + " is good; say so with --quality ua, classic, zero or one, or list the good ones with"
            + " --good-quality");
  }
}
