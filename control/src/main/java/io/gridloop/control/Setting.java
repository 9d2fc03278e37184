package io.gridloop.control;

import io.gridloop.grid.InputException;
import io.gridloop.grid.Spelling;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;

/** Every control setting, with its default and the values that it takes. */
public enum Setting {
  LAW("coupled paper", "The control law: coupled or paper."),
  CYCLE_S(4, 0.1, 3600, "t^m: the length of a window, and of a step."),
  GRACE_S(0, 0, 60, "How long past its end, in the grid's time, an incomplete window stays open."),
  MAX_AGE_S(
      20, 0.1, 86_400, "A value that was not reported or confirmed for this long is not used."),
  MAX_LEAD_S(60, 1, 86_400, "How far a reading may be ahead of its grid's time."),
  DEADBAND_MVA(
      0.5, 0, 1000, "How far a flow or output may be from a value that a heartbeat confirms."),
  DEADBAND_PU(0.0005, 0, 0.1, "The same for a voltage."),
  MIN_COVERAGE(0.8, 0, 1, "Hold if a smaller share of the elements has usable values."),
  RAMP_MW_PER_S(0.1, 1e-6, 1e6, "R: for units whose model gives no ramp."),
  RAMP_PU_PER_S(0.0003, 1e-9, 1, "T: for voltage targets whose model gives no ramp."),
  K(100, 1e-6, 1e9, "k: MVA of overload that count as 1 in L."),
  MU(5, 1e-6, 1e9, "mu: the weight in L of 1 pu of voltage violation."),
  XI(0.1, 0, 1, "xi: the width of the penalty's bend, as a share of the limit."),
  NU_P(0.001, 0, 1e9, "Paper law: the cost of moving MW, relative to L^p."),
  NU_V(4, 0, 1e9, "Paper law: the cost of moving voltage targets, relative to L^v."),
  PATIENCE(
      1.5,
      0.001,
      1000,
      "Coupled law: trades speed against movement. A second is worth 1/patience seconds of all"
          + " units at full ramp."),
  MARGIN(0.002, 0, 0.2, "Coupled law: how far inside a rating it aims, as a share of the rating."),
  MARGIN_PU(0.0003, 0, 0.05, "Coupled law: how far inside a voltage limit it aims."),
  VOLTAGE_COST_MW_PER_PU(
      20,
      1e-6,
      1e9,
      "Coupled law: the MW of redispatch that cost as much as moving a target by 1 pu."),
  HORIZON_S(3600, 1, 86_400, "Coupled law: a violation that would take longer is beyond reach."),
  MIN_RELIEF(
      0.005,
      1e-6,
      1,
      "Coupled law, beyond reach: the MVA that 1 MW must relieve to be worth moving."),
  EFFORT(
      1,
      0.001,
      1000,
      "The work that a search may take in one cycle, in about as many AC load flows. It then sends"
          + " the best safe step that it has."),
  UNIT_LEAD_S(
      60,
      0,
      3600,
      "Coupled law: how far a set-point may lead a unit that trails, in seconds of its ramp. 0"
          + " turns the lead off."),
  RESTORE(
      "false true",
      "Coupled law: whether levers go back toward their schedule, as far as the limits allow."),
  SECURITY(
      "off watch secure",
      "watch screens the listed outages. secure also keeps the flows after them within their"
          + " limits."),
  SECURE_OUTAGES(
      "all uncorrectable",
      "With secure: whether to act for all outages, or only for those that could not be corrected"
          + " in time."),
  PERMITTED_S(
      0,
      0,
      86_400,
      "After an outage: how long a violation may last where no temporary rating says."),
  SOLVER(
      "auto simplex or-tools",
      "What solves the linear programs. auto is the own simplex for the coupled law, and OR-Tools"
          + " for the paper's.");

  /** The default first, with spaces between; empty for a number. */
  private final String words;

  private final String defaultValue;
  private final double min;
  private final double max;
  private final String description;

  Setting(String words, String description) {
    this.words = words;
    this.defaultValue = words.substring(0, words.indexOf(' '));
    this.min = 0;
    this.max = 0;
    this.description = description;
  }

  Setting(double defaultValue, double min, double max, String description) {
    this.defaultValue = plain(defaultValue);
    words = "";
    this.min = min;
    this.max = max;
    this.description = description;
  }

  /** The name that users write, such as {@code cycle_s}. */
  public String key() {
    return name().toLowerCase(Locale.ROOT);
  }

  public String defaultValue() {
    return defaultValue;
  }

  public String description() {
    return description;
  }

  static Setting named(String key) {
    return Arrays.stream(values())
        .filter(setting -> setting.key().equals(key))
        .findFirst()
        .orElseThrow(
            () ->
                Spelling.unknown(
                    "setting", key, Arrays.stream(values()).map(Setting::key).toList()));
  }

  boolean isNumber() {
    return words.isEmpty();
  }

  /** Checks a value, and spells it in the one way in which it is compared and logged. */
  String canonical(String text) {
    if (!isNumber()) {
      String word = text.toLowerCase(Locale.ROOT);
      word =
          this != RESTORE
              ? word
              : word.matches("yes|on") ? "true" : word.matches("no|off") ? "false" : word;
      List<String> known = List.of(words.split(" ", -1));
      if (!known.contains(word)) {
        throw Spelling.unknown(this == LAW ? "law" : "value of " + key(), text, known);
      }
      return word;
    }
    double value;
    try {
      value = new BigDecimal(text).doubleValue();
    } catch (NumberFormatException e) {
      value = Double.NaN;
    }
    if (!(value >= min && value <= max)) {
      throw new InputException(
          key()
              + " must be a number from "
              + plain(min)
              + " to "
              + plain(max)
              + ", not '"
              + text
              + "'");
    }
    return plain(value);
  }

  private static String plain(double value) {
    return BigDecimal.valueOf(value).stripTrailingZeros().toPlainString();
  }
}
