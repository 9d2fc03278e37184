package io.gridloop.lab.bench;

import io.gridloop.control.Settings;
import io.gridloop.grid.Grid;
import io.gridloop.grid.cases.Case;
import java.nio.file.Path;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;
import org.openjdk.jmh.annotations.Warmup;

/** The steps that {@code gridloop bench} times, under JMH, for its profilers and error bars. */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MILLISECONDS)
@Warmup(iterations = 5, time = 2)
@Measurement(iterations = 5, time = 1)
@Fork(value = 1, jvmArgsAppend = "-Dorg.slf4j.simpleLogger.defaultLogLevel=off")
public class HotPathsBenchmark {
  @Param("ieee118")
  public String grid;

  @Param({"decision", "topology", "plant", "loadflow"})
  public String path;

  private DecisionLoop loop;
  private PowerFlowSteps flows;
  private Runnable step;

  @Setup(Level.Trial)
  public void load() {
    Grid violated = BenchGrids.violated(BenchGrids.asItIs(Case.load(grid, Path.of("")).grid()));
    loop = new DecisionLoop(violated, Settings.DEFAULTS);
    flows = new PowerFlowSteps(violated);
  }

  @Setup(Level.Invocation)
  public void prepare() {
    step =
        switch (path) {
          case "plant" -> flows.nextPlantStep();
          case "loadflow" -> flows.nextLoadFlow();
          default -> loop.next(path.equals("topology"));
        };
  }

  @Benchmark
  public void run() {
    step.run();
  }

  @TearDown
  public void close() {
    loop.close();
    flows.close();
  }
}
