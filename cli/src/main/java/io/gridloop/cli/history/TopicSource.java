package io.gridloop.cli.history;

import static java.util.Objects.requireNonNull;

import io.gridloop.cli.common.ClusterOptions;
import io.gridloop.grid.InputException;
import io.gridloop.lab.loop.ScratchCluster;
import io.gridloop.streams.records.PublishedGrids;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options and the steps of a replay from the live topics. */
final class TopicSource {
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

  boolean isChosen() {
    return from != null;
  }

  long lookBackS() {
    return lookBackS;
  }

  /** Call only if this source {@link #isChosen}. */
  void replay(ReplayPlan plan, ClusterOptions cluster) {
    Instant start = requireNonNull(from);
    if (!start.isBefore(to)) {
      throw new InputException("--from must be before --to");
    }
    try (ScratchCluster scratchCluster = new ScratchCluster(cluster.connect())) {
      PublishedGrids published = new PublishedGrids(scratchCluster.connection());
      List<String> gridIds =
          gridId == null && !published.gridIds().isEmpty()
              ? List.copyOf(published.gridIds())
              : List.of(published.choose(gridId));
      plan.leader(scratchCluster).lead(start, to, Duration.ofSeconds(lookBackS), gridIds);
    }
  }
}
