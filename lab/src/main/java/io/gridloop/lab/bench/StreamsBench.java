package io.gridloop.lab.bench;

import static java.util.Objects.requireNonNull;

import io.gridloop.control.Settings;
import io.gridloop.grid.Grid;
import io.gridloop.job.Failure;
import io.gridloop.job.Terminal;
import io.gridloop.lab.loop.ScratchCluster;
import io.gridloop.scada.GridRecords;
import io.gridloop.schemas.Topics;
import io.gridloop.schemas.avro.Measurement;
import io.gridloop.schemas.avro.Mode;
import io.gridloop.simulator.plant.Plant;
import io.gridloop.streams.ControllerApp;
import io.gridloop.streams.client.Connection;
import io.gridloop.streams.client.StreamsRunner;
import io.gridloop.streams.client.TopicReader;
import io.gridloop.streams.client.TopicSetup;
import io.gridloop.streams.monitoring.Metrics;
import io.gridloop.streams.processing.Pace;
import io.gridloop.streams.records.Publisher;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.common.TopicPartition;

/** The application's throughput and latency, beside a topology that only copies its input. */
final class StreamsBench {
  private static final String GRID = "bench";
  private static final int LATENCY_SAMPLES = 400;
  private static final int REPEATS = 3;
  private static final Duration PAUSE = Duration.ofMillis(30);

  /** What is timed. Streams pays on every record for keeping several inputs in time order. */
  private enum Subject {
    PASS_THROUGH,
    ORDERED_PASS_THROUGH,
    APP
  }

  private final Terminal terminal;
  private final Grid secure;
  private final Grid overloaded;
  private int deployments;

  StreamsBench(Terminal terminal, Grid grid, Grid overloaded) {
    this.terminal = terminal;
    this.secure = BenchGrids.secure(grid);
    this.overloaded = overloaded;
  }

  Map<String, Double> run(int scans, double decisionMs) {
    Map<String, List<Double>> samples = new LinkedHashMap<>();
    try (ScratchCluster scratchCluster = new ScratchCluster(Topics.DEFAULT);
        Plant plant = BenchGrids.solved(secure)) {
      List<Measurement> scan = BenchGrids.scan(plant, BenchGrids.START);
      // The first repeat warms the JVM and the broker up.
      for (int repeat = 0; repeat <= REPEATS; repeat++) {
        for (Subject subject : Subject.values()) {
          String name = subject.name().toLowerCase(Locale.ROOT);
          Map<String, List<Double>> kept = repeat == 0 ? new HashMap<>() : samples;
          kept.computeIfAbsent(name + "_readings_per_s", key -> new ArrayList<>())
              .add(throughput(scratchCluster, subject, scan, scans));
          if (subject != Subject.ORDERED_PASS_THROUGH) {
            kept.computeIfAbsent(name + "_p99_ms", key -> new ArrayList<>())
                .addAll(
                    latencies(
                        scratchCluster,
                        subject,
                        scan,
                        repeat == 0 ? LATENCY_SAMPLES : LATENCY_SAMPLES / 2));
          }
        }
      }
    }
    Map<String, Double> figures = new LinkedHashMap<>();
    samples.forEach(
        (key, values) ->
            figures.put(key, Figures.percentile(values, key.endsWith("p99_ms") ? 99 : 50)));
    for (String yardstick : List.of("pass_through", "ordered_pass_through")) {
      Figures.ratio(
          figures,
          "throughput_per_" + yardstick,
          "app_readings_per_s",
          yardstick + "_readings_per_s");
    }
    figures.put(
        "allowed_p99_ms", 2 * requireNonNull(figures.get("pass_through_p99_ms")) + decisionMs);
    return figures;
  }

  private Connection deploy(ScratchCluster scratchCluster, Grid grid) {
    Connection connection =
        scratchCluster.connection().withTopics(new Topics("bench-" + deployments++));
    TopicSetup.ensure(connection, 1);
    try (Publisher publisher = new Publisher(connection)) {
      GridRecords.model(grid, GRID, BenchGrids.START).forEach(part -> publisher.send(GRID, part));
      publisher.flush();
    }
    return connection;
  }

  private static StreamsRunner start(
      ScratchCluster scratchCluster, Connection connection, Subject subject, boolean commitEach) {
    Path state = scratchCluster.folder("state");
    return subject == Subject.APP
        ? ControllerApp.start(
            connection,
            new ControllerApp.Options(Settings.DEFAULTS, Mode.CLOSED_LOOP, Pace.LIVE, 1, 1, state),
            new Metrics())
        : PassThrough.start(
            connection,
            subject == Subject.PASS_THROUGH
                ? List.of(connection.topics().measurements())
                : connection.topics().inputs(),
            state,
            commitEach);
  }

  /** From when the application runs until it has committed the whole backlog. */
  private double throughput(
      ScratchCluster scratchCluster, Subject subject, List<Measurement> scan, int scans) {
    Connection connection = deploy(scratchCluster, secure);
    Map<TopicPartition, Long> ends;
    try (Publisher publisher = new Publisher(connection)) {
      for (int i = 0; i < scans; i++) {
        BenchGrids.restamped(scan, BenchGrids.START.plusSeconds(4L * i))
            .forEach(record -> publisher.send(GRID, record));
      }
      ends = publisher.flush();
    }
    double seconds;
    try (StreamsRunner runner = start(scratchCluster, connection, subject, false);
        Admin admin = connection.admin(60_000)) {
      runner.awaitRunning();
      long startNs = System.nanoTime();
      while (!ControllerApp.hasCommitted(connection, admin, ends)) {
        runner.requireAlive();
        terminal.stop().await(Duration.ofMillis(20));
        terminal.stop().check();
      }
      seconds = (System.nanoTime() - startNs) / 1e9;
    }
    TopicSetup.delete(connection);
    return scans
        * (double) scan.stream().mapToInt(record -> record.getReadings().size()).sum()
        / seconds;
  }

  /** From sending a scan's last record until a committed record is read from the command topic. */
  private List<Double> latencies(
      ScratchCluster scratchCluster, Subject subject, List<Measurement> scan, int count) {
    Connection connection = deploy(scratchCluster, overloaded);
    List<Double> latencies = new ArrayList<>();
    try (StreamsRunner runner = start(scratchCluster, connection, subject, true);
        Publisher publisher = new Publisher(connection);
        TopicReader commands =
            new TopicReader(connection, List.of(connection.topics().commands()))) {
      runner.awaitRunning();
      for (int i = -20; i < count; i++) {
        // No plant answers, so each scan is a new incident, lest the units be given up on.
        Instant time = BenchGrids.START.plus(Duration.ofMinutes(20L * (i + 20)));
        List<Measurement> records = BenchGrids.restamped(scan, time);
        if (subject == Subject.APP) {
          records.subList(1, records.size()).forEach(record -> publisher.send(GRID, record, time));
          publisher.flush();
        }
        terminal.stop().await(PAUSE);
        long startNs = System.nanoTime();
        publisher.send(GRID, records.get(0), time);
        publisher.flush();
        while (!commands.poll(Duration.ofMillis(100)).iterator().hasNext()) {
          runner.requireAlive();
          terminal.stop().check();
          if (System.nanoTime() - startNs > TimeUnit.SECONDS.toNanos(30)) {
            throw new Failure("no command came for a scan with overloads");
          }
        }
        if (i >= 0) {
          latencies.add((System.nanoTime() - startNs) / 1e6);
        }
      }
    }
    return latencies;
  }
}
