package io.gridloop.cli.history;

import io.gridloop.cli.common.CaseArgument;
import io.gridloop.cli.common.ClusterOptions;
import io.gridloop.cli.common.DialectOptions;
import io.gridloop.control.Setting;
import io.gridloop.grid.Grid;
import io.gridloop.grid.InputException;
import io.gridloop.lab.loop.ScratchCluster;
import io.gridloop.replay.history.Exports;
import io.gridloop.scada.TagMap;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The options and the steps of a replay from a historian's exports. */
final class FileSource {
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

  boolean isChosen() {
    return !files.isEmpty();
  }

  void replay(ReplayPlan plan, ClusterOptions cluster, CaseArgument cases, DialectOptions dialect) {
    if (caseName == null) {
      throw new InputException("replaying files needs their grid; name it with --case");
    }
    if (plan.variants().stream().map(variant -> variant.get(Setting.CYCLE_S)).distinct().count()
        > 1) {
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
            Math.max(1, plan.threadCount()),
            plan.terminal())) {
      exports
          .slowSampling(plan.variants().get(0))
          .filter(unused -> !byException)
          .ifPresent(advice -> plan.terminal().complain("warning: " + advice));
      try (ScratchCluster scratchCluster = cluster.scratchCluster()) {
        plan.leader(scratchCluster).lead(exports, id, byException, tags);
      }
    }
  }
}
