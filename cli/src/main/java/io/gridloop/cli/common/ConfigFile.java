package io.gridloop.cli.common;

import io.gridloop.control.Settings;
import io.gridloop.grid.InputException;
import io.gridloop.grid.Spelling;
import io.gridloop.grid.text.TextFiles;
import io.gridloop.simulator.scenario.Node;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Settings from a YAML file and the environment. A flag overrides the environment, which overrides
 * the file.
 */
public final class ConfigFile {
  static final List<String> KEYS =
      List.of(
          "bootstrap-server",
          "registry",
          "registry-user",
          "registry-token",
          "serde",
          "opcua-user",
          "opcua-password",
          "topic-prefix",
          "closed-loop",
          "threads",
          "partitions",
          "state-dir",
          "host",
          "port");

  private static final List<String> SECTIONS =
      List.of("control", "kafka", "serde-settings", "version");
  private static final String PREFIX = "GRIDLOOP_";

  private final Map<String, String> environment;
  private final Map<String, String> values = new HashMap<>();
  private final Map<String, String> kafka = new HashMap<>();
  private final Map<String, String> serdeSettings = new HashMap<>();
  private Settings control = Settings.DEFAULTS;

  public ConfigFile(@Nullable Path flag, Map<String, String> environment) {
    this.environment = environment;
    String named = environment.get(PREFIX + "CONFIG");
    Path file = flag != null ? flag : named != null ? Path.of(named) : null;
    if (file != null) {
      String text = TextFiles.read(file, 1);
      try {
        Node.parse(text).entries().forEach(this::read);
      } catch (InputException e) {
        throw e.at(file.toString());
      }
    }
    environment.forEach(
        (name, value) -> {
          String rest = name.replaceFirst(PREFIX + "[A-Z]+_", "").toLowerCase(Locale.ROOT);
          if (name.startsWith(PREFIX + "KAFKA_")) {
            kafka.put(rest.replace('_', '.'), value);
          } else if (name.startsWith(PREFIX + "CONTROL_")) {
            control = at(name, () -> control.with(rest, value));
          }
        });
  }

  private void read(String written, Node node) {
    String key = written.replace('_', '-');
    if (key.equals("control")) {
      node.entries()
          .forEach((name, value) -> control = value.check(() -> control.with(name, value.text())));
    } else if (key.equals("kafka")) {
      node.entries().forEach((name, value) -> kafka.put(name, value.isGiven() ? value.text() : ""));
    } else if (key.equals("serde-settings")) {
      node.entries().forEach((name, value) -> serdeSettings.put(name, value.text()));
    } else if (key.equals("version")) {
      if (!node.text().equals("1")) {
        throw node.fault("this file needs a later release of Gridloop");
      }
    } else if (KEYS.contains(key)) {
      values.put(key, node.text());
    } else {
      throw node.fault(
          String.valueOf(
              Spelling.unknown(
                      "key", written, Stream.concat(KEYS.stream(), SECTIONS.stream()).toList())
                  .getMessage()));
    }
  }

  public static <T> T at(String place, Supplier<T> step) {
    try {
      return step.get();
    } catch (InputException e) {
      throw e.at(place);
    }
  }

  /** The flag's value if it was given, or else the environment's, or else the file's. */
  public Optional<String> text(String key, @Nullable Object flag) {
    return Optional.ofNullable(flag)
        .map(String::valueOf)
        .or(
            () ->
                Optional.ofNullable(
                    environment.get(PREFIX + key.toUpperCase(Locale.ROOT).replace('-', '_'))))
        .or(() -> Optional.ofNullable(values.get(key)));
  }

  public OptionalInt number(String key, @Nullable Integer flag, int min, int max) {
    String text = text(key, flag).orElse(null);
    if (text != null
        && !(text.matches("\\d{1,9}")
            && Integer.parseInt(text) >= min
            && Integer.parseInt(text) <= max)) {
      throw new InputException(
          key + " must be a whole number from " + min + " to " + max + ", not '" + text + "'");
    }
    return text == null ? OptionalInt.empty() : OptionalInt.of(Integer.parseInt(text));
  }

  public boolean flag(String key, @Nullable Boolean flag) {
    String text = text(key, flag).orElse("false").toLowerCase(Locale.ROOT);
    if (!text.matches("true|false")) {
      throw new InputException(key + " must be true or false, not '" + text + "'");
    }
    return text.equals("true");
  }

  public Map<String, String> kafka() {
    return kafka;
  }

  Map<String, String> serdeSettings() {
    return serdeSettings;
  }

  public Settings control() {
    return control;
  }
}
