package io.gridloop.cli;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.gridloop.control.Setting;
import io.gridloop.control.Settings;
import io.gridloop.grid.Grid;
import io.gridloop.grid.InputException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntUnaryOperator;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "bench",
    description = "Times the hot paths, warm, beside Open Load Flow, and writes bench.json.",
    footer = {"  gridloop bench ieee118", "  gridloop bench ieee118 --also streams,replay"})
final class BenchCommand implements Runnable {
  enum Extra {
    STREAMS,
    REPLAY,
    ELEMENTS,
    HEAP,
    MEMORY
  }

  private static final int ROUNDS = 6;

  /** The decisions of all rounds together hold a whole incident, with its first cycle. */
  private static final int MIN_DECISIONS_PER_ROUND = DecisionLoop.MAX_CYCLES / ROUNDS + 1;

  private static final int MIN_SAMPLES_PER_ROUND = 2;

  private final Session session;

  @Parameters(paramLabel = "CASE", description = CaseArgument.DESCRIPTION)
  private String name = "";

  @Option(
      names = "--seconds",
      paramLabel = "N",
      description = "For each path, after twice as long of warming up. Default: 3.")
  private double seconds = 3;

  @Option(
      names = "--also",
      split = ",",
      paramLabel = "PART",
      description =
          "streams: throughput and latency beside a pass-through topology. replay: beside a plain"
              + " consumer. elements: the same, with one record for each element. heap: of a"
              + " replay, beside one ten times as long. memory: many grids, and many cycles.")
  private List<Extra> extras = List.of();

  @Option(
      names = "--scans",
      paramLabel = "N",
      description =
          "For the further parts. Defaults: 1500 for streams, 21600 for replay, elements and heap,"
              + " 100000 for memory.")
  private @Nullable Integer scans;

  @Option(names = "--out", paramLabel = "DIR", description = "Where to write. Default: out.")
  private Path out = Path.of("out");

  @Mixin private CaseArgument cases = new CaseArgument();

  BenchCommand(Session session) {
    this.session = session;
  }

  @Override
  public void run() {
    if (!(seconds > 0 && seconds <= 3600)) {
      throw new InputException("--seconds must be above 0 and at most 3600");
    }
    Grid grid = cases.load(name).grid();
    Map<String, Double> figures = new LinkedHashMap<>();
    Grid violated = BenchGrids.violated(BenchGrids.asItIs(grid));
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
      samples.forEach((key, times) -> figures.put(key, percentile(times, 50)));
      figures.put("worst_decision_ms", percentile(requireNonNull(samples.get("decision_ms")), 100));
      ratio(figures, "decision_per_load_flow", "decision_ms", "open_load_flow_ms");
      ratio(figures, "worst_decision_per_load_flow", "worst_decision_ms", "open_load_flow_ms");
      ratio(figures, "topology_per_decision", "topology_and_decision_ms", "decision_ms");
      ratio(figures, "plant_step_per_load_flow", "plant_step_ms", "open_load_flow_ms");
      for (Extra extra : extras) {
        IntUnaryOperator count =
            fallback ->
                StudyOptions.within(
                    "--scans", Objects.requireNonNullElse(scans, fallback), 10_000_000);
        figures.putAll(
            switch (extra) {
              case STREAMS ->
                  new StreamsBench(session, grid, BenchGrids.violated(BenchGrids.secure(grid)))
                      .run(count.applyAsInt(1500), requireNonNull(figures.get("decision_ms")));
              case REPLAY -> new ReplayBench(session, grid).run(count.applyAsInt(21_600));
              case ELEMENTS ->
                  new ReplayBench(session, grid).runByElement(count.applyAsInt(21_600));
              case HEAP -> new ReplayHeapBench(session, grid).run(count.applyAsInt(21_600));
              case MEMORY -> new MemoryBench(session, violated).run(count.applyAsInt(100_000));
            });
      }
    }
    ObjectNode json =
        RunFiles.JSON
            .createObjectNode()
            .put("format_version", 1)
            .put("case", CaseArgument.nameOf(name))
            .put("buses", grid.buses().size())
            .put(
                "ratings_lowered",
                IntStream.range(0, grid.branches().size())
                    .filter(b -> grid.ratingMva(b) != violated.ratingMva(b))
                    .count())
            .put("cores", Runtime.getRuntime().availableProcessors());
    figures.forEach((key, value) -> json.put(key, RunFiles.rounded(value)));
    RunFiles.write(out.resolve("bench.json"), json.toPrettyString() + "\n");
    session.table(
        List.of("figure", "value"),
        figures.entrySet().stream()
            .map(figure -> List.of(figure.getKey(), CsvFile.fixed(figure.getValue(), 3)))
            .toList());
    session.say("Results are in " + out.resolve("bench.json"));
  }

  static void ratio(
      Map<String, Double> figures, String name, String numerator, String denominator) {
    figures.put(
        name, requireNonNull(figures.get(numerator)) / requireNonNull(figures.get(denominator)));
  }

  /** The paths take turns, so that a noisy neighbour slows them all alike. */
  private Map<String, List<Double>> sample(Map<String, Supplier<Runnable>> paths) {
    Map<String, List<Double>> samples = new LinkedHashMap<>();
    try (Progress progress = new Progress(session, "rounds")) {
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
          session.stop().check();
        }
        progress.show(round + 2 * ROUNDS + 1, 3 * ROUNDS);
      }
    }
    return samples;
  }

  static double percentile(List<Double> values, int percent) {
    return values.stream()
        .sorted()
        .skip((values.size() - 1L) * percent / 100)
        .findFirst()
        .orElseThrow();
  }
}
