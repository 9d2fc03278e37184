package io.gridloop.console;

import static io.gridloop.job.Text.format;

import io.gridloop.job.Text;
import io.gridloop.schemas.Decisions;
import io.gridloop.schemas.avro.DataFlag;
import io.gridloop.schemas.avro.Decision;
import io.gridloop.schemas.avro.Effect;
import io.gridloop.schemas.avro.FlagKind;
import io.gridloop.schemas.avro.Move;
import io.gridloop.schemas.avro.MoveKind;
import io.gridloop.schemas.avro.Purpose;
import io.gridloop.schemas.avro.Restraint;
import io.gridloop.schemas.avro.RestraintKind;
import io.gridloop.schemas.avro.ValueUnit;
import io.gridloop.schemas.avro.Violation;
import io.gridloop.schemas.avro.ViolationKind;
import java.math.BigDecimal;
import java.math.MathContext;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;

/** Decisions in plain words. */
public final class Words {
  private static final DateTimeFormatter CLOCK =
      DateTimeFormatter.ofPattern("HH:mm:ss").withZone(ZoneOffset.UTC);
  private static final int MAX_NAMED = 3;

  private Words() {}

  /** An enum constant as people write it: BEYOND_REACH is "beyond reach". */
  public static String of(Enum<?> value) {
    return value.name().toLowerCase(Locale.ROOT).replace('_', ' ');
  }

  /** One line for one cycle. */
  public static String line(Decision decision) {
    return Text.printable(
            format(
                "%s  %-12s  L %.4f  %s",
                CLOCK.format(decision.getWindowStart()),
                of(decision.getState()),
                decision.getObjective(),
                summary(decision)))
        .stripTrailing();
  }

  private static String summary(Decision decision) {
    List<String> parts = new ArrayList<>();
    List<Violation> violations = decision.getViolations();
    if (!violations.isEmpty()) {
      parts.add(
          violations.stream()
                  .sorted(
                      Comparator.comparingDouble(
                          violation -> -Math.abs(violation.getValue() / violation.getLimit() - 1)))
                  .limit(MAX_NAMED)
                  .map(Words::brief)
                  .collect(Collectors.joining(", "))
              + Text.more(Decisions.violationCount(decision) - MAX_NAMED));
    }
    long units =
        decision.getMoves().stream()
            .filter(move -> move.getStep() != 0)
            .map(Move::getGenerator)
            .distinct()
            .count();
    if (!decision.getMoves().isEmpty()) {
      parts.add(
          units == 0
              ? "a lead is withdrawn"
              : format("%.1f MW on %d units", advisedMw(decision), units));
    }
    if (!decision.getDeviceMoves().isEmpty()) {
      parts.add(
          Text.some(
              decision.getDeviceMoves().stream()
                  .map(move -> format("%s to %s", move.getDevice(), plain(move.getSetPoint(), 3)))
                  .toList(),
              MAX_NAMED));
    }
    if (decision.getPurpose() != Purpose.CORRECT) {
      parts.add(purpose(decision));
    }
    if (decision.getEstimatedClearS() != null) {
      parts.add("clear in " + Text.duration(decision.getEstimatedClearS()));
    }
    if (violations.stream().anyMatch(Violation::getAlarm)) {
      parts.add("ALARM: it will last longer than its rating permits");
    }
    if (!decision.getDetail().isEmpty()) {
      parts.add(decision.getDetail());
    }
    parts.add(guard(decision));
    parts.addAll(gaps(decision));
    parts.remove("");
    return String.join(" | ", parts);
  }

  /** What moves are for that end no present violation; empty for those that do. */
  static String purpose(Decision decision) {
    return switch (decision.getPurpose()) {
      case SECURE -> "securing the next outage";
      case RESTORE -> "returning to schedule";
      case CORRECT, UNKNOWN -> "";
    };
  }

  /**
   * What the guard took out of a step that still went out; empty if nothing. A hold's detail has
   * the rest.
   */
  static String guard(Decision decision) {
    return decision.getGuard().isEmpty() || decision.getGuard().equals(decision.getDetail())
        ? ""
        : "guard: " + decision.getGuard();
  }

  static String plain(double value, int digits) {
    return new BigDecimal(value)
        .round(new MathContext(digits))
        .stripTrailingZeros()
        .toPlainString();
  }

  /** What the verdict does not cover, one sentence for each kind. */
  static List<String> gaps(Decision decision) {
    List<String> gaps = new ArrayList<>();
    if (decision.getIslands() > 1) {
      gaps.add(decision.getIslands() + " islands");
    }
    if (decision.getDeadBusCount() > 0) {
      gaps.add(
          format(
              "dead, with %.1f MW of load: %s",
              decision.getLostLoadMw(),
              firstOf(decision.getDeadBuses(), decision.getDeadBusCount())));
    }
    if (decision.getUnmeasuredCount() > 0) {
      gaps.add(
          "unprotected, for lack of data: "
              + firstOf(decision.getUnprotected(), decision.getUnmeasuredCount()));
    }
    if (!decision.getUnresponsiveUnits().isEmpty()) {
      gaps.add(
          "not following, and planned around: "
              + Text.some(decision.getUnresponsiveUnits(), MAX_NAMED));
    }
    if (decision.getOutsideZoneCount() > 0) {
      gaps.add(decision.getOutsideZoneCount() + " limits lie outside the zone");
    }
    return gaps;
  }

