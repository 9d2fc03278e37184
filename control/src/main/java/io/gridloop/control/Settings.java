package io.gridloop.control;

import io.gridloop.grid.InputException;
import java.util.EnumMap;
import java.util.Map;
import java.util.TreeMap;

/** A value for every {@link Setting}. Immutable. */
@SuppressWarnings(
    "EnumOrdinal") // An array, since numbers are looked up for every limit in a cycle.
public final class Settings {
  public static final Settings DEFAULTS = new Settings(new EnumMap<>(Setting.class));

  private final EnumMap<Setting, String> changed;

  private final double[] numbers = new double[Setting.values().length];

  private Settings(EnumMap<Setting, String> changed) {
    this.changed = changed;
    for (Setting setting : Setting.values()) {
      numbers[setting.ordinal()] =
          setting.isNumber() ? Double.parseDouble(text(setting)) : Double.NaN;
    }
  }

  /** Throws {@link InputException} for an unknown key or a value out of range. */
  public Settings with(String key, String value) {
    Setting setting = Setting.named(key.strip());
    EnumMap<Setting, String> next = changed.clone();
    next.put(setting, setting.canonical(value.strip()));
    next.remove(setting, setting.defaultValue());
    return new Settings(next);
  }

  public Settings with(Map<String, String> values) {
    Settings result = this;
    for (Map.Entry<String, String> entry : values.entrySet()) {
      result = result.with(entry.getKey(), entry.getValue());
    }
    return result;
  }

  /** The settings that differ from their defaults, by key. */
  public Map<String, String> changes() {
    Map<String, String> byKey = new TreeMap<>();
    changed.forEach((setting, value) -> byKey.put(setting.key(), value));
    return byKey;
  }

  public String law() {
    return text(Setting.LAW);
  }

  /**
   * Whether OR-Tools solves every linear program, and not only those that the own simplex cannot.
   */
  public boolean usesOrTools() {
    return text(Setting.SOLVER).equals("auto")
        ? law().equals("paper")
        : text(Setting.SOLVER).equals("or-tools");
  }

  /** The value of a setting that is a number. */
  public double get(Setting setting) {
    if (!setting.isNumber()) {
      throw new IllegalArgumentException(setting.key() + " is not a number");
    }
    return numbers[setting.ordinal()];
  }

  /** A setting that is given in seconds, in milliseconds. */
  public long millis(Setting setting) {
    return Math.round(1000 * get(setting));
  }

  /** The value of any setting, as it is logged. */
  public String text(Setting setting) {
    return changed.getOrDefault(setting, setting.defaultValue());
  }
}
