package io.gridloop.control;

import static java.util.Objects.requireNonNull;

import io.gridloop.grid.InputException;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.Map;
import java.util.TreeMap;

/** A value for every {@link Setting}. Immutable. */
public final class Settings {
  public static final Settings DEFAULTS = new Settings(new EnumMap<>(Setting.class));

  private final EnumMap<Setting, String> changed;
  private final Map<Setting, Double> numbers = new EnumMap<>(Setting.class);

  private Settings(EnumMap<Setting, String> changed) {
    this.changed = changed;
    for (Setting setting : EnumSet.complementOf(EnumSet.of(Setting.LAW))) {
      numbers.put(setting, Double.parseDouble(text(setting)));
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

  /** The value of any setting but the law. */
  public double get(Setting setting) {
    return requireNonNull(numbers.get(setting));
  }

  /** A setting that is given in seconds, in milliseconds. */
  public long millis(Setting setting) {
    return Math.round(1000 * get(setting));
  }

  /** The MVA of overload that weigh as much in L as 1 pu of voltage violation. */
  double mvaPerPu() {
    return get(Setting.K) * get(Setting.MU);
  }

  private String text(Setting setting) {
    return changed.getOrDefault(setting, setting.defaultValue());
  }
}
