package io.gridloop.scada;

import io.gridloop.grid.InputException;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Reads times as historians and gateways write them. It never guesses: a date that could be
 * day-first or month-first, a time with no zone, and an hour that daylight saving doubles are
 * errors until the user or the order of the rows says how to read them.
 */
public final class TimeText {
  /** For dates such as 02/03/2026. */
  public enum DateOrder {
    DMY,
    MDY
  }

  private static final List<String> MONTHS =
      List.of("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec");
  private static final Pattern NUMBER = Pattern.compile("\\d{1,19}([.,]\\d{1,15})?(E\\+?\\d\\d?)?");
  private static final Pattern COMPACT =
      Pattern.compile(
          "((?:19|20)\\d\\d)(\\d\\d)(\\d\\d)[T _]?(\\d\\d)(\\d\\d)(\\d\\d)((?:[Z+.-].*)?)");
  private static final Pattern STAMP =
      Pattern.compile(
          "(?:(?:MON|TUE|WED|THU|FRI|SAT|SUN)[A-Z]*,? )?(?<a>\\w{1,9})[-/. ]+(?<b>\\w{1,9})[-/.,"
              + " ]+(?<c>\\d{1,4})(?:(?:T|,?"
              + " +|_)(?<h>\\d\\d?)[:.](?<m>\\d\\d)(?:[:.](?<s>\\d\\d)(?:[.,:](?<f>\\d{1,9}))?)?"
              + " ?(?<half>AM|PM)?)?"
              + " ?(?<zone>Z|(?:UTC|GMT)?(?:[-+]\\d\\d?(?::?\\d\\d)?)?)(?:\\[.*])?");
  private static final Pattern JAVA_DATE =
      Pattern.compile("[A-Z]{3} ([A-Z]{3}) +(\\d\\d?) (\\d\\d:\\d\\d:\\d\\d) (?:(\\S+) )?(\\d{4})");
  private static final Pattern ZONE_NAME =
      Pattern.compile("(.*\\d(?: ?[AP]M)?) (?!UTC|GMT)([A-Z]{2,4}T)");
  private static final LocalDateTime SPREADSHEET_EPOCH = LocalDateTime.of(1899, 12, 30, 0, 0);
  private static final int MAX_LENGTH = 100;

  private final Optional<ZoneId> zone;
  private final Optional<DateOrder> order;

  public TimeText(Optional<ZoneId> zone, Optional<DateOrder> order) {
    this.zone = zone;
    this.order = order;
  }

  /**
   * Throws {@link InputException}, quoting the text, if it is not one certain time from 1990 to
   * 2089.
   */
  public Instant parse(String written) {
    List<Instant> times = meanings(written);
    if (times.size() == 1) {
      return times.get(0);
    }
    throw times.isEmpty()
        ? new InputException(whyNone(written))
        : daylightSaving(written, "occurs twice");
  }

  /**
   * One time; two, in order, in an hour that daylight saving doubles; or none if the text is no
   * time from 1990 to 2089.
   *
   * @throws InputException for a time that needs a word from the user
   */
  public List<Instant> meanings(String written) {
    return read(written).stream()
        .filter(time -> isPlausible(time.atOffset(ZoneOffset.UTC).getYear()))
        .toList();
  }

  private static boolean isPlausible(int year) {
    return year >= 1990 && year < 2090;
  }

  /** For a text that has no {@link #meanings}. */
  public String whyNone(String written) {
    String shown = written.substring(0, Math.min(written.length(), MAX_LENGTH));
    return read(written).isEmpty()
        ? "'" + shown + "' is not a time; write it as 2026-03-02T10:00:00Z, or in epoch seconds"
        : "the time '" + shown + "' is not between 1990 and 2090";
  }

  private List<Instant> read(String written) {
    try {
      return written.length() > MAX_LENGTH
          ? List.of()
          : read(written.strip().replace('\u202F', ' ').toUpperCase(Locale.ROOT), written);
    } catch (DateTimeException | ArithmeticException | NumberFormatException e) {
      return List.of();
    }
  }

