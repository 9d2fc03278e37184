package io.gridloop.lab.bench;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.gridloop.control.Setting;
import io.gridloop.control.Settings;
import io.gridloop.grid.Grid;
import io.gridloop.job.CsvFile;
import io.gridloop.job.OutputFiles;
import io.gridloop.job.Progress;
import io.gridloop.job.Terminal;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/**
 * Times the hot paths beside Open Load Flow, and writes {@code bench.json}.
 *
 * @param program the class with the command line's main method
 * @param seconds for each path
 */
public record Bench(Terminal terminal, Class<?> program, double seconds, Path out) {

  public enum Extra {
    STREAMS,
    REPLAY,
    ELEMENTS,
    HEAP,
    MEMORY,
    RESTORE,
    DEVICES,
    SCREENING
  }

  private static final int ROUNDS = 6;

  /** The decisions of all rounds together hold a whole incident, with its first cycle. */
  private static final int MIN_DECISIONS_PER_ROUND = DecisionLoop.MAX_CYCLES / ROUNDS + 1;

  private static final int MIN_SAMPLES_PER_ROUND = 2;

  /**
   * Times the hot paths and then the extras, each of which has its own default for {@code scans}.
   */
  public void run(String name, Grid grid, List<Extra> extras, OptionalInt scans) {
    // Its plants keep their own time, so the controller's warnings about their clocks are no news.
    System.getProperties().putIfAbsent("org.slf4j.simpleLogger.log.io.gridloop.grids", "error");
    Grid violated = BenchGrids.violated(BenchGrids.asItIs(grid));
    Map<String, Double> figures = hotPaths(violated);
    for (Extra extra : extras) {
      figures.putAll(
          switch (extra) {
            case STREAMS ->
                new StreamsBench(terminal, grid, BenchGrids.violated(BenchGrids.secure(grid)))
                    .run(scans.orElse(1500), requireNonNull(figures.get("decision_ms")));
            case REPLAY -> new ReplayBench(terminal, grid).run(scans.orElse(21_600));
            case ELEMENTS -> new ReplayBench(terminal, grid).runByElement(scans.orElse(21_600));
            case RESTORE -> new RestoreBench(terminal, grid).run(scans.orElse(21_600));
            case DEVICES -> withDevices(violated);
            case SCREENING -> new ScreeningBench(terminal, grid).run();
            case HEAP -> new ReplayHeapBench(terminal, grid).run(scans.orElse(21_600));
            case MEMORY -> new MemoryBench(terminal, program, violated).run(scans.orElse(100_000));
          });
    }
    write(name, grid, violated, figures);
  }

  private Map<String, Double> withDevices(Grid violated) {
    Map<String, Double> figures = new LinkedHashMap<>();
    Grid equipped = BenchGrids.withDevices(violated);
    try (DecisionLoop loop = new DecisionLoop(equipped, Settings.DEFAULTS);
        PowerFlowSteps flows = new PowerFlowSteps(violated)) {
      Map<String, Supplier<Runnable>> paths = new LinkedHashMap<>();
      paths.put("decision_ms", () -> loop.next(false));
      paths.put("open_load_flow_ms", flows::nextLoadFlow);
      Map<String, List<Double>> samples = sample(paths);
      double loadFlowMs = Figures.percentile(requireNonNull(samples.get("open_load_flow_ms")), 50);
      figures.put("devices", (double) equipped.devices().size());
      figures.put(
          "devices_decision_per_load_flow",
          Figures.percentile(requireNonNull(samples.get("decision_ms")), 50) / loadFlowMs);
      figures.put(
          "devices_worst_decision_per_load_flow",
          Figures.percentile(requireNonNull(samples.get("decision_ms")), 100) / loadFlowMs);
    }
    return figures;
  }

