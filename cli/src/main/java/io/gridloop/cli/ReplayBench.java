package io.gridloop.cli;

import static java.util.Objects.requireNonNull;

import io.gridloop.control.Settings;
import io.gridloop.grid.Grid;
import io.gridloop.schemas.Topics;
import io.gridloop.schemas.avro.Measurement;
import io.gridloop.simulator.scenario.Faults;
import io.gridloop.simulator.scenario.Scenario;
import io.gridloop.simulator.scenario.ScenarioFile;
import io.gridloop.streams.Connection;
import io.gridloop.streams.Metrics;
import io.gridloop.streams.Publisher;
import io.gridloop.streams.Replay;
import io.gridloop.streams.StreamsRunner;
import io.gridloop.streams.TopicHistory;
import io.gridloop.streams.TopicReader;
import io.gridloop.streams.TopicSetup;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;

/** A replay of recorded topics, beside a consumer that only reads and decodes them. */
final class ReplayBench {
  private static final String GRID = "bench";
  private static final int SLICES = 8;

  private final Session session;
  private final Grid grid;
  private int jobs;

  /**
   * Seconds of one replay, and the CPU time that the broker's threads took while the workers ran.
   */
  private record Timing(double loadS, double decideS, double brokerCpuS) {}

  ReplayBench(Session session, Grid grid) {
    this.session = session;
    this.grid = Workload.secure(grid, Settings.DEFAULTS);
  }

  Map<String, Double> run(int scans) {
    Map<String, Double> figures = new LinkedHashMap<>();
    try (Workplace workplace = new Workplace(Topics.DEFAULT)) {
      Connection live = workplace.connection();
      TopicSetup.ensure(live, 1);
      figures.put("history_cycles_with_violations", (double) record(live, scans));
      consume(live);
      replay(workplace, 2);
      figures.put("plain_consumer_s", consume(live));
      Timing one = replay(workplace, 1);
      Timing two = replay(workplace, 2);
      figures.put("replay_load_s", (one.loadS() + two.loadS()) / 2);
      figures.put("replay_one_thread_s", one.decideS());
      figures.put("replay_two_threads_s", two.decideS());
      figures.put("replay_broker_cpu_s", two.brokerCpuS());
      BenchCommand.ratio(
          figures, "replay_per_consumer", "replay_two_threads_s", "plain_consumer_s");
      figures.put(
          "replay_with_load_per_consumer",
          (two.loadS() + two.decideS()) / requireNonNull(figures.get("plain_consumer_s")));
      BenchCommand.ratio(
          figures, "two_threads_per_one", "replay_one_thread_s", "replay_two_threads_s");
      // One thread leaves the broker a core of its own; two threads share theirs with it.
      double shared = Runtime.getRuntime().availableProcessors() > 2 ? 0 : two.brokerCpuS() / 2;
      figures.put("two_threads_per_one_less_broker", one.decideS() / (two.decideS() - shared));
    }
    return figures;
  }

  /**
   * A closed-loop run with a load curve and outages, one record per scan. Returns its violated
   * cycles.
   */
  private long record(Connection live, int scans) {
    int durationS = 4 * (scans - 1);
    Scenario scenario =
        Scenario.of(GRID, grid, durationS)
            .withPhysics(new Scenario.Physics(false, 3, Optional.empty(), 0.05))
            .withEvents(ScenarioFile.randomOutages(grid, durationS, 12, 600, 1))
            .withTelemetry(new Scenario.Reporting(true, 0, 0, 0), Faults.NONE);
    AtomicLong violated = new AtomicLong();
    try (Publisher publisher = new Publisher(live);
        DirectLink controller = new DirectLink(Settings.DEFAULTS);
        Progress progress = new Progress(session, "recording")) {
      Runs.unpaced(scenario, Settings.DEFAULTS)
          .run(
              (now, changes, measurements) -> {
                if (!changes.isEmpty()) {
                  publisher.flush();
                  changes.forEach(change -> publisher.send(GRID, change, now));
                  publisher.flush();
                }
                measurements.forEach(measurement -> publisher.send(GRID, measurement, now));
                return controller.exchange(now, changes, measurements);
              },
              (second, plant, decisions) -> {
                violated.addAndGet(
                    decisions.stream()
                        .filter(decision -> !decision.getViolations().isEmpty())
                        .count());
                progress.show(second, durationS);
                session.stop().check();
              });
      publisher.flush();
    }
    return violated.get();
  }

  private static double consume(Connection live) {
    try (TopicReader reader = new TopicReader(live, List.of(live.topics().measurements()))) {
      long startNs = System.nanoTime();
      reader.readToEnd(
          record -> live.serde(Measurement.class).decode(record.value(), record.headers()));
      return (System.nanoTime() - startNs) / 1e9;
    }
  }

  /** The two stages run one after the other here, so that each can be timed. */
  private Timing replay(Workplace workplace, int threads) {
    try (Replay replay =
        new Replay(
            workplace.connection(), "bench" + jobs++, List.of(Settings.DEFAULTS), SLICES, SLICES)) {
      long startNs = System.nanoTime();
      new TopicHistory(
              workplace.connection(), Instant.EPOCH, Instant.now(), Duration.ZERO, Optional.empty())
          .feed(replay, share -> session.stop().check());
      long total = replay.finish();
      double loadS = (System.nanoTime() - startNs) / 1e9;
      try (StreamsRunner workers =
          Replay.work(replay.connection(), threads, workplace.folder("state"), new Metrics())) {
        workers.awaitRunning();
        double brokerS = brokerCpuS();
        startNs = System.nanoTime();
        replay.collect(
            total,
            (slice, decision) -> {},
            done -> {
              workers.requireAlive();
              session.stop().check();
            });
        return new Timing(loadS, (System.nanoTime() - startNs) / 1e9, brokerCpuS() - brokerS);
      }
    }
  }

  private static double brokerCpuS() {
    ThreadMXBean threads = ManagementFactory.getThreadMXBean();
    return Arrays.stream(threads.getThreadInfo(threads.getAllThreadIds()))
        .filter(
            thread ->
                thread != null
                    && thread
                        .getThreadName()
                        .matches("data-plane.*|kafka-(log|scheduler).*|group-coordinator.*"))
        .mapToDouble(thread -> threads.getThreadCpuTime(thread.getThreadId()) / 1e9)
        .sum();
  }
}
