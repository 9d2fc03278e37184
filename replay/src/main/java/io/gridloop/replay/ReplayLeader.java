package io.gridloop.replay;

import io.gridloop.console.Words;
import io.gridloop.control.Settings;
import io.gridloop.grid.InputException;
import io.gridloop.job.Progress;
import io.gridloop.job.Scratch;
import io.gridloop.job.Terminal;
import io.gridloop.replay.report.ReplayReport;
import io.gridloop.replay.slices.Replay;
import io.gridloop.replay.slices.ReplaySpool;
import io.gridloop.scada.TagMap;
import io.gridloop.schemas.avro.Decision;
import io.gridloop.schemas.avro.RejectionCause;
import io.gridloop.streams.client.Connection;
import io.gridloop.streams.client.StreamsRunner;
import io.gridloop.streams.monitoring.Metrics;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BinaryOperator;
import java.util.function.DoubleConsumer;

/**
 * Leads one replay, from creating its topics to writing its files. Its own workers decide while it
 * is still loading.
 *
 * @param shared whether other processes can reach the cluster
 * @param slices for each grid, under each of the variants
 * @param threads 0 leaves the deciding to other processes
 */
public record ReplayLeader(
    Terminal terminal,
    Connection live,
    boolean shared,
    String name,
    List<Settings> variants,
    int slices,
    int threads,
    Path out) {
  public static final int DEFAULT_SLICES = 4;

  private static final int MAX_PARTITIONS = 64;

  /** Loads the history, and returns remarks on it. Tells the watcher its progress, from 0 to 1. */
  interface Source {
    List<String> load(Replay replay, DoubleConsumer watcher);
  }

  public void lead(TopicHistory history, int grids) {
    lead(
        grids,
        "the live topics between " + history.from() + " and " + history.to(),
        Optional.empty(),
        (replay, watcher) -> {
          long undecodable = history.feed(replay, watcher);
          return undecodable == 0
              ? List.of()
              : List.of(
                  undecodable + " records could not be decoded; the live rejected topic has them.");
        });
  }

  /** The tag map lets the report name suspect tags. */
  public void lead(int grids, String sourceName, Optional<TagMap> tags, Source source) {
    int sliceCount = slices * variants.size() * grids;
    try (Replay replay =
            new Replay(live, name, variants, slices, Math.min(sliceCount, MAX_PARTITIONS));
        ReplaySpool spool = new ReplaySpool();
        Scratch scratch = new Scratch()) {
      if (shared) {
        terminal.say(
            "Replay " + name + " is open to workers: gridloop replay --worker --job " + name);
      }
      List<String> remarks = new ArrayList<>();
      try (StreamsRunner own =
          threads == 0
              ? null
              : Replay.work(
                  replay.connection(),
                  Math.min(threads, sliceCount),
                  scratch.resolve("state"),
                  new Metrics())) {
        remarks.addAll(load(replay, source));
        long total = replay.finish();
        if (total == 0) {
          throw new InputException("there are no usable measurements to replay in " + sourceName);
        }
        collect(replay, total, spool, Optional.ofNullable(own));
      }
      remarks.addAll(refusals(replay));
      new ReplayReport(terminal, out, variants, tags)
          .write(spool, replay.connection().serde(Decision.class), remarks);
    }
  }

  private List<String> load(Replay replay, Source source) {
    try (Progress progress = new Progress(terminal, "loading, %")) {
      return source.load(
          replay,
          share -> {
            progress.show((long) (100 * share), 100);
            terminal.stop().check();
          });
    }
  }

  private void collect(Replay replay, long total, ReplaySpool spool, Optional<StreamsRunner> own) {
    try (Progress progress = new Progress(terminal, "cycles")) {
      replay.collect(
          total,
          spool::add,
          done -> {
            progress.show(done, total);
            own.ifPresent(StreamsRunner::requireAlive);
            terminal.stop().check();
          });
    }
  }

  /** A remark for each kind of refused input. */
  private static List<String> refusals(Replay replay) {
    Map<RejectionCause, Long> counts = new EnumMap<>(RejectionCause.class);
    Map<RejectionCause, String> examples = new EnumMap<>(RejectionCause.class);
    replay.readRejected(
        (lane, record) -> {
          counts.merge(
              record.getCause(), lane.variant() == 0 ? (long) record.getCount() : 0, Long::sum);
          // Slices end in any order, so the first to arrive would not be the same on every run.
          examples.merge(
              record.getCause(),
              record.getDetail(),
              BinaryOperator.minBy(Comparator.<String>naturalOrder()));
        });
    return counts.entrySet().stream()
        .map(
            count ->
                count.getValue()
                    + " readings were refused ("
                    + Words.of(count.getKey())
                    + "), such as: "
                    + examples.get(count.getKey()))
        .toList();
  }
}
