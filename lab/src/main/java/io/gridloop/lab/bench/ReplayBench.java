package io.gridloop.lab.bench;

import static java.util.Objects.requireNonNull;

import io.gridloop.grid.Grid;
import io.gridloop.job.Progress;
import io.gridloop.job.Terminal;
import io.gridloop.lab.loop.ScratchCluster;
import io.gridloop.schemas.Topics;
import io.gridloop.schemas.avro.Measurement;
import io.gridloop.streams.client.Connection;
import io.gridloop.streams.client.TopicReader;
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

  ReplayBench(Terminal terminal, Grid grid) {
    this.terminal = terminal;
    this.grid = BenchGrids.secure(grid);
  }

  /** With one record for each scan. It also times one thread. */
  Map<String, Double> run(int scans) {
    try (ScratchCluster scratchCluster = new ScratchCluster(Topics.DEFAULT)) {
      RecordedHistory history = RecordedHistory.record(terminal, scratchCluster, grid, scans, true);
      Map<String, Double> figures = new LinkedHashMap<>();
      figures.put("history_cycles_with_violations", (double) history.violatedCycles());
      figures.putAll(medians("", 1, 5, () -> measure(history)));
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
    long leaderNs = ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime();
    double allS = processCpuS();
    double brokerS = brokerCpuS();
    double replayS =
        secondsOf(
            () ->
                figures.put(
                    "replay_slices_redone",
                    (double) history.replay(terminal, "bench" + jobs++, THREADS)));
    figures.put(
        "replay_leader_cpu_s",
        (ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime() - leaderNs) / 1e9);
    figures.put("replay_broker_cpu_s", brokerCpuS() - brokerS);
    figures.put("replay_cpu_s", processCpuS() - allS - (brokerCpuS() - brokerS));
    Figures.ratio(figures, "leader_per_replay_cpu", "replay_leader_cpu_s", "replay_cpu_s");
    figures.put("plain_consumer_s", (beforeS + consume(history.live())) / 2);
    figures.put("replay_s", replayS);
    Figures.ratio(figures, RATIO, "replay_s", "plain_consumer_s");
    return figures;
  }

  private Map<String, Double> measure(RecordedHistory history) {
    Map<String, Double> figures = measureWhole(history);
    figures.put(
        "replay_one_thread_s", secondsOf(() -> history.replay(terminal, "bench" + jobs++, 1)));
    Figures.ratio(figures, "two_threads_per_one", "replay_one_thread_s", "replay_s");
    return figures;
  }

  private static double processCpuS() {
    return ProcessHandle.current().info().totalCpuDuration().orElseThrow().toNanos() / 1e9;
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
