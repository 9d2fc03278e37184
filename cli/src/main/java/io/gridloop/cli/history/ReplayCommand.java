package io.gridloop.cli.history;

import static java.util.Objects.requireNonNull;

import io.gridloop.cli.common.CaseArgument;
import io.gridloop.cli.common.ClusterOptions;
import io.gridloop.cli.common.ConfigFile;
import io.gridloop.cli.common.ControlOptions;
import io.gridloop.cli.common.DialectOptions;
import io.gridloop.control.Setting;
import io.gridloop.control.Settings;
import io.gridloop.grid.Grid;
import io.gridloop.grid.InputException;
import io.gridloop.job.Terminal;
import io.gridloop.lab.loop.ScratchCluster;
import io.gridloop.replay.ReplayLeader;
import io.gridloop.replay.history.Exports;
import io.gridloop.replay.workers.ReplayWorker;
import io.gridloop.scada.TagMap;
import io.gridloop.streams.records.PublishedGrids;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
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

  @Parameters(
      paramLabel = "FILE",
      description = "A historian's exports: CSV, JSON, .xlsx or Parquet; see docs/scada.md.")
  private List<Path> files = List.of();

  @Option(
      names = "--case",
      paramLabel = "CASE",
      description = "With files: " + CaseArgument.DESCRIPTION)
  private @Nullable String caseName;

  @Option(
      names = "--tags",
      paramLabel = "FILE",
      description = "The tag map, for files that name values by tag.")
  private @Nullable Path tagFile;

  @Option(
      names = "--by-exception",
      description = "The files hold changes only: a value stands until the next one.")
  private boolean byException;

  @Option(
      names = "--from",
      paramLabel = "TIME",
      description = "Replay what reached the live topics from this time on.")
  private @Nullable Instant from;

  @Option(names = "--to", paramLabel = "TIME", description = "And before this time. Default: now.")
  private Instant to = Instant.now();

  @Option(
      names = "--look-back",
      paramLabel = "SECONDS",
      description = "How far before --from to gather held values. Default: 900.")
  private long lookBackS = 900;

  @Option(names = "--grid", paramLabel = "ID", description = "With --from: only this grid.")
  private @Nullable String gridId;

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
    if (Stream.of(!files.isEmpty(), from != null, worker).filter(given -> given).count() != 1) {
      throw new InputException("give either files with --case, or --from, or --worker");
    }
    if (files.isEmpty()) {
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
    if (from == null) {
      refuse("--from", "--to", "--look-back", "--grid");
    }
    if ((slices != null && (slices < 1 || slices > 10_000)) || lookBackS < 0 || lookBackS > 1e8) {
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
    if (from == null) {
      replayFiles(variants, threadCount);
    } else {
      replayTopics(from, variants, threadCount);
    }
  }

  private void refuse(String source, String... options) {
    for (String option : options) {
      if (requireNonNull(spec).commandLine().getParseResult().hasMatchedOption(option)) {
        throw new InputException(option + " goes with " + source + " only");
      }
    }
  }

  private void replayFiles(List<Settings> variants, int threadCount) {
    if (caseName == null) {
      throw new InputException("replaying files needs their grid; name it with --case");
    }
    if (variants.stream().map(variant -> variant.get(Setting.CYCLE_S)).distinct().count() > 1) {
      throw new InputException(
          "files are read one cycle at a time, so to compare cycle_s, replay them twice");
    }
    Grid grid = cases.load(caseName).grid();
    String id = CaseArgument.nameOf(caseName);
    Optional<TagMap> tags = Optional.ofNullable(tagFile).map(cases::text).map(TagMap::new);
    try (Exports exports =
        new Exports(
            files.stream().map(cases::text).toList(),
            grid,
            tags,
            dialect.dialect(),
            Math.max(1, threadCount),
            terminal)) {
      exports
          .slowSampling(variants.get(0))
          .filter(unused -> !byException)
          .ifPresent(advice -> terminal.complain("warning: " + advice));
      try (ScratchCluster scratchCluster = cluster.scratchCluster()) {
        leader(scratchCluster, variants, threadCount).lead(exports, id, byException, tags);
      }
    }
  }

  private void replayTopics(Instant start, List<Settings> variants, int threadCount) {
    if (!start.isBefore(to)) {
      throw new InputException("--from must be before --to");
    }
    try (ScratchCluster scratchCluster = new ScratchCluster(cluster.connect())) {
      PublishedGrids published = new PublishedGrids(scratchCluster.connection());
      List<String> gridIds =
          gridId == null && !published.gridIds().isEmpty()
              ? List.copyOf(published.gridIds())
              : List.of(published.choose(gridId));
      leader(scratchCluster, variants, threadCount)
          .lead(start, to, Duration.ofSeconds(lookBackS), gridIds);
    }
  }

  private ReplayLeader leader(
      ScratchCluster scratchCluster, List<Settings> variants, int threadCount) {
    String name =
        Objects.requireNonNullElse(
            job, Long.toString(System.currentTimeMillis(), Character.MAX_RADIX));
    return new ReplayLeader(
        terminal,
        scratchCluster.connection(),
        scratchCluster.embedded().isEmpty(),
        name,
        variants,
        slices == null ? OptionalInt.empty() : OptionalInt.of(slices),
        threadCount,
        out);
  }
}