  private Map<String, Double> hotPaths(Grid violated) {
    Map<String, Double> figures = new LinkedHashMap<>();
    try (DecisionLoop coupled = new DecisionLoop(violated, Settings.DEFAULTS);
        DecisionLoop switching = new DecisionLoop(violated, Settings.DEFAULTS);
        DecisionLoop paper =
            new DecisionLoop(violated, Settings.DEFAULTS.with(Setting.LAW.key(), "paper"));
        PowerFlowSteps flows = new PowerFlowSteps(violated)) {
      Map<String, Supplier<Runnable>> paths = new LinkedHashMap<>();
      paths.put("decision_ms", () -> coupled.next(false));
      paths.put("topology_and_decision_ms", () -> switching.next(true));
      paths.put("paper_decision_ms", () -> paper.next(false));
      paths.put("plant_step_ms", flows::nextPlantStep);
      paths.put("open_load_flow_ms", flows::nextLoadFlow);
      Map<String, List<Double>> samples = sample(paths);
      samples.forEach((key, times) -> figures.put(key, Figures.percentile(times, 50)));
      figures.put(
          "worst_decision_ms", Figures.percentile(requireNonNull(samples.get("decision_ms")), 100));
      Figures.ratio(figures, "decision_per_load_flow", "decision_ms", "open_load_flow_ms");
      Figures.ratio(
          figures, "worst_decision_per_load_flow", "worst_decision_ms", "open_load_flow_ms");
      Figures.ratio(figures, "topology_per_decision", "topology_and_decision_ms", "decision_ms");
      Figures.ratio(figures, "plant_step_per_load_flow", "plant_step_ms", "open_load_flow_ms");
    }
    return figures;
  }

  /** The paths take turns, so that a noisy neighbour slows them all alike. */
  private Map<String, List<Double>> sample(Map<String, Supplier<Runnable>> paths) {
    Map<String, List<Double>> samples = new LinkedHashMap<>();
    try (Progress progress = new Progress(terminal, "rounds")) {
      for (int round = -2 * ROUNDS; round < ROUNDS; round++) {
        for (Map.Entry<String, Supplier<Runnable>> path : paths.entrySet()) {
          List<Double> kept =
              round < 0
                  ? new ArrayList<>()
                  : samples.computeIfAbsent(path.getKey(), key -> new ArrayList<>());
          long endNs = System.nanoTime() + (long) (1e9 * seconds / ROUNDS);
          for (int count = 0;
              count
                      < (path.getKey().equals("decision_ms")
                          ? MIN_DECISIONS_PER_ROUND
                          : MIN_SAMPLES_PER_ROUND)
                  || System.nanoTime() < endNs
                  || count % 2 != 0;
              count++) {
            Runnable step = path.getValue().get();
            long startNs = System.nanoTime();
            step.run();
            kept.add((System.nanoTime() - startNs) / 1e6);
          }
          terminal.stop().check();
        }
        progress.show(round + 2 * ROUNDS + 1, 3 * ROUNDS);
      }
    }
    return samples;
  }

  private void write(String name, Grid grid, Grid violated, Map<String, Double> figures) {
    ObjectNode json =
        OutputFiles.JSON
            .createObjectNode()
            .put("format_version", 1)
            .put("case", name)
            .put("buses", grid.buses().size())
            .put(
                "ratings_lowered",
                IntStream.range(0, grid.branches().size())
                    .filter(b -> grid.ratingMva(b) != violated.ratingMva(b))
                    .count())
            .put("cores", Runtime.getRuntime().availableProcessors());
    figures.forEach((key, value) -> json.put(key, OutputFiles.rounded(value)));
    OutputFiles.write(out.resolve("bench.json"), json.toPrettyString() + "\n");
    terminal.table(
        List.of("figure", "value"),
        figures.entrySet().stream()
            .map(figure -> List.of(figure.getKey(), CsvFile.fixed(figure.getValue(), 3)))
            .toList());
    terminal.say("Results are in " + out.resolve("bench.json"));
  }
}
