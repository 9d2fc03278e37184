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
 * errors until the user says how to read them.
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
    Instant time;
    try {
      time =
          written.length() > MAX_LENGTH
              ? null
              : read(written.strip().replace('\u202F', ' ').toUpperCase(Locale.ROOT), written);
    } catch (DateTimeException | ArithmeticException | NumberFormatException e) {
      time = null;
    }
    if (time == null) {
      throw new InputException(
          "'" + written + "' is not a time; write it as 2026-03-02T10:00:00Z, or in epoch seconds");
    }
    int year = time.atOffset(ZoneOffset.UTC).getYear();
    if (year < 1990 || year >= 2090) {
      throw new InputException("the time '" + written + "' is not between 1990 and 2090");
    }
    return time;
  }

  private @Nullable Instant read(String text, String written) {
    Matcher compact = COMPACT.matcher(text);
    if (!compact.matches() && NUMBER.matcher(text).matches()) {
      return ofNumber(new BigDecimal(text.replace(',', '.')), written);
    }
    Matcher stamp =
        STAMP.matcher(compact.matches() ? compact.replaceFirst("$1-$2-$3T$4:$5:$6$7") : text);
    if (!stamp.matches()) {
      return null;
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
    return offset.isEmpty() ? inZone(local, written) : local.toInstant(ZoneOffset.of(offset));
  }

  /**
   * Spreadsheet days, or epoch seconds, milli-, micro- or nanoseconds: their ranges do not overlap.
   */
  private Instant ofNumber(BigDecimal number, String written) {
    double size = number.doubleValue();
    if (size > 30_000 && size < 80_000) {
      return inZone(
          SPREADSHEET_EPOCH.plus(Duration.ofMillis(10 * Math.round(size * 8_640_000))), written);
    }
    return Instant.ofEpochMilli(
        number
            .movePointRight(size < 1e11 ? 3 : size < 1e14 ? 0 : size < 1e17 ? -3 : -6)
            .setScale(0, RoundingMode.HALF_UP)
            .longValueExact());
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

  private Instant inZone(LocalDateTime local, String written) {
    ZoneId id =
        zone.orElseThrow(
            () ->
                new InputException(
                    "the time '"
                        + written
                        + "' has no zone; name one with --time-zone, such as UTC or"
                        + " Europe/Berlin"));
    List<ZoneOffset> offsets = id.getRules().getValidOffsets(local);
    if (offsets.size() != 1) {
      throw new InputException(
          "the time '"
              + written
              + "' "
              + (offsets.isEmpty() ? "does not exist" : "occurs twice")
              + " in "
              + id
              + ", because of daylight saving; export with offsets or in UTC, or give a fixed"
              + " --time-zone such as +01:00");
    }
    return local.toInstant(offsets.get(0));
  }
}
