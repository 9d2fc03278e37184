package io.gridloop.cli.common;

import io.gridloop.control.Setting;
import io.gridloop.control.Settings;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** How a command sets the controller up. */
public final class ControlOptions {
  @Option(names = "--law", paramLabel = "LAW", description = "coupled (the default) or paper.")
  private @Nullable String law;

  @Option(
      names = "--set",
      paramLabel = "KEY=VALUE",
      description = "A control setting, such as patience=0.2; see docs/settings.md.")
  private Map<String, String> settings = new LinkedHashMap<>();

  /** Lays the flags over other settings. */
  public Settings over(Settings base) {
    Settings result = ConfigFile.at("--set", () -> base.with(settings));
    String name = law;
    return name == null
        ? result
        : ConfigFile.at("--law", () -> result.with(Setting.LAW.key(), name));
  }
}
