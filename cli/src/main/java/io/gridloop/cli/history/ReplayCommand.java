package io.gridloop.cli.history;

import static java.util.Objects.requireNonNull;

import io.gridloop.cli.common.CaseArgument;
import io.gridloop.cli.common.ClusterOptions;
import io.gridloop.cli.common.ConfigFile;
import io.gridloop.cli.common.ControlOptions;
import io.gridloop.cli.common.DialectOptions;
import io.gridloop.control.Settings;
import io.gridloop.grid.InputException;
import io.gridloop.job.Terminal;
import io.gridloop.replay.workers.ReplayWorker;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(
    name = "replay",
    description =
        "Runs history through the controller, from files or from the live topics. It only advises,"
            + " on topics of its own.",
    footer = {
      "  gridloop replay examples/recording.csv --case examples/five-bus.m",
      "  gridloop replay --from 2026-03-02T10:00:00Z --compare law=paper --bootstrap-server"
          + " kafka:9092",
      "  gridloop replay --worker --bootstrap-server kafka:9092"
    })
public final class ReplayCommand implements Runnable {

  private final Terminal terminal;

  @Spec private @Nullable CommandSpec spec;

  @Mixin private FileSource files = new FileSource();
  @Mixin private TopicSource topics = new TopicSource();

  @Option(
      names = "--compare",
      paramLabel = "KEY=VALUE",
      description = "Also replay with these settings changed, such as law=paper.")
  private Map<String, String> compare = new LinkedHashMap<>();

  @Option(
      names = "--slices",
      paramLabel = "N",
      description =
          "Time slices, and so how many threads can share the work. Default: one for each thousand"
              + " cycles, and at least 4.")
  private @Nullable Integer slices;

  @Option(
      names = "--threads",
      paramLabel = "N",
      description =
          "Threads in this process; 0 leaves the work to workers. Default: one for each"
              + " core, up to 8.")
  private @Nullable Integer threads;

  @Option(
      names = "--worker",
      description = "Share the work of a replay that another process leads, and end with it.")
  private boolean worker;

  @Option(
      names = "--job",
      paramLabel = "NAME",
      description =
          "Names a replay, so that workers can choose it. Default: the last by name, which among"
              + " unnamed jobs is the newest.")
  private @Nullable String job;

  @Option(names = "--out", paramLabel = "DIR", description = "Where to write. Default: out.")
  private Path out = Path.of("out");

  @Mixin private DialectOptions dialect = new DialectOptions();
  @Mixin private CaseArgument cases = new CaseArgument();
  @Mixin private ControlOptions control = new ControlOptions();
  @Mixin private ClusterOptions cluster;

  ReplayCommand(Terminal terminal) {
    this.terminal = terminal;
    cluster = new ClusterOptions(terminal);
  }

  @Override
  public void run() {
    if (Stream.of(files.isChosen(), topics.isChosen(), worker).filter(given -> given).count()
        != 1) {
      throw new InputException("give either files with --case, or --from, or --worker");
    }
    if (!files.isChosen()) {
      refuse(
          "files",
          "--case",
          "--overlay",
          "--contingencies",
          "--tags",
          "--by-exception",
          "--time-zone",
          "--date-order",
          "--quality",
          "--good-quality",
          "--tag-column",
          "--time-column",
          "--value-column",
          "--quality-column");
    }
    if (!topics.isChosen()) {
      refuse("--from", "--to", "--look-back", "--grid");
    }
    if ((slices != null && (slices < 1 || slices > 10_000))
        || topics.lookBackS() < 0
        || topics.lookBackS() > 1e8) {
      throw new InputException(
          "--slices must be from 1 to 10000, and --look-back from 0 to 100000000");
    }
    int threadCount =
        cluster
            .config()
            .number("threads", threads, worker || !cluster.isExternal() ? 1 : 0, 256)
            .orElse(Math.min(8, Runtime.getRuntime().availableProcessors()));
    if (worker) {
      new ReplayWorker(terminal, cluster.connect(), threadCount).run(Optional.ofNullable(job));
      return;
    }
    Settings settings = control.over(cluster.config().control());
    List<Settings> variants =
        compare.isEmpty()
            ? List.of(settings)
            : List.of(settings, ConfigFile.at("--compare", () -> settings.with(compare)));
    ReplayPlan plan =
        new ReplayPlan(
            terminal,
            variants,
            Optional.ofNullable(job),
            slices == null ? OptionalInt.empty() : OptionalInt.of(slices),
            threadCount,
            out);
    if (files.isChosen()) {
      files.replay(plan, cluster, cases, dialect);
    } else {
      topics.replay(plan, cluster);
    }
  }

  private void refuse(String source, String... options) {
    for (String option : options) {
      if (requireNonNull(spec).commandLine().getParseResult().hasMatchedOption(option)) {
        throw new InputException(option + " goes with " + source + " only");
      }
    }
  }
}
