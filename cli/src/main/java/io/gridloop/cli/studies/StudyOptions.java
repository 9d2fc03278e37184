package io.gridloop.cli.studies;

import io.gridloop.cli.common.ConfigFile;
import io.gridloop.cli.common.Flags;
import io.gridloop.control.Setting;
import io.gridloop.control.Settings;
import io.gridloop.job.Terminal;
import io.gridloop.lab.loop.Runs;
import io.gridloop.lab.study.StudyOutput;
import io.gridloop.lab.study.Trials;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** What every study takes. */
final class StudyOptions {
  @Option(
      names = "--law",
      paramLabel = "LAW",
      description =
          "coupled, paper or both. Default: both for the paper's studies, and otherwise coupled.")
  private @Nullable String law;

  @Option(
      names = "--set",
      paramLabel = "KEY=VALUE",
      description = "A control setting; see docs/settings.md.")
  private Map<String, String> settings = new LinkedHashMap<>();

  @Option(names = "--threads", paramLabel = "N", description = "Default: one for each core.")
  private int threads = Runtime.getRuntime().availableProcessors();

  @Option(names = "--out", paramLabel = "DIR", description = "Where to write. Default: out.")
  private Path out = Path.of("out");

  List<Settings> laws(String byDefault) {
    String chosen =
        Objects.requireNonNullElse(law, settings.getOrDefault(Setting.LAW.key(), byDefault));
    Settings base = ConfigFile.at("--set", () -> Settings.DEFAULTS.with(settings));
    Runs.defaults(base);
    return (chosen.equals("both") ? Stream.of("paper", "coupled") : Stream.of(chosen))
        .map(name -> ConfigFile.at("--law", () -> base.with(Setting.LAW.key(), name)))
        .toList();
  }

  Trials batch(Terminal terminal) {
    return new Trials(terminal, Flags.within("--threads", threads, 256));
  }

  StudyOutput output(Terminal terminal) {
    return new StudyOutput(terminal, out);
  }

  Path out() {
    return out;
  }
}