  private static String firstOf(List<String> first, long count) {
    int named = (int) Math.min(count, Math.min(first.size(), MAX_NAMED));
    return String.join(", ", first.subList(0, named)) + Text.more(count - named);
  }

  /** The sum of the absolute MW steps. */
  public static double advisedMw(Decision decision) {
    return decision.getMoves().stream()
        .filter(move -> move.getKind() == MoveKind.ACTIVE_POWER)
        .mapToDouble(move -> Math.abs(move.getStep()))
        .sum();
  }

  /** For example "branch-33 121.5 %". */
  public static String brief(Violation violation) {
    return violation.getElement()
        + (violation.getUnit() == ValueUnit.PU
            ? format(" %.4f pu", violation.getValue())
            : format(" %.1f %%", 100 * violation.getValue() / violation.getLimit()));
  }

  /** For example "112.4 MVA, rated 100.0 MVA". */
  public static String describe(Violation violation) {
    String text =
        amount(violation.getValue(), violation.getUnit())
            + (violation.getKind() == ViolationKind.OVERLOAD ? ", rated " : ", limit ")
            + amount(violation.getLimit(), violation.getUnit());
    if (violation.getRemaining() != null) {
      text += "; " + amount(violation.getRemaining(), violation.getUnit()) + " will remain";
    }
    return violation.getPermittedS() == null
        ? text
        : text + "; may last " + Text.duration(violation.getPermittedS());
  }

  private static String amount(double value, ValueUnit unit) {
    return unit == ValueUnit.PU
        ? format("%.4f pu", value)
        : unit == ValueUnit.AMPERE ? format("%.0f A", value) : format("%.1f MVA", value);
  }

  /** For example "down 0.40 MW to 219.6 MW". */
  static String describe(Move move) {
    String direction = move.getStep() > 0 ? "up" : "down";
    return move.getKind() == MoveKind.VOLTAGE
        ? format(
            "voltage %s %.4f to %.4f pu", direction, Math.abs(move.getStep()), move.getSetPoint())
        : format("%s %.2f to %.1f MW", direction, Math.abs(move.getStep()), move.getSetPoint());
  }

  /**
   * Why a unit moves.
   *
   * @param unitOf the unit of an element's limit
   */
  static String reason(Move move, Decision decision, Function<String, ValueUnit> unitOf) {
    if (decision.getPurpose() == Purpose.RESTORE) {
      return "";
    }
    if (move.getEffects().isEmpty()) {
      return move.getKind() == MoveKind.VOLTAGE
          ? "keeps the voltages around it in range"
          : "keeps generation and load in balance";
    }
    boolean voltage = move.getKind() == MoveKind.VOLTAGE;
    return reason(
        move.getEffects().get(0), voltage ? 0.01 : 1, voltage ? "0.01 pu" : "MW", decision, unitOf);
  }

  /** What a move of so much does for a limit. */
  static String reason(
      Effect effect,
      double size,
      String sizeName,
      Decision decision,
      Function<String, ValueUnit> unitOf) {
    boolean violated =
        decision.getViolations().stream()
            .anyMatch(violation -> violation.getElement().equals(effect.getElement()));
    ValueUnit unit = unitOf.apply(effect.getElement());
    return format(
        "%s %s by %s %s per %s",
        violated ? "relieves" : "protects",
        effect.getElement(),
        plain(effect.getRelief() * size, 2),
        unit == ValueUnit.PU ? "pu" : unit == ValueUnit.AMPERE ? "A" : "MVA",
        sizeName);
  }

  /** Which limits hold the plan back, one sentence for each kind. */
  public static List<String> restraints(Decision decision) {
    Map<RestraintKind, List<String>> byKind =
        decision.getRestraints().stream()
            .collect(
                Collectors.groupingBy(
                    Restraint::getKind,
                    LinkedHashMap::new,
                    Collectors.mapping(Restraint::getElement, Collectors.toList())));
    List<String> sentences = new ArrayList<>();
    byKind.forEach(
        (kind, elements) ->
            sentences.add(
                switch (kind) {
                      case RAMP -> "At full ramp";
                      case VOLTAGE_RAMP -> "At full voltage ramp";
                      case MW_RANGE -> "Out of MW range";
                      case VOLTAGE_RANGE -> "Out of voltage range";
                      case REACTIVE_RANGE -> "Out of MVAr range";
                      case RATING -> "Would be overloaded";
                      case BUS_VOLTAGE -> "Would leave its voltage limits";
                      case DEVICE_RANGE -> "Device out of range, energy or steps";
                      case DEVICE_PACE -> "Device at full pace";
                      case POST_OUTAGE_RATING -> "Would be overloaded after an outage";
                      case UNKNOWN -> "Otherwise limited";
                    }
                    + ": "
                    + Text.some(elements, 6)));
    return sentences;
  }

  /** A flag's likely cause. */
  public static String cause(DataFlag flag) {
    return switch (flag.getCause()) {
      case SIGN -> "wrong sign";
      case SCALE -> "wrong scale";
      case SWAPPED_ENDS -> "swapped ends";
      case FROZEN -> "frozen";
      case MISSED_SWITCHING -> "missed switching";
      case UNKNOWN -> flag.getKind() == FlagKind.CONTRADICTION ? "undecided" : "wrong value";
    };
  }
}
