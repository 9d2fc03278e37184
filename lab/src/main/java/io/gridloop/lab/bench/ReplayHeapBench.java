package io.gridloop.lab.bench;

import io.gridloop.grid.Grid;
import io.gridloop.job.Stop;
import io.gridloop.job.Terminal;
import io.gridloop.lab.loop.ScratchCluster;
import io.gridloop.schemas.Topics;
import java.lang.management.ManagementFactory;
import java.lang.management.MemoryType;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.CompletableFuture;

/** The heap that a replay needs, beside that of a replay which is ten times as long. */
record ReplayHeapBench(Terminal terminal, Grid grid) {
  private static final int LONGER = 10;
  private static final Duration SAMPLE_PERIOD = Duration.ofSeconds(1);

  Map<String, Double> run(int scans) {
    Map<String, Double> figures = new LinkedHashMap<>();
    Grid secure = BenchGrids.secure(grid);
    try (ScratchCluster scratchCluster = new ScratchCluster(Topics.DEFAULT)) {
      RecordedHistory day = RecordedHistory.record(terminal, scratchCluster, secure, scans, true);
      RecordedHistory days =
          RecordedHistory.record(terminal, scratchCluster, secure, LONGER * scans, true);
      figures.put("replay_heap_mb", peakLiveMb(() -> day.replay(terminal, "short", 2)));
      figures.put("long_replay_heap_mb", peakLiveMb(() -> days.replay(terminal, "long", 2)));
    }
    Figures.ratio(figures, "long_replay_heap_per_replay", "long_replay_heap_mb", "replay_heap_mb");
    return figures;
  }

  /** The most that a full collection leaves while the work runs. The broker's share is in it. */
  private static double peakLiveMb(Runnable work) {
    Stop done = new Stop();
    CompletableFuture<Long> peak =
        CompletableFuture.supplyAsync(
            () -> {
              long most = 0;
              do {
                System.gc();
                most = Math.max(most, leftByLastCollection());
              } while (!done.await(SAMPLE_PERIOD));
              return most;
            });
    try {
      work.run();
    } finally {
      done.request();
    }
    return peak.join() / 1048576.0;
  }

  private static long leftByLastCollection() {
    return ManagementFactory.getMemoryPoolMXBeans().stream()
        .filter(pool -> pool.getType() == MemoryType.HEAP)
        .mapToLong(pool -> pool.getCollectionUsage().getUsed())
        .sum();
  }
}
