package io.gridloop.lab.bench;

import io.gridloop.cluster.LocalCluster;
import io.gridloop.control.Settings;
import io.gridloop.grid.Grid;
import io.gridloop.job.Progress;
import io.gridloop.job.Terminal;
import io.gridloop.lab.loop.ChildProcess;
import io.gridloop.lab.loop.ScratchCluster;
import io.gridloop.scada.GridRecords;
import io.gridloop.schemas.Topics;
import io.gridloop.schemas.avro.Decision;
import io.gridloop.schemas.avro.Measurement;
import io.gridloop.simulator.plant.Plant;
import io.gridloop.streams.client.Connection;
import io.gridloop.streams.client.TopicReader;
import io.gridloop.streams.client.TopicSetup;
import io.gridloop.streams.records.Publisher;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Shows that many grids fit in a small heap, and that memory stays flat over many cycles. */
final class MemoryBench {
  private static final int GRIDS = 200;
  private static final int LIVE_CYCLES = 15;
  private static final Pattern RESIDENT = Pattern.compile("VmRSS:\\s*(\\d+) kB");

  private final Terminal terminal;
  private final Class<?> program;
  private final Grid grid;

  MemoryBench(Terminal terminal, Class<?> program, Grid grid) {
    this.program = program;
    this.terminal = terminal;
    this.grid = grid;
  }

  Map<String, Double> run(int cycles) {
    Map<String, Double> figures = new LinkedHashMap<>();
    try (Progress progress = new Progress(terminal, "cycles");
        DecisionLoop loop = new DecisionLoop(grid, Settings.DEFAULTS)) {
      for (int cycle = 1; cycle <= cycles; cycle++) {
        // A pair of topology changes now and then, since each makes and frees native objects too.
        loop.next(cycle % 100 < 2).run();
        if (cycle == Math.max(1, cycles / 10) || cycle == cycles) {
          System.gc();
          String when = cycle == cycles ? "at_end" : "after_a_tenth";
          figures.put(
              "heap_mb_" + when,
              (Runtime.getRuntime().totalMemory() - Runtime.getRuntime().freeMemory()) / 1048576.0);
          figures.put("resident_mb_" + when, residentMb(ProcessHandle.current().pid()));
        }
        progress.show(cycle, cycles);
        terminal.stop().check();
      }
    }
    figures.putAll(manyGrids());
    return figures;
  }

  /** A controller process with a 512 MB heap, in which every grid is overloaded in every cycle. */
  private Map<String, Double> manyGrids() {
    try (ScratchCluster scratchCluster = new ScratchCluster(Topics.DEFAULT);
        Plant plant = BenchGrids.solved(grid)) {
      Connection connection = scratchCluster.connection();
      LocalCluster cluster = scratchCluster.embedded().orElseThrow();
      TopicSetup.ensure(connection, TopicSetup.DEFAULT_PARTITIONS);
      List<String> ids =
          IntStream.range(0, Math.max(1, GRIDS * 118 / Math.max(118, grid.buses().size())))
              .mapToObj(i -> "grid-" + i)
              .toList();
      List<Measurement> scan = BenchGrids.scan(plant, BenchGrids.START);
      try (ChildProcess controller =
              new ChildProcess(
                  program,
                  scratchCluster.folder("controller.log"),
                  List.of("-Xmx512m"),
                  List.of(
                      "controller",
                      "--closed-loop",
                      "--port",
                      "0",
                      "--bootstrap-server",
                      cluster.bootstrapServers(),
                      "--registry",
                      cluster.registryUrl()));
          Publisher publisher = new Publisher(connection);
          TopicReader decisions =
              new TopicReader(connection, List.of(connection.topics().decisions()))) {
        ids.forEach(
            id ->
                GridRecords.model(grid, id, BenchGrids.START)
                    .forEach(part -> publisher.send(id, part)));
        publisher.flush();
        double cycleS = 0;
        for (int cycle = 0; cycle < LIVE_CYCLES; cycle++) {
          long startNs = System.nanoTime();
          Instant time = BenchGrids.START.plusSeconds(4L * cycle);
          List<Measurement> records = BenchGrids.restamped(scan, time);
          ids.forEach(id -> records.forEach(record -> publisher.send(id, record, time)));
          for (Set<String> waiting = new HashSet<>(ids); !waiting.isEmpty(); ) {
            decisions
                .poll(Duration.ofMillis(100))
                .forEach(
                    record -> {
                      if (!connection
                          .serde(Decision.class)
                          .decode(record.value(), record.headers())
                          .getWindowStart()
                          .isBefore(time)) {
                        waiting.remove(record.key());
                      }
                    });
            controller.requireAlive();
            terminal.stop().check();
          }
          cycleS = (System.nanoTime() - startNs) / 1e9;
        }
        return new TreeMap<>(
            Map.of(
                "live_grids",
                (double) ids.size(),
                "live_resident_mb",
                residentMb(controller.pid()),
                "live_last_cycle_s",
                cycleS));
      }
    }
  }

  /** Heap and native memory together; NaN where there is no /proc. */
  private static double residentMb(long pid) {
    try {
      Matcher found =
          RESIDENT.matcher(Files.readString(Path.of("/proc", String.valueOf(pid), "status")));
      return found.find() ? Long.parseLong(found.group(1)) / 1024.0 : Double.NaN;
    } catch (IOException e) {
      return Double.NaN;
    }
  }
}
