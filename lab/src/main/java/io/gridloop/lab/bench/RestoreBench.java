package io.gridloop.lab.bench;

import static java.util.Objects.requireNonNull;

import io.gridloop.control.Settings;
import io.gridloop.grid.Grid;
import io.gridloop.job.Progress;
import io.gridloop.job.Terminal;
import io.gridloop.lab.loop.LockStepLink;
import io.gridloop.lab.loop.ScratchCluster;
import io.gridloop.scada.GridRecords;
import io.gridloop.schemas.Topics;
import io.gridloop.schemas.avro.Measurement;
import io.gridloop.schemas.avro.Mode;
import io.gridloop.simulator.plant.Plant;
import io.gridloop.streams.ControllerApp;
import io.gridloop.streams.client.Connection;
import io.gridloop.streams.client.StreamsRunner;
import io.gridloop.streams.client.TopicSetup;
import io.gridloop.streams.monitoring.Metrics;
import io.gridloop.streams.processing.Pace;
import io.gridloop.streams.store.ChangelogTopic;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.UUID;
import java.util.function.BooleanSupplier;
import org.apache.kafka.clients.admin.ReplicaInfo;
import org.apache.kafka.common.Node;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.config.TopicConfig;

/**
 * What a grid writes to the changelog, and a cold start after a long run beside one after a minute.
 */
record RestoreBench(Terminal terminal, Grid grid) {
  private static final String GRID = "bench";
  private static final int CYCLES_PER_MINUTE = 15;
  private static final int CYCLES_PER_DAY = 21_600;
  private static final int METERED_CYCLES = 150;
  private static final int STARTS = 5;
  private static final Duration PATIENCE = Duration.ofMinutes(5);

  /** Every reading differs from the last, in all its digits. */
  private static final double NOISE = 1e-5;

  Map<String, Double> run(int scans) {
    Map<String, Double> figures = new LinkedHashMap<>();
    try (ScratchCluster cluster = new ScratchCluster(Topics.DEFAULT);
        Plant plant = BenchGrids.solved(BenchGrids.secure(grid))) {
      List<Measurement> scan = BenchGrids.scan(plant, BenchGrids.START);
      Connection minute = feed(cluster, "minute", plant.grid(), scan, CYCLES_PER_MINUTE, 1);
      for (int commits : new int[] {1, 10}) {
        Connection metered =
            feed(cluster, "metered" + commits, plant.grid(), scan, METERED_CYCLES, commits);
        figures.put(
            commits == 1 ? "changelog_mb_per_day" : "spread_changelog_mb_per_day",
            (bytes(metered) - bytes(minute))
                / 1e6
                / (METERED_CYCLES - CYCLES_PER_MINUTE)
                * CYCLES_PER_DAY);
      }
      Connection day = feed(cluster, "day", plant.grid(), scan, scans, 1);
      // The cleaner of a live cluster would have had all day.
      await(
          () ->
              bytes(day)
                  < 3
                      * Long.parseLong(
                          requireNonNull(
                              ChangelogTopic.CONFIG.get(TopicConfig.SEGMENT_BYTES_CONFIG))));
      figures.put("changelog_after_long_run_mb", bytes(day) / 1e6);
      List<Double> afterMinute = new ArrayList<>();
      List<Double> afterDay = new ArrayList<>();
      for (int i = 0; i < STARTS; i++) {
        afterMinute.add(startS(cluster, minute));
        afterDay.add(startS(cluster, day));
      }
      figures.put("restore_after_minute_s", Figures.percentile(afterMinute, 50));
      figures.put("restore_after_long_run_s", Figures.percentile(afterDay, 50));
    }
    Figures.ratio(
        figures, "long_restore_per_short", "restore_after_long_run_s", "restore_after_minute_s");
    return figures;
  }

  private static StreamsRunner start(ScratchCluster cluster, Connection connection) {
    return ControllerApp.start(
        connection,
        new ControllerApp.Options(
            Settings.DEFAULTS,
            Mode.ADVISORY,
            Pace.LOCK_STEP,
            1,
            1,
            cluster.folder("state-" + UUID.randomUUID())),
        new Metrics());
  }

  /** Each scan is committed in so many parts, each before the next is sent. */
  private Connection feed(
      ScratchCluster cluster,
      String prefix,
      Grid model,
      List<Measurement> scan,
      int cycles,
      int commits) {
    Connection connection = cluster.connection().withTopics(new Topics(prefix));
    TopicSetup.ensure(connection, 1);
    Random random = new Random(1);
    try (StreamsRunner app = start(cluster, connection);
        LockStepLink link = new LockStepLink(connection, GRID, app, terminal.stop());
        Progress progress = new Progress(terminal, prefix)) {
      link.exchange(BenchGrids.START, GridRecords.model(model, GRID, BenchGrids.START), List.of());
      for (int cycle = 0; cycle < cycles; cycle++) {
        Instant now = BenchGrids.START.plusSeconds(4L * cycle);
        List<Measurement> records = BenchGrids.restamped(scan, now);
        records.forEach(
            record ->
                record
                    .getReadings()
                    .forEach(
                        reading ->
                            reading.put(
                                "value",
                                reading.getValue() * (1 + NOISE * random.nextGaussian()))));
        for (int part = 0; part < commits; part++) {
          link.exchange(
              now,
              List.of(),
              records.subList(
                  records.size() * part / commits, records.size() * (part + 1) / commits));
        }
        progress.show(cycle, cycles);
      }
    }
    return connection;
  }

  private static double startS(ScratchCluster cluster, Connection connection) {
    long startNs = System.nanoTime();
    try (StreamsRunner app = start(cluster, connection)) {
      app.awaitRunning();
      return (System.nanoTime() - startNs) / 1e9;
    }
  }

  private static long bytes(Connection connection) {
    TopicPartition changelog = new TopicPartition(ControllerApp.changelog(connection.topics()), 0);
    return connection
        .withAdmin(
            admin ->
                admin
                    .describeLogDirs(
                        admin.describeCluster().nodes().get().stream().map(Node::id).toList())
                    .allDescriptions()
                    .get())
        .values()
        .stream()
        .flatMap(folders -> folders.values().stream())
        .map(folder -> folder.replicaInfos().get(changelog))
        .filter(Objects::nonNull)
        .mapToLong(ReplicaInfo::size)
        .sum();
  }

  private void await(BooleanSupplier condition) {
    long endNs = System.nanoTime() + PATIENCE.toNanos();
    while (!condition.getAsBoolean() && System.nanoTime() < endNs) {
      terminal.stop().await(Duration.ofSeconds(1));
      terminal.stop().check();
    }
  }
}
