package io.gridloop.lab.bench;

import static java.util.Objects.requireNonNull;

import io.gridloop.control.Settings;
import io.gridloop.grid.Grid;
import io.gridloop.job.Progress;
import io.gridloop.job.Terminal;
import io.gridloop.lab.loop.ScratchCluster;
import io.gridloop.replay.ReplayLeader;
import io.gridloop.replay.slices.Replay;
import io.gridloop.schemas.Topics;
import io.gridloop.schemas.avro.Measurement;
import io.gridloop.streams.client.Connection;
import io.gridloop.streams.client.StreamsRunner;
import io.gridloop.streams.client.TopicReader;
import io.gridloop.streams.monitoring.Metrics;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;

/** A replay of recorded topics, beside a consumer that only reads and decodes them. */
final class ReplayBench {
  private static final int THREADS = 2;
  private static final String RATIO = "replay_per_consumer";

  private final Terminal terminal;
  private final Grid grid;
  private int jobs;

  /** Seconds of each stage, and the CPU time that the broker's threads took in the second. */
  private record Stages(double loadS, double decideS, double brokerCpuS) {}

  ReplayBench(Terminal terminal, Grid grid) {
    this.terminal = terminal;
    this.grid = BenchGrids.secure(grid);
  }

  /** With one record for each scan. It also times the stages apart. */
  Map<String, Double> run(int scans) {
    try (ScratchCluster scratchCluster = new ScratchCluster(Topics.DEFAULT)) {
      RecordedHistory history = RecordedHistory.record(terminal, scratchCluster, grid, scans, true);
      Map<String, Double> figures = new LinkedHashMap<>();
      figures.put("history_cycles_with_violations", (double) history.violatedCycles());
      figures.putAll(medians("", 2, 7, () -> measure(scratchCluster, history)));
      return figures;
    }
  }

  /** With one record for each element. */
  Map<String, Double> runByElement(int scans) {
    try (ScratchCluster scratchCluster = new ScratchCluster(Topics.DEFAULT)) {
      RecordedHistory history =
          RecordedHistory.record(terminal, scratchCluster, grid, scans, false);
      return medians("by_element_", 1, 3, () -> measureWhole(history));
    }
  }

  /** A ratio is taken within its round, whose two sides have had much the same machine. */
  private Map<String, Double> medians(
      String prefix, int warmUps, int repeats, Supplier<Map<String, Double>> round) {
    Map<String, List<Double>> samples = new LinkedHashMap<>();
    try (Progress progress = new Progress(terminal, "rounds")) {
      for (int repeat = -warmUps; repeat < repeats; repeat++) {

        Map<String, List<Double>> kept = repeat < 0 ? new HashMap<>() : samples;
        round
            .get()
            .forEach(
                (key, value) -> kept.computeIfAbsent(key, unused -> new ArrayList<>()).add(value));
        progress.show(warmUps + repeat + 1, warmUps + repeats);
      }
    }

    Map<String, Double> medians = new LinkedHashMap<>();
    samples.forEach((key, values) -> medians.put(prefix + key, Figures.percentile(values, 50)));
    List<Double> ratios = requireNonNull(samples.get(RATIO));
    medians.put(prefix + RATIO + "_lowest", Collections.min(ratios));
    medians.put(prefix + RATIO + "_highest", Collections.max(ratios));
    return medians;
  }

  private Map<String, Double> measureWhole(RecordedHistory history) {
    Map<String, Double> figures = new LinkedHashMap<>();
    double beforeS = consume(history.live());
    double replayS = secondsOf(() -> history.replay(terminal, "bench" + jobs++, THREADS));
    figures.put("plain_consumer_s", (beforeS + consume(history.live())) / 2);
    figures.put("replay_s", replayS);
    Figures.ratio(figures, RATIO, "replay_s", "plain_consumer_s");
    return figures;
  }

  private Map<String, Double> measure(ScratchCluster scratchCluster, RecordedHistory history) {
    Map<String, Double> figures = measureWhole(history);
    Stages one = stages(scratchCluster, history, 1);
    Stages two = stages(scratchCluster, history, THREADS);
    figures.put("replay_load_s", two.loadS());
    figures.put("replay_one_thread_s", one.decideS());
    figures.put("replay_two_threads_s", two.decideS());
    figures.put("replay_broker_cpu_s", two.brokerCpuS());
    figures.put("two_threads_per_one", one.decideS() / two.decideS());
    // One thread leaves the broker a core of its own; two threads share theirs with it.
    double sharedS =
        Runtime.getRuntime().availableProcessors() > THREADS ? 0 : two.brokerCpuS() / THREADS;
    figures.put("two_threads_per_one_less_broker", one.decideS() / (two.decideS() - sharedS));
    return figures;
  }

  private static double consume(Connection live) {
    try (TopicReader reader = new TopicReader(live, List.of(live.topics().measurements()))) {
      return secondsOf(
          () ->
              reader.readToEnd(
                  record ->
                      live.serde(Measurement.class).decode(record.value(), record.headers())));
    }
  }

  /** Loading would take one of two cores from the threads, so here it ends before they start. */
  private Stages stages(ScratchCluster scratchCluster, RecordedHistory history, int threads) {
    int slices = ReplayLeader.DEFAULT_SLICES;
    try (Replay replay =
        new Replay(history.live(), "bench" + jobs++, List.of(Settings.DEFAULTS), slices, slices)) {
      double loadS = secondsOf(() -> history.all().feed(replay, share -> terminal.stop().check()));
      long total = replay.finish();
      try (StreamsRunner workers =
          Replay.work(
              replay.connection(), threads, scratchCluster.folder("state"), new Metrics())) {
        workers.awaitRunning();
        double brokerS = brokerCpuS();
        double decideS =
            secondsOf(
                () ->
                    replay.collect(
                        total,
                        (slice, decision) -> {},
                        done -> {
                          workers.requireAlive();
                          terminal.stop().check();
                        }));
        return new Stages(loadS, decideS, brokerCpuS() - brokerS);
      }
    }
  }

  private static double secondsOf(Runnable work) {
    long startNs = System.nanoTime();
    work.run();
    return (System.nanoTime() - startNs) / 1e9;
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
