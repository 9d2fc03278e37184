package io.gridloop.lab.bench;

import io.gridloop.control.Settings;
import io.gridloop.grid.Contingency;
import io.gridloop.grid.Grid;
import io.gridloop.job.Progress;
import io.gridloop.job.Terminal;
import io.gridloop.lab.loop.SolvedCase;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * The screening of all branch outages, beside Open Load Flow's AC security analysis. Both keep
 * reactive limits.
 */
record ScreeningBench(Terminal terminal, Grid grid) {
  /** A small grid gets more rounds, the first half of them to warm up. */
  private static final double ROUNDS_BY_BUSES_SQUARED = 1e6;

  private static final int MAX_ROUNDS = 60;

  Map<String, Double> run() {
    List<String> branches =
        IntStream.range(0, grid.branches().size())
            .filter(grid::isLive)
            .mapToObj(b -> grid.branches().get(b).id())
            .toList();
    OpenLoadFlow theirs = new OpenLoadFlow(grid, true);
    theirs.solve();
    Map<String, List<Double>> samples = new LinkedHashMap<>();
    int rounds =
        (int)
            Math.max(
                1,
                Math.min(MAX_ROUNDS, ROUNDS_BY_BUSES_SQUARED / Math.pow(grid.buses().size(), 2)));
    try (SolvedCase ours =
            new SolvedCase(
                grid.withContingencies(branches.stream().map(Contingency::of).toList()),
                true,
                Settings.DEFAULTS);
        Progress progress = new Progress(terminal, "rounds")) {
      Map<String, Runnable> paths = new LinkedHashMap<>();
      paths.put("screening_with_cures_ms", () -> ours.screen(true, threat -> {}));
      paths.put("screening_ms", () -> ours.screen(false, threat -> {}));
      paths.put("security_analysis_ms", () -> theirs.analyse(branches));
      for (int round = 0; round < rounds; round++) {
        for (Map.Entry<String, Runnable> path : paths.entrySet()) {
          long startNs = System.nanoTime();
          path.getValue().run();
          if (round >= rounds / 2) {
            samples
                .computeIfAbsent(path.getKey(), key -> new ArrayList<>())
                .add((System.nanoTime() - startNs) / 1e6);
          }
          terminal.stop().check();
        }
        progress.show(round + 1, rounds);
      }
    }
    Map<String, Double> figures = new LinkedHashMap<>();
    samples.forEach((key, times) -> figures.put(key, Figures.percentile(times, 50)));
    Figures.ratio(figures, "screening_per_analysis", "screening_ms", "security_analysis_ms");
    Figures.ratio(
        figures,
        "screening_with_cures_per_analysis",
        "screening_with_cures_ms",
        "security_analysis_ms");
    return figures;
  }
}