  private List<Instant> read(String text, String written) {
    Matcher javaDate = JAVA_DATE.matcher(text);
    if (javaDate.matches()) {
      return read(javaDate.replaceFirst("$1 $2 $5 $3 $4").strip(), written);
    }
    // Abbreviations such as CST name several zones, so they leave it to the user's.
    Matcher named = ZONE_NAME.matcher(text);
    if (text.endsWith("T") && named.matches()) {
      return read(named.group(1), written);
    }
    Matcher compact = COMPACT.matcher(text);
    if (!compact.matches() && NUMBER.matcher(text).matches()) {
      return ofNumber(new BigDecimal(text.replace(',', '.')), written);
    }
    Matcher stamp =
        STAMP.matcher(compact.matches() ? compact.replaceFirst("$1-$2-$3T$4:$5:$6$7") : text);
    if (!stamp.matches()) {
      return List.of();
    }
    int hour = number(stamp.group("h"));
    if (stamp.group("half") != null) {
      hour = hour > 12 ? 24 : hour % 12 + (stamp.group("half").equals("PM") ? 12 : 0);
    }
    int nanos =
        stamp.group("f") == null ? 0 : number((stamp.group("f") + "00000000").substring(0, 9));
    LocalDateTime local =
        date(stamp.group("a"), stamp.group("b"), stamp.group("c"), written)
            .atTime(LocalTime.of(hour, number(stamp.group("m")), number(stamp.group("s")), nanos));
    String offset =
        stamp
            .group("zone")
            .replaceFirst("^(UTC|GMT)$", "Z")
            .replaceFirst("^(UTC|GMT)", "")
            .replaceFirst("^([-+])(\\d):", "$10$2:");
    return offset.isEmpty()
        ? inZone(local, written)
        : List.of(local.toInstant(ZoneOffset.of(offset)));
  }

  /**
   * Spreadsheet days, or epoch seconds, milli-, micro- or nanoseconds: their ranges do not overlap.
   */
  private List<Instant> ofNumber(BigDecimal number, String written) {
    double size = number.doubleValue();
    if (size > 30_000 && size < 80_000) {
      // A whole second whose day number was rounded must not fall just short of its window.
      double seconds = size * 86_400;
      boolean whole = Math.abs(seconds - Math.rint(seconds)) <= 43_200 * number.ulp().doubleValue();
      long millis = whole ? 1000 * Math.round(seconds) : 10 * Math.round(100 * seconds);
      return inZone(SPREADSHEET_EPOCH.plus(Duration.ofMillis(millis)), written);
    }
    return List.of(
        Instant.ofEpochMilli(
            number
                .movePointRight(size < 1e11 ? 3 : size < 1e14 ? 0 : size < 1e17 ? -3 : -6)
                .setScale(0, RoundingMode.HALF_UP)
                .longValueExact()));
  }

  private LocalDate date(String a, String b, String c, String written) {
    if (a.matches("\\d{4}")) {
      return LocalDate.of(number(a), month(b), number(c));
    }
    int year = c.length() > 2 ? number(c) : number(c) + (number(c) >= 90 ? 1900 : 2000);
    if (Character.isLetter(a.charAt(0)) || Character.isLetter(b.charAt(0))) {
      return Character.isLetter(a.charAt(0))
          ? LocalDate.of(year, month(a), number(b))
          : LocalDate.of(year, month(b), number(a));
    }
    // Dates with dots are day-first wherever they are used.
    boolean dotted = written.contains(a + "." + b + ".");
    if (order.isEmpty()
        && !dotted
        && number(a) <= 12
        && number(b) <= 12
        && number(a) != number(b)) {
      throw new InputException(
          "the date in '"
              + written
              + "' could be day-first or month-first; say which with --date-order dmy or mdy");
    }
    boolean dayFirst = order.map(DateOrder.DMY::equals).orElse(number(b) <= 12);
    return LocalDate.of(year, number(dayFirst ? b : a), number(dayFirst ? a : b));
  }

  private static int month(String text) {
    return Character.isDigit(text.charAt(0))
        ? number(text)
        : 1
            + MONTHS.indexOf(
                text.substring(0, Math.min(3, text.length())).toLowerCase(Locale.ROOT));
  }

  private static int number(@Nullable String digits) {
    return digits == null ? 0 : Integer.parseInt(digits);
  }

  private List<Instant> inZone(LocalDateTime local, String written) {
    if (!isPlausible(local.getYear())) {
      return List.of(local.toInstant(ZoneOffset.UTC));
    }
    ZoneId id =
        zone.orElseThrow(
            () ->
                new InputException(
                    "the time '"
                        + written
                        + "' has no zone; name one with --time-zone, such as UTC or"
                        + " Europe/Berlin"));
    List<ZoneOffset> offsets = id.getRules().getValidOffsets(local);
    if (offsets.isEmpty()) {
      throw daylightSaving(written, "does not exist");
    }
    return offsets.stream().map(local::toInstant).sorted().toList();
  }

  /** The error for a time that the change of the clocks leaves in doubt. */
  public InputException daylightSaving(String written, String trouble) {
    return new InputException(
        "the time '"
            + written
            + "' "
            + trouble
            + " in "
            + zone.orElseThrow()
            + ", because of daylight saving; export with offsets or in UTC, or give a fixed"
            + " --time-zone such as +01:00");
  }

  public boolean hasDaylightSaving() {
    return zone.filter(id -> !id.getRules().getTransitionRules().isEmpty()).isPresent();
  }
}
