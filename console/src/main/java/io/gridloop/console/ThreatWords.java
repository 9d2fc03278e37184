package io.gridloop.console;

import static java.lang.String.format;

import io.gridloop.job.CsvFile;
import io.gridloop.job.Text;
import io.gridloop.schemas.avro.Breach;
import io.gridloop.schemas.avro.Threat;
import io.gridloop.schemas.avro.ViolationKind;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.stream.Collectors;

/** What the next outage would do, in plain words. */
public final class ThreatWords {
  public static final List<String> HEADER =
      List.of("outage", "what follows", "time to clear", "permitted", "correctable", "levers");
  public static final List<String> CSV_HEADER =
      List.of(
          "outage",
          "solved",
          "lost_load_mw",
          "worst",
          "clear_s",
          "permitted_s",
          "remedy",
          "levers");

  private static final int MAX_NAMED = 2;

  private ThreatWords() {}

  public static List<String> row(Threat threat) {
    boolean breaks = !threat.getBreaches().isEmpty();
    return List.of(
        threat.getOutage(),
        effect(threat),
        threat.getClearS() == null ? "" : Text.duration(threat.getClearS()),
        breaks ? Text.duration(threat.getPermittedS()) : "",
        switch (threat.getRemedy()) {
          case IN_TIME -> "yes";
          case TOO_LATE -> "no";
          case BEYOND_REACH -> "no: beyond reach";
          case NONE_NEEDED -> "";
          case UNKNOWN -> "not known";
        },
        String.join(", ", threat.getLevers()));
  }

  public static List<String> csvRow(Threat threat) {
    return List.of(
        threat.getOutage(),
        String.valueOf(threat.getSolved()),
        CsvFile.fixed(threat.getLostLoadMw(), 1),
        threat.getBreaches().isEmpty() ? "" : threat.getBreaches().get(0).getElement(),
        CsvFile.fixed(Objects.requireNonNullElse(threat.getClearS(), Double.NaN), 0),
        CsvFile.fixed(threat.getPermittedS(), 0),
        threat.getRemedy().name().toLowerCase(Locale.ROOT),
        String.join(" ", threat.getLevers()));
  }

  /** For example "branch-33 121 %, bus-7 0.931 pu". */
  static String effect(Threat threat) {
    if (!threat.getSolved()) {
      return "no solution";
    }
    List<String> parts = new ArrayList<>();
    if (!threat.getBreaches().isEmpty()) {
      parts.add(
          threat.getBreaches().stream()
                  .limit(MAX_NAMED)
                  .map(breach -> breach.getElement() + " " + figure(breach))
                  .collect(Collectors.joining(", "))
              + Text.more(threat.getBreachCount() - MAX_NAMED));
    }
    if (threat.getLostLoadMw() > 0) {
      parts.add(format(Locale.ROOT, "%.1f MW of load lost", threat.getLostLoadMw()));
    }
    return String.join("; ", parts);
  }

  static String figure(Breach breach) {
    return breach.getKind() == ViolationKind.OVERLOAD
        ? format(Locale.ROOT, "%.0f %%", breach.getValue())
        : format(Locale.ROOT, "%.3f pu", breach.getValue());
  }

  /** For example "correctable: 2 min of 15 min, by gen-4, gen-9". */
  static String cure(Threat threat) {
    String by =
        threat.getLevers().isEmpty()
            ? ""
            : ", by "
                + String.join(
                    ", ", threat.getLevers().subList(0, Math.min(3, threat.getLevers().size())));
    String times =
        threat.getClearS() == null
            ? ""
            : "clears in "
                + Text.duration(threat.getClearS())
                + (threat.getPermittedS() > 0
                    ? " of " + Text.duration(threat.getPermittedS()) + " permitted"
                    : ", with no time permitted")
                + by;
    return switch (threat.getRemedy()) {
      case IN_TIME -> "correctable: " + times;
      case TOO_LATE -> times;
      case BEYOND_REACH -> threat.getSolved() ? "beyond reach" : "";
      case NONE_NEEDED -> "";
      case UNKNOWN -> "time to clear not known yet";
    };
  }
}
